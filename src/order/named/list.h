/* The values of --list or --list-from, for the order `list`. The caller frees what these return. */
#pragma once

#include "io/source.h"
#include "order/syntax.h"

/* From values with commas between them. */
ValueList *list_from_option(const Syntax *, const char *values);

/* From the first field of each line, so the input's separator must be known by now. */
ValueList *list_from_file(const Syntax *, const char *path, Decoding, Warnings *);

void list_free(ValueList *);
