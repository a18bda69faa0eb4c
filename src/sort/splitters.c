/*
 * Building the search tree from the sorted sample. A range of the sample that is small enough for
 * one bucket becomes a leaf. A larger one becomes a node, with splitters at even distances. With
 * windows of four bytes and buckets of two lines, for brevity:
 *
 *   sample   /bin/ls  /etc/fstab  /usr/bin  /usr/lib  /usr/share  /usr/src  /var/log  /var/run
 *
 *   node at byte 0, with the splitters "/usr" and "/var"
 *       below "/usr"   bucket 0
 *       equal "/usr"   four lines, too many: a node at byte 4, with the splitter "/sha"
 *                          below "/sha"      bucket 1
 *                          equal or above    bucket 2
 *       all the rest   bucket 3
 *
 * Only lines in /usr have their second window read. Where too many lines tie on a whole key, the
 * tree goes on with the next key. Those that tie on all keys get a bucket that needs no sorting.
 */
#include "sort/tree.h"

enum {
    LEAF_LIMIT = SAMPLED_A_BUCKET * 5 / 4,
    /* Splitters that share more bytes of normalized key are told apart by comparison. */
    DEEPEST = SHRINKABLE(2 * KIB, 64),
    /*
     * In the first so many keys, a frequent value gets its own buckets, whose sort skips the key.
     */
    KEYS_SKIPPED = 2,
};

typedef struct {
    Splitters *splitters;
    Span *sample;
    NormalizedKey *normalized_keys;
    Arena arena;
    AbbreviatedKey *abbreviations;
    size_t *starts;     /* of each bucket, in the sample */
    size_t in_frequent; /* lines of the sample whose first key is in that table */
    size_t filled;      /* lines of the sample in the last bucket */
    bool closed;        /* the last bucket takes no more */
    size_t first_key;   /* the lines of a bucket that is begun now tie on all keys before it */
    size_t reach;       /* how far the present key's normalized key has been looked at */
    size_t largest;     /* lines of the sample that one bucket can stand for at most */
} Builder;

/* A range of the sample that ties on all keys before `key`, and on `depth` bytes of that. */
typedef struct {
    size_t start, end;
    size_t key, depth;
} Ranks;

static Edge build(Builder *, Ranks, Kind);

/* Adds the lines to the last bucket, or begins a new one if that is closed or full. */
static Edge leaf(Builder *builder, Ranks ranks)
{
    Splitters *splitters = builder->splitters;
    size_t lines = ranks.end - ranks.start;
    if (builder->closed || (builder->filled && builder->filled + lines > LEAF_LIMIT)) {
        assert(splitters->bucket_count <=
               UINT16_MAX); /* there are at most a few times BUCKETS_LIMIT */
        splitters->shared = grow(splitters->shared, splitters->bucket_count, sizeof(Shared));
        builder->starts = grow(builder->starts, splitters->bucket_count, sizeof(size_t));
        builder->starts[splitters->bucket_count] = ranks.start;
        splitters->shared[splitters->bucket_count++] =
            (Shared){.key = (uint32_t)builder->first_key};
        builder->filled = 0;
        builder->closed = false;
    }
    builder->filled += lines;
    return edge_to(BUCKET, splitters->bucket_count - 1);
}

static Edge add_node(Builder *builder, Kind kind, const Node *node)
{
    Splitters *splitters = builder->splitters;
    splitters->nodes = grow(splitters->nodes, splitters->node_count, sizeof *node);
    splitters->nodes[splitters->node_count] = *node;
    return edge_to(kind, splitters->node_count++);
}

static const Key *key_of(const Builder *builder, Ranks ranks)
{
    return &builder->splitters->ordering->keys[ranks.key];
}

typedef enum { ABBREVIATION_WILL_DO, WHOLE_KEYS } Need;

/*
 * Makes a NORMALIZE node, which asks for no more bytes than the nodes below it look at. They start
 * after what the whole range has in common, which saves a seventh of the time on URLs of one site.
 */
