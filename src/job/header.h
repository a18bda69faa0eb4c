/* What stands above the data: --header, and with --csv also Excel's sep= line and any title. */
#pragma once

#include "io/source.h"
#include "order/ordering.h"

typedef struct Job Job;

typedef struct {
    Buffer text;  /* of the first file that is not empty; it goes on top of the output */
    Buffer names; /* the line of it that names the columns */
    const char *path;
} Header;

/* Takes the header off a file that was just opened, and returns the number of its lines. */
uint64_t header_take(Job *, Source *);

/* Turns a key's column name, if it has one, into fields. */
KeySpec header_resolve(const Job *, KeySpec);

void header_free(Header *);
