/*
 * Works through a stream in parallel without losing its order. Each worker takes one piece through
 * four steps and starts over. The steps get the shared context and the worker's own state.
 */
#pragma once

#include "base/team.h"

typedef struct {
    bool (*claim)(void *context, void *state);   /* one at a time; false if nothing is left */
    void (*work)(void *context, void *state);    /* in parallel */
    void (*commit)(void *context, void *state);  /* one at a time, in the order of the claims */
    void (*finish)(void *context, void *state);  /* in parallel; optional */
    void (*release)(void *context, void *state); /* frees what the state has gathered */
    size_t state_size;                           /* the state starts as all zeros */
    size_t solo; /* pieces for the caller alone, so that a short stream starts no thread */
} Pipeline;

void pipeline_run(const Pipeline *, Team *, void *context);
