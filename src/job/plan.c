#include "job/plan.h"

#include "base/machine.h"
#include "io/input.h"

#include <malloc.h>

enum {
    MOST_BLOCK =
        SHRINKABLE(256 * KIB, 192), /* with its numbers, this still fits a core's own cache */
    PROGRAM_SIZE = SHRINKABLE(5 * MIB / 2, 0), /* code, libraries and the locale */
    THREAD_SIZE = SHRINKABLE(128 * KIB, 0),    /* the stack that a thread really touches */
    BLOCKS_A_THREAD = 14, /* for a bucket that is larger than most, sorted and rendered */
    BUDGET_A_THREAD = SHRINKABLE(2 * MIB, 2 * KIB),
    LEAST_BATCH = SHRINKABLE(48 * KIB, 2 * KIB),
};

static size_t choose_budget(const Config *config)
{
    /* Half, to leave room for long lines, for the page cache and for the rest of a pipeline. */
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

Plan plan_for(const Config *config, uint64_t input_size)
{
    bool small = input_size && input_size < 2 * MOST_BLOCK;
    size_t budget = small ? min_size(config->memory, 12 * MIB) : choose_budget(config);
    /* So that one stage's buffers serve the next, without new page faults. */
    mallopt(M_MMAP_THRESHOLD, (int)clamp_size(budget / 16, 128 * KIB, 4 * MIB));
    mallopt(M_TRIM_THRESHOLD, (int)clamp_size(budget / 16, 128 * KIB, 4 * MIB));
    size_t threads = small ? 1 : choose_threads(config, budget, input_size);
    /* For a modest input, touching large buffers would cost more than it saves. */
    size_t worthwhile = input_size ? max_size(input_size / 64, 64 * KIB) : MOST_BLOCK;
    size_t block = clamp_size(min_size(budget / threads / 64, worthwhile), LEAST_BLOCK, MOST_BLOCK);
    size_t overhead = PROGRAM_SIZE + threads * (THREAD_SIZE + BLOCKS_A_THREAD * block);
    size_t memory = max_size(budget - min_size(budget, overhead), budget / 4);
    return (Plan){.threads = threads, .block = block, .memory = max_size(memory, LEAST_BATCH)};
}

size_t preview_block(const Config *config)
{
    return clamp_size(config->memory / 64, LEAST_BLOCK, PREVIEW_SIZE + LEAST_BLOCK);
}
