/* An order says twice what "less" means. Its comparison defines it, and its code is fast. */
#pragma once

#include "order/code.h"

typedef struct Key Key;

typedef struct {
    int (*compare)(const Key *, Span a, Span b);
    /*
     * The first `wanted` bytes of the code, at least 8. It is in the text itself, or in `room`,
     * which has SLACK beyond them.
     */
    Code (*encode)(const Key *, Span text, char *room, size_t wanted);
    /* For an order that reads only the start of its text: where that reading ends. */
    const char *(*reading_end)(const Key *, Span text);
    bool numeric; /* integers sort by their value */
} Order;

extern const Order order_bytes, order_collated, order_month, order_version, order_random;
extern const Order order_numeric, order_human, order_general, order_loose;
