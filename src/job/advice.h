/* Warnings about input that sorts differently from how it looks. Each kind is given once. */
#pragma once

#include "io/source.h"
#include "order/misread.h"

#include <stdatomic.h>

typedef struct Job Job;

/* The kinds continue those of Misread. */
typedef enum {
    FOUND_DROPPED = MISREAD_KINDS,
    FOUND_QUOTED_SEPARATOR,
    FOUND_LONE_CR,
    FOUND_ABSENT_FIELD,
    FOUND_CRLF, /* these two are no fault alone */
    FOUND_LF,
    FOUND_MIXED_ENDS,
    FOUND_BINARY,
    FOUND_UNMARKED_UTF16,
    FOUND_KINDS
} Finding;

/* Where in some stretch of text each kind occurs first. Threads may share one. */
typedef struct {
    const char *_Atomic at[FOUND_KINDS];
} Findings;

#define NO_FINDINGS ((Findings){{(const char *)NULL}})

typedef struct {
    const char *path; /* NULL if the line has lost its origin in a temporary file */
    uint64_t line;
} Place;

typedef struct {
    atomic_bool given[FOUND_KINDS];
    atomic_bool separator_seen;
    Place first_place; /* of the first line of all */
} Advice;

/* inspect.c looks for the findings. */

void inspect_block(Job *, Findings *, Span lines, uint64_t offset_in_file, bool completed);

/* For a line whose code for this key was doubtful. */
void inspect_number(const Job *, Findings *, const Key *, Span line);

/* For a line that -u drops. */
void inspect_repeat(const Job *, Findings *, Span kept, Span dropped);

/* advice.c puts them into words. */

/* Reports the findings that lie in `text`, which starts at `place`, and forgets them. */
void advise(Job *, Findings *, Span text, Place);

/* Fails if a file that is no text is `at_stake`: if the result would go onto it. */
void advise_on_format(Job *, Source *, bool at_stake);
void advise_on_header(Job *, Span header, const char *path);
void advise_at_end(Job *);
