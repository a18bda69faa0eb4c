/* A key is a part of the line and an order on it. An ordering is a list of keys. */
#pragma once

#include "base/bytes.h"
#include "base/memory.h"
#include "base/regex.h"
#include "order/order.h"
#include "order/syntax.h"

#define LINE_END SIZE_MAX

typedef struct {
    size_t field;  /* from 0, or LINE_END */
    size_t offset; /* bytes into the field; at a key's end, 0 means all of it */
    bool skip_blanks;
    bool from_end; /* field 0 is then the last, and 1 the one before that */
} Position;

struct Key {
    Position start, end;
    const Regex *regex; /* if there is one, the key is what that matches */
    Span path;          /* in a format whose records name their own fields */
    const Order *order;
    const bool *kept; /* which bytes count, if not all */
    const Syntax *syntax;
    DateOrder date_order; /* as the data shows it */
    int first_day;        /* 1 + the day number of the input's first date, or 0 */
    Vote vote;            /* of the first lines, on what follows the value */
    bool fold, reverse;
    bool empty_rows_last; /* in either direction; for the first key of a table */

    /* These follow from the above. */
    bool whole_line; /* there is nothing to locate */
    bool may_be_absent;
    bool in_cells; /* the format has cells, and the key is some of them */
    bool filtered; /* the order sees other text than what is located; see key_filter */
    bool plain;    /* the key is the line, and the order that of its bytes */
    Locator *locate;
};

typedef struct {
    Key *keys;
    size_t count;
    size_t stated; /* how many the user gave; the whole line may follow as the last resort */
    bool unique;   /* of lines that tie, only the first is wanted */
} Ordering;

/* Whether different lines may tie, so that their order in the input matters. */
INLINE bool is_stable(const Ordering *ordering)
{
    return ordering->stated == ordering->count;
}

/* What is located in a line that lacks the key. Such lines come last, in either direction. */
extern const Span absent_key;

/* Whether the key has the same fields in every line, counted from the start. */
INLINE bool has_fixed_fields(const Key *key)
{
    return !key->regex && !key->path.size && !key->start.from_end && !key->end.from_end;
}

INLINE const Order *order_of_text(const Syntax *syntax)
{
    return syntax->locale.collated ? &order_collated : &order_bytes;
}

/* Whether the key is compared by its bytes under -d, -f or -i. */
INLINE bool filters_bytes(const Key *key)
{
    return key->order == &order_bytes && (key->fold || key->kept) && !key->in_cells;
}

/* A gap is a key without a value. Under -r the two come swapped, and it must still be last. */
INLINE int compare_gaps(const Key *key, bool a_is_gap, bool b_is_gap)
{
    return key->reverse ? b_is_gap - a_is_gap : a_is_gap - b_is_gap;
}

/* The text that the order sees: unquoted, without ignored bytes, folded. */
Span key_filter(const Key *, Span located, Scratch *);

int key_compare(const Key *, Span line_a, Span line_b);
NormalizedKey key_normalize_filtered(const Key *, Span located, char *room, size_t wanted);

/* Lets the keys learn from a line what only the data can tell. False if no key learns. */
bool ordering_settle(Ordering *, Span line);

/* Compares by the keys from `first` on. */
int ordering_compare(const Ordering *, size_t first, Span line_a, Span line_b);

INLINE Span key_text(const Key *key, Span line)
{
    return key->whole_line ? line : key->locate(key, line);
}

/* Normalized keys always ascend. For a reversed key, the caller applies key_direction. */
INLINE NormalizedKey key_normalize_text(const Key *key, Span located, char *room, size_t wanted)
{
    return key->filtered ? key_normalize_filtered(key, located, room, wanted)
                         : key->order->normalize(key, located, room, wanted);
}

INLINE NormalizedKey key_normalize(const Key *key, Span line, char *room, size_t wanted)
{
    return key->plain ? bytes_as_key(line)
                      : key_normalize_text(key, key_text(key, line), room, wanted);
}

/*
 * An order may make more bytes than were wanted. This cuts such a normalized key to that size,
 * because two that are cut at different sizes cannot be compared.
 */
INLINE NormalizedKey key_normalize_evenly(const Key *key, Span line, char *room, size_t wanted)
{
    NormalizedKey normalized = key_normalize(key, line, room, wanted);
    bool cuts = normalized.size > wanted && (normalized.at == room || key->filtered);
    return (NormalizedKey){normalized.at, cuts ? (uint32_t)wanted : normalized.size,
                           .flags =
                               normalized.flags | (cuts ? (NormalizedKey){.cut = true}.flags : 0)};
}

/* The same, with the bytes kept in the arena. */
INLINE NormalizedKey key_normalize_into(const Key *key, Span line, Arena *arena, size_t wanted)
{
    if (key->plain)
        return bytes_as_key(line);
    char *room = arena_reserve(arena, wanted);
    NormalizedKey normalized = key_normalize_evenly(key, line, room, wanted);
    arena->at += normalized.at == room ? normalized.size : 0;
    return normalized;
}

INLINE AbbreviatedKey key_abbreviate(const Key *key, Span line)
{
    char room[8 + SLACK];
    AbbreviatedKey abbreviation;
    abbreviate(&abbreviation, key_normalize(key, line, room, 8));
    return abbreviation;
}

/* What to XOR a window with, so that rising numbers follow the key's direction. */
INLINE uint64_t key_direction(const Key *key)
{
    return key->reverse ? UINT64_MAX : 0;
}