static Edge build_with_new_keys(Builder *builder, Ranks ranks, Need need)
{
    const Key *key = key_of(builder, ranks);
    assert(key);
    const bool abbreviated = key == builder->splitters->abbreviated && need == ABBREVIATION_WILL_DO;
    const size_t outer_reach = builder->reach;
    NormalizedKey *normalized_keys = builder->normalized_keys;
    for (size_t i = ranks.start; i < ranks.end; i++)
        normalized_keys[i] =
            abbreviated ? expand_abbreviation(&builder->abbreviations[i])
                        : key_normalize_into(key, builder->sample[i], &builder->arena, DEEPEST);

    Node node = {.direction = key_direction(key), .key = (uint32_t)ranks.key};
    if (ranks.start < ranks.end) {
        const NormalizedKey first = normalized_keys[ranks.start];
        const size_t common = key_difference(first, normalized_keys[ranks.end - 1], 0,
                                             min_size(first.size, sizeof node.common));
        node.count = common < sizeof(uint64_t) ? 0 : (uint32_t)common;
        memcpy(node.common, first.at, node.count);
    }
    builder->reach = ranks.depth = node.count;
    node.edges[0] = leaf(builder, (Ranks){ranks.start, ranks.start});
    node.edges[1] = build(builder, ranks, WINDOWS);
    node.edges[2] = leaf(builder, (Ranks){ranks.end, ranks.end});
    node.depth = abbreviated ? ABBREVIATION_SIZE : (uint32_t)builder->reach + 8;
    builder->reach = outer_reach;
    return add_node(builder, NORMALIZE, &node);
}

static void note_frequent(Builder *builder, Ranks ranks, Edge edge)
{
    LineTable *table = &builder->splitters->frequent;
    Span text = key_text(builder->splitters->ordering->keys, builder->sample[ranks.start]);
    line_table_enter(table, text)->value = edge;
    builder->in_frequent += ranks.end - ranks.start;
}

/* Goes on with lines that tie on the whole of their present key. */
static Edge build_for_next_key(Builder *builder, Ranks ranks)
{
    const size_t outer = builder->first_key;
    bool all_tie = ++ranks.key == builder->splitters->ordering->count;
    bool apart = all_tie || ranks.key <= KEYS_SKIPPED;
    if (apart) {
        builder->closed = true;
        builder->first_key = ranks.key;
    }
    Edge edge =
        all_tie ? leaf(builder, ranks) : build_with_new_keys(builder, ranks, ABBREVIATION_WILL_DO);
    if (ranks.key == 1)
        note_frequent(builder, ranks, edge);
    builder->closed |= apart;
    builder->first_key = outer;
    return edge;
}

/* Goes on with lines that tie on their present window. */
static Edge build_beyond_window(Builder *builder, Ranks ranks)
{
    const Span *sample = builder->sample;
    bool more = false, only_abbreviations = false;
    ranks.depth += 8;
    for (size_t i = ranks.start; i < ranks.end; i++) {
        NormalizedKey normalized = builder->normalized_keys[i];
        more |= normalized.size > ranks.depth;
        only_abbreviations |= normalized.cut && normalized.size == ABBREVIATION_SIZE;
    }
    if (more && ranks.depth < DEEPEST)
        return build(builder, ranks, WINDOWS);
    if (only_abbreviations &&
        key_compare(key_of(builder, ranks), sample[ranks.start], sample[ranks.end - 1]) != 0)
        return build_with_new_keys(builder, ranks, WHOLE_KEYS);
    return build(builder, ranks, VALUES);
}

static size_t add_value(Builder *builder, Ranks ranks, size_t i)
{
    Splitters *splitters = builder->splitters;
    Span line = builder->sample[i];
    splitters->values = grow(splitters->values, splitters->value_count, sizeof(Value));
    splitters->values[splitters->value_count] =
        (Value){line, key_text(key_of(builder, ranks), line)};
    return splitters->value_count++;
}

