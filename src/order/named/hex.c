/*
 * hex: hexadecimal integers of any length, such as ffffffff81000000, 0x1A00, -0x8 and #00ff7f.
 *
 * The normalized key is the number of digits and then the digits, two to a byte: 0x01A2F becomes
 * 84 1a 2f. A negative number has all those bytes inverted.
 */
#include "order/named/value.h"

#include <strings.h>

typedef struct {
    ParseResult parsed;
    Span digits; /* without leading zeros, so zero has none */
    bool negative;
} Hex;

static Hex read_hex(const Key *key, Span text)
{
    Span rest = value_start(key, text);
    bool minus = take_byte(&rest, '-');
    TAKE_ANY(&rest, "0x", "0X", "U+", "#");
    Span digits = {rest.at, hex_digits_at(rest)};
    if (!take(&rest, digits.size) || is_letter(byte_at(rest, 0)))
        return (Hex){{NO_VALUE, text.at}};
    while (take_byte(&digits, '0'))
        continue;
    return (Hex){{HAS_VALUE, rest.at}, digits, minus && digits.size};
}

static int compare(const Key *key, Span a, Span b)
{
    Hex x = read_hex(key, a), y = read_hex(key, b);
    if (x.parsed.kind != HAS_VALUE || y.parsed.kind != HAS_VALUE)
        return compare_gaps(key, x.parsed.kind != HAS_VALUE, y.parsed.kind != HAS_VALUE);
    if (x.negative != y.negative)
        return y.negative - x.negative;
    int order = THREE_WAY(x.digits.size, y.digits.size);
    order = order ? order : strncasecmp(x.digits.at, y.digits.at, x.digits.size);
    return x.negative ? -order : order;
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    /* From LONG digits on, the first byte says only that, and the next seven hold the count. */
    enum { ZERO = 0x80, LONG = 100 };
    _Static_assert(ZERO + LONG < (int)ABOVE_NUMBERS, "keys without a value come after all numbers");
    Hex hex = read_hex(key, text);
    if (hex.parsed.kind != HAS_VALUE)
        return normalize_gap(key, room);

    const uint8_t sign = hex.negative ? UINT8_MAX : 0;
    const size_t count = hex.digits.size;
    store_big(room, ((ZERO + min_size(count, LONG)) << 56 | count) ^ EVERY_BYTE(sign));
    size_t size = count < LONG ? 1 : 8, next = 0;
    for (; next < count && size < wanted; next += 2) {
        const size_t digits = min_size(count - next, 2);
        room[size++] = (char)(hex_value(hex.digits.at + next, digits) << 4 * (2 - digits) ^ sign);
    }
    return (NormalizedKey){room, (uint32_t)size, .cut = next < count};
}

static ParseResult parse(const Key *key, Span text)
{
    return read_hex(key, text).parsed;
}

const Order order_hex = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .word = "hex",
    .noun = "hexadecimal number",
    .gaps_last = true,
};
