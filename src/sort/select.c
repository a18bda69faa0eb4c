#include "sort/select.h"

/* This is long multiplication from the last digit on. Rounding up at each step changes nothing. */
uint64_t quantile_rank(Quantile quantile, uint64_t lines)
{
    assert(quantile.whole <= quantile.divisor && lines < UINT64_MAX / 2 / 100);
    uint64_t carry = 0;
    for (size_t i = quantile.decimals.size; i--;)
        carry = divide_up((uint64_t)(quantile.decimals.at[i] - '0') * lines + carry, 10);
    return max_size(divide_up(quantile.whole * lines + carry, quantile.divisor), 1);
}

void ranks_compute(Ranks *ranks, uint64_t lines)
{
    for (size_t i = 0; i < ranks->count; i++)
        ranks->at[i] = quantile_rank(ranks->quantiles[i], lines);
    engine_sort64(&(Engine){DEFAULT_VARIANT}, ranks->at, ranks->count);
}

/*
 * Printing the dropped numbers to measure them would take longer than the selection. So only their
 * lines are counted, and their bytes are those that the batch had and no longer has.
 */
static void book_dropped_numbers(const Batch *batch, size_t count)
{
    Ledger *ledger = batch->parser->ledger;
    assert(!ledger->hashes);
    uint64_t bytes = ledger->accounts[READ].bytes - ledger->accounts[DROPPED].bytes -
                     numbers_printed_size(batch->parser->format, batch_numbers(batch));
    for (size_t i = 0; i < batch->chunk_count; i++)
        bytes -= batch->chunks[i].size;
    ledger_book(ledger, DROPPED, (Totals){.lines = count, .bytes = bytes});
}

/*
 * The e exceptions may sort anywhere. So the line of rank r is one of them, or one of the numbers
 * whose ranks among the numbers are r - e to r. A pair of cuts encloses those.
 */
void select_numbers(Batch *batch, const Engine *engine)
{
    Ranks *ranks = batch->ranks;
    const Numbers numbers = batch_numbers(batch);
    const size_t width = numbers.storage.width;
    char *all = batch->regions[NUMBERS].at;
    size_t *cuts = allocate(2 * ranks->count, sizeof *cuts), kept = 0, passed = 0;
    for (size_t i = 0; i < ranks->count; i++) {
        cuts[2 * i] = less_or_zero(ranks->at[i] - 1, batch->held.lines);
        cuts[2 * i + 1] = min_size(ranks->at[i], numbers.count);
    }
    engine_select(engine, all, numbers.count, width, (Cuts){cuts, 2 * ranks->count});

    for (size_t i = 0; i < ranks->count; i++) {
        const size_t start = max_size(cuts[2 * i], passed), end = cuts[2 * i + 1];
        memmove(all + kept * width, all + start * width, (end - start) * width);
        kept += end - start;
        passed = end;
        ranks->at[i] -= passed - kept;
    }
    free(cuts);
    batch->held.numbers = kept;
    book_dropped_numbers(batch, numbers.count - kept);
}

bool *select_buckets(const Distribution *distribution)
{
    const Batch *batch = distribution->batch;
    Ledger *ledger = batch->parser->ledger;
    Ranks *ranks = batch->ranks;
    bool *wanted = allocate(distribution->bucket_count, sizeof *wanted);
    size_t passed = 0, dropped = 0, next = 0;

    for (size_t bucket = 0; bucket < distribution->bucket_count; bucket++) {
        size_t lines = 0;
        for (size_t chunk = 0; chunk < batch->chunk_count; chunk++)
            lines += fragment_of(distribution, bucket, chunk).count;
        for (passed += lines; next < ranks->count && ranks->at[next] <= passed; next++) {
            ranks->at[next] -= dropped;
            wanted[bucket] = true;
        }
        if (wanted[bucket])
            continue;
        dropped += lines;
        for (size_t chunk = 0; chunk < batch->chunk_count; chunk++)
            ledger_book(ledger, DROPPED,
                        totals_of_text(ledger, fragment_of(distribution, bucket, chunk).text));
    }
    return wanted;
}
