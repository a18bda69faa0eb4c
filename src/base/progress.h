/* A line on standard error that tells how far the work has come. */
#pragma once

#include "base/basics.h"

#include <pthread.h>
#include <stdatomic.h>

typedef enum { UNIT_BYTES, UNIT_LINES } Unit;

/* One that is all zeros counts the work, but shows nothing. */
typedef struct {
    _Atomic uint64_t done; /* the workers add to this */
    struct Display *display;
} Progress;

/* Shows the line from `delay` seconds on. */
void progress_show(Progress *, double delay);

/* Starts a phase of `total` units, of which `done` are done already. The total is 0 if unknown. */
void progress_phase(Progress *, const char *name, Unit, uint64_t done, uint64_t total);

/* Takes the line away. */
void progress_end(Progress *);
