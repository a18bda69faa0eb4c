#include "sort/sort.h"

#include "sort/intake.h"
#include "sort/writers.h"

static Batch batch_for(const Sorting *sorting, size_t budget)
{
    enum { COARSEST_GRAIN = SHRINKABLE(64 * MIB, 4 * KIB) };
    const Merger *merger = sorting->runs->merger;
    const Parser *parser = merger->parser;
    size_t grain = 4 * merger->block_size;
    return (Batch){
        .parser = parser,
        .budget = budget,
        .workspace = merger->workspace,
        .grain = grain,
        .coarsest_grain = clamp_size(merger->workspace.size / team_size(merger->engine.team) / 4,
                                     grain, COARSEST_GRAIN),
        .expected =
            sorting->demand.top == SIZE_MAX && !sorting->demand.range ? sorting->input_size : 0,
        .keeps_positions = sorting->counts || is_stable(parser->ordering),
        .counted = sorting->counts != NULL,
        .sorts_into_copy = sorting->demand.top != SIZE_MAX,
        .storage = parser->storage,
    };
}

static void write_and_clear(const Sorting *sorting, Batch *batch, Sink sink, Progress *progress,
                            Sorted *sorted)
{
    sorted->lines += batch->held.lines + batch->held.numbers;
    if (batch->held.lines + batch->held.numbers == 0)
        return;
    batch_make_way(batch);
    if (sorting->counts)
        write_counted(batch, sorting->runs->merger, sink, sorting->counts);
    else
        write_batch(batch, sorting->runs->merger, sink, progress);
    batch_clear(batch);
}

static void spill(const Sorting *sorting, Batch *batch, Sorted *sorted)
{
    const size_t longest = batch->held.longest;
    write_and_clear(sorting, batch, run_begin(sorting->runs), NULL, sorted);
    run_end(sorting->runs, longest);
    sorted->runs++;
}

/* The tables may take a quarter of the budget. Returns how much that is. */
static size_t open_repeats(const Sorting *sorting, Intake *intake)
{
    const Ordering *ordering = sorting->scan->parser->ordering;
    const size_t threads = team_size(sorting->scan->team), memory = sorting->runs->memory / 4;
    bool small = sorting->input_size && sorting->input_size < 2 * sorting->scan->block_size;
    if ((!ordering->unique && !sorting->demand.repeats) || sorting->counts || intake->cutoff ||
        small)
        return 0;
    intake->repeats = allocate(threads, sizeof(Repeats));
    /* The rest is for adding the tables up, while the sum grows. */
    intake->repeats_memory = min_size(memory / 2, LINE_TABLE_LIMIT) / threads;
    return memory;
}

static void close_repeats(const Sorting *sorting, Intake *intake)
{
    LineTable *totals = sorting->scan->parser->ordering->unique ? NULL : sorting->demand.repeats;
    for (size_t i = 0; intake->repeats && i < team_size(sorting->scan->team); i++)
        repeats_close(&intake->repeats[i], totals);
    free(intake->repeats);
}

/* Once the input has ended, the number of its lines gives the ranks. */
static void select_ranks(const Sorting *sorting, Batch *batch, uint64_t spilled)
{
    const Amounts *held = &batch->held;
    Ranks *ranks = sorting->demand.ranks;
    ranks_compute(ranks, spilled + held->lines + held->numbers);
    ranks->in_advance = true;
    /* --count and --verify are about the whole sort. */
    if (spilled || sorting->counts || batch->parser->ledger->hashes)
        return;
    batch->ranks = ranks;
    /* Among exceptions that tie with it, a number's place depends on its position in the input. */
    if (held->numbers && !(held->lines && batch->keeps_positions))
        select_numbers(batch, &sorting->runs->merger->engine);
}

Sorted sort_input(const Sorting *sorting, Sink sink)
{
    const Demand *demand = &sorting->demand;
    Runs *runs = sorting->runs;
    Cutoff cutoff =
        cutoff_start(demand->top, demand->per, sorting->scan->parser->ordering, demand->tallied_by);
    Intake intake = {.scan = sorting->scan,
                     .range = demand->range,
                     .cutoff = demand->top == SIZE_MAX || sorting->counts ? NULL : &cutoff};
    cutoff.memory = intake.cutoff && demand->per ? runs->memory / 4 : 0;
    Batch batch = batch_for(sorting, runs->memory - cutoff.memory - open_repeats(sorting, &intake));
    Sorted sorted = {0};
    intake.batch = &batch;

    for (Stop stop; (stop = intake_fill(&intake)) != INPUT_ENDED;)
        if (stop == BATCH_FULL)
            spill(sorting, &batch, &sorted);
        else
            cutoff_tighten(&cutoff, &batch, runs->merger);
    close_repeats(sorting, &intake);
    cutoff_free(&cutoff);
    if (demand->ranks)
        select_ranks(sorting, &batch, sorted.lines);

    if (runs->count == 0)
        write_and_clear(sorting, &batch, sink, runs->progress->display ? runs->progress : NULL,
                        &sorted);
    else if (batch.held.lines + batch.held.numbers)
        spill(sorting, &batch, &sorted);
    runs->memory = min_size(runs->memory, batch.budget);
    batch_free(&batch);
    if (runs->count)
        runs_merge(runs, sink);
    return sorted;
}
