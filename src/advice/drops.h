/* Lines that -u drops though they differ from the one kept. */
#pragma once

#include "advice/advisor.h"

void note_drop(void *context, Span kept, Span dropped);
void note_places(Advisor *, const Block *);

/* Takes the earliest line that was dropped though it should not be, or returns false. */
bool take_drop(Drops *, Buffer *line, Place *);
void drops_free(Drops *);