static uint64_t window_of(const Builder *builder, Ranks ranks, size_t i)
{
    return key_window(builder->normalized_keys[i], ranks.depth) ^
           key_direction(key_of(builder, ranks));
}

static bool tie_in_node(const Builder *builder, Ranks ranks, Kind kind, size_t i, size_t j)
{
    const Span *sample = builder->sample;
    return kind == WINDOWS ? window_of(builder, ranks, i) == window_of(builder, ranks, j)
                           : key_compare(key_of(builder, ranks), sample[i], sample[j]) == 0;
}

/* The part of the range that ties with the splitter. */
static Ranks ties_of(const Builder *builder, Ranks ranks, Kind kind, size_t splitter)
{
    Ranks ties = ranks;
    for (ties.start = splitter;
         ties.start > ranks.start && tie_in_node(builder, ranks, kind, ties.start - 1, splitter);)
        ties.start--;
    for (ties.end = splitter + 1;
         ties.end < ranks.end && tie_in_node(builder, ranks, kind, ties.end, splitter);)
        ties.end++;
    return ties;
}

/*
 * Whether the range has many keys that only a slow comparison tells apart, such as emoji in a
 * locale. That is needed once for a line within a bucket (ties.c), but again at each splitter.
 */
static bool is_slow_to_split(const Builder *builder, Ranks ranks, Kind kind)
{
    const size_t middle = (ranks.start + ranks.end) / 2;
    return kind == VALUES && ranks.end - ranks.start > LEAF_LIMIT &&
           key_of(builder, ranks)->order->transform &&
           !tie_in_node(builder, ranks, kind, middle - 1, middle);
}

/* Leaves are made from left to right, so that neighbours can share a bucket. */
static Edge build(Builder *builder, Ranks ranks, Kind kind)
{
    const size_t size = ranks.end - ranks.start;
    const size_t wanted =
        is_slow_to_split(builder, ranks, kind) ? builder->largest : SAMPLED_A_BUCKET;
    const size_t shares = min_size(divide_up(size, wanted), SPLITTERS_A_NODE + 1);
    if (size <= max_size(wanted, LEAF_LIMIT))
        return leaf(builder, ranks);

    Node node = {.direction = key_direction(key_of(builder, ranks)),
                 .key = (uint32_t)ranks.key,
                 .depth = (uint32_t)ranks.depth};
    builder->reach = max_size(builder->reach, ranks.depth + (kind == WINDOWS ? 8 : 0));
    Ranks rest = ranks;

    for (size_t share = 1; share < shares; share++) {
        size_t splitter = ranks.start + part_start(size, shares, share);
        if (splitter < rest.start)
            continue;
        Ranks ties = ties_of(builder, rest, kind, splitter), below = rest;
        NormalizedKey normalized = builder->normalized_keys[splitter];
        below.end = ties.start;
        rest.start = ties.end;
        if (node.count == 0)
            node.first_splitter =
                (NormalizedKey){.size = normalized.size,
                                .inexact = !is_final(normalized) || normalized.size > ranks.depth};

        Edge *edges = node.edges + 2 * node.count;
        node.splitters[node.count++] = kind == WINDOWS ? window_of(builder, ranks, splitter)
                                                       : add_value(builder, ranks, splitter);
        edges[0] = build(builder, below, kind);
        edges[1] = ties.end - ties.start <= LEAF_LIMIT ? leaf(builder, ties)
                   : kind == WINDOWS                   ? build_beyond_window(builder, ties)
                                                       : build_for_next_key(builder, ties);
    }
    Edge above = build(builder, rest, kind);
    for (size_t i = node.count; i <= SPLITTERS_A_NODE; i++) {
        node.splitters[i] = UINT64_MAX;
        node.edges[2 * i] = node.edges[2 * i + 1] = above;
    }
    return add_node(builder, kind, &node);
}

/*
 * Finds how many bytes of normalized key the lines of each bucket share, so that its sort can skip
 * them. They all lie between the sample's last line before the bucket and its first after it, and
 * so share whatever those two share.
 */
