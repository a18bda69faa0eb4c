/*
 * Dealing a batch's text into buckets, the multiway round that comes before QuickXsort. Each
 * stretch is rearranged in place, so that it holds one fragment of each bucket after the other.
 * A bucket is thus a fragment in every stretch, and its lines keep the order of the input.
 */
#pragma once

#include "base/progress.h"
#include "sort/batch.h"

/* Where a fragment starts in its stretch: the byte above the line, so that one sum adds up both. */
typedef uint64_t Cut;
enum { CUT_LINE_BITS = 24 };

INLINE size_t cut_line(Cut cut)
{
    return cut & low_bits(CUT_LINE_BITS);
}

typedef struct {
    const Batch *batch;
    size_t bucket_count;
    Shared *shared; /* as in Pivots */
    Cut *cuts;      /* for each stretch, of each bucket and of the end */
} Deal;

typedef struct {
    Span text;
    const Prefix *prefixes;
    size_t count;
} Fragment;

/* A small batch is one bucket as it stands. The progress gets the lines, and may be NULL. */
Deal deal_batch(Batch *, const Engine *, Progress *);
void deal_free(Deal *);

INLINE Fragment fragment_of(const Deal *deal, size_t bucket, size_t stretch)
{
    const Stretch *whole = &deal->batch->stretches[stretch];
    const Cut *cut = deal->cuts + stretch * (deal->bucket_count + 1) + bucket;
    const char *text = stretch_text(deal->batch, whole).at;
    return (Fragment){
        .text = span_between(text + (cut[0] >> CUT_LINE_BITS), text + (cut[1] >> CUT_LINE_BITS)),
        .prefixes = batch_prefixes(deal->batch, whole->first + cut_line(cut[0])),
        .count = cut_line(cut[1] - cut[0]),
    };
}
