/* Writing the result: to standard output or the file of -o, in the encoding that this had. */
#pragma once

#include "io/destination.h"
#include "io/encoding.h"

typedef struct {
    const char *path; /* NULL for standard output */
    Destination destination;
    Encoding encoding; /* may be set until the first write */
    bool begun;
    Converter *converter;
    Buffer converted;
} Output;

void output_open(Output *, const char *path, const char *spare_directory);
void output_write(Output *, Span text);
void output_close(Output *);

/* Whether the result is to replace the file open as `fd`. */
bool output_replaces(const Output *, int fd);

bool output_is_file(void);
