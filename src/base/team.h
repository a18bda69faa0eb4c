/*
 * The calling thread and its helpers, which start when first needed. Work is always shared out as
 * it goes, so a helper that cannot start costs only time. A null team is the caller alone.
 */
#pragma once

#include "base/basics.h"

#include <pthread.h>

enum { TEAM_LIMIT = 256, THREAD_STACK_SIZE = 512 * KIB };

typedef struct Team Team;

Team *team_create(size_t size);
void team_destroy(Team *);
size_t team_size(const Team *);

/* Calls work() on up to `wanted` threads, numbered from 0. Only the caller, 0, is sure to come. */
void team_run(Team *, size_t wanted, void (*work)(void *context, size_t worker), void *context);

/* Calls task() once for each index below `count`. */
void team_for(Team *, size_t count, void (*task)(void *context, size_t index), void *context);

/* Into how many parts to cut `total` items, so that all stay busy and no part is below `grain`. */
size_t team_parts(const Team *, size_t total, size_t grain);
enum { PARTS_LIMIT = 512 };

/* Starts a thread with a small stack that leaves fatal signals to the main thread. */
bool thread_start(pthread_t *, void *(*run)(void *), void *argument);
