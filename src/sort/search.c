/*
 * Finding the buckets of a stride of lines. They all take a step down the tree together, and those
 * that have reached a bucket leave the list. So few branches depend on the way that a line takes,
 * which the processor could not predict.
 */
#include "sort/tree.h"

typedef struct {
    const Splitters *splitters;
    const Span *lines;
    const AbbreviatedKey *abbreviations;
    Arena *scratch;
    NormalizedKey normalized_keys[STRIDE_ROOM];
    Edge at[STRIDE_ROOM]; /* where each line has got to */
} Search;

/* One search is a long chain of loads, so several go in lockstep. */
enum { IN_LOCKSTEP = 8 };

INLINE void pass_windows(Search *search, const uint16_t lines[IN_LOCKSTEP])
{
    const Node *nodes[IN_LOCKSTEP];
    const uint64_t *splitters[IN_LOCKSTEP];
    uint64_t windows[IN_LOCKSTEP];

    FOR_UNROLLED (size_t i = 0; i < IN_LOCKSTEP; i++) {
        nodes[i] = &search->splitters->nodes[index_of(search->at[lines[i]])];
        splitters[i] = nodes[i]->splitters;
        windows[i] =
            key_window(search->normalized_keys[lines[i]], nodes[i]->depth) ^ nodes[i]->direction;
    }
    FOR_UNROLLED (size_t step = (SPLITTERS_A_NODE + 1) / 2; step; step /= 2)
        FOR_UNROLLED (size_t i = 0; i < IN_LOCKSTEP; i++)
            splitters[i] += (splitters[i][step - 1] < windows[i]) * step;
    FOR_UNROLLED (size_t i = 0; i < IN_LOCKSTEP; i++)
        search->at[lines[i]] =
            nodes[i]
                ->edges[2 * (splitters[i] - nodes[i]->splitters) + (*splitters[i] == windows[i])];
}

