/* The order of bytes, as in the C locale, and the functions that several orders share. */
#include "order/key.h"

static int compare_bytes(const Key *key, Span a, Span b)
{
    (void)key;
    int order = memcmp(a.at, b.at, min_size(a.size, b.size));
    return order ? order : THREE_WAY(a.size, b.size);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the interface wants `room` writable */
static NormalizedKey normalize_bytes(const Key *key, Span text, char *room, size_t wanted)
{
    (void)key, (void)room, (void)wanted;
    return bytes_as_key(text);
}

const Order order_bytes = {.compare = compare_bytes, .normalize = normalize_bytes};

int compare_short_values(const Key *key, Span a, Span b)
{
    char rooms[2][SHORT_VALUE_LIMIT + SLACK];
    const NormalizedKey x = key->order->normalize(key, a, rooms[0], SHORT_VALUE_LIMIT);
    const NormalizedKey y = key->order->normalize(key, b, rooms[1], SHORT_VALUE_LIMIT);
    assert(is_final(x) && is_final(y));
    return compare_bytes(key, (Span){x.at, x.size}, (Span){y.at, y.size});
}

const char *parse_end(const Key *key, Span text)
{
    return key->order->parse(key, text).end;
}

const char *text_end(const Key *key, Span text)
{
    (void)key;
    return span_end(text);
}
