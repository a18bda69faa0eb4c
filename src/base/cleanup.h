/* What must be undone however the program ends. This is the only mutable global state. */
#pragma once

#include "base/basics.h"

#include <signal.h>

/* Has this file removed on an error or a fatal signal. One at a time; NULL withdraws it. */
void remove_on_failure(const char *path);

/* Tells that standard error, a terminal, now shows a line without a newline. */
void status_line_shown(void);
void erase_status_line(void);

/* Does both of the above. Safe in a signal handler. */
void clean_up(void);

/* Holds back fatal signals in this thread, until the result is given to release_signals. */
sigset_t hold_signals(void);
void release_signals(const sigset_t *before);
