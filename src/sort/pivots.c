#include "sort/pivots.h"

enum {
    PIVOTS_A_NODE = 15,
    LEAF_LIMIT = SAMPLED_A_BUCKET * 5 / 4,
    DEEPEST = 2 * KIB, /* bytes of code; pivots that share more are told apart by comparison */
    KEYS_SKIPPED = 2,  /* buckets keep to one value of so many keys, where that is frequent */
};

/* Where a line goes next: the index of a bucket or a node, above its kind. */
typedef uint32_t Edge;
typedef enum {
    BUCKET,
    WINDOWS, /* compares a window of the line's code with the pivots' */
    ENCODE,  /* gives the line the code of a key */
    VALUES,  /* compares the key itself, where the code has said all that it can */
} Kind;

typedef struct Node {
    uint64_t pivots[PIVOTS_A_NODE + 1]; /* rising windows, or indices of values */
    Edge edges[2 * PIVOTS_A_NODE + 2]; /* below the first pivot, equal to it, below the second... */
    uint64_t direction;
    uint32_t key, count;
    uint32_t depth; /* of the window; of the codes so far; for ENCODE, how much code is wanted */
    bool final;     /* of VALUES: a line whose code ends here, and is final, equals the pivot */
} Node;

typedef struct Value {
    Span line, text;
} Value;

