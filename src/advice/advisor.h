/* The state that the files of this directory share. advice.h tells how they work together. */
#pragma once

#include "base/line_table.h"
#include "base/message.h"
#include "order/ordering.h"
#include "parse/watcher.h"
#include "record/record.h"

#include <stdatomic.h>
#include <stdio.h>

/* What can be found in the input. A block's `found` has the first place of each, or NULL. */
typedef enum {
    /* These are no faults by themselves. */
    FOUND_DOUBT,           /* a line with a doubtful key */
    FOUND_FIRST_NEW_DOUBT, /* the first and last line with a doubt that the sample lacks */
    FOUND_LAST_NEW_DOUBT,
    FOUND_REFUSED_KEY, /* a line with a key that is an error to its strict order */
    FOUND_CRLF,
    FOUND_LF,

    /* Each of these gets one warning at most. */
    FOUND_DROPPED,
    FOUND_DISORDER,
    FOUND_QUOTED_SEPARATOR,
    FOUND_RAGGED,
    FOUND_ABSENT_FIELD,
    FOUND_LONE_CR,
    FOUND_MIXED_ENDS,
    FOUND_LAST_WITHOUT_CR,
    FOUND_TOP_MARGIN,
    FOUND_BOTTOM_MARGIN,
    FOUND_INNER_RULE,

    FOUND_BINARY, /* after one of these, all else would be noise */
    FOUND_UNMARKED_UTF16,
    FOUND_WRONG_FIELDS,
    FOUND_KINDS
} Finding;

_Static_assert((int)FOUND_KINDS <= (int)FINDINGS_LIMIT, "a block has a place for each");

/* The command as the user gave it, so that advice can be put in its terms. */
typedef struct {
    const KeySpec *keys; /* with their columns resolved */
    size_t key_count;
    KeySpec global;
    int separator; /* of -t, or BLANK_SEPARATED */
    Decoding decoding;
    bool header, comments, footer, tally, quantiles, point_given;
    bool presorted;        /* -m or -c, under which a row out of place shows as a disorder */
    bool asks;             /* --compare-program decides the order, so we cannot judge it */
    const char *k_reading; /* how a bare -k was read, if there was one */
    size_t absent_field;   /* the field, from 1, on whose absence that reading rests; or 0 */
    size_t memory;         /* of -S */
    uint64_t input_size;   /* 0 if unknown */

    Span names;            /* the header's line of them */
    size_t header_records; /* the N with which --header=N would keep the same lines on top */
} Request;

typedef struct {
    Span line;
    Place place;
    bool unusual; /* the survey picked it for that, so it does not show what is common */
} SampleLine;

/* Copies of some lines, in the order of the input. sample.h tells which. */
typedef struct {
    SampleLine *lines;
    size_t count;
    bool complete; /* these are all the lines of the input so far */
    Arena copies;
} Sample;

/* The sample has all of this many lines at the start of the input, unless they are huge. */
enum { FIRST_LINES_SAMPLED = 8 };

/* What has been said of a key, as each of these is said only once. */
typedef enum { SAID_MISREAD = 1, SAID_UNREAD = 2, SAID_MISSING = 4, SAID_CUT_SHORT = 8 } Said;

typedef struct {
    /* The caller sets these, and owns what they point to. */
    Request request;
    const Syntax *syntax;
    const Framing *framing;
    const Ordering *ordering; /* NULL until the header has been read */
    Warnings *warnings;

    Watcher watcher;
    atomic_bool given[FOUND_KINDS];
    unsigned *said_of_keys; /* a set of Said for each key */
    atomic_bool separator_seen;
    size_t fields_needed, header_fields; /* 0 if that is not watched */
    _Atomic size_t most_fields;          /* counted only up to what is needed */
    _Atomic uint64_t keys_present;       /* a bit for each path or regex that some line has */
    Place first_place;                   /* of the first line of all */
    struct Margins *margins;             /* private to margins.c */
    struct Drops *drops;                 /* private to drops.c */
    struct Sampler *sampler;             /* private to sample.c */
    Sample sample;
    size_t diagnosed; /* how many lines it had when the keys were last judged */
} Advisor;

/* The keys that the user stated, without the last resort. */
#define FOR_KEYS(key, advisor)                                                                     \
    for (const Key *(key) = (advisor)->ordering->keys;                                             \
         (key) < (advisor)->ordering->keys + (advisor)->ordering->stated; (key)++)

/* The key as the user stated it, with the global options that it takes. */
INLINE KeySpec spec_of(const Advisor *advisor, const Key *key)
{
    const Request *request = &advisor->request;
    const size_t index = (size_t)(key - advisor->ordering->keys);
    assert(index < advisor->ordering->stated);
    return request->key_count ? key_inherit(request->keys[index], &request->global)
                              : request->global;
}

/* What the key's order sees of the line. It lies in the line or in the scratch. */
INLINE Span text_of(const Key *key, Span line, Scratch *scratch)
{
    Span located = key_text(key, line);
    return located.at == absent_key.at ? (Span){line.at, 0} : key_filter(key, located, scratch);
}

/* Whether the key's order suspects that the text means something else than it reads. */
INLINE bool is_doubtful(const Key *key, Span line)
{
    char room[8 + SLACK];
    return key_normalize(key, line, room, 8).doubtful;
}

/* Whether the key names several fields, as -k2,3 does. One that runs on to the end does not. */
INLINE bool names_several_fields(const Key *key)
{
    return has_fixed_fields(key) && key->end.field != LINE_END && key->end.field > key->start.field;
}

/* Whether it does so though its order reads a single value, as -k2,3n does. */
INLINE bool reads_first_of_fields(const Key *key)
{
    return (key->order->numeric || key->order == &order_month) && names_several_fields(key);
}

/* Takes a line off the text, and moves the place on to the next. A CSV record may span lines. */
INLINE SampleLine take_placed_line(const Framing *framing, Span *text, Place *place)
{
    const SampleLine taken = {take_line(framing, text), *place};
    place->line += 1 + (framing->quoting ? count_byte(taken.line, framing->delimiter) : 0);
    return taken;
}

INLINE Span copy_into(Arena *arena, Span text)
{
    text.at = memcpy(arena_reserve(arena, text.size), text.at, text.size);
    arena->at += text.size;
    return text;
}

INLINE void note(Block *block, Finding kind, const char *at)
{
    if (!block->found[kind] || at < block->found[kind])
        block->found[kind] = at;
}

/* Returns true only once for each kind, on whichever thread asks first. */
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

/* Whether the lines or fields themselves are wrong, so that advice on keys would mislead. */
INLINE bool is_garbled(const Advisor *advisor)
{
    return advisor->given[FOUND_BINARY] || advisor->given[FOUND_UNMARKED_UTF16] ||
           advisor->given[FOUND_WRONG_FIELDS];
}
