/* Putting a window on each line's code into the high bits of its word. */
#include "job/sorter.h"

typedef struct {
    Batch *batch;
    Group group;
    size_t parts;
    Code reference;
    atomic_size_t shared;
    _Atomic uint64_t any, all; /* the OR and the AND of the words */
    atomic_bool more, inexact;
} Pass;

static Group part_of(const Pass *pass, size_t part)
{
    size_t n = pass->group.n;
    return subgroup(pass->group, part_start(n, pass->parts, part),
                    part_start(n, pass->parts, part + 1));
}

INLINE Span line_at(const LineMap *map, Group group, size_t i)
{
    prefetch_ahead(map, group.words, i, group.n);
    return line_of(map, group.words[i]);
}

/* Gives up as soon as nothing is to be gained, which in most groups is after a line or two. */
static void measure_shared(void *context, size_t part)
{
    Pass *pass = context;
    const Batch *batch = pass->batch;
    const Group group = part_of(pass, part);
    const Key *key = &batch->job->ordering.keys[group.key];
    const LineMap map = batch->map;
    Span shared = {pass->reference.at, pass->shared};
    char room[CODE_LIMIT + SLACK];

    for (size_t i = 0; i < group.n && shared.size > group.bit / 8; i++) {
        Code code = key_encode(key, line_at(&map, group, i), room, max_size(shared.size, 8));
        shared.size = common_prefix(shared, (Span){code.at, code.size});
    }
    size_t least = pass->shared;
    while (shared.size < least && !atomic_compare_exchange_weak(&pass->shared, &least, shared.size))
        continue;
}

void skip_shared(const Sorter *sorter, Group *group)
{
    Batch *batch = sorter->batch;
    Team *team = sorter->engine.team;
    char room[CODE_LIMIT + SLACK];
    Span line = line_of(&batch->map, group->words[group->n - 1]);
    Code reference = key_encode(&batch->job->ordering.keys[group->key], line, room, CODE_LIMIT);
    Pass pass = {batch, *group, team_parts(team, group->n, LINES_A_TASK), reference,
                 min_size(reference.size, CODE_LIMIT - 8)};

    team_for(team, pass.parts, measure_shared, &pass);
    group->bit = max_size(group->bit, 8 * pass.shared);
}

typedef struct {
    uint64_t any, all;
    bool more, inexact;
} Sums;

INLINE Sums load_as(Batch *batch, Group group, bool plain)
{
    const Key *key = &batch->job->ordering.keys[group.key];
    const LineMap map = batch->map;
    const uint64_t mask = map.mask, direction = key_direction(key);
    const size_t skipped = group.bit / 8, wanted = skipped + 8;
    uint64_t any = 0, all = UINT64_MAX, windows = 0;
    bool more = false, inexact = false;
    char room[CODE_LIMIT + SLACK];

    for (size_t i = 0; i < group.n; i++) {
        Span line = line_at(&map, group, i);
        Code code = plain ? code_of_bytes(line) : key_encode(key, line, room, wanted);
        uint64_t window = code_window(code, skipped) << group.bit % 8;
        uint64_t word = ((window ^ direction) & ~mask) | (group.words[i] & mask);
        group.words[i] = word;
        any |= word;
        all &= word;
        windows |= window;
        more |= code.cut | (code.size > wanted);
        inexact |= code.inexact;
        if (UNLIKELY(code.doubtful))
            inspect_number(batch->job, &batch->findings, key, line);
    }
    return (Sums){any, all, more || (windows & mask), inexact};
}

/* Whole lines by their bytes, the default and the last resort, get a loop without a call in it. */
static Sums load(Batch *batch, Group group)
{
    if (batch->job->ordering.keys[group.key].plain)
        return load_as(batch, group, true);
    return load_as(batch, group, false);
}

static void load_part(void *context, size_t part)
{
    Pass *pass = context;
    Sums sums = load(pass->batch, part_of(pass, part));
    pass->any |= sums.any;
    pass->all &= sums.all;
    if (sums.more)
        pass->more = true;
    if (sums.inexact)
        pass->inexact = true;
}

Survey load_prefixes(const Sorter *sorter, Group group)
{
    Batch *batch = sorter->batch;
    Team *team = sorter->engine.team;
    Sums sums;
    if (team && group.n >= (size_t)2 * LINES_A_TASK) {
        Pass pass = {batch, group, team_parts(team, group.n, LINES_A_TASK), .all = UINT64_MAX};
        team_for(team, pass.parts, load_part, &pass);
        sums = (Sums){pass.any, pass.all, pass.more, pass.inexact};
    } else {
        sums = load(batch, group);
    }
    return (Survey){(sums.any ^ sums.all) > batch->map.mask, sums.more, sums.inexact};
}
