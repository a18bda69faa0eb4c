/*
 * Sorting the input, from blocks of text to sorted lines.
 *
 * 1. Intake (intake.c). All threads read and parse blocks, and add them to the batch (batch.h). A
 * line that fits the file's number format is kept as one integer, and any other as text. Lines that
 * cannot reach the output are left out at once: those out of range, the repeats of -u and --tally
 * (repeats.h), and those behind the cutoff of --top (top.h).
 *
 * 2. The numbers are sorted by the engine as they are, on all threads (numbers.c). The lines of
 * text among them, the exceptions, are sorted apart and merged in while the numbers are printed.
 * Where that would be slow or lose the order of ties, numbers become text again (demote.c).
 *
 * 3. The text goes through one round of samplesort. Splitters are chosen from a sorted sample
 * (splitters.c), each line finds its bucket (search.c), and is moved there (distribute.c). One
 * thread then sorts a bucket within its own cache (sorter.h, ties.c), and writes it when its turn
 * comes (buckets.c).
 *
 * If the whole input fits one batch, steps 2 and 3 write to the sink. Otherwise each full batch is
 * written to a run on disk, and the runs are merged in the end (merge/runs.h). Under --count,
 * counted.c takes the place of steps 2 and 3. job/plan.h tells how the memory is shared out.
 */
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

/* Gives each thread a table of repeats, if those can help. Returns the memory set aside. */
static size_t open_repeats(const Sorting *sorting, Intake *intake)
{
    const Ordering *ordering = sorting->scan->parser->ordering;
    const size_t threads = team_size(sorting->scan->team), memory = sorting->runs->memory / 4;
    bool small = sorting->input_size && sorting->input_size < 2 * sorting->scan->block_size;
    if ((!ordering->unique && !sorting->demand.repeats) || sorting->counts || intake->cutoff ||
        small)
        return 0;
    intake->repeats = allocate(threads, sizeof(Repeats));
    /* The other half is for the table in which close_repeats adds them up. */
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
