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
    bool aligning;
    uint64_t offset; /* of what is held */
    Buffer held;
} Output;

void output_open(Output *, const char *path, const char *spare_directory);
void output_write(Output *, Span text);
/* Announces how much will be written, which lets the file system prepare. */
void output_expect(Output *, uint64_t size);

void output_close(Output *);

/* Whether the result is to replace the file open as `fd`. */
bool output_replaces(const Output *, int fd);

bool output_is_file(void);
