/*
 * Searches whole blocks for faults in line ends, separators and numbers of fields. Clean input
 * costs little, as most searches are for a rare byte, and none passes over a line more than twice.
 */
#pragma once

#include "advice/advisor.h"

/* Decides which fields must be counted. Call it once, before the first block. */
void inspect_plan(Advisor *);

/* The Watcher's `inspect`, for any thread. It notes what it finds in the block. */
void inspect_block(void *context, Block *);

/* The part of that which notes a lone CR and mixed line ends. The lines may be a header. */
void inspect_line_ends(const Advisor *, Block *, Span lines);
