/*
 * Printing numbers back to their lines. Any number can be printed by itself, four digits at a time
 * from a table. But sorted neighbours mostly differ only in their last digits. Then the first one
 * is printed by itself and made into a Stencil, and the codec fills that in for all of them.
 */
#include "io/codec/codec.h"

/* clang-format off */
#define TENS(p) {p "0"}, {p "1"}, {p "2"}, {p "3"}, {p "4"}, {p "5"}, {p "6"}, {p "7"}, {p "8"}, {p "9"}
#define TIMES_10(X, p) X(p "0"), X(p "1"), X(p "2"), X(p "3"), X(p "4"), \
                       X(p "5"), X(p "6"), X(p "7"), X(p "8"), X(p "9")
#define HUNDREDS(p) TIMES_10(TENS, p)
#define THOUSANDS(p) HUNDREDS(p "0"), HUNDREDS(p "1"), HUNDREDS(p "2"), HUNDREDS(p "3"), \
                     HUNDREDS(p "4"), HUNDREDS(p "5"), HUNDREDS(p "6"), HUNDREDS(p "7"), \
                     HUNDREDS(p "8"), HUNDREDS(p "9")
static const char quads[10000][4] = {
    THOUSANDS("0"), THOUSANDS("1"), THOUSANDS("2"), THOUSANDS("3"), THOUSANDS("4"),
    THOUSANDS("5"), THOUSANDS("6"), THOUSANDS("7"), THOUSANDS("8"), THOUSANDS("9"),
};
/* clang-format on */

/* Sorted numbers seldom change their length, so all the branches here are well predicted. */

INLINE char *print_4(char *out, uint32_t value)
{
    return mempcpy(out, quads[value], 4);
}

INLINE char *print_up_to_4(char *out, uint32_t value)
{
    size_t zeros = value < 100 ? 2U + (value < 10) : value < 1000;
    memcpy(out, (const char *)quads + 4 * (size_t)value + zeros, 4);
    return out + 4 - zeros;
}

INLINE char *print_8(char *out, uint32_t value)
{
    return print_4(print_4(out, value / 10000), value % 10000);
}

INLINE char *print_up_to_8(char *out, uint32_t value)
{
    if (value < 10000)
        return print_up_to_4(out, value);
    return print_4(print_up_to_4(out, value / 10000), value % 10000);
}

INLINE char *print_magnitude(char *out, uint64_t value)
{
    const uint64_t e8 = 100000000;
    if (value < e8)
        return print_up_to_8(out, (uint32_t)value);
    uint64_t high = value / e8;
    if (high < e8)
        out = print_up_to_8(out, (uint32_t)high);
    else
        out = print_8(print_up_to_4(out, (uint32_t)(high / e8)), (uint32_t)(high % e8));
    return print_8(out, (uint32_t)(value % e8));
}

typedef struct {
    bool negative;
    uint64_t magnitude;
} Value;

/* The caller has undone the format's flip. */
INLINE Value value_in(const Column *column, uint64_t number)
{
    uint64_t bits = number >> column->shift & low_bits(column->bits);
    bool negative = bits < column->zero;
    return (Value){negative, negative ? column->zero - bits : bits - column->zero};
}

/* Prints the point and as many decimals as the line had. `sixteen` is the fraction times 10^16. */
INLINE char *print_fraction(char *out, const Format *format, const Column *column, uint64_t sixteen,
                            uint64_t number)
{
    const uint64_t e8 = 100000000;
    *out = format->point;
    print_8(out + 1, (uint32_t)(sixteen / e8));
    if (column->most_decimals > 8)
        print_8(out + 9, (uint32_t)(sixteen % e8));

    size_t decimals = column->most_decimals;
    if (format->spelling_bits)
        decimals = number & low_bits(format->spelling_bits);
    else
        while (decimals > column->least_decimals && out[decimals] == '0')
            decimals--;
    return out + decimals + (decimals > 0);
}

static char *pad_cell(char *start, const char *end, const Column *column)
{
    size_t missing = column->width - (size_t)(end - start);
    char *at = start + (column->pad == '0' && *start == '-'),
         held[WHOLE_LIMIT + DECIMALS_LIMIT + 8];
    memcpy(held, at, sizeof held);
    memset(at, column->pad, WHOLE_LIMIT);
    memcpy(at + missing, held, sizeof held);
    return start + column->width;
}

enum { LINE_LIMIT = COLUMNS_LIMIT * (WHOLE_LIMIT + DECIMALS_LIMIT + 2) + 1 };

INLINE char *print_each(char *out, Format format, Numbers numbers, size_t columns)
{
    uint64_t to_sixteen[COLUMNS_LIMIT];
    for (size_t c = 0; c < columns; c++)
        to_sixteen[c] = power_of_ten(16 - format.columns[c].most_decimals);

    for (size_t i = 0; i < numbers.count; i++) {
        uint64_t number = number_at(numbers, i) ^ format.flip;
        for (size_t c = 0; c < columns; c++) {
            const Column *column = &format.columns[c];
            Value value = value_in(column, number);
            char *start = out;
            *out = '-';
            out += value.negative;
            if (column->most_decimals)
                out =
                    print_fraction(print_magnitude(out, value.magnitude / column->scale), &format,
                                   column, value.magnitude % column->scale * to_sixteen[c], number);
            else
                out = print_magnitude(out, value.magnitude);
            if ((size_t)(out - start) < column->width)
                out = pad_cell(start, out, column);
            *out++ = format.separator;
        }
        out[-1] = '\r';
        out += format.crlf;
        out[-1] = format.delimiter;
    }
    return out;
}

