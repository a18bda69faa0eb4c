/* ip: IPv4 addresses, then those of IPv6, each bare and then by prefix length or port. */
#include "order/named/value.h"

#include <arpa/inet.h>

enum { IPV4 = 4, IPV6 = 6, V4_SIZE = 4, V6_SIZE = 16, SUFFIX_SIZE = 3 };

typedef struct {
    Grasp grasp;
    uint8_t code[1 + V6_SIZE + 8]; /* the family, the address, the suffix */
} Address;

/* Unlike inet_pton(), this takes the leading zeros that people pad with, and as decimal. */
static bool take_ipv4(Span *text, uint8_t *out)
{
    Span rest = *text;
    FOR_UNROLLED (size_t i = 0; i < V4_SIZE; i++) {
        size_t size = digits_at(rest, 0);
        if (size - 1 > 2)
            return false;
        /* Without a branch on the size, which is all but random. */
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

static bool take_ipv6(Span *text, uint8_t *out)
{
    char string[INET6_ADDRSTRLEN];
    size_t size = 0;
    for (char c;
         size + 1 < sizeof string && ((c = byte_at(*text, size)) == ':' || c == '.' ||
                                      is_digit(c) || (unsigned char)((c | 0x20) - 'a') < 6);)
        string[size++] = c;
    size -= size > 2 && string[size - 1] == ':' && string[size - 2] != ':';
    string[size] = '\0';
    if (inet_pton(AF_INET6, string, out) != 1)
        return false;
    take(text, size);
    if (take_byte(text, '%')) /* the zone, which does not count */
        while (take(text, word_at(*text).size) || take(text, digits_at(*text, 0)))
            continue;
    take_byte(text, ']');
    return true;
}

static Address read_address(const Key *key, Span text)
{
    Address address = {{NO_VALUE, text.at}};
    Span rest = value_start(key, text);
    bool v4 = take_ipv4(&rest, address.code + 1);
    if (!v4 && !take_ipv6(&rest, address.code + 1))
        return address;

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
    address.code[0] = v4 ? IPV4 : IPV6;
    store_big(address.code + 1 + size, (uint64_t)(suffix + 1) << 47);
    address.grasp = (Grasp){HAS_VALUE, rest.at};
    return address;
}

static int compare(const Key *key, Span a, Span b)
{
    Address x = read_address(key, a), y = read_address(key, b);
    if (x.grasp.kind != HAS_VALUE || y.grasp.kind != HAS_VALUE)
        return compare_gaps(key, x.grasp.kind != HAS_VALUE, y.grasp.kind != HAS_VALUE);
    return memcmp(x.code, y.code, sizeof x.code);
}

static Code encode(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    Address address = read_address(key, text);
    if (address.grasp.kind != HAS_VALUE)
        return encode_gap(key, room);
    memcpy(room, address.code, sizeof address.code);
    return (Code){room, 1 + (*room == IPV4 ? V4_SIZE : V6_SIZE) + SUFFIX_SIZE};
}

static Grasp grasp(const Key *key, Span text)
{
    return read_address(key, text).grasp;
}

const Order order_ip = {compare,          encode, grasp_end, grasp, "ip", .noun = "IP address",
                        .gaps_last = true};
