/*
 * Another program, with a pipe to its input and one from its output. Set the first five members,
 * start it, exchange bytes with child_pump, and end with child_wait, _stop or _abandon.
 */
#pragma once

#include "base/basics.h"

#include <sys/types.h>

typedef struct {
    const char *program;
    const char *remedy;       /* what the user can do if it fails */
    const char *const *unset; /* variables that it must not inherit, up to a NULL; may be NULL */
    bool is_command;          /* the program is a line for the shell */
    bool captured;            /* its standard error goes to `said`, and not to ours */
    pid_t pid;                /* 0 unless it runs, or has yet to be waited for */
    int input, output;        /* our ends; -1 once closed */
    int messages;             /* the file in memory that takes its standard error, or -1 */
    char *said; /* once it has ended: its messages as one line, or NULL; the owner frees it */
} Child;

/*
 * Starts the program, with one argument unless that is NULL. It reads the descriptor `input`, or
 * what child_pump sends if that is PUMPED. False with errno set.
 */
enum { PUMPED = -1 };
bool child_start(Child *, const char *argument, int input);

/*
 * Waits until it can send some of `in` or receive up to `size` bytes, and does so. Returns the
 * number received, or -1 once the program's output has ended or it takes no more input.
 */
ssize_t child_pump(Child *, Span *in, char *out, size_t size);

void child_end_input(Child *);

/*
 * Receives up to `size` of the bytes that it writes before it exits, and returns 0 after the last.
 * This does not wait for a process that it leaves behind, which may keep the pipe open for ever.
 */
size_t child_last_output(Child *, char *out, size_t size);

/* Closes both pipes, and returns its wait status. */
int child_wait(Child *);

/* Fails, with what it said, unless that status is success. */
void child_check(const Child *, int status);

/* Ends it unless it has been waited for, whatever it was doing. */
void child_stop(Child *);

/* Waits for it, and then fails: with its own failure if it had one, or else with this complaint. */
_Noreturn void child_abandon(Child *, const char *complaint);
