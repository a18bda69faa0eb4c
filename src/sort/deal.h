/*
 * Dealing a batch's text into buckets, the multiway round that comes before QuickXsort. Each
 * stretch is rearranged in place, so that it holds one fragment of each bucket after the other.
 * A bucket is thus a fragment in every stretch, and its lines keep the order of the input.
 */
#pragma once

#include "base/progress.h"
#include "sort/batch.h"

/*
 * Where a fragment starts in its stretch. The high 40 bits are a byte offset and the low 24 a line
 * number, so one addition advances both.
 */
typedef uint64_t Seam;

INLINE Seam seam_at(size_t offset, size_t line)
{
    return offset << STRETCH_LINE_BITS | line;
}

INLINE size_t seam_offset(Seam seam)
{
    return seam >> STRETCH_LINE_BITS;
}

INLINE size_t seam_line(Seam seam)
{
    return seam & STRETCH_LINES_LIMIT;
}

typedef struct {
    const Batch *batch;
    size_t bucket_count;
    Shared *shared; /* as in Pivots */
    Seam *seams;    /* for each stretch, of each bucket and of the end */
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
    const Seam *seam = deal->seams + stretch * (deal->bucket_count + 1) + bucket;
    const char *text = stretch_text(deal->batch, whole).at;
    return (Fragment){
        .text = span_between(text + seam_offset(seam[0]), text + seam_offset(seam[1])),
        .prefixes = batch_prefixes(deal->batch, whole->first + seam_line(seam[0])),
        .count = seam_line(seam[1] - seam[0]),
    };
}
