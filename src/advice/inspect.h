/* Looks through each block for findings, as a Watcher whose context is the advisor. */
#pragma once

#include "advice/advisor.h"

bool cares_for_key(void *context, const Key *);
void inspect_block(void *context, Block *);
void inspect_key(void *context, Block *, const Key *, Span line);
void note_disorder(void *context, Block *, Span line);

/* How the keys of a line are doubtful, as a number below HABIT_BITS. */
uint32_t habit_of(const Advisor *, Span line);
