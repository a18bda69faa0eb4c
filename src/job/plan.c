#include "job/plan.h"

#include "base/machine.h"
#include "io/input.h"

#include <malloc.h>

enum {
    /* With its numbers, a block of this size still fits a core's own cache. */
    MOST_BLOCK = SHRINKABLE(256 * KIB, 192),
    PROGRAM_SIZE = SHRINKABLE(5 * MIB / 2, 0),   /* code and libraries */
    COLLATION_SIZE = SHRINKABLE(3 * MIB / 2, 0), /* what is touched of a locale's tables */
    THREAD_SIZE = SHRINKABLE(128 * KIB, 0),      /* the stack that a thread really touches */
    INPUT_SIZE = SHRINKABLE(3 * KIB / 2, 0),     /* what -m keeps for each file, open or not */
    BUDGET_A_THREAD = SHRINKABLE(2 * MIB, 2 * KIB),
    /* At worst each byte of a block is a line, which takes so many bytes to parse or distribute. */
    BLOCK_COST = 48,
    /* Under a budget too small to be kept, blocks and batches stay this large for speed. */
    FAIR_BLOCK = SHRINKABLE(16 * KIB, 64),
    FAIR_BATCH = SHRINKABLE(5 * MIB / 4, 0),
    SMALL_INPUT_BUDGET = 32 * MIB,
    LEAST_BATCH = SHRINKABLE(48 * KIB, 2 * KIB),
};

static size_t choose_budget(const Config *config)
{
    /* The default is half, which leaves room for the page cache and for the rest of a pipeline. */
    size_t memory = available_memory(), mappable = available_address_space() / 2;
    if (mappable < SIZE_MAX / 2)
        mallopt(M_ARENA_MAX, 1); /* each further arena would reserve 64 MiB */
    size_t wanted = config->memory == UNSET ? min_size(memory, unthrottled_memory()) / 2
                                            : min_size(config->memory, memory / 8 * 7);
    return min_size(wanted, mappable);
}

static size_t choose_threads(const Config *config, size_t budget, uint64_t input_size)
{
    if (config->report || config->compare_program) /* so that the counts are the same anywhere */
        return 1;
    size_t wanted = config->threads == UNSET ? usable_cpus() : config->threads;
    if (input_size)
        wanted = min_size(wanted, input_size / MOST_BLOCK);
    return clamp_size(min_size(wanted, budget / BUDGET_A_THREAD), 1, TEAM_LIMIT);
}

/*
 * Freed memory that malloc keeps serves the next phase without new page faults. But it keeps some
 * for each thread, so that must be well within a thread's share.
 */
static void limit_retained_memory(size_t share)
{
    int threshold = (int)clamp_size(share / 4, 128 * KIB, 4 * MIB);
    mallopt(M_MMAP_THRESHOLD, threshold);
    mallopt(M_TRIM_THRESHOLD, threshold);
}

Plan plan_for(const Config *config, uint64_t input_size)
{
    bool small = input_size && input_size < 2 * MOST_BLOCK;
    size_t budget = small ? min_size(config->memory, SMALL_INPUT_BUDGET) : choose_budget(config);
    size_t threads = small ? 1 : choose_threads(config, budget, input_size);
    size_t workspace =
        min_size(max_size(threads * BLOCK_COST * MOST_BLOCK, budget / 8), budget / 4);
    limit_retained_memory(workspace / threads);

    /* For a modest input, touching large buffers would cost more than it saves. */
    size_t worthwhile = input_size ? max_size(input_size / 64, 64 * KIB) : MOST_BLOCK;
    size_t block = clamp_size(min_size(budget / threads / 64, worthwhile), LEAST_BLOCK, MOST_BLOCK);
    size_t program = PROGRAM_SIZE + threads * THREAD_SIZE +
                     (config->mode == MODE_MERGE ? config->path_count * INPUT_SIZE : 0) +
                     (config->syntax.locale.collated ? COLLATION_SIZE : 0);
    size_t least = clamp_size(budget - workspace, LEAST_BATCH, FAIR_BATCH);
    return (Plan){.threads = threads,
                  .block = block,
                  .reading_block =
                      min_size(max_size(workspace / threads / BLOCK_COST, FAIR_BLOCK), block),
                  .workspace = workspace,
                  .memory = max_size(less_or_zero(budget, program + workspace), least)};
}

Workspace plan_workspace(const Plan *plan, const Config *config, const Ordering *ordering)
{
    enum { LAST_WRITTEN = 1, BOTH_COMPARED = 2, IN_OUTPUT_STAGES = 3 };
    bool staged = config->unique || config->tally || config->debug || config->top != UNSET;
    return (Workspace){.size = plan->workspace,
                       .line_copies = LAST_WRITTEN + (ordering->keys->plain ? 0U : BOTH_COMPARED) +
                                      (staged ? IN_OUTPUT_STAGES : 0U)};
}

size_t preview_block(const Config *config)
{
    return clamp_size(config->memory / 256, LEAST_BLOCK, PREVIEW_SIZE + LEAST_BLOCK);
}
