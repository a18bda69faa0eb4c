/* What must be undone however the program ends. */
#pragma once

#include "base/basics.h"

#include <signal.h>

/* Names the one file to remove on an error or a fatal signal, or NULL for none. */
void remove_on_failure(const char *path);

/* To be called when a line without a newline is drawn on the terminal, so that it gets erased. */
void status_line_shown(void);
void erase_status_line(void);

/* Removes that file and erases that line. It is safe in a signal handler. */
void clean_up(void);

/* Holds back fatal signals in this thread, until the result is given to release_signals. */
sigset_t hold_signals(void);
void release_signals(const sigset_t *before);
