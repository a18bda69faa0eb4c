/*
 * A team is the calling thread and its helper threads, which start when first needed. Each thread
 * takes more work when it is free, so the work gets done even if no helper can start. A null team
 * is the caller alone.
 *
 * Only the thread that created a team may call it, and never from within its work.
 */
#pragma once

#include "base/basics.h"

#include <pthread.h>

enum { TEAM_LIMIT = 256, THREAD_STACK_SIZE = 512 * KIB };

typedef struct Team Team;

Team *team_create(size_t size);
void team_destroy(Team *);
size_t team_size(const Team *);

/*
 * Calls work() on up to `wanted` threads, numbered from 0, and waits for them. Only the caller,
 * number 0, is sure to take part, so work() must go on until no work is left.
 */
void team_run(Team *, size_t wanted, void (*work)(void *context, size_t worker), void *context);

/* Calls task() once for each index below `count`. */
void team_for(Team *, size_t count, void (*task)(void *context, size_t index), void *context);

/* Into how many parts to cut `total` items, so that all stay busy and no part is below `grain`. */
size_t team_parts(const Team *, size_t total, size_t grain);
enum { PARTS_LIMIT = 512 };

/* Starts a thread with a small stack that leaves fatal signals to the main thread. */
bool thread_start(pthread_t *, void *(*run)(void *), void *argument);
