/*
 * An order says twice what "less" means. Its comparison defines it. Its code is a byte string that
 * sorts the same way, so that a key is parsed once and then sorted as machine words.
 */
#pragma once

#include "base/basics.h"

typedef struct Key Key;

/*
 * Codes compare byte by byte, as if zeros followed them forever. Keys with different codes are in
 * the order of their codes. Keys with equal codes are equal if both are exact.
 */
typedef struct {
    const char *at;
    uint32_t size; /* so that a code is returned in two registers */
    bool cut;      /* there may be more; `size` is at least what was asked for */
    bool inexact;  /* only the comparison can tell this key from others with its code */
    bool doubtful; /* the text may not mean what it was read as; see misread.h */
} Code;

/* No caller wants more of a code, and each gives SLACK bytes of room beyond what it wants. */
enum { CODE_LIMIT = 4 * 1024 };

typedef struct {
    int (*compare)(const Key *, Span a, Span b);
    /* The first `wanted` bytes of the code, at least 8. It is in `room` or in the text itself. */
    Code (*encode)(const Key *, Span text, char *room, size_t wanted);
    /* For an order that reads only the start of its text: where that reading ends. */
    const char *(*reading_end)(const Key *, Span text);
    bool numeric; /* integers sort by their value */
} Order;

extern const Order order_bytes, order_collated, order_month, order_version, order_random;
extern const Order order_numeric, order_human, order_general, order_loose;
