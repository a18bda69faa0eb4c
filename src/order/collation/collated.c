/* Text in the locale's collating order. */
#include "order/key.h"

/* strcoll() stops at a NUL, so a text is a list of strings. */
static int compare(const Key *key, Span a, Span b)
{
    (void)key;
    if (a.size == 0 || b.size == 0)
        return THREE_WAY(a.size, b.size);
    if (span_equals(a, b)) /* -d, -f and -i make many keys equal, which strcoll is slow to find */
        return 0;

    SCRATCH(for_a);
    SCRATCH(for_b);
    const char *x = scratch_string(&for_a, a), *x_end = x + a.size;
    const char *y = scratch_string(&for_b, b), *y_end = y + b.size;
    for (;; x++, y++) {
        int order = strcoll(x, y);
        if (order)
            return order;
        x += strlen(x);
        y += strlen(y);
        if (x == x_end || y == y_end)
            return (x != x_end) - (y != y_end);
    }
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    Collation *collation = key->syntax->locale.collation;
    size_t size = collation ? collation_normalize(collation, text, room, wanted) : 0;
    return (NormalizedKey){room, (uint32_t)size, .cut = size >= wanted, .inexact = text.size > 0};
}

static size_t transform(Span text, char *room, size_t size)
{
    SCRATCH(scratch);
    const char *string = scratch_string(&scratch, text), *end = string + text.size;
    size_t made = 0;
    for (; string < end; string += strlen(string) + 1) /* each is kept with its NUL */
        made += strxfrm(room + min_size(made, size), string, less_or_zero(size, made)) + 1;
    return made;
}

const Order order_collated = {.compare = compare, .normalize = normalize, .transform = transform};
