/* Compressed files, through the installed programs, which work beside the sorting. */
#pragma once

#include "io/child.h"

typedef struct {
    const char *program, *suffix;
} Packing;

/* Both return NULL for none. */
const Packing *packing_by_content(Span head);
const Packing *packing_by_name(const char *path);

/* The descriptor is the program's input, unless that is to be pumped. Ends with packer_free. */
enum { PUMPED = -1 };
Child *unpacker_start(const Packing *, const char *name_of_file, int input);
Child *packer_start(const Packing *, const char *name_of_file);

/* Stops it if it still runs. It may be NULL. */
void packer_free(Child *);