static void find_shared_depths(Builder *builder, size_t sampled)
{
    enum { WANTED = SHRINKABLE(256, 32) };
    Splitters *splitters = builder->splitters;
    for (size_t i = 1; i + 1 < splitters->bucket_count; i++) {
        Shared *shared = &splitters->shared[i];
        size_t before = builder->starts[i], after = builder->starts[i + 1];
        if (before-- == 0 || after == sampled || shared->key == splitters->ordering->count)
            continue;
        Span low = builder->sample[before], high = builder->sample[after];
        if (ordering_compare(&(Ordering){.keys = splitters->ordering->keys, .count = shared->key},
                             0, low, high) != 0)
            continue;
        const Key *key = &splitters->ordering->keys[shared->key];
        NormalizedKey x = key_normalize_into(key, low, &builder->arena, WANTED),
                      y = key_normalize_into(key, high, &builder->arena, WANTED);
        shared->depth = (uint32_t)key_difference(x, y, 0, min_size(x.size, WANTED));
    }
}

static void add_to_top(Splitters *splitters, const Edge *edge, const uint64_t *window)
{
    buffer_append(&splitters->top_edges, (Span){(const char *)edge, sizeof *edge});
    if (window)
        buffer_append(&splitters->top, (Span){(const char *)window, sizeof *window});
}

/*
 * Adds the splitters of the first window below an edge to the top, in order, each with its two
 * edges. Returns the edge for what is above them all.
 */
static Edge flatten(Splitters *splitters, Edge edge)
{
    while (kind_of(edge) == WINDOWS) {
        const Node *node = &splitters->nodes[index_of(edge)];
        for (size_t i = 0; i < node->count; i++) {
            Edge below = flatten(splitters, node->edges[2 * i]);
            add_to_top(splitters, &below, NULL);
            add_to_top(splitters, &node->edges[2 * i + 1], &node->splitters[i]);
        }
        edge = node->edges[2 * node->count];
    }
    return edge;
}

static void join_top(Splitters *splitters)
{
    const uint64_t padding = UINT64_MAX;
    const Edge above = flatten(splitters, splitters->nodes[index_of(splitters->root)].edges[1]);
    do {
        add_to_top(splitters, &above, NULL);
        add_to_top(splitters, &above, &padding);
    } while (splitters->top.size & (splitters->top.size - 1));
}

Splitters splitters_choose(const Sorter *sample, size_t largest)
{
    const size_t count = sample->count;
    Splitters splitters = {.ordering = sample->parser->ordering,
                           .abbreviated = sample->parser->abbreviated};
    Builder builder = {.splitters = &splitters,
                       .sample = allocate(count, sizeof(Span)),
                       .normalized_keys = allocate(count, sizeof(NormalizedKey)),
                       .abbreviations =
                           allocate(count + SLACK / sizeof(AbbreviatedKey), sizeof(AbbreviatedKey)),
                       .closed = true,
                       .largest = max_size(largest, SAMPLED_A_BUCKET)};
    for (size_t i = 0; i < count; i++) {
        builder.sample[i] = sample->lines[sorted_index(sample, i)];
        if (splitters.abbreviated)
            builder.abbreviations[i] = sample->abbreviations[sorted_index(sample, i)];
    }
    splitters.root = build_with_new_keys(&builder, (Ranks){.end = count}, ABBREVIATION_WILL_DO);
    join_top(&splitters);
    find_shared_depths(&builder, count);
    if (builder.in_frequent < count / 4 * 3 || splitters.ordering->keys == splitters.abbreviated)
        line_table_free(&splitters.frequent);

    free(builder.sample);
    free(builder.normalized_keys);
    free(builder.abbreviations);
    free(builder.starts);
    arena_free(&builder.arena);
    return splitters;
}

void splitters_free(Splitters *splitters)
{
    free(splitters->nodes);
    buffer_free(&splitters->top);
    buffer_free(&splitters->top_edges);
    free(splitters->values);
    free(splitters->shared);
    line_table_free(&splitters->frequent);
}
