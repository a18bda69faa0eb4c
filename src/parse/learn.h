/* Learning the format of a numeric file from its first lines. */
#pragma once

#include "parse/parser.h"

/*
 * If most of the sample fits a format whose numbers sort as the parser's ordering does, this fills
 * it in and has the parser use it, with the narrowest storage that suits the sample.
 */
void learn_format(Parser *, Span sample, Format *);

/* Whether it is one column of integers as printf's %d writes them. */
bool is_bare_integers(const Format *);
