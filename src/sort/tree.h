/* The search tree of the splitters: splitters.c builds it, and search.c walks it. */
#pragma once

#include "sort/splitters.h"

enum { SPLITTERS_A_NODE = SHRINKABLE(31, 3) };

/* Where a line goes next: a Kind in the low two bits, below the index of a bucket or node. */
typedef uint32_t Edge;
typedef enum {
    BUCKET,
    WINDOWS,   /* compares a window of the line's normalized key with the splitters' */
    NORMALIZE, /* normalizes a key of the line, for the nodes below */
    VALUES,    /* compares the key itself, where normalized keys cannot tell */
} Kind;

typedef struct Node {
    union {
        /* Rising windows, padded with UINT64_MAX. In a VALUES node, they are indices of values. */
        uint64_t splitters[SPLITTERS_A_NODE + 1];
        /* NORMALIZE has one splitter: the `count` bytes that all its sampled keys start with. */
        char common[(SPLITTERS_A_NODE + 1) * sizeof(uint64_t)];
    };
    /* Edge 2i is for lines below splitter i, and 2i + 1 for its equals. */
    Edge edges[2 * SPLITTERS_A_NODE + 2];
    uint64_t direction; /* see key_direction */
    uint32_t key, count;
    /* WINDOWS: where the window starts. NORMALIZE: how many bytes the nodes below look at. */
    uint32_t depth;
    /* VALUES: the size and flags of the first splitter's normalized key, for proves_equal. */
    NormalizedKey first_splitter;
} Node;

/* A splitter of a VALUES node: a line of the sample, and the text of its key. */
typedef struct Value {
    Span line, text;
} Value;

INLINE Edge edge_to(Kind kind, size_t index)
{
    assert(index <= UINT32_MAX >> 2);
    return (Edge)(index << 2 | kind);
}

INLINE Kind kind_of(Edge edge)
{
    return (Kind)(edge & 3);
}

INLINE size_t index_of(Edge edge)
{
    return edge >> 2;
}
