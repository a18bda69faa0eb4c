/*
 * QuickXsort on many threads. The two sides of a round cannot be sorted at the same time, because
 * one is the other's buffer. So the array is first partitioned, as by Quicksort, into ranges that
 * are independent, and the kernel sorts each of those on one thread. There are two phases:
 *
 *  1. While a range is much more than one thread's share, all threads partition it together.
 *  2. The ranges wait in a backlog. A thread takes one, splits off parts for the backlog until
 *     the rest is small, and sorts that. Small ranges let all threads finish at about one time.
 */
#include "engine/kernel.h"

enum {
    /* Fewer keys than this are not worth handing to another thread. */
    GRAIN = SHRINKABLE(32 * 1024, 16),
    /* If this many ranges are waiting, a thread sorts the next one itself. */
    BACKLOG_LIMIT = SHRINKABLE(1024, 4),
    /* A range split this often has had bad pivots. It goes to the kernel, which has a guard. */
    SPLITS_LIMIT = SHRINKABLE(32, 6),
};

typedef struct {
    char *keys;
    size_t n;
    unsigned splits; /* how many partitions led to this range */
} Range;

typedef struct {
    const Kernel *kernel;
    const Engine *engine;
    size_t share; /* A range larger than this is split by all threads together. */
    size_t grain; /* A range larger than this is split further by the thread that takes it. */

    pthread_mutex_t lock; /* It protects all that follows. */
    pthread_cond_t changed;
    size_t waiting;   /* ranges in the backlog */
    size_t splitting; /* threads that may still add to it */
    Range backlog[BACKLOG_LIMIT];
} Sort;

/* One partition by several threads: each partitions a strip, then they swap what is misplaced. */
typedef struct {
    const Sort *sort;
    Range range;
    uint64_t pivot;
    Front front;
    size_t strips, low_total, misplaced;
    size_t low[TEAM_LIMIT]; /* how many keys of each strip belong to the low side */
} Partition;

static char *key_at(const Sort *sort, Range range, size_t index)
{
    return range.keys + index * sort->kernel->width;
}

static size_t strip_start(const Partition *p, size_t strip)
{
    return part_start(p->range.n, p->strips, strip);
}

static void partition_strip(void *context, size_t strip)
{
    Partition *p = context;
    size_t start = strip_start(p, strip), n = strip_start(p, strip + 1) - start;
    p->low[strip] = p->sort->kernel->partition(p->sort->engine, key_at(p->sort, p->range, start), n,
                                               p->pivot, p->front);
}

typedef struct {
    size_t start, n;
} Misplaced;

typedef enum { LOW, HIGH } Side;

/* The low keys of a strip that lie beyond the final boundary, or its high keys before it. */
static Misplaced misplaced_in(const Partition *p, size_t strip, Side side)
{
    size_t middle = strip_start(p, strip) + p->low[strip];
    size_t start = side == LOW ? max_size(strip_start(p, strip), p->low_total) : middle;
    size_t end = side == LOW ? middle : min_size(strip_start(p, strip + 1), p->low_total);
    return (Misplaced){start, less_or_zero(end, start)};
}

/* Skips the first `rank` misplaced keys of a side, and returns the next ones that lie together. */
static Misplaced misplaced_from(const Partition *p, size_t rank, Side side)
{
    for (size_t strip = 0;; strip++) {
        assert(strip < p->strips);
        Misplaced keys = misplaced_in(p, strip, side);
        if (rank < keys.n)
            return (Misplaced){keys.start + rank, keys.n - rank};
        rank -= keys.n;
    }
}

static void swap_bytes(char *a, char *b, size_t size)
{
    char held[4096];
    for (size_t step; (step = min_size(size, sizeof held)); a += step, b += step, size -= step) {
        memcpy(held, a, step);
        memcpy(a, b, step);
        memcpy(b, held, step);
    }
}

/* There are as many misplaced low keys as high ones. Each thread swaps an equal share of them. */
static void swap_misplaced(void *context, size_t part)
{
    const Partition *p = context;
    size_t end = part_start(p->misplaced, p->strips, part + 1);

    for (size_t rank = part_start(p->misplaced, p->strips, part), n; rank < end; rank += n) {
        Misplaced low = misplaced_from(p, rank, LOW), high = misplaced_from(p, rank, HIGH);
        n = min_size(min_size(low.n, high.n), end - rank);
        swap_bytes(key_at(p->sort, p->range, low.start), key_at(p->sort, p->range, high.start),
                   n * p->sort->kernel->width);
    }
}

static size_t partition(const Sort *sort, Team *team, Range range, uint64_t pivot, Front front)
{
    size_t strips = clamp_size(range.n / GRAIN, 1, team_size(team));
    assert(strips <= TEAM_LIMIT);
    Partition p = {.sort = sort, .range = range, .pivot = pivot, .front = front, .strips = strips};

    team_for(team, strips, partition_strip, &p);
    for (size_t strip = 0; strip < strips; strip++)
        p.low_total += p.low[strip];
    for (size_t strip = 0; strip < strips; strip++)
        p.misplaced += misplaced_in(&p, strip, LOW).n;
    team_for(team, strips, swap_misplaced, &p);
    return p.low_total;
}

