/* Warns of values that the key's order reads in part or by a guess, where no other order helps. */
#pragma once

#include "advice/diagnosis.h"

/* Is called once for each diagnosis of a key whose order reads values. */
void advise_on_values(Advisor *, const Diagnosis *);

/* A sample line whose key has a value. */
typedef struct {
    const Reading *reading;
    Span text; /* all of the key, which a date may need */
    Suffix suffix;
} Value;

/* guesses.c. The values are in the order of the input. */
void advise_on_guesses(Advisor *, const Key *, const Value *, size_t count);
