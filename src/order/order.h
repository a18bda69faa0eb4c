/* An order says twice what "less" means. Its comparison defines it, and its normalized key is fast.
 */
#pragma once

#include "order/normalized.h"
#include "order/syntax.h"

typedef enum {
    HAS_VALUE,
    NO_VALUE,
    OTHER_CONVENTION, /* it would have one by another convention than that in force */
} ParseStatus;

/* What an order makes of a text, as advice wants to know it. */
typedef struct {
    ParseStatus kind;
    const char *end; /* of what counts as the value */
} ParseResult;

struct Order {
    int (*compare)(const Key *, Span a, Span b);
    /*
     * The first `wanted` bytes of the normalized key, at least 8. It is in the text itself, or in
     * `room`, which has SLACK beyond them.
     */
    NormalizedKey (*normalize)(const Key *, Span text, char *room, size_t wanted);
    /* For an order that reads only the start of its text: where that reading ends. */
    const char *(*reading_end)(const Key *, Span text);
    ParseResult (*parse)(const Key *, Span text); /* NULL if all text is the same to it */

    const char *word; /* of --sort */
    char letter;      /* of its option, if it has one */
    const char *noun; /* what it reads, as in "is no date" */
    bool numeric;     /* integers sort by their value */
    bool gaps_last;   /* keys without a value come last, in either direction */
    bool strict;      /* a misfit is an error */
};

extern const Order order_bytes, order_collated, order_month, order_version, order_random;
extern const Order order_numeric, order_human, order_general, order_loose;
extern const Order order_date, order_size, order_duration, order_ip, order_semver, order_length;

/* All that have a word, those of GNU sort first. */
enum { GNU_ORDERS = 6, WORDED_ORDERS = 13 };
extern const Order *const worded_orders[WORDED_ORDERS];
