/*
 * An order says in two ways what "less" means for the text of a key. Its comparison is the plain
 * definition. Its normalized key (normalized.h) is what the fast paths sort by. That may tie where
 * the comparison does not, but must never contradict it, and the tests hold one against the other.
 *
 * A Key (key.h) applies an order to a part of the line, and an Ordering is the list of all keys.
 * ordering.h builds those from what the user wrote. An order keeps no state, so any thread may call
 * it. To add one, see src/README.md.
 */
#pragma once

#include "order/named/suffix.h"
#include "order/normalized.h"
#include "order/syntax.h"

typedef enum {
    HAS_VALUE,
    NO_VALUE,
    OTHER_CONVENTION, /* it would have a value with another decimal mark or date order */
} ParseStatus;

/* What an order makes of a text, as advice wants to know it. */
typedef struct {
    ParseStatus kind;
    const char *end; /* of what counts as the value */
} ParseResult;

struct Order {
    int (*compare)(const Key *, Span a, Span b);
    /*
     * Makes at least the first `wanted` bytes of the normalized key, where `wanted` is 8 or more.
     * The result lies in the text itself or in `room`, which has `wanted` + SLACK bytes.
     */
    NormalizedKey (*normalize)(const Key *, Span text, char *room, size_t wanted);
    /*
     * Optional, for an order whose comparison is slow and whose normalized keys often tie. Makes
     * bytes that decide the whole order, as strxfrm() does. Returns their size, and if that is
     * `size` or more, what is in `room` is of no use.
     */
    size_t (*transform)(Span text, char *room, size_t size);
    /* For an order that reads only the start of its text: where that reading ends. */
    const char *(*reading_end)(const Key *, Span text);
    ParseResult (*parse)(const Key *, Span text); /* NULL for an order that takes any text */
    Suffix (*suffix)(const Key *, Span text);     /* for an order that reads units or zones */
    void (*learn)(Key *, Span text);              /* optional; sees the first lines of the input */

    const char *word;   /* of --sort */
    char letter;        /* of its option, if it has one */
    const char *noun;   /* what it reads, as in "is no date" */
    const char *remedy; /* what to do about a key without a value; may be NULL */
    bool numeric;       /* integers sort by their value */
    bool gaps_last;     /* keys without a value come last, in either direction */
    bool strict;        /* a text in another convention is an error */
};

extern const Order order_bytes, order_collated, order_month, order_version, order_random;
extern const Order order_numeric, order_human, order_general, order_loose;
extern const Order order_date, order_size, order_duration, order_ip, order_semver, order_length;
extern const Order order_hex, order_list;

/* Functions that several orders share. */

/* For an order whose normalized key is simply its value, in at most SHORT_VALUE_LIMIT bytes. */
enum { SHORT_VALUE_LIMIT = 24 };
int compare_short_values(const Key *, Span a, Span b);

/* As `reading_end`: for an order that reads just what its `parse` does, or all of the text. */
const char *parse_end(const Key *, Span text);
const char *text_end(const Key *, Span text);

/* All orders that --sort can name, those of GNU sort first. */
enum { GNU_ORDERS = 6, WORDED_ORDERS = 15 };
extern const Order *const worded_orders[WORDED_ORDERS];
