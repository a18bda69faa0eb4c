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
#include <stdatomic.h>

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

/* Into how many parts to divide `total` items, so that all stay busy and none is below `grain`. */
size_t team_parts(const Team *, size_t total, size_t grain);
enum { PARTS_LIMIT = 512 };

/* Starts a thread on another CPU. It has a small stack, and leaves fatal signals to this one. */
bool thread_start(pthread_t *, void *(*run)(void *), void *argument);

/* A number that only counts up, and that threads can wait for. */
typedef struct {
    _Atomic uint32_t value, sleepers;
    char padding[56]; /* fills the cache line, which waiting threads keep reading */
} Counter;

void counter_advance(Counter *);

/* Returns once it has reached the value. */
void counter_await(Counter *, uint32_t value);
