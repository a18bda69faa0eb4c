/* The last stage for sorted lines: header, --tally, --top and --debug, and then the output. */
#pragma once

#include "io/output.h"
#include "order/key.h"

typedef struct Job Job;

/* Where sorted bytes go: to the outlet, or to a run on disk. */
typedef struct {
    void (*write)(void *context, Span bytes);
    void *context;
} Sink;

typedef struct {
    Output output;
    bool begun;
    uint64_t lines; /* put out so far, if anything here needs to know */
    Buffer text;
    Buffer counted; /* the first line of the group that --tally is counting */
    uint64_t count;
} Outlet;

/* It takes whole lines. */
Sink outlet_sink(Job *);
void outlet_close(Job *);

/* Whether --top has all that it wants. */
bool outlet_is_full(const Job *);

/* The keys whose ties --tally counts together, at the most. */
Ordering tally_ordering(const Job *);
