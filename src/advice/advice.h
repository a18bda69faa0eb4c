/* Warnings about input that sorts differently from how it looks. Each kind is given once. */
#pragma once

#include "advice/misread.h"
#include "base/line_table.h"
#include "base/message.h"
#include "order/ordering.h"
#include "parse/watcher.h"

#include <pthread.h>

/* The kinds continue those of Misread. */
typedef enum {
    FOUND_DOUBT = MISREAD_KINDS, /* no fault alone */
    FOUND_DROPPED,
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

_Static_assert((int)FOUND_KINDS <= (int)FINDINGS_LIMIT, "a block has a place for each");

/* The call as the user made it, where advice must speak of that. */
typedef struct {
    const KeySpec *keys;
    size_t key_count;
    KeySpec global;
    int separator; /* of -t, or BLANK_SEPARATED */
    Decoding decoding;
    const char *k_reading; /* how a bare -k was read, if there was one */
    size_t absent_field;   /* the field, from 1, on whose absence that reading rests; or 0 */
} Request;

/* Lines that -u drops have been sorted away from their places, so those of likely ones are kept. */
typedef struct {
    pthread_mutex_t lock;
    LineTable known; /* the values are indices of places */
    Place *places;
    size_t noted;
    Buffer dropped; /* the earliest so far, with its delimiter */
    size_t index;   /* of its place, or SIZE_MAX */
} Drops;

typedef struct {
    Request request;
    const Syntax *syntax;
    const Framing *framing;
    const Ordering *ordering; /* from advisor_watch on */
    Warnings *warnings;

    Watcher watcher;
    atomic_bool given[FOUND_KINDS];
    atomic_bool separator_seen;
    Place first_place; /* of the first line of all */
    Drops drops;
} Advisor;

/* advice.c puts findings into words. */

/* NULL if there is nothing to watch for. */
const Watcher *advisor_watch(Advisor *, const Ordering *);

/* Fails if a file that is no text is at stake: if the result would go onto it. */
typedef enum { ONLY_READ, AT_STAKE } Stake;
void advise_on_format(Advisor *, Source *, Stake);

void advise_on_header(Advisor *, Span header, const char *path);

/* Speaks of what -u has dropped so far. */
void advise_on_drops(Advisor *);

/* The preview is the start of the input. */
void advise_at_end(Advisor *, Span preview);

/* inspect.c looks for the findings, as a Watcher. */

bool cares_for_key(void *advisor, const Key *);
void inspect_block(void *advisor, Block *);
void inspect_key(void *advisor, Block *, const Key *, Span line);

/* drops.c */

void note_drop(void *advisor, Span kept, Span dropped);
void note_places(Advisor *, const Block *);

/* Takes the earliest line that was dropped though it should not be, or returns false. */
bool take_drop(Drops *, Buffer *line, Place *);
void drops_free(Drops *);

/* explain.c: --debug */

void explain_ordering(const Request *, const Ordering *);
