/*
 * Learning the number format of a file (see io/codec/format.h) from a sample of its lines. A wrong
 * guess costs only time, as a line that does not fit the format stays text.
 */
#pragma once

#include "parse/parser.h"

/*
 * If most of the sample fits a format whose numbers sort as the parser's ordering does, this fills
 * it in and has the parser use it, with the narrowest storage that suits the sample.
 */
void learn_format(Parser *, Span text, Format *);

/* The same with a sample from all over the input, or from its preview if it cannot seek. */
void learn_from_input(Parser *, const Input *, Span preview, Format *);

/* Whether it is one column of integers as printf's %d writes them. */
bool is_bare_integers(const Format *);

/* Shows the keys the start of the input, from which they learn how 3/4/05 is meant. */
void learn_from_start(Ordering *, const Framing *, Span preview);
