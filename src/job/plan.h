/* How the memory budget and the cores are shared out. */
#pragma once

#include "job/config.h"

typedef struct {
    size_t threads;
    size_t block;  /* the bytes that a thread reads or writes at a time */
    size_t memory; /* for a batch, and later for merging */
} Plan;

/* The size is 0 if unknown. For a small input it does not even look at the machine. */
Plan plan_for(const Config *, uint64_t input_size);

/* The size of blocks that are read before there is a plan. */
size_t preview_block(const Config *);
