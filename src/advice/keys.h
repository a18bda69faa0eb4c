/* Warns of a key that its order misreads, judging by the sample. */
#pragma once

#include "advice/advisor.h"

/* Judging by the sample of the first block: whether more lines could show a fault in the key. */
bool is_worth_surveying(const Advisor *, const Key *, const Block *first);

/* Ends the program if a strict order cannot read the key of some sample line. */
void advise_on_key(Advisor *, const Key *);
