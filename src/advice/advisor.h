/* The state that the files of this directory share. advice.h tells how they work together. */
#pragma once

#include "advice/sample.h"
#include "base/line_table.h"
#include "base/message.h"
#include "order/ordering.h"
#include "parse/watcher.h"
#include "record/record.h"

#include <pthread.h>
#include <stdio.h>

enum { DOUBTS_A_BLOCK = 8 };

typedef enum {
    /* These become sample lines. */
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

/* What has been said of a key, as each of these is said only once. */
typedef enum { SAID_MISREAD = 1, SAID_UNREAD = 2, SAID_MISSING = 4, SAID_CUT_SHORT = 8 } Said;

typedef struct {
    Request request;
    const Syntax *syntax;
    const Framing *framing;
    const Ordering *ordering; /* from advisor_watch on */
    Warnings *warnings;

    Watcher watcher;
    atomic_bool given[FOUND_KINDS];
    atomic_bool separator_seen;
    _Atomic uint64_t keys_present;       /* a bit for each path or regex that some line has */
    size_t fields_needed, header_fields; /* 0 if that is not watched */
    _Atomic size_t most_fields;          /* counted only up to what is needed */
    Place first_place;                   /* of the first line of all */
    struct LastRows *last_rows;          /* private to layout.c */
    Drops drops;

    Sample sample;
    size_t sampled,
        diagnosed; /* how many are wanted of the first block; how many have been diagnosed */
    unsigned *said_of_keys;
} Advisor;

INLINE bool first_time(Advisor *advisor, Finding kind)
{
    return !atomic_exchange(&advisor->given[kind], true);
}

INLINE bool first_time_for_key(Advisor *advisor, const Key *key, Said kind)
{
    unsigned *said = &advisor->said_of_keys[key - advisor->ordering->keys];
    bool first = !(*said & kind);
    *said |= kind;
    return first;
}

INLINE bool is_garbled(const Advisor *advisor)
{
    return advisor->given[FOUND_BINARY] || advisor->given[FOUND_UNMARKED_UTF16] ||
           advisor->given[FOUND_WRONG_FIELDS];
}
