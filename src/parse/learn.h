/* Learning the format of a numeric file from a sample of its lines. */
#pragma once

#include "parse/parser.h"

/*
 * If most of the sample fits a format whose numbers sort as the parser's ordering does, this fills
 * it in and has the parser use it, with the narrowest storage that suits the sample.
 */
void learn_format(Parser *, Span text, Format *);

/* The same from all over the input, where that can be had, and else from its preview. */
void learn_from_input(Parser *, const Input *, Span preview, Format *);

/* Whether it is one column of integers as printf's %d writes them. */
bool is_bare_integers(const Format *);

/* Lets the keys see the start of the input, where that decides how they read. */
void learn_from_start(Ordering *, const Framing *, Span preview);
