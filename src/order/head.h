/*
 * A head is a line at the front of a sorted stream, where it may be compared many times. It keeps
 * its normalized keys, and makes each when that is first needed.
 */
#pragma once

#include "order/key.h"

enum { HEAD_KEYS = 3, HEAD_KEY_SIZE = SHRINKABLE(256, 24) };

typedef struct {
    Span line;
    unsigned made; /* a bit for each normalized key that is there */
    AbbreviatedKey abbreviation;
    NormalizedKey normalized_keys[HEAD_KEYS];
    char rooms[HEAD_KEYS][HEAD_KEY_SIZE + SLACK];
} Head;

INLINE void head_load(Head *head, Span line)
{
    head->line = line;
    head->made = 0;
}

/*
 * Uses an abbreviated key in place of that normalized key. Heads that are compared with each other
 * must all do so, or none.
 */
INLINE void head_give_abbreviation(Head *head, size_t key, AbbreviatedKey abbreviation)
{
    assert(key < HEAD_KEYS);
    head->abbreviation = abbreviation;
    head->normalized_keys[key] = expand_abbreviation(&head->abbreviation);
    head->made |= 1U << key;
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

Verdict head_compare(const Ordering *, Head *a, Head *b);