static Edge compare_values(const Splitters *splitters, const Node *node, Span line)
{
    const Key *key = &splitters->ordering->keys[node->key];
    Span text = key_text(key, line);
    for (size_t i = 0; i < node->count; i++)
        if (same_text(text, splitters->values[node->splitters[i]].text))
            return node->edges[2 * i + 1];

    size_t low = 0;
    for (size_t high = node->count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = key_compare(key, line, splitters->values[node->splitters[middle]].line);
        if (order == 0)
            return node->edges[2 * middle + 1];
        if (order > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return node->edges[2 * low];
}

/* Which edge of a NORMALIZE node the key takes. That is nearly always 1. */
INLINE size_t side_of_common(const Node *node, NormalizedKey normalized)
{
    const NormalizedKey common = {node->common, node->count};
    const size_t at = key_difference(normalized, common, 0, common.size);
    if (at == common.size)
        return 1;
    return (key_window(normalized, at) < key_window(common, at)) == !node->direction ? 0 : 2;
}

/* Takes a line through VALUES and NORMALIZE nodes, up to a WINDOWS node or its bucket. */
INLINE Edge pass_others(Search *search, size_t i, Edge edge)
{
    const Splitters *splitters = search->splitters;
    while (kind_of(edge) == VALUES) {
        const Node *node = &splitters->nodes[index_of(edge)];
        edge = proves_equal(search->normalized_keys[i], node->first_splitter)
                   ? node->edges[1]
                   : compare_values(splitters, node, search->lines[i]);
    }
    if (kind_of(edge) != NORMALIZE)
        return edge;
    const Node *node = &splitters->nodes[index_of(edge)];
    search->normalized_keys[i] =
        node->depth == ABBREVIATION_SIZE
            ? expand_abbreviation(&search->abbreviations[i])
            : key_normalize_into(&splitters->ordering->keys[node->key], search->lines[i],
                                 search->scratch, node->depth);
    return node->edges[node->count ? side_of_common(node, search->normalized_keys[i]) : 1];
}

/*
 * Looks the first key up by its text, which spares normalizing it. That saves a sixth of the time
 * on a BED file under -k1,1V -k2,2n. A value that starts and ends the stride is looked up once.
 */
static void start_at_frequent_values(Search *search, size_t count)
{
    const Splitters *splitters = search->splitters;
    Span texts[STRIDE_ROOM];
    LineEntry *known[STRIDE_ROOM];
    for (size_t i = 0; i < count; i++)
        texts[i] = key_text(splitters->ordering->keys, search->lines[i]);

    size_t last = count - 1, alike = 0;
    while (alike < last && same_text(texts[alike], texts[last]))
        alike++;
    line_table_find_all(&splitters->frequent, texts + alike, count - alike, known + alike);
    for (size_t i = 0; i < count; i++) {
        const LineEntry *entry = known[i < alike ? last : i];
        search->at[i] = entry ? (Edge)entry->value : splitters->root;
    }
}

/* Most lines find their bucket by their first window, in this one search. */
static void start_at_top(Search *search, size_t count)
{
    const Splitters *splitters = search->splitters;
    const Key *key = splitters->ordering->keys;
    const uint64_t *top = (const void *)splitters->top.at, direction = key_direction(key);
    const Edge *edges = (const void *)splitters->top_edges.at;
    const Node *root = &splitters->nodes[index_of(splitters->root)];
    const size_t wanted = root->depth, common = root->count,
                 size = splitters->top.size / sizeof *top;
    uint64_t windows[STRIDE_ROOM];

    for (size_t i = 0; i < count; i++) {
        NormalizedKey normalized = search->normalized_keys[i] =
            wanted == ABBREVIATION_SIZE
                ? expand_abbreviation(&search->abbreviations[i])
                : key_normalize_into(key, search->lines[i], search->scratch, wanted);
        windows[i] = key_window(normalized, common) ^ direction;
    }
    memset(windows + count, 0, IN_LOCKSTEP * sizeof *windows);

    for (size_t first = 0; first < count; first += IN_LOCKSTEP) {
        size_t below[IN_LOCKSTEP] = {0};
        for (size_t step = size / 2; step; step /= 2)
            FOR_UNROLLED (size_t i = 0; i < IN_LOCKSTEP; i++)
                below[i] += step & -(size_t)((top + step - 1)[below[i]] < windows[first + i]);
        FOR_UNROLLED (size_t i = 0; i < IN_LOCKSTEP; i++)
            search->at[first + i] = edges[2 * below[i] + (top[below[i]] == windows[first + i])];
    }
    for (size_t i = 0, side; common && i < count; i++)
        if ((side = side_of_common(root, search->normalized_keys[i])) != 1)
            search->at[i] = root->edges[side];
}

void find_buckets(const Splitters *splitters, const Span *lines,
                  const AbbreviatedKey *abbreviations, size_t count, uint16_t *buckets,
                  Arena *scratch)
{
    Search search;
    Edge *at = search.at;

    search.splitters = splitters;
    search.lines = lines;
    search.abbreviations = abbreviations;
    search.scratch = scratch;
    arena_clear(scratch);
    if (count == 0)
        return;
    (splitters->frequent.count ? start_at_frequent_values : start_at_top)(&search, count);

    uint16_t walking[STRIDE_ROOM + IN_LOCKSTEP];
    size_t walkers = 0;
    for (size_t i = 0; i < count; i++) {
        walking[walkers] = (uint16_t)i;
        walkers += kind_of(at[i]) != BUCKET;
    }
    for (size_t onward; walkers; walkers = onward) {
        for (size_t w = 0; w < walkers; w++)
            if (kind_of(at[walking[w]]) >= NORMALIZE)
                at[walking[w]] = pass_others(&search, walking[w], at[walking[w]]);
        onward = 0;
        for (size_t w = 0; w < walkers; w++) {
            uint16_t line = walking[onward] = walking[w];
            onward += kind_of(at[line]) == WINDOWS;
        }
        for (size_t w = onward; w % IN_LOCKSTEP; w++) /* the last line fills the group up */
            walking[w] = walking[onward - 1];
        for (size_t w = 0; w < onward; w += IN_LOCKSTEP)
            pass_windows(&search, walking + w);
    }
    for (size_t i = 0; i < count; i++)
        buckets[i] = (uint16_t)index_of(at[i]);
}
