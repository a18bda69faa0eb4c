/*
 * Warns of a line that -u drops though its key is not the same as that of the line kept. Dropping
 * happens all through the sort, when lines have long left their places in the input. So the places
 * of the likeliest lines are noted beforehand, and the earliest line that is dropped is reported.
 */
#pragma once

#include "advice/advisor.h"

/* Returns whether the keys can tie by accident. If not, the other functions do nothing. */
bool drops_open(Advisor *);

/* Call it for each block, in the order of the input. */
void note_places(Advisor *, const Block *);

/* The Watcher's `drop`, for any thread. */
void note_drop(void *context, Span kept, Span dropped);

/* Warns of what has been dropped so far. */
void advise_on_drops(Advisor *);

void drops_close(Advisor *);
