/*
 * A head is a line at the front of a sorted stream, where it may be compared many times. It keeps
 * its normalized keys, and makes each when that is first needed.
 */
#pragma once

#include "order/key.h"

enum { HEAD_KEYS = 3, HEAD_KEY_SIZE = SHRINKABLE(256, 24) };

typedef struct {
    Span line;
    unsigned made;        /* a bit for each normalized key that is there */
    unsigned abbreviated; /* the bit of the key that has `abbreviation` in place of that */
    AbbreviatedKey abbreviation;
    NormalizedKey normalized_keys[HEAD_KEYS];
    char rooms[HEAD_KEYS][HEAD_KEY_SIZE + SLACK];
} Head;

INLINE void head_load(Head *head, Span line)
{
    head->line = line;
    head->made = head->abbreviated = 0;
}

/*
 * Uses an abbreviated key in place of that normalized key. Heads that are compared with each other
 * must all do so, or none.
 */
INLINE void head_give_abbreviation(Head *head, size_t key, AbbreviatedKey abbreviation)
{
    assert(key < HEAD_KEYS);
    head->abbreviation = abbreviation;
    head->abbreviated = 1U << key;
}

/*
 * Conner's offset-value code describes a line relative to a lesser one: by the offset at which
 * their normalized keys first differ, and by its own bytes there. A later offset gives a smaller
 * code.
 *
 *     relative to "apple"     "apply" is (4, y)     "apron" is (2, r)     so apply < apron
 *
 * Two lines with different codes relative to the same line are thus ordered by one comparison of
 * integers. Only equal codes need a look at the lines.
 */
typedef uint64_t OffsetValueCode;
enum { DUPLICATE_CODE = 0 }; /* the two lines tie */

typedef struct {
    int order;
    OffsetValueCode code; /* of the greater line, relative to the lesser */
} Verdict;

/*
 * Offsets count in columns of six bytes, through one key after the other. The high 16 bits of a
 * code are the complement of the offset, and the low 48 are the column. A key's last offset stands
 * for a difference that only the plain comparison has found.
 */
enum {
    COLUMN_SIZE = 6,
    COLUMNS_A_KEY = SHRINKABLE(8192, 32),
    BY_COMPARISON = COLUMNS_A_KEY - 1,
    COLUMNS_REACH = BY_COMPARISON * COLUMN_SIZE
};
_Static_assert((HEAD_KEYS + 1) * COLUMNS_A_KEY < 1 << (64 - 8 * COLUMN_SIZE),
               "the position fits above the column");

INLINE OffsetValueCode offset_value_code(size_t key, size_t column, uint64_t window)
{
    return ~(uint64_t)(key * COLUMNS_A_KEY + column + 1) << 8 * COLUMN_SIZE |
           window >> (64 - 8 * COLUMN_SIZE);
}

/* The windows start with the first column in which the two keys differ. */
INLINE Verdict compare_windows(const Key *key, size_t index, size_t column, uint64_t p, uint64_t q)
{
    p ^= key_direction(key);
    q ^= key_direction(key);
    return (Verdict){(p > q) * 2 - 1, offset_value_code(index, column, max_size(p, q))};
}

/* The verdict has an order of 0 if the two are the same in all columns. */
INLINE Verdict compare_normalized(const Key *key, size_t index, NormalizedKey x, NormalizedKey y)
{
    size_t difference = key_difference(x, y, 0, COLUMNS_REACH);
    if (difference == COLUMNS_REACH)
        return (Verdict){0};
    size_t column = (uint32_t)difference / COLUMN_SIZE, start = column * COLUMN_SIZE;
    return compare_windows(key, index, column, key_window(x, start), key_window(y, start));
}

/*
 * Whether each line takes part in enough comparisons to repay every kind of normalized key. Only
 * codes that were made with the same reuse can be held against each other.
 */
typedef enum { COMPARED_OFTEN, COMPARED_SELDOM } Reuse;

Verdict head_compare_by_keys(const Ordering *, Head *a, Head *b, Reuse);

/* The commonest orderings, by a number and then the bytes of the line, need no loop or call. */
INLINE Verdict head_compare(const Ordering *ordering, Head *a, Head *b, Reuse reuse)
{
    const Key *key = ordering->keys;
    if (a->abbreviated == 1) {
        uint64_t p = load_big(&a->abbreviation), q = load_big(&b->abbreviation);
        if ((p ^ q) >> (64 - 8 * COLUMN_SIZE))
            return compare_windows(key, 0, 0, p, q);
        key += p == q && a->abbreviation.state == ABBREVIATION_FINAL && ordering->count > 1;
    }
    if (key->plain) {
        const size_t index = key > ordering->keys;
        Verdict verdict =
            compare_normalized(key, index, bytes_as_key(a->line), bytes_as_key(b->line));
        if (verdict.order)
            return verdict;
        if (a->line.size == b->line.size && a->line.size <= COLUMNS_REACH)
            return (Verdict){0, DUPLICATE_CODE};
    }
    return head_compare_by_keys(ordering, a, b, reuse);
}
