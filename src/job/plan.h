/*
 * How the memory budget (-S) and the cores are shared out. The budget has three parts:
 *
 *   program     Code, libraries, the locale's tables, and a stack for each thread.
 *   workspace   What the threads work in: a quarter of a small budget, an eighth of a large one.
 *   batch       All the rest. Under -u and --tally, the tables of repeats get a quarter of it,
 *               as do the limits of --per with --top. What sinks/ranking.c holds gets an eighth.
 *
 * The batch pays for its text and its numbers, and in advance for what sorting them will add
 * (needs_of in sort/batch.c). It is spilled when the next block would cost too much.
 *
 * The workspace, with what the batch has left over, serves one phase after the other. The merge of
 * runs has the batch's part too. A phase that lacks room does less at a time:
 *
 *   Phase          Needs memory for                    And if that is short
 *   reading        a block a thread, parsed            fewer threads (base/pipeline.h)
 *   distributing   the sample and the splitters        fewer buckets
 *                  a copy of a chunk a thread          fewer threads
 *   sorting        a bucket's arrays a thread          fewer threads
 *                  normalized keys                     the lines are compared instead
 *                  all numbers as text, for speed      the exceptions are merged in instead
 *   merging        a slice a thread                    fewer threads, then one tournament
 *                  the longest line of each run        fewer runs at a time
 *
 * What is left outside the budget is listed in qxsort(1), under -S.
 */
#pragma once

#include "job/config.h"

typedef struct {
    size_t threads;
    size_t block;         /* the bytes that a thread writes or merges at a time */
    size_t reading_block; /* and those that it reads */
    size_t workspace;
    size_t memory; /* for a batch */
} Plan;

/* The size is 0 if unknown. For a small input it saves the time of asking what the machine has. */
Plan plan_for(const Config *, uint64_t input_size);

/* What long lines cost depends on the keys, which are not yet known when the plan is made. */
Workspace plan_workspace(const Plan *, const Config *, const Ordering *);

/* The size of blocks that are read before there is a plan. */
size_t preview_block(const Config *);
