/*
 * Warnings about input that sorts differently from how it looks. Each kind is given once, and what
 * it advises must work.
 */
#pragma once

#include "advice/witnesses.h"
#include "base/line_table.h"
#include "base/message.h"
#include "merge/range.h"
#include "order/ordering.h"
#include "parse/watcher.h"
#include "record/record.h"

#include <pthread.h>
#include <stdio.h>

enum { DOUBTS_A_BLOCK = 8 };

typedef enum {
    /* These become witnesses. */
    FOUND_OTHER_CONVENTION,
    FOUND_GAP,
    FOUND_HABIT,

    FOUND_DOUBT = FOUND_HABIT + DOUBTS_A_BLOCK, /* these three are no fault alone */
    FOUND_CRLF,
    FOUND_LF,

    FOUND_DROPPED,
    FOUND_DISORDER,
    FOUND_QUOTED_SEPARATOR,
    FOUND_RAGGED,
    FOUND_ABSENT_FIELD,
    FOUND_LONE_CR,
    FOUND_MIXED_ENDS,
    FOUND_LAST_WITHOUT_CR,
    FOUND_TOTAL,

    FOUND_BINARY, /* after one of these, all else would be noise */
    FOUND_UNMARKED_UTF16,
    FOUND_WRONG_FIELDS,
    FOUND_KINDS
} Finding;

_Static_assert((int)FOUND_KINDS <= (int)FINDINGS_LIMIT, "a block has a place for each");

/* The call as the user made it, where advice must speak of that. */
typedef struct {
    const KeySpec *keys; /* with their columns resolved */
    size_t key_count;
    KeySpec global;
    int separator; /* of -t, or BLANK_SEPARATED */
    Decoding decoding;
    bool header, comments, footer, tally, point_given;
    bool asks;             /* a program, whose order only it knows */
    const char *k_reading; /* how a bare -k was read, if there was one */
    size_t absent_field;   /* the field, from 1, on whose absence that reading rests; or 0 */

    Span names;        /* the header's line of them */
    Heading *headings; /* what --aligned would make of that */
    size_t heading_count;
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
    size_t fields_needed, header_fields; /* 0 if that is not watched */
    _Atomic size_t most_fields;          /* counted only up to what is needed */
    Place first_place;                   /* of the first line of all */
    Buffer total;                        /* the last line so far, if it is called that */
    Place total_place;
    Drops drops;

    Witnesses witnesses;
    size_t sampled, heard; /* how many are wanted of the first block; how many have been heard */
    unsigned *said_of_keys;
} Advisor;

/* advice.c follows the input, and has each finding put into words. */

/* NULL if there is nothing to watch for. */
const Watcher *advisor_watch(Advisor *, const Ordering *);

void advise_on_header(Advisor *, Span header, const char *path);

/* Says what is known so far, lest a closed pipe or a disorder end the program first. */
void advise_now(Advisor *);

/* The preview is the start of the input. */
void advise_at_end(Advisor *, Span preview);

typedef struct {
    char text[sizeof(Quoted) + 32];
} Where;

INLINE Where where(Place place)
{
    Where where = {"a line"};
    if (place.path && place.line >= UNCOUNTED)
        (void)snprintf(where.text, sizeof where.text, "%s", SOURCE_NAME(place.path));
    else if (place.path)
        (void)snprintf(where.text, sizeof where.text, "%s, line %lu", SOURCE_NAME(place.path),
                       place.line);
    return where;
}

INLINE bool first_time(Advisor *advisor, Finding kind)
{
    return !atomic_exchange(&advisor->given[kind], true);
}

INLINE bool is_garbled(const Advisor *advisor)
{
    return advisor->given[FOUND_BINARY] || advisor->given[FOUND_UNMARKED_UTF16] ||
           advisor->given[FOUND_WRONG_FIELDS];
}

/* formats.c */

/* Fails if a file that is no text is at stake: if the result would go onto it. */
typedef enum { ONLY_READ, AT_STAKE } Stake;
void advise_on_format(Advisor *, Source *, Stake);

/* For a file at stake, once it is being decoded: fails if it is binary, of whatever format. */
void refuse_binary(const Advisor *, Source *);

/* inspect.c looks for the findings, as a Watcher whose context is the advisor. */

bool cares_for_key(void *context, const Key *);
void inspect_block(void *context, Block *);
void inspect_key(void *context, Block *, const Key *, Span line);
void note_disorder(void *context, Block *, Span line);

/* How the keys of a line are doubtful, as a number below HABIT_BITS. */
uint32_t habit_of(const Advisor *, Span line);

/* keys.c and layout.c judge by the witnesses. */

void advise_on_key(Advisor *, size_t index);
void advise_on_options(const Advisor *); /* that no key takes */
void advise_on_layout(Advisor *);
void advise_on_total(Advisor *);
void advise_on_fields(const Advisor *); /* that no line has */
bool is_total_row(const Syntax *, Span line);

/* bounds.c */

void advise_on_range(const Advisor *, const Range *);
void advise_on_parted_ties(const Advisor *, const Range *); /* once the input is read */

/* drops.c */

void note_drop(void *context, Span kept, Span dropped);
void note_places(Advisor *, const Block *);

/* Takes the earliest line that was dropped though it should not be, or returns false. */
bool take_drop(Drops *, Buffer *line, Place *);
void drops_free(Drops *);

/* explain.c: --debug */

void explain_ordering(const Request *, const Ordering *);
