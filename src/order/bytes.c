/* Text by the values of its bytes, as in the C locale. */
#include "order/key.h"

static int compare(const Key *key, Span a, Span b)
{
    (void)key;
    int order = memcmp(a.at, b.at, min_size(a.size, b.size));
    return order ? order : THREE_WAY(a.size, b.size);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the interface wants `room` writable */
static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)key, (void)room, (void)wanted;
    return bytes_as_key(text);
}

const Order order_bytes = {.compare = compare, .normalize = normalize};
