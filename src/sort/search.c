/*
 * All lines of a stride take a step down the tree together, and those that have arrived
 * leave the list. So hardly a branch depends on a line's way.
 */
#include "sort/tree.h"

typedef struct {
    const Pivots *pivots;
    const Span *lines;
    const Prefix *prefixes;
    Arena *scratch;
    Code codes[STRIDE_ROOM];
    Edge at[STRIDE_ROOM];
} Search;

/* One search is a long chain of loads, so several go in lockstep. */
enum { ABREAST = 8 };

INLINE void pass_windows(Search *search, const uint16_t lines[ABREAST])
{
    const Node *nodes[ABREAST];
    const uint64_t *pivots[ABREAST];
    uint64_t windows[ABREAST];

    FOR_UNROLLED (size_t i = 0; i < ABREAST; i++) {
        nodes[i] = &search->pivots->nodes[index_of(search->at[lines[i]])];
        pivots[i] = nodes[i]->pivots;
        windows[i] = code_window(search->codes[lines[i]], nodes[i]->depth) ^ nodes[i]->direction;
    }
    FOR_UNROLLED (size_t step = (PIVOTS_A_NODE + 1) / 2; step; step /= 2)
        FOR_UNROLLED (size_t i = 0; i < ABREAST; i++)
            pivots[i] += (pivots[i][step - 1] < windows[i]) * step;
    FOR_UNROLLED (size_t i = 0; i < ABREAST; i++)
        search->at[lines[i]] =
            nodes[i]->edges[2 * (pivots[i] - nodes[i]->pivots) + (*pivots[i] == windows[i])];
}

static Edge compare_values(const Pivots *pivots, const Node *node, Span line)
{
    const Key *key = &pivots->ordering->keys[node->key];
    Span text = key_text(key, line);
    for (size_t i = 0; i < node->count; i++)
        if (same_text(text, pivots->values[node->pivots[i]].text))
            return node->edges[2 * i + 1];

    size_t low = 0;
    for (size_t high = node->count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = key_compare(key, line, pivots->values[node->pivots[middle]].line);
        if (order == 0)
            return node->edges[2 * middle + 1];
        if (order > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return node->edges[2 * low];
}

/* Takes a line on to a node of windows, or to its bucket. */
INLINE Edge pass_others(Search *search, size_t i, Edge edge)
{
    const Pivots *pivots = search->pivots;
    while (kind_of(edge) == VALUES) {
        const Node *node = &pivots->nodes[index_of(edge)];
        edge = codes_suffice(search->codes[i], node->settled)
                   ? node->edges[1]
                   : compare_values(pivots, node, search->lines[i]);
    }
    if (kind_of(edge) != ENCODE)
        return edge;
    const Node *node = &pivots->nodes[index_of(edge)];
    search->codes[i] = node->depth == PREFIX_SIZE
                           ? code_of_prefix(&search->prefixes[i])
                           : key_encode_into(&pivots->ordering->keys[node->key], search->lines[i],
                                             search->scratch, node->depth);
    return node->edges[0];
}

/* Neighbours often have the same value, which is then looked up once. */
static void start_at_frequent_values(Search *search, size_t count)
{
    const Pivots *pivots = search->pivots;
    Span texts[STRIDE_ROOM];
    LineEntry *known[STRIDE_ROOM];
    for (size_t i = 0; i < count; i++)
        texts[i] = key_text(pivots->ordering->keys, search->lines[i]);

    size_t last = count - 1, alike = 0;
    while (alike < last && same_text(texts[alike], texts[last]))
        alike++;
    line_table_find_all(&pivots->frequent, texts + alike, count - alike, known + alike);
    for (size_t i = 0; i < count; i++) {
        const LineEntry *entry = known[i < alike ? last : i];
        search->at[i] = entry ? (Edge)entry->value : pivots->root;
    }
}

/* Most lines find their bucket by their first window, in this one search. */
static void start_at_top(Search *search, size_t count)
{
    const Pivots *pivots = search->pivots;
    const Key *key = pivots->ordering->keys;
    const uint64_t *top = (const void *)pivots->top.at, direction = key_direction(key);
    const Edge *edges = (const void *)pivots->top_edges.at;
    const size_t wanted = pivots->nodes[index_of(pivots->root)].depth,
                 size = pivots->top.size / sizeof *top;
    uint64_t windows[STRIDE_ROOM];

    for (size_t i = 0; i < count; i++) {
        Code code = search->codes[i] =
            wanted == PREFIX_SIZE ? code_of_prefix(&search->prefixes[i])
                                  : key_encode_into(key, search->lines[i], search->scratch, wanted);
        windows[i] = code_window(code, 0) ^ direction;
    }
    memset(windows + count, 0, ABREAST * sizeof *windows);

    for (size_t first = 0; first < count; first += ABREAST) {
        size_t below[ABREAST] = {0};
        for (size_t step = size / 2; step; step /= 2)
            FOR_UNROLLED (size_t i = 0; i < ABREAST; i++)
                below[i] += step & -(size_t)((top + step - 1)[below[i]] < windows[first + i]);
        FOR_UNROLLED (size_t i = 0; i < ABREAST; i++)
            search->at[first + i] = edges[2 * below[i] + (top[below[i]] == windows[first + i])];
    }
}

void find_buckets(const Pivots *pivots, const Span *lines, const Prefix *prefixes, size_t count,
                  uint16_t *buckets, Arena *scratch)
{
    Search search;
    Edge *at = search.at;

    search.pivots = pivots;
    search.lines = lines;
    search.prefixes = prefixes;
    search.scratch = scratch;
    arena_clear(scratch);
    if (count == 0)
        return;
    (pivots->frequent.count ? start_at_frequent_values : start_at_top)(&search, count);

    uint16_t walking[STRIDE_ROOM + ABREAST];
    size_t walkers = 0;
    for (size_t i = 0; i < count; i++) {
        walking[walkers] = (uint16_t)i;
        walkers += kind_of(at[i]) != BUCKET;
    }
    for (size_t onward; walkers; walkers = onward) {
        for (size_t w = 0; w < walkers; w++)
            if (kind_of(at[walking[w]]) >= ENCODE)
                at[walking[w]] = pass_others(&search, walking[w], at[walking[w]]);
        onward = 0;
        for (size_t w = 0; w < walkers; w++) {
            uint16_t line = walking[onward] = walking[w];
            onward += kind_of(at[line]) == WINDOWS;
        }
        for (size_t w = onward; w % ABREAST; w++) /* the last line makes up the number */
            walking[w] = walking[onward - 1];
        for (size_t w = 0; w < onward; w += ABREAST)
            pass_windows(&search, walking + w);
    }
    for (size_t i = 0; i < count; i++)
        buckets[i] = (uint16_t)index_of(at[i]);
}
