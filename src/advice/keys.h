/* Warns of a key that its order misreads, judging by the sample. */
#pragma once

#include "advice/advisor.h"

void advise_on_key(Advisor *, size_t index);
