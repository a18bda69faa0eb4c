/* ip: IPv4 addresses, then those of IPv6, each bare and then by prefix length or port. */
#include "order/named/value.h"

enum { IPV4 = 4, IPV6 = 6, V4_SIZE = 4, V6_SIZE = 16, SUFFIX_SIZE = 3 };

typedef struct {
    ParseResult parsed;
    /* The family, the address, and 1 + the port or prefix length. */
    uint8_t normalized[1 + V6_SIZE + 8];
} Address;

/* Unlike inet_pton(), this accepts parts that are padded with zeros, and reads them as decimal. */
static bool take_ipv4(Span *text, uint8_t *out)
{
    Span rest = *text;
    FOR_UNROLLED (size_t i = 0; i < V4_SIZE; i++) {
        size_t size = digits_at(rest, 0);
        if (size - 1 > 2)
            return false;
        /* Shifting the digits to fixed places spares a branch that would be mispredicted. */
        uint32_t digits = (uint32_t)(load_little(rest.at) << 8 * (3 - size)) & 0x0f0f0f;
        uint32_t part = (digits & 15) * 100 + (digits >> 8 & 15) * 10 + (digits >> 16);
        take(&rest, size);
        if (part > UINT8_MAX || (i + 1 < V4_SIZE && !take_byte(&rest, '.')))
            return false;
        out[i] = (uint8_t)part;
    }
    *text = rest;
    return true;
}

/*
 * Reads up to four hexadecimal digits at once, and returns how many there are. Adding 0x80 - c to a
 * byte sets its top bit if it is at least c, so two additions test all four bytes for a range.
 */
static size_t read_group(Span text, uint32_t *group)
{
    uint32_t bytes = (uint32_t)load_little(text.at), low = bytes & 0x7f7f7f7f,
             folded = low | 0x20202020;
    uint32_t letters = (folded + 0x1f1f1f1f) & ~(folded + 0x19191919); /* 'a' to 'f' */
    uint32_t digits = (low + 0x50505050) & ~(low + 0x46464646);
    uint64_t others = (~(letters | digits) | bytes) & 0x80808080;
    size_t size = min_size((size_t)__builtin_ctzll(others | UINT64_C(1) << 32) / 8, text.size);

    uint32_t nibbles = __builtin_bswap32((bytes & 0x0f0f0f0f) + (bytes >> 6 & 0x01010101) * 9);
    nibbles = (nibbles & 0x000f000f) | (nibbles >> 4 & 0x00f000f0);
    *group = ((nibbles & 0xff) | nibbles >> 8) >> 4 * (4 - size);
    return size;
}

/*
 * `gap` is the offset of the "::", which stands for as many zeros as fill the address. With
 * inet_pton(), which needs a copy of the text, a sort takes half as long again.
 */
static bool take_ipv6(Span *text, uint8_t *out)
{
    enum { NO_GAP = V6_SIZE + 1 };
    uint8_t bytes[2 * V6_SIZE] = {0};
    size_t size = 0, gap = take_string(text, "::") ? 0 : NO_GAP, digits;
    for (uint32_t group; size < V6_SIZE && (digits = read_group(*text, &group));) {
        if (byte_at(*text, digits) == '.' && size <= V6_SIZE - V4_SIZE &&
            take_ipv4(text, bytes + size)) {
            size += V4_SIZE;
            break;
        }
        take(text, digits);
        bytes[size++] = (uint8_t)(group >> 8);
        bytes[size++] = (uint8_t)group;
        if (byte_at(*text, 0) != ':' || (uint8_t)byte_at(*text, 1) <= ' ' || size == V6_SIZE)
            break;
        take(text, 1);
        if (gap == NO_GAP && take_byte(text, ':'))
            gap = size;
        else if (!read_group(*text, &group))
            return false;
    }
    if ((gap == NO_GAP) != (size == V6_SIZE))
        return false;
    gap = min_size(gap, size);
    for (size_t i = 0; i < size; i++)
        out[i < gap ? i : V6_SIZE - size + i] = bytes[i];
    return true;
}

static Address read_address(const Key *key, Span text)
{
    Address address = {{NO_VALUE, text.at}};
    Span rest = value_start(key, text);
    bool v4 = take_ipv4(&rest, address.normalized + 1);
    if (!v4)
        memset(address.normalized, 0, sizeof address.normalized);
    if (!v4 && !take_ipv6(&rest, address.normalized + 1))
        return address;

    if (!v4 &&
        take_byte(&rest, '%')) /* The interface, such as br-1a2b or eth0.100, does not count. */
        while ((uint8_t)byte_at(rest, 0) > ' ' && (uint8_t)*rest.at != key->syntax->separator &&
               !strchr("]/:,;)\"'", *rest.at))
            take(&rest, 1);
    take(&rest, !v4 && byte_at(rest, 0) == ']');

    size_t size = v4 ? V4_SIZE : V6_SIZE;
    char mark = byte_at(rest, 0);
    int suffix = -1;
    if ((mark == '/' || mark == ':') && (uint8_t)mark != key->syntax->separator &&
        is_digit(byte_at(rest, 1))) {
        take(&rest, 1);
        suffix = take_integer(&rest, 1, 5);
    }
    if (!value_ends(key, rest) || suffix > (mark == '/' ? 8 * (int)size : UINT16_MAX))
        return address;
    address.normalized[0] = v4 ? IPV4 : IPV6;
    store_big(address.normalized + 1 + size, (uint64_t)(suffix + 1) << 47);
    address.parsed = (ParseResult){HAS_VALUE, rest.at};
    return address;
}

static int compare(const Key *key, Span a, Span b)
{
    Address x = read_address(key, a), y = read_address(key, b);
    if (x.parsed.kind != HAS_VALUE || y.parsed.kind != HAS_VALUE)
        return compare_gaps(key, x.parsed.kind != HAS_VALUE, y.parsed.kind != HAS_VALUE);
    return memcmp(x.normalized, y.normalized, sizeof x.normalized);
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    Address address = read_address(key, text);
    if (address.parsed.kind != HAS_VALUE)
        return normalize_gap(key, room);
    memcpy(room, address.normalized, sizeof address.normalized);
    return (NormalizedKey){room, 1 + (*room == IPV4 ? V4_SIZE : V6_SIZE) + SUFFIX_SIZE};
}

static ParseResult parse(const Key *key, Span text)
{
    return read_address(key, text).parsed;
}

const Order order_ip = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .word = "ip",
    .noun = "IP address",
    .gaps_last = true,
};
