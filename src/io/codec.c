/* The codec for any CPU: eight digits at a time in an ordinary register. */
#include "io/codec.h"

#include "base/bytes.h"

static size_t index_lines(Span text, char delimiter, int16_t ends[INDEX_ROOM])
{
    size_t count = 0;
    for (size_t i = 0; i < text.size; i += 64) {
        uint64_t found = matches64(text.at + i, delimiter) & low_bits(text.size - i);
        for (; found; found &= found - 1)
            ends[count++] = (int16_t)(i + (size_t)__builtin_ctzll(found));
    }
    return count;
}

/* The value of the `count` bytes before `end`, at most eight. Sets bits in `bad` unless digits. */
INLINE uint64_t parse_eight(const char *end, size_t count, uint64_t *bad)
{
    uint64_t digits = (load_little(end - 8) ^ EVERY_BYTE('0')) & UINT64_MAX
                                                                     << (64 - 8 * count) % 64;
    *bad |= (digits | (digits + EVERY_BYTE(6))) & EVERY_BYTE(0xf0);
    digits = (digits * (10 << 8 | 1)) >> 8 & 0x00ff00ff00ff00ff;
    digits = (digits * (100 << 16 | 1)) >> 16 & 0x0000ffff0000ffff;
    return (digits * (UINT64_C(10000) << 32 | 1)) >> 32;
}

INLINE uint64_t parse_line(const char *start, const char *end, IntegerRange *range, uint64_t *bad)
{
    bool negative = *start == '-';
    size_t count = (size_t)(end - start) - negative;
    *bad |= (count - 1 >= 20) | ((start[negative] == '0') & (end - start > 1));

    uint64_t magnitude = parse_eight(end, min_size(count, 8), bad);
    if (count > 8)
        magnitude += parse_eight(end - 8, min_size(count - 8, 8), bad) * 100000000;
    if (count > 16) {
        uint64_t top = parse_eight(end - 16, min_size(count - 16, 8), bad);
        *bad |= __builtin_mul_overflow(top, UINT64_C(10000000000000000), &top);
        *bad |= __builtin_add_overflow(top, magnitude, &magnitude);
    }
    uint64_t sign = -(uint64_t)negative;
    range->negatives |= negative;
    range->positive_bits |= magnitude & ~sign;
    range->negative_bits |= (magnitude - 1) & sign;
    return (magnitude ^ sign) - sign;
}

static size_t parse_integers(Span text, char delimiter, uint64_t *values, IntegerRange *range)
{
    IntegerRange seen = {0};
    const char *start = text.at;
    size_t n = 0, room = text.size / 2;
    uint64_t bad = 0;

    for (size_t done = 0; done < text.size && !bad; done += INDEX_SPAN) {
        int16_t ends[INDEX_ROOM];
        Span part = {text.at + done, min_size(text.size - done, INDEX_SPAN)};
        size_t lines = index_lines(part, delimiter, ends);
        if (lines == 0 || n + lines > room)
            return 0;
        for (size_t i = 0; i < lines; i++) {
            values[n++] = parse_line(start, part.at + ends[i], &seen, &bad);
            start = part.at + ends[i] + 1;
        }
    }
    *range = seen;
    return bad ? 0 : n;
}

const Codec *codec_for(Isa isa)
{
    static const Codec portable = {index_lines, parse_integers};
#ifdef __x86_64__
    if (isa >= ISA_AVX2)
        return isa == ISA_AVX512 && isa_compresses_bytes() ? &codec_avx512 : &codec_avx2;
#endif
    (void)isa;
    return &portable;
}
