/* Sorting: fill a batch, sort it, and write it out, or spill it and merge the runs in the end. */
#include "job/runs.h"
#include "job/top.h"

static void spill_batch(Batch *batch, Runs *runs)
{
    batch_sort(batch, NULL);
    batch_emit(batch, run_begin(runs), batch->integers, NULL);
    run_end(runs, batch->integers);
    batch->job->effort.runs++;
    batch_clear(batch);
}

static void read_all(Batch *batch, Runs *runs, Cutoff *cutoff)
{
    for (;;) {
        switch (batch->integers ? read_integers(batch) : read_lines(batch, cutoff)) {
        case INPUT_ENDED: return;
        case BATCH_FULL: spill_batch(batch, runs); break;
        case NOT_INTEGERS:
            if (!batch_spell_out(batch))
                spill_batch(batch, runs);
            batch->integers = false;
            break;
        case ENOUGH_FOR_TOP:
            batch_sort(batch, NULL);
            cutoff_tighten(cutoff, batch);
            break;
        }
    }
}

void sort_files(Job *job)
{
    bool sifting = job->config->top != UNSET && !job->config->report;
    Cutoff cutoff = cutoff_start(job);
    Runs runs = {job};
    Batch batch;

    batch_init(&batch, job);
    batch.integers = ordering_sorts_integers(&job->ordering) && !sifting;
    read_all(&batch, &runs, sifting ? &cutoff : NULL);

    if (runs.count == 0) {
        Progress *progress = job->progress.display ? &job->progress : NULL;
        batch_sort(&batch, progress);
        batch_emit(&batch, outlet_sink(job), false, progress);
    } else if (batch.count) {
        spill_batch(&batch, &runs);
    }
    runs.packed = batch.integers;
    runs.layout =
        (IntegerLayout){sizeof(uint64_t), batch.range.negatives, job->ordering.keys->reverse};
    batch_free(&batch);
    buffer_free(&cutoff.last.text);
    runs_merge(&runs);
}
