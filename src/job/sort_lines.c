/*
 * Sorting lines as machine words. A word is a prefix of a key's code above the line's offset. The
 * words are sorted, and each group that ties gets the next piece of the code, or the next key, and
 * is sorted again. What ties on all keys ends up in the order of its offsets, so the sort is
 * stable.
 */
#include "job/prefixes.h"

enum {
    GRAIN = 16 * 1024,

    CACHED = 2048,       /* the lines of a group this small are still in the cache after a pass */
    WORTH_SKIPPING = 16, /* lines in a group from which a search for a shared prefix pays */
    POOR_SPLIT = 8,      /* as much depth as a round counts for that splits off next to nothing */
    DEPTH_LIMIT = 40,    /* codes that keep splitting off a few lines give way to comparisons */
};

/* As a group's `bit`: the codes have told all that they can. */
#define BY_COMPARISON SIZE_MAX

typedef struct {
    Batch *batch;
    const Ordering *ordering;
    LineMap map;
    Engine engine; /* with the team, or for one thread */
    Progress *progress;
} Sorter;

static void sort_group(const Sorter *, Group, unsigned depth);

static void report_done(const Sorter *sorter, size_t n)
{
    if (sorter->progress)
        sorter->progress->done += n;
}

static void drop_repeat(const Sorter *sorter, uint64_t kept, uint64_t *repeat, bool identical)
{
    Batch *batch = sorter->batch;
    if (!identical && sorter->ordering->stated)
        inspect_repeat(batch->job, &batch->findings, line_of(&sorter->map, kept),
                       line_of(&sorter->map, *repeat));
    *repeat = sorter->map.mask;
}

/* For lines that tie on every key. */
static void settle(const Sorter *sorter, Group group, bool identical)
{
    bool ordered = true;
    for (size_t i = 1; i < group.n && !identical && ordered; i++)
        ordered = group.words[i - 1] < group.words[i];
    if (!ordered)
        engine_sort64(&sorter->engine, group.words, group.n);
    for (size_t i = 1; i < group.n && sorter->batch->job->config->unique; i++)
        drop_repeat(sorter, group.words[0], &group.words[i], identical);
}

static bool all_identical(const Sorter *sorter, Group group)
{
    Span first = line_of(&sorter->map, group.words[0]);
    for (size_t i = 1; i < group.n; i++) {
        prefetch_ahead(&sorter->map, group.words, i, group.n);
        if (!span_equals(first, line_of(&sorter->map, group.words[i])))
            return false;
    }
    return true;
}

/* Bit i tells whether the word at `base` + i ties with the next. */
INLINE uint64_t find_ties(const LineMap *map, Group group, size_t base)
{
    const uint64_t *words = group.words + base;
    uint64_t ties = 0;
    for (size_t i = base < group.n ? min_size(64, group.n - 1 - base) : 0; i--;)
        ties = ties * 2 + ((words[i] ^ words[i + 1]) <= map->mask);
    if (group.n > CACHED)
        for (uint64_t tied = ties | ties << 1; tied; tied &= tied - 1)
            prefetch_line(map, words[__builtin_ctzll(tied)]);
    return ties;
}

/*
 * Sorts each run of equal prefixes among sorted words. `group` says how those go on. Ties come as
 * bit masks, 64 words ahead, so that their lines can be prefetched and the rest cost no branch.
 */
static void sort_ties_alone(const Sorter *sorter, Group group, unsigned depth)
{
    const LineMap map = sorter->map;
    uint64_t *words = group.words, next = find_ties(&map, group, 0);
    size_t done = 0;

    for (size_t base = 0; base < group.n; base += 64) {
        uint64_t ties = next;
        if (done < base + 128)
            next = find_ties(&map, group, base + 64);
        while ((ties &= ~low_bits(max_size(done, base) - base))) {
            size_t start = base + (size_t)__builtin_ctzll(ties);
            for (done = start + 2; done < group.n && (words[done] ^ words[start]) <= map.mask;)
                done++;
            sort_group(sorter, (Group){words + start, done - start, group.key, group.bit}, depth);
        }
    }
}

/* The sorted words, cut between ties into parts for one thread each and ties for the whole team. */
typedef struct {
    Sorter alone;
    Group group;
    unsigned depth;
    size_t large, count;
    size_t cuts[2 * PARTS_LIMIT + 1];
} Parts;