INLINE Edge edge_to(Kind kind, size_t index)
{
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

typedef struct {
    Pivots *pivots;
    Span *sample;
    Code *codes;
    Arena arena;
    size_t filled; /* lines of the sample in the last bucket */
    bool closed;   /* that takes no more */
    size_t first_key;
    size_t reach; /* how far the present key's code has been looked at */
} Builder;

/* Lines of the sample that tie on all keys before `key`, and on its code up to `depth`. */
typedef struct {
    size_t start, end;
    size_t key, depth;
} Range;

static Edge build(Builder *, Range, Kind);

static Edge leaf(Builder *builder, size_t lines)
{
    Pivots *pivots = builder->pivots;
    if (builder->closed || (builder->filled && builder->filled + lines > LEAF_LIMIT)) {
        pivots->first_keys = grow(pivots->first_keys, pivots->bucket_count, sizeof(size_t));
        pivots->first_keys[pivots->bucket_count++] = builder->first_key;
        builder->filled = 0;
        builder->closed = false;
    }
    builder->filled += lines;
    return edge_to(BUCKET, pivots->bucket_count - 1);
}

static Edge add_node(Builder *builder, Kind kind, const Node *node)
{
    Pivots *pivots = builder->pivots;
    pivots->nodes = grow(pivots->nodes, pivots->node_count, sizeof *node);
    pivots->nodes[pivots->node_count] = *node;
    return edge_to(kind, pivots->node_count++);
}

static const Key *key_of(const Builder *builder, Range range)
{
    return &builder->pivots->ordering->keys[range.key];
}

static Edge build_with_new_codes(Builder *builder, Range range)
{
    size_t outer_reach = builder->reach;
    for (size_t i = range.start; i < range.end; i++)
        builder->codes[i] =
            key_encode_into(key_of(builder, range), builder->sample[i], &builder->arena, DEEPEST);
    builder->reach = range.depth = 0;
    Node node = {.edges = {build(builder, range, WINDOWS)}, .key = (uint32_t)range.key};
    node.depth = (uint32_t)builder->reach + 8;
    builder->reach = outer_reach;
    return add_node(builder, ENCODE, &node);
}

/* For lines that tie on the range's key. */
static Edge build_for_next_key(Builder *builder, Range range)
{
    const size_t outer = builder->first_key;
    bool all_tie = ++range.key == builder->pivots->ordering->count;
    bool apart = all_tie || range.key <= KEYS_SKIPPED;
    if (apart) {
        builder->closed = true;
        builder->first_key = range.key;
    }
    Edge edge = all_tie ? leaf(builder, 0) : build_with_new_codes(builder, range);
    builder->closed |= apart;
    builder->first_key = outer;
    return edge;
}

/* For lines that tie on the range's window. */
static Edge build_beyond_window(Builder *builder, Range range)
{
    const Span *sample = builder->sample;
    bool more = false, only_prefixes = false;
    range.depth += 8;
    for (size_t i = range.start; i < range.end; i++) {
        Code code = builder->codes[i];
        more |= code.size > range.depth;
        only_prefixes |= code.cut && code.size == PREFIX_SIZE;
    }
    if (more && range.depth < DEEPEST)
        return build(builder, range, WINDOWS);
    if (only_prefixes &&
        key_compare(key_of(builder, range), sample[range.start], sample[range.end - 1]) != 0)
        return build_with_new_codes(builder, range);
    return build(builder, range, VALUES);
}

static size_t add_value(Builder *builder, Range range, size_t i)
{
    Pivots *pivots = builder->pivots;
    Span line = builder->sample[i];
    pivots->values = grow(pivots->values, pivots->value_count, sizeof(Value));
    pivots->values[pivots->value_count] = (Value){line, key_text(key_of(builder, range), line)};
    return pivots->value_count++;
}

static uint64_t window_of(const Builder *builder, Range range, size_t i)
{
    return code_window(builder->codes[i], range.depth) ^ key_direction(key_of(builder, range));
}

static bool tie_in_node(const Builder *builder, Range range, Kind kind, size_t i, size_t j)
{
    const Span *sample = builder->sample;
    return kind == WINDOWS ? window_of(builder, range, i) == window_of(builder, range, j)
                           : key_compare(key_of(builder, range), sample[i], sample[j]) == 0;
}

/* The lines of the range that tie with one of them. */
static Range ties_of(const Builder *builder, Range range, Kind kind, size_t pivot)
{
    Range ties = range;
    for (ties.start = pivot;
         ties.start > range.start && tie_in_node(builder, range, kind, ties.start - 1, pivot);)
        ties.start--;
    for (ties.end = pivot + 1;
         ties.end < range.end && tie_in_node(builder, range, kind, ties.end, pivot);)
        ties.end++;
    return ties;
}

/* Leaves are made from left to right, so that neighbours can share a bucket. */
static Edge build(Builder *builder, Range range, Kind kind)
{
    const size_t size = range.end - range.start,
                 shares = min_size(divide_up(size, SAMPLED_A_BUCKET), PIVOTS_A_NODE + 1);
    if (size <= LEAF_LIMIT)
        return leaf(builder, size);

    Node node = {.direction = key_direction(key_of(builder, range)),
                 .key = (uint32_t)range.key,
                 .depth = (uint32_t)range.depth};
    builder->reach = max_size(builder->reach, range.depth + (kind == WINDOWS ? 8 : 0));
    Range rest = range;

    for (size_t share = 1; share < shares; share++) {
        size_t pivot = range.start + part_start(size, shares, share);
        if (pivot < rest.start)
            continue;
        Range ties = ties_of(builder, rest, kind, pivot), below = rest;
        Code code = builder->codes[pivot];
        below.end = ties.start;
        rest.start = ties.end;
        if (node.count == 0)
            node.final = kind == VALUES && is_final(code) && code.size <= range.depth;

        Edge *edges = node.edges + 2 * node.count;
        node.pivots[node.count++] =
            kind == WINDOWS ? window_of(builder, range, pivot) : add_value(builder, range, pivot);
        edges[0] = build(builder, below, kind);
        edges[1] = ties.end - ties.start <= LEAF_LIMIT ? leaf(builder, ties.end - ties.start)
                   : kind == WINDOWS                   ? build_beyond_window(builder, ties)
                                                       : build_for_next_key(builder, ties);
    }
    Edge above = build(builder, rest, kind);
    for (size_t i = node.count; i <= PIVOTS_A_NODE; i++) {
        node.pivots[i] = UINT64_MAX;
        node.edges[2 * i] = node.edges[2 * i + 1] = above;
    }
    return add_node(builder, kind, &node);
}

Pivots pivots_choose(const Sorter *sample)
{
    Pivots pivots = {.ordering = sample->parser->ordering};
    Builder builder = {.pivots = &pivots,
                       .sample = allocate(sample->count, sizeof(Span)),
                       .codes = allocate(sample->count, sizeof(Code)),
                       .closed = true};
    Prefix *prefixes = allocate(sample->count + SLACK / sizeof(Prefix), sizeof(Prefix));

    for (size_t i = 0; i < sample->count; i++) {
        char room[8 + SLACK];
        builder.sample[i] = sample->lines[sorted_index(sample, i)];
        if (sample->parser->prefixed)
            prefix_store(&prefixes[i],
                         key_encode(pivots.ordering->keys, builder.sample[i], room, 8));
        builder.codes[i] = code_of_prefix(&prefixes[i]);
    }
    Range all = {.end = sample->count};
    pivots.root = sample->parser->prefixed ? build(&builder, all, WINDOWS)
                                           : build_with_new_codes(&builder, all);

    free(prefixes);
    free(builder.sample);
    free(builder.codes);
    arena_free(&builder.arena);
    return pivots;
}

void pivots_free(Pivots *pivots)
{
    free(pivots->nodes);
    free(pivots->values);
    free(pivots->first_keys);
}

INLINE Edge pass_windows(const Node *node, Code code)
{
    uint64_t window = code_window(code, node->depth) ^ node->direction;
    size_t below = 0;
    FOR_UNROLLED (size_t step = (PIVOTS_A_NODE + 1) / 2; step; step /= 2)
        below += (node->pivots[below + step - 1] < window) * step;
    return node->edges[2 * below + (node->pivots[below] == window)];
}

static Edge pass_values(const Pivots *pivots, const Node *node, Span line, Code code)
{
    if (node->final && is_final(code) && code.size <= node->depth)
        return node->edges[1];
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

/*
 * All lines of the stride take a step together, in lists by the kind of node that they are at. So
 * no branch depends on a line's way, and the loads of many lines overlap.
 */
void find_buckets(const Pivots *pivots, const Span *lines, const Prefix *prefixes, size_t count,
                  uint16_t *buckets, Arena *scratch)
{
    const Node *nodes = pivots->nodes;
    Code codes[STRIDE_ROOM];
    Edge at[STRIDE_ROOM];
    uint16_t waiting[STRIDE_ROOM], walking[STRIDE_ROOM];

    arena_clear(scratch);
    for (size_t i = 0; i < count; i++) {
        if (prefixes)
            codes[i] = code_of_prefix(&prefixes[i]);
        at[i] = pivots->root;
        waiting[i] = (uint16_t)i;
    }
    for (size_t waiters = count; waiters;) {
        size_t walkers = 0;
        for (size_t w = 0; w < waiters; w++) {
            size_t i = waiting[w];
            while (kind_of(at[i]) == VALUES)
                at[i] = pass_values(pivots, &nodes[index_of(at[i])], lines[i], codes[i]);
            if (kind_of(at[i]) == ENCODE) {
                const Node *node = &nodes[index_of(at[i])];
                codes[i] = key_encode_into(&pivots->ordering->keys[node->key], lines[i], scratch,
                                           node->depth);
                at[i] = node->edges[0];
            }
            walking[walkers] = (uint16_t)i;
            walkers += kind_of(at[i]) == WINDOWS;
        }
        for (waiters = 0; walkers;) {
            size_t onward = 0;
            for (size_t w = 0; w < walkers; w++) {
                uint16_t i = walking[w];
                Edge edge = at[i] = pass_windows(&nodes[index_of(at[i])], codes[i]);
                walking[onward] = waiting[waiters] = i;
                onward += kind_of(edge) == WINDOWS;
                waiters += kind_of(edge) >= ENCODE;
            }
            walkers = onward;
        }
    }
    for (size_t i = 0; i < count; i++)
        buckets[i] = (uint16_t)index_of(at[i]);
}
