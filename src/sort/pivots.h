/*
 * Finding each line's bucket. The pivots, drawn from a sorted sample, form a search tree over the
 * codes: a node compares one window of eight bytes, and lines that tie with a pivot there go on to
 * a node for the next window, or the next key. So buckets are even however much the lines share,
 * and a line's keys are read only as far as the pivots make that necessary.
 */
#pragma once

#include "base/line_table.h"
#include "sort/sorter.h"

typedef struct {
    const Ordering *ordering;
    const Key *prefixed;
    struct Node *nodes;
    size_t node_count;
    uint32_t root;
    Buffer top, top_edges; /* the nodes for the first window, joined into one of a power of two */
    struct Value *values;
    size_t value_count;

    LineTable frequent; /* values of the first key that most lines have, with their edges */

    Shared *shared; /* by the lines of each bucket; its key is one past the last if they all tie */
    size_t bucket_count;
} Pivots;

enum { SAMPLED_A_BUCKET = SHRINKABLE(24, 4), BUCKETS_LIMIT = SHRINKABLE(4096, 48) };

/* The sample is sorted and has no line dropped. Its text must outlast the pivots. */
Pivots pivots_choose(const Sorter *sample);
void pivots_free(Pivots *);

/* For a stride of lines, with prefixes if the parser wants them. */
void find_buckets(const Pivots *, const Span *lines, const Prefix *, size_t count,
                  uint16_t *buckets, Arena *scratch);
