/*
 * Advice on keys and columns is drawn from copies of some lines, as the input itself is sorted away
 * or spilled. A line gets into this sample for one of three reasons.
 *
 * 1. Its position. Some dozens of lines from the first block and a few from later ones show what is
 *    common.
 * 2. A new kind of doubt, which the key's order reports from anywhere in the input. So a single
 *    "1M" among a million lines such as "900K" is in the sample.
 * 3. The survey, for keys that never look doubtful, and whose fault shows only in a pair of lines.
 *    For -V and for keys such as -k2,3n it takes all of the first lines. In a text column it looks
 *    at every line of an input of up to a megabyte, and takes those with a character that no key of
 *    their length has had in that position: a 7 among 10 to 99, or 15.01. among days of February.
 */
#pragma once

#include "advice/advisor.h"

/* Decides how much is kept. Call it once, before the first block. */
void sample_plan(Advisor *);

/* Whether the key is one that the survey serves. */
bool is_surveyed(const Advisor *, const Key *);

/* The Watcher's `doubt`, for any thread. It notes in the block which lines sample_block wants. */
void note_doubt(void *context, Block *, const Key *, Span line);

/* Call it for each block, in the order of the input. */
void sample_block(Advisor *, const Block *);

void sample_free(Advisor *);
