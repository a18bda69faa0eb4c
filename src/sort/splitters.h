/*
 * Finding each line's bucket. The splitters, drawn from a sorted sample, form a search tree over
 * the normalized keys: a node compares one window of eight bytes, and lines that tie with a
 * splitter there go on to a node for the next window, or the next key. So buckets are even however
 * much the lines share, and a line's keys are read only as far as the splitters make that
 * necessary.
 */
#pragma once

#include "base/line_table.h"
#include "sort/sorter.h"

typedef struct {
    const Ordering *ordering;
    const Key *abbreviated;
    struct Node *nodes;
    size_t node_count;
    uint32_t root;
    Buffer top, top_edges; /* the nodes for the first window, joined into one of a power of two */
    struct Value *values;
    size_t value_count;

    LineTable frequent; /* values of the first key that most lines have, with their edges */

    Shared *shared; /* by the lines of each bucket; its key is one past the last if they all tie */
    size_t bucket_count;
} Splitters;

enum { SAMPLED_A_BUCKET = SHRINKABLE(24, 4), BUCKETS_LIMIT = SHRINKABLE(4096, 48) };

/* The sample is sorted and has no line dropped. Its text must outlast the splitters. */
Splitters splitters_choose(const Sorter *sample);
void splitters_free(Splitters *);

/* For a stride of lines, with abbreviated keys if the parser wants them. */
void find_buckets(const Splitters *, const Span *lines, const AbbreviatedKey *, size_t count,
                  uint16_t *buckets, Arena *scratch);
