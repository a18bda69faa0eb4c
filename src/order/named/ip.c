/* ip: IPv4 addresses, then those of IPv6, each bare and then by prefix length or port. */
#include "order/named/value.h"

enum { IPV4 = 4, IPV6 = 6, V4_SIZE = 4, V6_SIZE = 16, PORT_SIZE = 3 };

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
    return take_up_to(text, rest.at);
}

/* With inet_pton(), which needs a copy of the text, a sort takes half as long again. */
static bool take_ipv6(Span *text, uint8_t *out)
{
    /* `zeros` is the offset of the "::", which stands for as many zeros as fill the address. */
    enum { NOWHERE = V6_SIZE + 1 };
    size_t size = 0, zeros = take_string(text, "::") ? 0 : NOWHERE;
    for (size_t digits; size < V6_SIZE && (digits = min_size(hex_digits_at(*text), 4));) {
        if (byte_at(*text, digits) == '.' && size <= V6_SIZE - V4_SIZE &&
            take_ipv4(text, out + size)) {
            size += V4_SIZE;
            break;
        }
        store_big(out + size, (uint64_t)hex_value(text->at, digits) << 48);
        size += 2;
        take(text, digits);
        if ((uint8_t)byte_at(*text, 1) <= ' ' || size == V6_SIZE || !take_byte(text, ':'))
            break;
        if (zeros == NOWHERE && take_byte(text, ':'))
            zeros = size;
        else if (!hex_digits_at(*text))
            return false;
    }
    if (zeros == NOWHERE || size == V6_SIZE)
        return zeros == NOWHERE && size == V6_SIZE;
    memmove(out + zeros + V6_SIZE - size, out + zeros, size - zeros);
    memset(out + zeros, 0, V6_SIZE - size);
    return true;
}

/* Writes the family, the address, and 1 + the port or prefix length. `room` needs SLACK bytes. */
static ParseResult read_address(const Key *key, Span text, char *room)
{
    const int separator = key->syntax->separator;
    Span rest = value_start(key, text);
    const bool v4 = take_ipv4(&rest, (uint8_t *)room + 1);
    if (!v4 && !take_ipv6(&rest, (uint8_t *)room + 1))
        return (ParseResult){NO_VALUE, text.at};

    /* The interface, such as br-1a2b or eth0.100, does not count. */
    if (!v4 && take_byte(&rest, '%'))
        while ((uint8_t)byte_at(rest, 0) > ' ' && (uint8_t)*rest.at != separator &&
               !is_one_of(*rest.at, "]/:,;)\"'"))
            take(&rest, 1);
    take(&rest, !v4 && byte_at(rest, 0) == ']');

    const int size = v4 ? V4_SIZE : V6_SIZE, mark = (uint8_t)byte_at(rest, 0);
    const bool has_port = mark != separator && take_mark_before_digit(&rest, "/:");
    const int port = has_port ? take_integer(&rest, 1, 5) : -1;
    if (!value_ends(key, rest) || port > (mark == '/' ? 8 * size : UINT16_MAX))
        return (ParseResult){NO_VALUE, text.at};
    room[0] = v4 ? IPV4 : IPV6;
    store_big(room + 1 + size, (uint64_t)(port + 1) << 47);
    return (ParseResult){HAS_VALUE, rest.at};
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    if (read_address(key, text, room).kind != HAS_VALUE)
        return normalize_gap(key, room);
    return (NormalizedKey){room, 1 + (*room == IPV4 ? V4_SIZE : V6_SIZE) + PORT_SIZE};
}

static ParseResult parse(const Key *key, Span text)
{
    return read_address(key, text, (char[SLACK]){0});
}

const Order order_ip = {
    .compare = compare_short_values,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .word = "ip",
    .noun = "IP address",
    .gaps_last = true,
};
