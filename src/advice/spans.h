/* Warns of a key such as -k2,3n, which looks like two numbers and is read as one. */
#pragma once

#include "advice/diagnosis.h"

/* This marks other readings as taken, so it must be the last use of the diagnosis. */
void advise_on_span(Advisor *, Diagnosis *);
