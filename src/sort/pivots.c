#include "sort/tree.h"

enum {
    LEAF_LIMIT = SAMPLED_A_BUCKET * 5 / 4,
    DEEPEST = SHRINKABLE(
        2 * KIB, 64), /* bytes of code; pivots that share more are told apart by comparison */
    KEYS_SKIPPED = 2, /* buckets keep to one value of so many keys, where that is frequent */
};

typedef struct {
    Pivots *pivots;
    Span *sample;
    Code *codes;
    Arena arena;
    Prefix *prefixes;
    size_t *starts;     /* of each bucket, in the sample */
    size_t in_frequent; /* lines of the sample whose first key is in that table */
    size_t filled;      /* lines of the sample in the last bucket */
    bool closed;        /* that takes no more */
    size_t first_key;
    size_t reach; /* how far the present key's code has been looked at */
} Builder;

/* Lines of the sample that tie on all keys before `key`, and on its code up to `depth`. */
typedef struct {
    size_t start, end;
    size_t key, depth;
} Ranks;

static Edge build(Builder *, Ranks, Kind);

static Edge leaf(Builder *builder, Ranks ranks)
{
    Pivots *pivots = builder->pivots;
    size_t lines = ranks.end - ranks.start;
    if (builder->closed || (builder->filled && builder->filled + lines > LEAF_LIMIT)) {
        assert(pivots->bucket_count <= UINT16_MAX); /* a few times BUCKETS_LIMIT is the most */
        pivots->shared = grow(pivots->shared, pivots->bucket_count, sizeof(Shared));
        builder->starts = grow(builder->starts, pivots->bucket_count, sizeof(size_t));
        builder->starts[pivots->bucket_count] = ranks.start;
        pivots->shared[pivots->bucket_count++] = (Shared){.key = (uint32_t)builder->first_key};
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

static const Key *key_of(const Builder *builder, Ranks ranks)
{
    return &builder->pivots->ordering->keys[ranks.key];
}

typedef enum { PREFIX_WILL_DO, WHOLE_CODES } Need;

static Edge build_with_new_codes(Builder *builder, Ranks ranks, Need need)
{
    const Key *key = key_of(builder, ranks);
    const bool prefixed = key == builder->pivots->prefixed && need == PREFIX_WILL_DO;
    const size_t outer_reach = builder->reach;
    for (size_t i = ranks.start; i < ranks.end; i++)
        builder->codes[i] =
            prefixed ? code_of_prefix(&builder->prefixes[i])
                     : key_encode_into(key, builder->sample[i], &builder->arena, DEEPEST);
    builder->reach = ranks.depth = 0;
    Node node = {.edges = {build(builder, ranks, WINDOWS)}, .key = (uint32_t)ranks.key};
    node.depth = prefixed ? PREFIX_SIZE : (uint32_t)builder->reach + 8;
    builder->reach = outer_reach;
    return add_node(builder, ENCODE, &node);
}

static void note_frequent(Builder *builder, Ranks ranks, Edge edge)
{
    LineTable *table = &builder->pivots->frequent;
    Span text = key_text(builder->pivots->ordering->keys, builder->sample[ranks.start]);
    line_table_enter(table, text)->value = edge;
    builder->in_frequent += ranks.end - ranks.start;
}

/* For lines that tie on the same key. */
static Edge build_for_next_key(Builder *builder, Ranks ranks)
{
    const size_t outer = builder->first_key;
    bool all_tie = ++ranks.key == builder->pivots->ordering->count;
    bool apart = all_tie || ranks.key <= KEYS_SKIPPED;
    if (apart) {
        builder->closed = true;
        builder->first_key = ranks.key;
    }
    Edge edge =
        all_tie ? leaf(builder, ranks) : build_with_new_codes(builder, ranks, PREFIX_WILL_DO);
    if (ranks.key == 1)
        note_frequent(builder, ranks, edge);
    builder->closed |= apart;
    builder->first_key = outer;
    return edge;
}

/* For lines that tie on the same window. */
static Edge build_beyond_window(Builder *builder, Ranks ranks)
{
    const Span *sample = builder->sample;
    bool more = false, only_prefixes = false;
    ranks.depth += 8;
    for (size_t i = ranks.start; i < ranks.end; i++) {
        Code code = builder->codes[i];
        more |= code.size > ranks.depth;
        only_prefixes |= code.cut && code.size == PREFIX_SIZE;
    }
    if (more && ranks.depth < DEEPEST)
        return build(builder, ranks, WINDOWS);
    if (only_prefixes &&
        key_compare(key_of(builder, ranks), sample[ranks.start], sample[ranks.end - 1]) != 0)
        return build_with_new_codes(builder, ranks, WHOLE_CODES);
    return build(builder, ranks, VALUES);
}

static size_t add_value(Builder *builder, Ranks ranks, size_t i)
{
    Pivots *pivots = builder->pivots;
    Span line = builder->sample[i];
    pivots->values = grow(pivots->values, pivots->value_count, sizeof(Value));
    pivots->values[pivots->value_count] = (Value){line, key_text(key_of(builder, ranks), line)};
    return pivots->value_count++;
}

static uint64_t window_of(const Builder *builder, Ranks ranks, size_t i)
{
    return code_window(builder->codes[i], ranks.depth) ^ key_direction(key_of(builder, ranks));
}

static bool tie_in_node(const Builder *builder, Ranks ranks, Kind kind, size_t i, size_t j)
{
    const Span *sample = builder->sample;
    return kind == WINDOWS ? window_of(builder, ranks, i) == window_of(builder, ranks, j)
                           : key_compare(key_of(builder, ranks), sample[i], sample[j]) == 0;
}

/* The lines among these that tie with one of them. */
static Ranks ties_of(const Builder *builder, Ranks ranks, Kind kind, size_t pivot)
{
    Ranks ties = ranks;
    for (ties.start = pivot;
         ties.start > ranks.start && tie_in_node(builder, ranks, kind, ties.start - 1, pivot);)
        ties.start--;
    for (ties.end = pivot + 1;
         ties.end < ranks.end && tie_in_node(builder, ranks, kind, ties.end, pivot);)
        ties.end++;
    return ties;
}

/* Leaves are made from left to right, so that neighbours can share a bucket. */
static Edge build(Builder *builder, Ranks ranks, Kind kind)
{
    const size_t size = ranks.end - ranks.start,
                 shares = min_size(divide_up(size, SAMPLED_A_BUCKET), PIVOTS_A_NODE + 1);
    if (size <= LEAF_LIMIT)
        return leaf(builder, ranks);

    Node node = {.direction = key_direction(key_of(builder, ranks)),
                 .key = (uint32_t)ranks.key,
                 .depth = (uint32_t)ranks.depth};
    builder->reach = max_size(builder->reach, ranks.depth + (kind == WINDOWS ? 8 : 0));
    Ranks rest = ranks;

    for (size_t share = 1; share < shares; share++) {
        size_t pivot = ranks.start + part_start(size, shares, share);
        if (pivot < rest.start)
            continue;
        Ranks ties = ties_of(builder, rest, kind, pivot), below = rest;
        Code code = builder->codes[pivot];
        below.end = ties.start;
        rest.start = ties.end;
        if (node.count == 0)
            node.settled =
                (Code){.size = code.size, .inexact = !is_final(code) || code.size > ranks.depth};

        Edge *edges = node.edges + 2 * node.count;
        node.pivots[node.count++] =
            kind == WINDOWS ? window_of(builder, ranks, pivot) : add_value(builder, ranks, pivot);
        edges[0] = build(builder, below, kind);
        edges[1] = ties.end - ties.start <= LEAF_LIMIT ? leaf(builder, ties)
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

/* A bucket lies between its neighbours' lines of the sample, and so shares what those share. */
static void measure_buckets(Builder *builder, size_t sampled)
{
    enum { WANTED = SHRINKABLE(256, 32) };
    Pivots *pivots = builder->pivots;
    for (size_t i = 1; i + 1 < pivots->bucket_count; i++) {
        Shared *shared = &pivots->shared[i];
        size_t before = builder->starts[i], after = builder->starts[i + 1];
        if (before-- == 0 || after == sampled || shared->key == pivots->ordering->count)
            continue;
        Span low = builder->sample[before], high = builder->sample[after];
        if (ordering_compare(&(Ordering){.keys = pivots->ordering->keys, .count = shared->key}, 0,
                             low, high) != 0)
            continue;
        const Key *key = &pivots->ordering->keys[shared->key];
        Code x = key_encode_into(key, low, &builder->arena, WANTED),
             y = key_encode_into(key, high, &builder->arena, WANTED);
        shared->depth = (uint32_t)code_difference(x, y, 0, min_size(x.size, WANTED));
    }
}

static void add_to_top(Pivots *pivots, const Edge *edge, const uint64_t *window)
{
    buffer_append(&pivots->top_edges, (Span){(const char *)edge, sizeof *edge});
    if (window)
        buffer_append(&pivots->top, (Span){(const char *)window, sizeof *window});
}

/* Adds all that lies below the edge but the last edge, which it returns. */
static Edge flatten(Pivots *pivots, Edge edge)
{
    while (kind_of(edge) == WINDOWS) {
        const Node *node = &pivots->nodes[index_of(edge)];
        for (size_t i = 0; i < node->count; i++) {
            Edge below = flatten(pivots, node->edges[2 * i]);
            add_to_top(pivots, &below, NULL);
            add_to_top(pivots, &node->edges[2 * i + 1], &node->pivots[i]);
        }
        edge = node->edges[2 * node->count];
    }
    return edge;
}

static void join_top(Pivots *pivots)
{
    const uint64_t padding = UINT64_MAX;
    const Edge above = flatten(pivots, pivots->nodes[index_of(pivots->root)].edges[0]);
    do {
        add_to_top(pivots, &above, NULL);
        add_to_top(pivots, &above, &padding);
    } while (pivots->top.size & (pivots->top.size - 1));
}

Pivots pivots_choose(const Sorter *sample)
{
    const size_t count = sample->count;
    Pivots pivots = {.ordering = sample->parser->ordering, .prefixed = sample->parser->prefixed};
    Builder builder = {.pivots = &pivots,
                       .sample = allocate(count, sizeof(Span)),
                       .codes = allocate(count, sizeof(Code)),
                       .prefixes = allocate(count + SLACK / sizeof(Prefix), sizeof(Prefix)),
                       .closed = true};
    for (size_t i = 0; i < count; i++) {
        builder.sample[i] = sample->lines[sorted_index(sample, i)];
        if (pivots.prefixed)
            builder.prefixes[i] = sample->prefixes[sorted_index(sample, i)];
    }
    pivots.root = build_with_new_codes(&builder, (Ranks){.end = count}, PREFIX_WILL_DO);
    join_top(&pivots);
    measure_buckets(&builder, count);
    if (builder.in_frequent < count / 4 * 3 || pivots.ordering->keys == pivots.prefixed)
        line_table_free(&pivots.frequent);

    free(builder.sample);
    free(builder.codes);
    free(builder.prefixes);
    free(builder.starts);
    arena_free(&builder.arena);
    return pivots;
}

void pivots_free(Pivots *pivots)
{
    free(pivots->nodes);
    buffer_free(&pivots->top);
    buffer_free(&pivots->top_edges);
    free(pivots->values);
    free(pivots->shared);
    line_table_free(&pivots->frequent);
}
