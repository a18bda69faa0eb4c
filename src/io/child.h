/* Another program, with a pipe to its input and one from its output. */
#pragma once

#include "base/basics.h"

#include <sys/types.h>

typedef struct {
    const char *program;
    const char *remedy; /* what the user can do if it fails */
    bool is_command;    /* the program is a line for the shell */
    bool silenced;      /* its own messages are not shown */
    pid_t pid;
    int input, output; /* our ends; -1 once closed */
} Child;

/* Starts the program, with one argument unless that is NULL. False with errno set. */
bool child_start(Child *, const char *argument);

/* The same with a file as its input, in place of the pipe. */
bool child_start_on(Child *, const char *argument, int input);

/*
 * Waits until it can send some of `in` or receive up to `size` bytes, and does so. Returns the
 * number received, or -1 once the program's output has ended or it takes no more input.
 */
ssize_t child_pump(Child *, Span *in, char *out, size_t size);

void child_end_input(Child *);

/* Closes both pipes, and returns its wait status. */
int child_wait(Child *);

/* Waits for it, and fails unless it ended well. */
void child_finish(Child *);

/* Ends it unless it has been waited for, whatever it was doing. */
void child_stop(Child *);

/* Waits for it, and then fails with this complaint all the same. */
_Noreturn void child_abandon(Child *, const char *complaint);
