/* Sorting lines one comparison at a time: where codes cannot decide, and under --count. */
#include "job/sorter.h"

typedef struct {
    const Sorter *sorter;
    const Key *key;
    bool codes_help; /* they are not used up, and far cheaper than strcoll() */
} ByKey;

/* What codes can tell of two lines; 0 if nothing. */
__attribute__((noinline)) static int compare_codes(const Key *key, Span a, Span b)
{
    char rooms[2][CODE_LIMIT + SLACK];
    size_t wanted = clamp_size(min_size(a.size, b.size), 8, CODE_LIMIT);
    Code x = key_encode(key, a, rooms[0], wanted), y = key_encode(key, b, rooms[1], wanted);
    int order = memcmp(x.at, y.at, min_size(x.size, y.size));
    return key->reverse ? THREE_WAY(0, order) : order;
}

static int compare_by_key(const void *context, uint64_t a, uint64_t b)
{
    const ByKey *by = context;
    Span x = line_of(&by->sorter->map, a), y = line_of(&by->sorter->map, b);
    int order = by->codes_help ? compare_codes(by->key, x, y) : 0;
    return order ? order : key_compare(by->key, x, y);
}

void sort_by_comparison(const Sorter *sorter, Group group)
{
    const Key *key = &sorter->ordering->keys[group.key];
    ByKey by = {sorter, key, key->order == &order_collated && has_code_left(group)};
    Engine engine = sorter->engine;
    engine.compare = compare_by_key;
    engine.context = &by;
    engine_sort64(&engine, group.words, group.n);

    group.key++, group.bit = 0, group.depth++;
    for (size_t start = 0, end; start < group.n; start = end) {
        for (end = start + 1;
             end < group.n && compare_by_key(&by, group.words[start], group.words[end]) == 0;)
            end++;
        if (end - start > 1)
            sort_group(sorter, subgroup(group, start, end));
    }
}

/* Under --count the whole order is one comparison, which the prefixes only speed up. */
static int compare_lines(const void *context, uint64_t a, uint64_t b)
{
    const Sorter *sorter = context;
    if ((a ^ b) > sorter->map.mask)
        return THREE_WAY(a, b);
    const Ordering *ordering = sorter->ordering;
    int order = ordering_compare(ordering, 0, line_of(&sorter->map, a), line_of(&sorter->map, b));
    /* Only identical lines are interchangeable, and strcoll() ties different ones too. */
    return order || ordering->keys[ordering->count - 1].plain ? order : THREE_WAY(a, b);
}

void sort_counting(Sorter *sorter, Group all)
{
    Job *job = sorter->batch->job;
    skip_shared(sorter, &all);
    load_prefixes(sorter, all);
    sorter->engine.compare = compare_lines;
    sorter->engine.context = sorter;
    engine_count(&sorter->engine, all.words, all.n, &job->effort.counts);

    for (size_t i = 1, kept = 0; i < all.n && job->config->unique; i++)
        if (ordering_compare(sorter->ordering, 0, line_of(&sorter->map, all.words[kept]),
                             line_of(&sorter->map, all.words[i])) == 0)
            drop_repeat(sorter, all.words[kept], &all.words[i], false);
        else
            kept = i;
}
