/* What the files of this directory share. advice.h tells how they work together. */
#pragma once

#include "base/message.h"
#include "order/ordering.h"
#include "order/take.h"
#include "parse/watcher.h"
#include "record/record.h"

#include <stdatomic.h>

/* What can be found in the input. A block's `found` has the first place of each, or NULL. */
typedef enum {
    /* These tell the sample which lines to take. */
    FOUND_DOUBT,           /* a line with a doubtful key */
    FOUND_FIRST_NEW_DOUBT, /* the first and last line with a doubt that the sample lacks */
    FOUND_LAST_NEW_DOUBT,
    FOUND_REFUSED_KEY, /* a line with a key that is an error to its strict order */

    /* Each of these gets one warning at most. */
    FOUND_DISORDER,
    FOUND_QUOTED_SEPARATOR,
    FOUND_RAGGED,
    FOUND_ABSENT_FIELD,
    FOUND_LONE_CR,
    FOUND_CRLF,
    FOUND_LF,
    FOUND_LAST_WITHOUT_CR,
    FOUND_DROPPED,
    FOUND_TOP_MARGIN,
    FOUND_BOTTOM_MARGIN,
    FOUND_INNER_RULE,
    FOUND_BINARY,
    FOUND_UNMARKED_UTF16,
    FOUND_GARBLED, /* the lines or fields themselves are wrong, so all further advice misleads */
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
    bool unusual; /* it was sampled for an odd key, so it does not show what is common */
} SampleLine;

/* Copies of some lines, in the order of the input. sample.c tells which. */
typedef struct {
    SampleLine *lines;
    size_t count;
    bool complete; /* these are all the lines of the input so far */
    Arena copies;
} Sample;

/* The sample has all of this many lines at the start of the input, unless they are huge. */
enum { FIRST_LINES_SAMPLED = 8 };

typedef struct {
    unsigned said;       /* a set of Said (diagnosis.h) */
    atomic_bool present; /* some line has the key's path or regex */
} KeyNotes;

typedef struct {
    /* The caller sets these, and owns what they point to. */
    Request request;
    const Syntax *syntax;
    const Framing *framing;
    const Ordering *ordering; /* NULL until the header has been read */
    Warnings *warnings;

    Watcher watcher;
    atomic_bool given[FOUND_KINDS];
    KeyNotes *key_notes; /* one for each stated key */
    atomic_bool separator_seen;
    size_t fields_needed, header_fields; /* 0 if that is not watched */
    _Atomic size_t most_fields;          /* counted only up to what is needed */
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

INLINE size_t index_of(const Advisor *advisor, const Key *key)
{
    assert((size_t)(key - advisor->ordering->keys) < advisor->ordering->stated);
    return (size_t)(key - advisor->ordering->keys);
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

INLINE bool warns(const Advisor *advisor)
{
    return advisor->warnings->mode != WARNINGS_OFF;
}

/* inspect.c. The functions that take a context are the Watcher's, here and below. */
void inspect_plan(Advisor *);
void inspect_block(void *context, Block *);
void note_disorder(void *context, Block *, Span line);
void say_findings(Advisor *, Block *);
void note(Block *, Finding, const char *at); /* keeps the earliest place of each kind */

/* sample.c */
void sample_plan(Advisor *);
bool is_surveyed(const Advisor *, const Key *);
void note_doubt(void *context, Block *, const Key *, Span line);
void sample_block(Advisor *, const Block *);

/* drops.c. If drops_open returns false, the other functions do nothing. */
bool drops_open(Advisor *);
void note_places(Advisor *, const Block *);
void note_drop(void *context, Span kept, Span dropped);
void advise_on_drops(Advisor *);
void drops_close(Advisor *);

/* Why two keys tie, and how to keep both. All zeros if they are meant to tie. */
typedef struct {
    const char *culprit, *remedy;
} Cause;

void say_dropped(Advisor *, Place, Span dropped, Span kept, Cause);

/* margins.c. The advice is on the file that was seen last, which must have ended. */
void margins_see_block(Advisor *, const Block *);
void advise_on_margins(Advisor *);

/* layout.c and keys.c. The first two judge the sample so far, and the last all of the input. */
void advise_on_layout(Advisor *);
void advise_on_key(Advisor *, const Key *);
void advise_on_absent_keys(const Advisor *, Span preview);

/* wording.c */

/* It is passed by value, like Quoted, so nothing is to be freed. What does not fit is left off. */
typedef struct {
    char text[4 * KIB];
} Phrase;

Phrase phrase(const char *format, ...) PRINTF_LIKE(1);

/* Warns "FILE, line N: 'text' SAYING". */
void warn_at(const Advisor *, Place, Span text, const char *saying);

/* The same, but only the first time for each kind, and not once the input is known as garbled. */
void warn_once(Advisor *, Finding, Place, Span text, const char *saying);

/* Such as --key=price:nr or --key=2,2:size, in quotes if a shell needs them. */
Phrase type_key(KeySpec);

/* What a message calls the key's order. */
OptionName name_of(const Key *);

/* The key as the user stated it, with the global options that it takes. */
KeySpec spec_of(const Advisor *, const Key *);

/* The key with that order in place of its own. */
KeySpec with_order(KeySpec, const Order *);
