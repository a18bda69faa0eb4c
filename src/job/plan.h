/* How the memory budget and the cores are shared out. */
#pragma once

#include "job/config.h"

typedef struct {
    size_t threads;
    size_t block;  /* the bytes that a thread reads or writes at a time */
    size_t memory; /* for a batch, and later for merging */
} Plan;

/* The size is 0 if unknown. For a `tiny` input it does not even look at the machine. */
Plan plan_for(const Config *, uint64_t input_size, bool tiny);
