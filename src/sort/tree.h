/* The search tree of the splitters: splitters.c builds it, and search.c walks it. */
#pragma once

#include "sort/splitters.h"

enum { SPLITTERS_A_NODE = SHRINKABLE(31, 3) };

/* Where a line goes next: the index of a bucket or a node, above its kind. */
typedef uint32_t Edge;
typedef enum {
    BUCKET,
    WINDOWS,   /* compares a window of the line's normalized key with the splitters' */
    NORMALIZE, /* gives the line the normalized key of a key */
    VALUES,    /* compares the key itself, where the normalized key has said all that it can */
} Kind;

typedef struct Node {
    uint64_t splitters[SPLITTERS_A_NODE + 1]; /* rising windows, or indices of values */
    Edge edges[2 * SPLITTERS_A_NODE +
               2]; /* below the first splitter, equal to it, below the second... */
    uint64_t direction;
    uint32_t key, count;
    uint32_t depth; /* of the window; of the normalized keys so far; for ENCODE, how much normalized
                       key is wanted */
    NormalizedKey
        settled; /* of VALUES: the normalized key of the first splitter, without its bytes */
} Node;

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
