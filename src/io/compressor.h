/* The program of --compress-program. One socket is both its input and its output. */
#pragma once

#include "base/basics.h"

#include <sys/types.h>

typedef struct {
    const char *program;
    pid_t pid;
    int socket;
} Compressor;

void compressor_start(Compressor *, const char *program, bool decompress);

/*
 * Waits until it can send some of `in` or receive up to `size` bytes, and does so. Returns the
 * number received, or -1 once the program's output has ended.
 */
ssize_t compressor_pump(Compressor *, Span *in, char *out, size_t size);

void compressor_end_input(Compressor *);

/* Fails unless the program ended well and the caller found its work `complete`. */
void compressor_finish(Compressor *, bool complete);
