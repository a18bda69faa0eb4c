/*
 * A few lines that stand for the input: many of its start, some of the rest, and one for each new
 * way in which a key is doubtful. Advice on keys and columns is drawn from these.
 */
#pragma once

#include "io/input.h"

#include <stdatomic.h>

enum { HABIT_BITS = 4096 };

typedef struct {
    Span line;
    Place place;
    size_t block;
} SampleLine;

typedef struct {
    SampleLine *lines; /* in the order of the input, once sorted */
    size_t count, blocks;
    bool complete; /* they are all the lines there are */
    Arena copies;
    _Atomic uint64_t habits[HABIT_BITS / 64];
} Sample;

/* For each block in turn. The first gives up to `wanted` lines. */
void sample_block(Sample *, const Framing *, const Block *, size_t wanted);

/* Adds the line that starts there, in the block that was last sampled. */
void sample_add(Sample *, const Framing *, const Block *, const char *line);

void sample_sort(Sample *);
void sample_free(Sample *);

INLINE bool is_habit_known(const Sample *sample, uint32_t habit)
{
    return atomic_load_explicit(&sample->habits[habit / 64], memory_order_relaxed) >> habit % 64 &
           1;
}

INLINE void learn_habit(Sample *sample, uint32_t habit)
{
    sample->habits[habit / 64] |= UINT64_C(1) << habit % 64;
}
