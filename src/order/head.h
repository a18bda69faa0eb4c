/* A line with the normalized keys of its keys, each made when first needed, for comparing it
 * repeatedly. */
#pragma once

#include "order/key.h"

enum { HEAD_KEYS = 3, HEAD_KEY_SIZE = SHRINKABLE(256, 24) };

typedef struct {
    Span line;
    unsigned made; /* a bit for each key */
    AbbreviatedKey abbreviation;
    NormalizedKey normalized_keys[HEAD_KEYS];
    char rooms[HEAD_KEYS][HEAD_KEY_SIZE + SLACK];
} Head;

INLINE void head_load(Head *head, Span line)
{
    head->line = line;
    head->made = 0;
}

/* Gives it an abbreviated key as the normalized key of a key. Heads that are compared must all have
 * one, or none. */
INLINE void head_give_abbreviation(Head *head, size_t key, AbbreviatedKey abbreviation)
{
    assert(key < HEAD_KEYS);
    head->abbreviation = abbreviation;
    head->normalized_keys[key] = expand_abbreviation(&head->abbreviation);
    head->made |= 1U << key;
}

/*
 * An offset-value code tells how far a line is ahead of a lesser one: by where their normalized
 * keys first differ, and by its own normalized key there. Of two lines ahead of the same third, the
 * one with the smaller offset-value code is less. This is Conner's offset-value coding.
 */
typedef uint64_t OffsetValueCode;
enum { DUPLICATE_CODE = 0 };

typedef struct {
    int order;
    OffsetValueCode code; /* of the greater over the lesser */
} Verdict;

Verdict head_compare(const Ordering *, Head *a, Head *b);
