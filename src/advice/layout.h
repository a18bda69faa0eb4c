/* Warns where the keys miss the columns that they are meant to find. */
#pragma once

#include "advice/advisor.h"

/* Judges by the sample so far. It is called before the keys are, and may be called again. */
void advise_on_layout(Advisor *);

/* Warns of a key whose field no line has. It is called once, at the end of the input. */
void advise_on_fields(const Advisor *);
