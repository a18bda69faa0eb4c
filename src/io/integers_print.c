#include "io/integers.h"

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
