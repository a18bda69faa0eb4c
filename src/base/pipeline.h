/*
 * Works through a stream in parallel without losing its order. Each thread takes one piece through
 * four steps and starts over. The steps get the shared context and the thread's own state.
 *
 * The buffers in a state grow to the largest piece that it has had. So if a piece needs more than
 * a thread's share of the memory, all other states are released first, and fewer threads go on.
 * The others come back once the pieces have been small for a while.
 */
#pragma once

#include "base/team.h"

typedef struct {
    bool (*claim)(void *context, void *state);   /* one at a time; false if nothing is left */
    size_t (*need)(void *context, void *state);  /* the memory for the piece just claimed */
    void (*work)(void *context, void *state);    /* in parallel */
    void (*commit)(void *context, void *state);  /* one at a time, in the order of the claims */
    void (*finish)(void *context, void *state);  /* in parallel; optional */
    void (*release)(void *context, void *state); /* frees what the state has gathered */
    size_t state_size;                           /* a state starts as all zeros */
    size_t memory; /* for all states together; it has no meaning if `need` is NULL */
    size_t solo;   /* pieces for the caller alone, so that a short stream starts no thread */
} Pipeline;

void pipeline_run(const Pipeline *, Team *, void *context);

/* How many of the team fit into `memory` if each takes `need`. One always works. */
INLINE size_t threads_within(const Team *team, size_t memory, size_t need)
{
    return clamp_size(memory / max_size(need, 1), 1, team_size(team));
}