/* Prints up to STRIDE numbers, and returns the size of their lines. */
static size_t print_stride(char *out, const Format *format, Numbers numbers)
{
    assert(format->count >= 1 && format->count <= COLUMNS_LIMIT && numbers.count <= STRIDE);
    const char *end = format->count == 1 ? print_each(out, *format, numbers, 1)
                                         : print_each(out, *format, numbers, format->count);
    return (size_t)(end - out);
}

void numbers_print(const Format *format, Numbers numbers, Buffer *text)
{
    for (size_t start = 0; start < numbers.count; start += STRIDE) {
        Numbers some = numbers_between(numbers, start, min_size(start + STRIDE, numbers.count));
        text->size += print_stride(buffer_reserve(text, some.count * LINE_LIMIT), format, some);
    }
}

static bool is_one_fixed_column(const Format *format)
{
    return format->count == 1 && format->columns->least_decimals == format->columns->most_decimals;
}

/* If the least and the greatest number have the same sign and size, the others need no printing. */
static size_t stride_size(const Format *format, Numbers numbers)
{
    char text[STRIDE * LINE_LIMIT + SLACK];
    uint64_t least = UINT64_MAX, most = 0;
    for (size_t i = 0; i < numbers.count; i++) {
        least = min_size(least, number_at(numbers, i));
        most = max_size(most, number_at(numbers, i));
    }
    const size_t size = print_stride(text, format, (Numbers){(const char *)&least, 1, WIDE});
    if (is_one_fixed_column(format) &&
        value_in(format->columns, least ^ format->flip).negative ==
            value_in(format->columns, most ^ format->flip).negative &&
        print_stride(text, format, (Numbers){(const char *)&most, 1, WIDE}) == size)
        return numbers.count * size;
    return print_stride(text, format, numbers);
}

size_t numbers_printed_size(const Format *format, Numbers numbers)
{
    size_t size = 0;
    for (size_t i = 0; i < numbers.count; i += STRIDE)
        size +=
            stride_size(format, numbers_between(numbers, i, min_size(i + STRIDE, numbers.count)));
    return size;
}

Span number_line(const Format *format, uint64_t number, Buffer *text)
{
    text->size = 0;
    numbers_print(format, (Numbers){(const char *)&number, 1, WIDE}, text);
    return (Span){text->at, text->size - 1};
}

/* Numbers are alike if they have the same sign, length and digits, except for the last eight. */
typedef struct {
    uint32_t digits; /* the first number's last eight digits */
    size_t varying;  /* how many of those are printed */
    bool rising;     /* whether they rise with the numbers */
    uint64_t reach;  /* how much larger than the first a number can be and still be alike */
} Likeness;

static Likeness likeness_of(const Format *format, uint64_t number)
{
    const uint32_t e8 = 100000000;
    Value value = value_in(format->columns, number ^ format->flip);
    Likeness like = {(uint32_t)(value.magnitude % e8), 8, value.negative == (format->flip != 0)};

    uint32_t least = 0, limit = e8;
    if (value.magnitude < e8) {
        like.varying = min_size(format->columns->most_decimals + 1, 8);
        least = value.negative;
        for (limit = (uint32_t)power_of_ten(like.varying); like.digits >= limit; like.varying++)
            least = limit, limit *= 10;
    }
    like.reach = like.rising ? limit - 1 - like.digits : like.digits - least;
    return like;
}

static Stencil stencil_for(Span line, uint64_t stored, Likeness like)
{
    assert(line.size <= sizeof(Stencil){0}.text && like.varying <= 8);
    uint32_t flip = like.rising ? 0 : UINT32_MAX;
    Stencil stencil = {
        .size = line.size, .flip = flip, .offset = like.digits - ((uint32_t)stored ^ flip)};
    memcpy(stencil.text, line.at, line.size);
    memset(stencil.digit, -1, sizeof stencil.digit);
    for (size_t place = line.size, found = 0; found < like.varying;)
        if (is_digit(line.at[--place])) {
            stencil.text[place] = '0';
            stencil.digit[place] = (int8_t)(8 - ++found);
        }
    return stencil;
}

/* Prints the first numbers through a stencil, if enough of them are alike, and returns how many. */
static size_t print_by_stencil(const Codec *codec, const Format *format, Numbers numbers,
                               Buffer *text)
{
    enum { WORTHWHILE = SHRINKABLE(32, 8), LONGEST = sizeof(Stencil){0}.text };
    uint64_t first = number_at(numbers, 0);
    Likeness like = likeness_of(format, first);
    if (numbers.count < WORTHWHILE || number_at(numbers, WORTHWHILE - 1) - first > like.reach)
        return 0;

    char room[LINE_LIMIT + SLACK];
    const Span line = {room, print_stride(room, format, numbers_between(numbers, 0, 1))};
    if (line.size > LONGEST)
        return 0;

    /* A binary search finds the last number that is alike. */
    size_t alike = WORTHWHILE;
    for (size_t step = (size_t)1 << bit_width(numbers.count); step; step /= 2)
        if (alike + step <= numbers.count &&
            number_at(numbers, alike + step - 1) - first <= like.reach)
            alike += step;
    Stencil stencil = stencil_for(line, first - numbers.storage.base, like);
    size_t done = codec->print_alike(buffer_reserve(text, alike * stencil.size),
                                     numbers_between(numbers, 0, alike), &stencil);
    text->size += done * stencil.size;
    return done;
}

void numbers_print_sorted(const Codec *codec, const Format *format, Numbers numbers, Buffer *text)
{
    bool stencils = codec->print_alike && is_one_fixed_column(format);

    for (size_t done; numbers.count; numbers = numbers_between(numbers, done, numbers.count)) {
        done = stencils ? print_by_stencil(codec, format, numbers, text) : 0;
        if (done == 0) {
            done = min_size(numbers.count, STRIDE);
            numbers_print(format, numbers_between(numbers, 0, done), text);
        }
    }
}