static void report_sorted(const Engine *engine, size_t n)
{
    if (engine->sorted)
        *engine->sorted += n;
}

/* Leaves the high side in `range` and returns the low side. */
static Range split(const Sort *sort, Team *team, Range *range)
{
    Random random = {sort->engine->variant.seed ^ range->n};
    uint64_t pivot = sort->kernel->pivot(sort->engine, range->keys, range->n, &random);
    Range low = {range->keys, partition(sort, team, *range, pivot, BELOW_PIVOT), range->splits + 1};
    size_t cut = low.n;
    if (cut == 0) { /* The pivot is the least key. Splitting off its equals makes progress. */
        cut = partition(sort, team, *range, pivot, UP_TO_PIVOT);
        report_sorted(sort->engine, cut);
    }
    *range = (Range){key_at(sort, *range, cut), range->n - cut, low.splits};
    return low;
}

static bool worth_splitting(Range range, size_t above)
{
    return range.n > above && range.splits < SPLITS_LIMIT;
}

static void sort_alone(const Sort *sort, Range range)
{
    sort->kernel->sort(sort->engine, range.keys, range.n);
    report_sorted(sort->engine, range.n);
}

static void hand_over(Sort *sort, Range range)
{
    pthread_mutex_lock(&sort->lock);
    bool room = sort->waiting < BACKLOG_LIMIT;
    if (room) {
        sort->backlog[sort->waiting++] = range;
        pthread_cond_signal(&sort->changed);
    }
    pthread_mutex_unlock(&sort->lock);
    if (!room)
        sort_alone(sort, range);
}

static void split_together(Sort *sort, Range range)
{
    while (worth_splitting(range, sort->share))
        split_together(sort, split(sort, sort->engine->team, &range));
    hand_over(sort, range);
}

static void work_off_backlog(void *context, size_t worker)
{
    (void)worker;
    Sort *sort = context;
    for (;;) {
        pthread_mutex_lock(&sort->lock);
        while (!sort->waiting && sort->splitting)
            pthread_cond_wait(&sort->changed, &sort->lock);
        if (!sort->waiting)
            break;
        Range range = sort->backlog[--sort->waiting];
        sort->splitting++;
        pthread_mutex_unlock(&sort->lock);

        while (worth_splitting(range, sort->grain))
            hand_over(sort, split(sort, NULL, &range));

        pthread_mutex_lock(&sort->lock);
        if (--sort->splitting == 0)
            pthread_cond_broadcast(&sort->changed);
        pthread_mutex_unlock(&sort->lock);
        sort_alone(sort, range);
    }
    pthread_mutex_unlock(&sort->lock);
}

/* This is not inlined, so that small sorts do not set up the backlog on their stack. */
__attribute__((noinline)) static void sort_in_ranges(const Kernel *kernel, const Engine *engine,
                                                     Range all)
{
    size_t threads = team_size(engine->team);
    Sort sort = {
        .kernel = kernel,
        .engine = engine,
        .share = max_size(all.n / threads * 3 / 2, (size_t)2 * GRAIN),
        .grain = max_size(all.n / threads / 32, GRAIN),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .changed = PTHREAD_COND_INITIALIZER,
    };
    split_together(&sort, all);
    team_run(engine->team, all.n / GRAIN, work_off_backlog, &sort);
}

void parallel_sort(const Kernel *kernel, const Engine *engine, void *keys, size_t n)
{
    if (n > (size_t)2 * GRAIN && (engine->team || engine->sorted)) {
        sort_in_ranges(kernel, engine, (Range){keys, n, 0});
    } else {
        kernel->sort(engine, keys, n);
        report_sorted(engine, n);
    }
}

/* This is Quickselect for several ranks. A range with no cut inside it is left as it is. */
static void select_in(const Sort *sort, Range all, Range range, Cuts cuts)
{
    bool has_cut = false;
    for (size_t i = 0; i < cuts.count && !has_cut; i++) {
        const char *cut = key_at(sort, all, cuts.at[i]);
        has_cut = cut > range.keys && cut < key_at(sort, range, range.n);
    }
    if (has_cut && worth_splitting(range, GRAIN)) {
        const Range low = split(sort, sort->engine->team, &range);
        select_in(sort, all, low, cuts);
        select_in(sort, all, range, cuts);
    } else if (has_cut) {
        sort_alone(sort, range);
    }
}

void parallel_select(const Kernel *kernel, const Engine *engine, void *keys, size_t n, Cuts cuts)
{
    const Range all = {keys, n, 0};
    select_in(&(Sort){.kernel = kernel, .engine = engine}, all, all, cuts);
}
