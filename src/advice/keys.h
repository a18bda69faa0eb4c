/* Warns of a key that its order misreads, judging by the sample. */
#pragma once

#include "advice/advisor.h"

/* Ends the program if a strict order cannot read the key of some sample line. */
void advise_on_key(Advisor *, const Key *);
