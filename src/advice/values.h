/* Warns of values that the key's order reads in part or by a guess, where no other order helps. */
#pragma once

#include "advice/diagnosis.h"

/* Is called once for each diagnosis of a key whose order reads values. */
void advise_on_values(Advisor *, const Diagnosis *);
