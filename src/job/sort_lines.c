/*
 * Sorting lines as machine words. A word is a prefix of a key's code above the line's offset. The
 * words are sorted, and each group that ties gets the next piece of the code, or the next key, and
 * is sorted again. What ties on all keys keeps the order of its offsets: the sort is stable.
 */
#include "job/sorter.h"

enum {
    WORTH_SKIPPING = 16, /* lines in a group from which a search for a shared prefix pays */
    DEPTH_LIMIT = 40,    /* codes that keep splitting off a few lines give way to comparisons */
    POOR_SPLIT = 8,      /* the depth that a round adds if it splits off next to nothing */
};

void drop_repeat(const Sorter *sorter, uint64_t kept, uint64_t *repeat, bool identical)
{
    if (!identical && sorter->ordering->stated)
        inspect_repeat(sorter->batch->job, &sorter->batch->findings, line_of(&sorter->map, kept),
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

/* Where lines go on that tie on the prefixes just loaded. */
static Group advance(const Sorter *sorter, Group group, Survey survey)
{
    if (survey.more)
        group.bit += (size_t)__builtin_clzll(sorter->map.mask);
    else if (survey.inexact)
        group.bit = SIZE_MAX;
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

static void sort_by_prefixes(const Sorter *sorter, Group group)
{
    Progress *progress = group.depth ? NULL : sorter->progress;
    Engine engine = sorter->engine;
    engine.sorted = progress ? &progress->done : NULL;
    engine_sort64(&engine, group.words, group.n);

    if (progress)
        progress_phase(progress, "sorting ties", UNIT_LINES, 0, group.n);
    group.depth += barely_split(sorter, group) ? POOR_SPLIT : 1;
    sort_ties(sorter, group);
}

/* The commonest tie by far is two lines that only the last resort can tell apart. */
static bool sort_pair(const Sorter *sorter, Group group)
{
    const Key *key = &sorter->ordering->keys[group.key];
    if (group.n != 2 || group.key == sorter->ordering->count || !key->plain)
        return false;
    uint64_t a = group.words[0], b = group.words[1];
    int order = key_compare(key, line_of(&sorter->map, a), line_of(&sorter->map, b));
    group.words[order > 0] = a;
    group.words[order <= 0] = b;
    if (order == 0)
        settle(sorter, group, true);
    return true;
}

void sort_group(const Sorter *sorter, Group group)
{
    if (sort_pair(sorter, group))
        return;
    bool alone = !sorter->engine.team || group.n <= LINES_A_TASK;
    if (group.depth && alone && all_identical(sorter, group)) {
        settle(sorter, group, true);
        return;
    }
    for (bool stalled = false; group.key < sorter->ordering->count; stalled = true) {
        if (!has_code_left(group) || group.depth >= DEPTH_LIMIT) {
            sort_by_comparison(sorter, group);
            return;
        }
        if (group.n >= WORTH_SKIPPING || (stalled && group.bit))
            skip_shared(sorter, &group);
        Survey survey = load_prefixes(sorter, group);
        group = advance(sorter, group, survey);
        if (survey.varied) {
            sort_by_prefixes(sorter, group);
            return;
        }
    }
    settle(sorter, group, false);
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
        sort_group(&sorter, all);
}
