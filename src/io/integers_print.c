#include "io/codec.h"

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

INLINE char *print_all(char *out, const void *keys, size_t n, IntegerLayout layout, char delimiter)
{
    for (size_t i = 0; i < n; i++) {
        uint64_t value = value_of_key(key_at(keys, i, layout.width), layout);
        if (layout.is_signed && (int64_t)value < 0) {
            *out++ = '-';
            value = -value;
        }
        out = print_magnitude(out, layout.width == 4 ? (uint32_t)value : value);
        *out++ = delimiter;
    }
    return out;
}

void integers_print(Buffer *text, const void *keys, size_t n, IntegerLayout layout, char delimiter)
{
    char *out = buffer_reserve(text, n * INTEGER_LINE_LIMIT);
    /* Constant layouts get a loop each. */
    if (layout.width == 4 && !layout.is_signed)
        out = print_all(out, keys, n, (IntegerLayout){4, false, layout.reverse}, delimiter);
    else if (layout.width == 4)
        out = print_all(out, keys, n, (IntegerLayout){4, true, layout.reverse}, delimiter);
    else
        out = print_all(out, keys, n, (IntegerLayout){8, layout.is_signed, layout.reverse},
                        delimiter);
    text->size = (size_t)(out - text->at);
}

/* The integers that share sign, length and all but their last eight digits with a given one. */
typedef struct {
    uint32_t digits; /* its last eight */
    size_t varying;  /* how many of those it has */
    bool rising;     /* whether they rise with the keys */
    uint64_t reach;  /* how much larger the last such key is */
} Likeness;

static Likeness likeness_of(uint64_t key, IntegerLayout layout)
{
    const uint32_t e8 = 100000000;
    uint64_t value = value_of_key(key, layout);
    bool negative = layout.is_signed && (int64_t)value < 0;
    uint64_t magnitude = negative ? -value : value;
    Likeness like = {(uint32_t)(magnitude % e8), 8, negative == layout.reverse};

    uint32_t least = 0, limit = e8;
    if (magnitude < e8)
        for (least = negative, limit = 10, like.varying = 1; like.digits >= limit; like.varying++)
            least = limit, limit *= 10;
    like.reach = like.rising ? limit - 1 - like.digits : like.digits - least;
    return like;
}

static Stencil stencil_for(Span line, uint64_t key, Likeness like)
{
    uint32_t flip = like.rising ? 0 : UINT32_MAX;
    Stencil stencil = {
        .size = line.size, .flip = flip, .offset = like.digits - ((uint32_t)key ^ flip)};
    memcpy(stencil.text, line.at, line.size);
    memset(stencil.digit, -1, sizeof stencil.digit);
    for (size_t i = 1; i <= like.varying; i++) {
        stencil.text[line.size - 1 - i] = '0';
        stencil.digit[line.size - 1 - i] = (int8_t)(8 - i);
    }
    return stencil;
}

void integers_print_sorted(const Codec *codec, Buffer *text, const void *keys, size_t n,
                           IntegerLayout layout, char delimiter)
{
    enum { WORTH_A_STENCIL = 32, LONGEST = sizeof(Stencil){0}.text };
    const size_t width = layout.width;
    buffer_reserve(text, n * INTEGER_LINE_LIMIT);

    for (size_t done; n; n -= done, keys = (const char *)keys + done * width) {
        uint64_t first = key_at(keys, 0, width);
        Likeness like = likeness_of(first, layout);
        size_t start = text->size;
        integers_print(text, keys, 1, layout, delimiter);
        Span line = span_after(buffer_span(text), start);
        text->size = start;

        if (!codec->print_alike || n < WORTH_A_STENCIL || line.size > LONGEST ||
            key_at(keys, WORTH_A_STENCIL - 1, width) - first > like.reach) {
            done = min_size(n, (size_t)8 * WORTH_A_STENCIL);
            integers_print(text, keys, done, layout, delimiter);
            continue;
        }
        size_t alike = WORTH_A_STENCIL;
        for (size_t step = (size_t)1 << bit_width(n); step; step /= 2)
            if (alike + step <= n && key_at(keys, alike + step - 1, width) - first <= like.reach)
                alike += step;
        Stencil stencil = stencil_for(line, first, like);
        done = codec->print_alike(text->at + start, keys, alike, width, &stencil);
        text->size += done * line.size;
    }
}
