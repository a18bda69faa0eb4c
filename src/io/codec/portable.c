/*
 * The codec for any CPU. It reads one line at a time, and eight digits at a time in an ordinary
 * register. Its format_read defines which lines fit, and the tests hold the other codecs to that.
 */
#include "io/codec/codec.h"

#define bytes_equal matches64

INLINE size_t index_bits(uint64_t bits, size_t base, int16_t *out)
{
    size_t count = 0;
    for (; bits; bits &= bits - 1)
        out[count++] = (int16_t)(base + (size_t)__builtin_ctzll(bits));
    return count;
}

#include "io/codec/index.h"

/* The value of the `count` digits before `end`, where `count` is from one to eight. */
INLINE uint64_t eight_digits(const char *end, size_t count)
{
    uint64_t digits = load_little(end - 8) & EVERY_BYTE(15) << (64 - 8 * count);
    digits = (digits * (10 << 8 | 1)) >> 8 & 0x00ff00ff00ff00ff;
    digits = (digits * (100 << 16 | 1)) >> 16 & 0x0000ffff0000ffff;
    return (digits * (UINT64_C(10000) << 32 | 1)) >> 32;
}

/* Takes digits off the text and returns how many, or 0 if their value is too large. */
INLINE size_t take_digits(Span *text, uint64_t *value)
{
    const char *end = skip_digits(text->at, span_end(*text));
    size_t count = (size_t)(end - text->at);
    *text = span_after(*text, count);
    *value = 0;
    for (size_t left = count, step; left; left -= step) {
        step = (left - 1) % 8 + 1;
        if (__builtin_mul_overflow(*value, 100000000, value) ||
            __builtin_add_overflow(*value, eight_digits(end - left + step, step), value))
            return 0;
    }
    return count;
}

INLINE bool take_byte(Span *text, char byte)
{
    bool there = text->size && *text->at == byte;
    *text = span_after(*text, there);
    return there;
}

INLINE bool take_cell(Span *text, char point, Cell *cell)
{
    const char *start = text->at;
    *cell = (Cell){0};
    while (take_byte(text, ' '))
        cell->pad = ' ';
    cell->negative = take_byte(text, '-');

    const char *first = text->at;
    size_t digits = take_digits(text, &cell->whole);
    if (digits == 0 || text->at - start > WHOLE_LIMIT)
        return false;
    if (digits > 1 && *first == '0') {
        if (cell->pad)
            return false;
        cell->pad = '0';
    }
    if (take_byte(text, point) && (cell->decimals = take_digits(text, &cell->fraction)) == 0)
        return false;
    cell->size = (size_t)(text->at - start);
    return cell->decimals <= DECIMALS_LIMIT;
}

bool cell_take(Span *text, char point, Cell *cell)
{
    return take_cell(text, point, cell);
}

INLINE bool cell_fits(const Format *format, const Column *column, const Cell *cell)
{
    bool padding_fits = cell->pad ? cell->pad == column->pad && cell->size == column->width
                                  : cell->size >= column->width;
    bool decimals_fit = format->spelling_bits || cell->decimals == column->least_decimals ||
                        cell->fraction % 10 != 0;
    bool sign_fits = !cell->negative || (column->zero && (cell->whole || cell->fraction));
    return padding_fits && decimals_fit && sign_fits && cell->whole < column->whole_limit &&
           cell->decimals >= column->least_decimals && cell->decimals <= column->most_decimals;
}

uint64_t format_read(const Format *format, Span line)
{
    uint64_t number = 0;
    for (size_t i = 0; i < format->count; i++) {
        const Column *column = &format->columns[i];
        Cell cell;
        if ((i > 0 && !take_byte(&line, format->separator)) ||
            !take_cell(&line, format->point, &cell) || !cell_fits(format, column, &cell))
            return EXCEPTION;
        uint64_t magnitude = cell.whole * column->scale +
                             cell.fraction * power_of_ten(column->most_decimals - cell.decimals);
        number |= (column->zero + (cell.negative ? -magnitude : magnitude)) << column->shift;
        number |= format->spelling_bits ? cell.decimals : 0;
    }
    bool ending_fits = (!format->crlf || take_byte(&line, '\r')) && line.size == 0;
    return ending_fits ? number ^ format->flip : EXCEPTION;
}

static bool read_numbers(const Format *format, Storage storage, const char *text,
                         const int16_t *ends, size_t count, uint64_t numbers[STRIDE_ROOM])
{
    bool exceptions = false;
    const char *start = text;
    for (size_t i = 0; i < count; start = text + ends[i++] + 1) {
        uint64_t number = format_read(format, span_between(start, text + ends[i]));
        numbers[i] = number - storage.base <= storage_span(storage) ? number : EXCEPTION;
        exceptions |= numbers[i] == EXCEPTION;
    }
    return exceptions;
}

Translated translate_bytewise(const Translation *table, Span text, char out[64])
{
    const uint8_t *at = (const uint8_t *)text.at;
    const size_t size = min_size(text.size, 64);
    Translated done = {0}, before_last = {0};

    while (done.read < size) {
        const uint8_t *next = at + done.read;
        bool second_lead = (char)*next == table->leads[1];
        bool pair = (second_lead || (char)*next == table->leads[0]) && done.read + 1 < size &&
                    (next[1] & 0xc0) == 0x80;
        char code = (char)(pair           ? table->pairs[second_lead * 64 + (next[1] & 63)]
                           : *next < 0x80 ? table->singles[*next]
                                          : 0);
        if (!code)
            break;
        before_last = done;
        out[done.written] = code;
        done.written += code != TRANSLATES_TO_NOTHING;
        done.read += 1U + pair;
    }
    return done.read == text.size ? done : before_last;
}

const Codec *codec_for(Isa isa)
{
    static const Codec portable = {.count_byte = count_byte,
                                   .index_lines = index_lines,
                                   .index_records = index_records,
                                   .read_numbers = read_numbers,
                                   .translate = translate_bytewise};
    assert(isa <= isa_supported());
#ifdef __x86_64__
    if (isa >= ISA_AVX2)
        return isa == ISA_AVX512 && isa_compresses_bytes() ? &codec_avx512 : &codec_avx2;
    if (isa == ISA_VECTOR128)
        return &codec_sse4;
#elif defined __AARCH64EL__
    if (isa == ISA_VECTOR128)
        return &codec_neon;
#endif
    return &portable;
}
