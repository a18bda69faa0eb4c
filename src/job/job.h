/* One run of the program: its inputs, its output, and what the stages between them share. */
#pragma once

#include "base/message.h"
#include "base/progress.h"
#include "io/codec.h"
#include "io/input.h"
#include "io/spill.h"
#include "job/advice.h"
#include "job/config.h"
#include "job/header.h"
#include "job/outlet.h"
#include "job/plan.h"
#include "job/report.h"

enum { PREVIEW_SIZE = 64 * KIB };

typedef struct {
    Input input;
    uint64_t next_line;
} Reader;

typedef struct Job {
    const Config *config;
    Syntax syntax;
    Framing framing;
    const Codec *codec;
    Ordering ordering;
    Plan plan;
    Team *team;

    Reader *readers; /* one for all files, or one for each when merging */
    size_t reader_count;
    uint64_t input_size; /* 0 if unknown */
    Buffer preview;      /* the first PREVIEW_SIZE bytes of lines */
    bool previewed_all;

    Header header;
    Outlet outlet;
    Spill spill;
    Warnings warnings;
    Advice advice;
    Progress progress;
    Effort effort;
} Job;

/* Opens the output, checks the inputs and reads the preview. The keys may still change. */
void job_open(Job *, const Config *);

/* Does the work and closes everything. */
void job_run(Job *);

/* An engine with the user's variant and the job's threads. */
Engine job_engine(const Job *);

void sort_files(Job *);
void merge_files(Job *);

/* Exits with EXIT_DISORDER at the first line that is out of order. */
void check_order(Job *);
