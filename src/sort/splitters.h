/*
 * Finding each line's bucket. The splitters, drawn from a sorted sample, form a search tree over
 * the normalized keys. A node compares one window, which is eight bytes of a normalized key. Lines
 * that tie with a splitter there go on to a node for the next window, or for the next key. So the
 * buckets are even however much the lines share, and a key is read only as far as the splitters
 * make that necessary. splitters.c has an example.
 *
 * The splitters are only read once they are chosen, so all threads may call find_buckets at once.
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
    /* All nodes for the first window, joined into one array whose size is a power of two. */
    Buffer top, top_edges;
    struct Value *values;
    size_t value_count;

    /* The edges for frequent values of the first key. It is empty unless most lines have one. */
    LineTable frequent;

    /* For each bucket, what its lines share. If they all tie, `key` is the number of keys. */
    Shared *shared;
    size_t bucket_count;
} Splitters;

enum { SAMPLED_A_BUCKET = SHRINKABLE(24, 4), BUCKETS_LIMIT = SHRINKABLE(4096, 48) };

/*
 * The sample is sorted and has no line dropped. Its text must outlast the splitters. Where
 * splitting is slow, a bucket may stand for up to `largest` lines of the sample.
 */
Splitters splitters_choose(const Sorter *sample, size_t largest);
void splitters_free(Splitters *);

/* Takes a stride of lines, with abbreviated keys if the parser makes them. Clears the scratch. */
void find_buckets(const Splitters *, const Span *lines, const AbbreviatedKey *, size_t count,
                  uint16_t *buckets, Arena *scratch);
