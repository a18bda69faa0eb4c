/* --debug: which parts of each line decide its place. */
#pragma once

#include "order/key.h"

typedef struct Job Job;

/* Says on standard error what is in force, and what looks unintended about the keys. */
void debug_explain(const Job *);

/* Appends the line and an underlining for each key, as GNU sort draws them. */
void debug_annotate(const Ordering *, Span line, Buffer *out);
