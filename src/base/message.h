/* Everything that the program says on standard error goes through here, one line at a time. */
#pragma once

#include "base/basics.h"

enum { EXIT_DISORDER = 1, EXIT_TROUBLE = 2 };

void say(const char *format, ...) PRINTF_LIKE(1);

/* Says why and exits with EXIT_TROUBLE. Any thread may call it. */
_Noreturn void die(const char *format, ...) PRINTF_LIKE(1);

/* Text made safe for a terminal: in quotes, control characters escaped, shortened if long. */
typedef struct {
    char text[1024];
} Quoted;

Quoted quoted_span(Span text, size_t most);

/* The strings that these two give are valid only within the statement that they stand in. */
#define QUOTE(string) (quoted_span(span_of(string), SIZE_MAX).text)
#define EXCERPT(span) (quoted_span(span, 60).text)

/* Warnings are said at once, or kept for a report that wants to contain them. */
typedef struct {
    enum { WARNINGS_SAID, WARNINGS_KEPT, WARNINGS_OFF } mode;
    char **kept;
    size_t count;
} Warnings;

void warn(Warnings *, const char *format, ...) PRINTF_LIKE(2);
void warnings_free(Warnings *);
