/* A line with the codes of its keys, each made when first needed, for comparing it repeatedly. */
#pragma once

#include "order/key.h"

enum { HEAD_KEYS = 3, HEAD_CODE = SHRINKABLE(256, 24) };

typedef struct {
    Span line;
    unsigned encoded; /* a bit for each key */
    Prefix prefix;
    Code codes[HEAD_KEYS];
    char rooms[HEAD_KEYS][HEAD_CODE + SLACK];
} Head;

INLINE void head_load(Head *head, Span line)
{
    head->line = line;
    head->encoded = 0;
}

/* Gives it a prefix as the code of a key. Heads that are compared must all have one, or none. */
INLINE void head_give_prefix(Head *head, size_t key, Prefix prefix)
{
    assert(key < HEAD_KEYS);
    head->prefix = prefix;
    head->codes[key] = code_of_prefix(&head->prefix);
    head->encoded |= 1U << key;
}

/*
 * A lead tells how far a line is ahead of a lesser one: by where their codes first differ, and by
 * its own code there. Of two lines ahead of the same third, the one with the smaller lead is less.
 * This is Conner's offset-value coding.
 */
typedef uint64_t Lead;
enum { NO_LEAD = 0 };

typedef struct {
    int order;
    Lead lead; /* of the greater over the lesser */
} Verdict;

Verdict head_compare(const Ordering *, Head *a, Head *b);
