/* Finding the runs of equal prefixes among sorted words, and sharing them out to the threads. */
#include "job/sorter.h"

/* The lines of a group this small are still in the cache after a pass over them. */
enum { CACHED = 2048 };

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

/* It looks 64 words ahead, so that tied lines can be prefetched and the rest cost no branch. */
static void sort_ties_alone(const Sorter *sorter, Group group)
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
            sort_group(sorter, subgroup(group, start, done));
        }
    }
}

/* The sorted words, cut between ties into parts for one thread each and ties for the whole team. */
typedef struct {
    Sorter alone;
    Group group;
    Progress *progress;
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
    return subgroup(parts->group, parts->cuts[i], parts->cuts[i + 1]);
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
    sort_ties_alone(&parts->alone, part_at(parts, i));
    if (parts->progress)
        parts->progress->done += part_at(parts, i).n;
}

static void sort_large_tie(const Sorter *sorter, Group tie)
{
    uint64_t before = sorter->progress ? sorter->progress->done : 0;
    sort_group(sorter, tie);
    if (sorter->progress) /* on the way, only its own ties were counted */
        sorter->progress->done = before + tie.n;
}

/* Cuts before and after the ties at evenly spaced words. */
static void cut_into_parts(Parts *parts, uint64_t mask)
{
    Group group = parts->group;
    size_t probes = clamp_size(group.n / LINES_A_TASK, 1, PARTS_LIMIT), *cut = parts->cuts;
    for (size_t i = 1; i <= probes; i++) {
        size_t probe = part_start(group.n, probes, i) - 1;
        if (probe < *cut)
            continue;
        uint64_t prefix = group.words[probe] & ~mask;
        *++cut = prefix ? count_up_to(group, prefix - 1) : 0;
        *++cut = count_up_to(group, prefix | mask);
    }
    parts->count = (size_t)(cut - parts->cuts);
}

void sort_ties(const Sorter *sorter, Group group)
{
    Progress *progress = sorter->progress;
    Team *team = sorter->engine.team;
    if (group.n <= (size_t)2 * LINES_A_TASK || !(team || progress)) {
        sort_ties_alone(sorter, group);
        return;
    }
    Parts *parts = allocate(1, sizeof *parts);
    parts->alone = *sorter;
    parts->alone.engine.team = NULL;
    parts->alone.progress = NULL;
    parts->group = group;
    parts->progress = progress;
    parts->large = max_size(group.n / team_size(team) / 4, (size_t)4 * LINES_A_TASK);
    cut_into_parts(parts, sorter->map.mask);

    team_for(team, parts->count, sort_part, parts);
    for (size_t i = 0; i < parts->count; i++)
        if (is_for_team(parts, i))
            sort_large_tie(sorter, part_at(parts, i));
    free(parts);
}
