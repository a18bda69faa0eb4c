/* The stages of one job, as the files of this directory share them. */
#pragma once

#include "advice/advice.h"
#include "base/line_table.h"
#include "base/progress.h"
#include "io/output.h"
#include "job/job.h"
#include "job/plan.h"
#include "merge/range.h"
#include "parse/scan.h"
#include "table/header.h"

#include <stdio.h>

typedef struct {
    const Config *config;
    const Hooks *hooks;
    Warnings warnings;
    Progress progress;
    Effort effort;

    Input *inputs; /* one for all files, or one for each when merging */
    size_t input_count;
    uint64_t input_size; /* 0 if unknown */
    bool any_pipe;
    Buffer preview;
    Output output;
    bool header_written;
    FILE *manifest;
    size_t until_indexed; /* bytes of the result until the next one whose line --index lists */

    Syntax syntax;
    Framing framing;
    Framing lines; /* the framing of the files under --records */
    Multiline multiline;
    Header header;
    KeySpec *keys;
    Advisor advisor;
    Ordering ordering;
    Ordering tallied_by;    /* its first keys, by which --tally counts lines together */
    Ordering grouped_by;    /* its first keys, by which --from and --before compare */
    const Key *tie_breaker; /* for the lines that --tally must keep apart; may be NULL */
    LineTable repeats;      /* of each line, how many --tally has counted before the sort */
    Ledger ledger;
    Range range;
    Ranks ranks; /* of --quantiles */
    Format format;
    Parser parser;
    Scan scan;
    Plan plan;
    Team *team;
} Job;

/* NULL if all lines are wanted. */
INLINE Range *range_of(Job *job)
{
    return job->config->from || job->config->before ? &job->range : NULL;
}

/* How many lines of each group the sort must deliver. --tally=most needs all, to count them. */
INLINE size_t sorted_top(const Config *config)
{
    return config->most_first ? UNSET : config->top;
}

/* The framing of the files, before --records joins any lines. */
INLINE Framing *file_framing(Job *job)
{
    return job->config->records.kind ? &job->lines : &job->framing;
}

/* The result is also verified unasked if it replaces an input, which may be the only copy. */
INLINE bool verifies(const Job *job)
{
    return job->config->verify || (job->output.path && output_holds_input(&job->output));
}

/* files.c, in the order of the calls */

/* The inputs are checked first, so that a wrong name creates no output file. */
void check_inputs_and_open_output(Job *);
/* Opens as many as it takes to fill the preview. Their headers are then known. */
void open_inputs(Job *);
/* Writes the footers. Only then does the result of -o take its file's place. */
void finish_output(Job *);

/* chain.c */

/* Returns the first sink, whose closing frees them all. Takes what they need out of `memory`. */
Sink chain_sinks(Job *, size_t *memory);
