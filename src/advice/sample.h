/*
 * Advice on keys and columns is drawn from copies of some lines, as the input itself is sorted away
 * or spilled. There are two sets of them.
 *
 * The sample stands for the whole input. It has some dozens of lines from the first block, a few
 * from later blocks, and the first line with each kind of doubtful key. So a single "1M" among a
 * million lines such as "900K" is in it.
 *
 * The survey serves keys that never look doubtful, such as text, and whose fault shows only when
 * two lines come out the wrong way round. It has every line that brings a new value of such a key,
 * from all of an input of up to a megabyte, and from the start of a larger one.
 */
#pragma once

#include "advice/advisor.h"

/* Decides how much is kept. Call it once, before the first block. */
void sample_plan(Advisor *);

/* Whether the key is one that the survey serves. */
bool is_surveyed(const Advisor *, const Key *);

/* The Watcher's `doubt`, for any thread. It notes in the block which lines sample_block wants. */
void note_doubt(void *advisor, Block *, const Key *, Span line);

/* These copy lines from the block. Call them for each block, in the order of the input. */
void sample_block(Advisor *, const Block *);
void survey_block(Advisor *, const Block *);

/* Spares the work for a key of which the first sample lines show that it will find nothing. */
void exempt_from_survey(Advisor *, const Key *);

void sample_free(Advisor *);
