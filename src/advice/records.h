/* Advice on records of several lines, and on keys that no line has. */
#pragma once

#include "advice/advisor.h"

/* Warns if the start of the input shows records that would be sorted as single lines. */
void advise_on_records(const Advisor *, Span preview);

/* From any thread: notes which of the keys that are paths or regexes some of these lines have. */
void note_present_keys(Advisor *, Span lines);

/* Once the input is read. */
void advise_on_absent_keys(const Advisor *, Span preview);