static size_t count_up_to(Group group, uint64_t word)
{
    size_t low = 0;
    for (size_t high = group.n; low < high;) {
        size_t middle = (low + high) / 2;
        if (group.words[middle] <= word)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static Group part_at(const Parts *parts, size_t i)
{
    Group part = parts->group;
    part.words += parts->cuts[i];
    part.n = parts->cuts[i + 1] - parts->cuts[i];
    return part;
}

/* Odd parts are single ties. */
static bool is_for_team(const Parts *parts, size_t i)
{
    return i % 2 && part_at(parts, i).n > parts->large;
}

static void sort_part(void *context, size_t i)
{
    const Parts *parts = context;
    if (is_for_team(parts, i))
        return;
    Sorter sorter = parts->alone;
    sorter.progress = NULL;
    sort_ties_alone(&sorter, part_at(parts, i), parts->depth);
    report_done(&parts->alone, part_at(parts, i).n);
}

__attribute__((noinline)) static void sort_ties_together(const Sorter *sorter, Group group,
                                                         unsigned depth)
{
    Team *team = sorter->engine.team;
    Parts *parts = allocate(1, sizeof *parts);
    *parts =
        (Parts){*sorter, group, depth, max_size(group.n / team_size(team) / 4, (size_t)4 * GRAIN)};
    parts->alone.engine.team = NULL;

    size_t wanted = clamp_size(group.n / GRAIN, 1, PARTS_LIMIT), *cut = parts->cuts;
    for (size_t i = 1; i <= wanted; i++) {
        size_t probe = part_start(group.n, wanted, i) - 1;
        if (probe < *cut)
            continue;
        uint64_t prefix = group.words[probe] & ~sorter->map.mask;
        *++cut = prefix ? count_up_to(group, prefix - 1) : 0;
        *++cut = count_up_to(group, prefix | sorter->map.mask);
    }
    parts->count = (size_t)(cut - parts->cuts);

    team_for(team, parts->count, sort_part, parts);
    Sorter quiet = *sorter;
    quiet.progress = NULL;
    for (size_t i = 0; i < parts->count; i++)
        if (is_for_team(parts, i)) {
            sort_group(&quiet, part_at(parts, i), depth);
            report_done(sorter, part_at(parts, i).n);
        }
    free(parts);
}

static void sort_ties(const Sorter *sorter, Group group, unsigned depth)
{
    if (sorter->progress)
        progress_phase(sorter->progress, "sorting ties", UNIT_LINES, 0, group.n);
    if (group.n > (size_t)2 * GRAIN && (sorter->engine.team || sorter->progress))
        sort_ties_together(sorter, group, depth);
    else
        sort_ties_alone(sorter, group, depth);
}

typedef struct {
    const Sorter *sorter;
    const Key *key;
    bool codes_help;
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

/* Sorts by the key's plain comparison, and what ties on that by the next key. */
static void sort_by_comparison(const Sorter *sorter, Group group, unsigned depth)
{
    const Key *key = &sorter->ordering->keys[group.key];
    ByKey by = {sorter, key, key->order == &order_collated && group.bit / 8 + 8 <= CODE_LIMIT};
    Engine engine = sorter->engine;
    engine.compare = compare_by_key;
    engine.context = &by;
    engine_sort64(&engine, group.words, group.n);

    for (size_t start = 0, end; start < group.n; start = end) {
        for (end = start + 1;
             end < group.n && compare_by_key(&by, group.words[start], group.words[end]) == 0;)
            end++;
        if (end - start > 1)
            sort_group(sorter, (Group){group.words + start, end - start, group.key + 1, 0}, depth);
    }
}

/* Where lines go on that tie on the prefixes just loaded. */
static Group advance(const Sorter *sorter, Group group, Survey survey)
{
    if (survey.more)
        group.bit += (size_t)__builtin_clzll(sorter->map.mask);
    else if (survey.inexact)
        group.bit = BY_COMPARISON;
    else
        group.key++, group.bit = 0;
    return group;
}

/* Whether nearly all of the sorted words still tie within a key. */
static bool barely_split(const Sorter *sorter, Group group)
{
    size_t few = group.n / 64;
    return few && group.bit &&
           (group.words[few] ^ group.words[group.n - 1 - few]) <= sorter->map.mask;
}

/* The words of a group come with equal prefixes. */
static void sort_group(const Sorter *sorter, Group group, unsigned depth)
{
    Team *team = sorter->engine.team;
    if (depth && !(team && group.n > GRAIN) && all_identical(sorter, group)) {
        settle(sorter, group, true);
        return;
    }
    for (bool stalled = false; group.key < sorter->ordering->count; stalled = true) {
        if (group.bit / 8 + 8 > CODE_LIMIT || depth >= DEPTH_LIMIT) {
            sort_by_comparison(sorter, group, depth);
            return;
        }
        if (group.n >= WORTH_SKIPPING || (stalled && group.bit))
            skip_shared(sorter->batch, team, &group);
        Survey survey = load_prefixes(sorter->batch, team, group);
        group = advance(sorter, group, survey);
        if (survey.varied) {
            Engine engine = sorter->engine;
            engine.sorted = sorter->progress ? &sorter->progress->done : NULL;
            engine_sort64(&engine, group.words, group.n);
            sort_ties(sorter, group, depth + (barely_split(sorter, group) ? POOR_SPLIT : 1));
            return;
        }
    }
    settle(sorter, group, false);
}

/* Under --count the whole order is one comparison, which the prefixes only speed up. */
static int compare_lines(const void *context, uint64_t a, uint64_t b)
{
    const Sorter *sorter = context;
    if ((a ^ b) > sorter->map.mask)
        return THREE_WAY(a, b);
    const Ordering *ordering = sorter->ordering;
    int order = ordering_compare(ordering, 0, line_of(&sorter->map, a), line_of(&sorter->map, b));
    /* Only lines that tie on all their bytes are interchangeable; strcoll() ties different ones
     * too. */
    return order || ordering->keys[ordering->count - 1].plain ? order : THREE_WAY(a, b);
}

static void sort_counting(Sorter *sorter, Group all)
{
    Job *job = sorter->batch->job;
    skip_shared(sorter->batch, NULL, &all);
    load_prefixes(sorter->batch, NULL, all);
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

void sort_lines(Batch *batch, Progress *progress)
{
    Job *job = batch->job;
    Sorter sorter = {batch, &job->ordering, batch->map, job_engine(job), progress};
    Group all = {batch_keys(batch, batch->count), batch->count};
    if (all.n < 2)
        return;
    if (job->config->report)
        sort_counting(&sorter, all);
    else
        sort_group(&sorter, all, 0);
}
