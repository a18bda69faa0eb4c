/* What the parts of sort_lines.c share. */
#pragma once

#include "job/batch.h"

/* Fewer are not worth handing to another thread. */
enum { LINES_A_TASK = 16 * 1024 };

typedef struct {
    Batch *batch;
    const Ordering *ordering;
    LineMap map;
    Engine engine; /* with the team, or for one thread */
    Progress *progress;
} Sorter;

/* Lines that tie so far, and where in which key's code they may start to differ. */
typedef struct {
    uint64_t *words;
    size_t n;
    size_t key, bit;
    unsigned depth;
} Group;

INLINE Group subgroup(Group group, size_t start, size_t end)
{
    group.words += start;
    group.n = end - start;
    return group;
}

INLINE bool has_code_left(Group group)
{
    return group.bit / 8 + 8 <= CODE_LIMIT;
}

/* sort_lines.c */

/* The words come with equal prefixes. */
void sort_group(const Sorter *, Group);
void drop_repeat(const Sorter *, uint64_t kept, uint64_t *repeat, bool identical);

/* prefixes.c */

typedef struct {
    bool varied;  /* not all prefixes are the same */
    bool more;    /* some code goes on beyond its prefix */
    bool inexact; /* some code does not tell all */
} Survey;

/* Moves `bit` past the bytes that all the codes share. */
void skip_shared(const Sorter *, Group *);
Survey load_prefixes(const Sorter *, Group);

/* ties.c */

/* Sorts each run of equal prefixes among sorted words. The group says how those go on. */
void sort_ties(const Sorter *, Group);

/* compare_lines.c */

/* Sorts by the key's plain comparison, and what ties on that by the next key. */
void sort_by_comparison(const Sorter *, Group);
void sort_counting(Sorter *, Group all);
