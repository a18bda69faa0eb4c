/*
 * Takes the lines of a block into the form in which they are compared: numbers where they fit the
 * format, and otherwise text, with an abbreviated key if a key is expensive to read. This is the
 * one pass that sees every line while its place in the input is known, so the watcher is served
 * here too.
 */
#pragma once

#include "order/head.h"
#include "parse/watcher.h"

typedef struct {
    Framing framing;
    const Ordering *ordering;
    const Format *format; /* NULL if all lines stay text */
    Storage storage;      /* what it cannot hold is an exception */
    const Key
        *abbreviated; /* the one whose abbreviated key is kept with each line of text, or NULL */
    const Watcher *watcher; /* may be NULL */
    Ledger *ledger;         /* may be NULL */
} Parser;

typedef struct {
    Span line;       /* in the text that was parsed */
    size_t position; /* how many numbers came before it */
} Exception;

/* All zeros is ready for use, and the buffers are used again. */
typedef struct {
    Buffer numbers;     /* wide */
    Span text;          /* the other lines: what was parsed, or `copy` */
    size_t count;       /* of those */
    size_t well_formed; /* of those, how many need no check, as a key was found in them */
    Buffer abbreviations, exceptions, copy;
    size_t size;   /* of all that was parsed */
    bool doubtful; /* some normalized key was, for a key that the watcher cares for */
} Parsed;

/* The key that is worth an abbreviated key, or NULL. */
const Key *key_to_abbreviate(const Ordering *);

void parse_text(const Parser *, Span text, Parsed *);

/* Sets the block's totals too, and shows it to the watcher. */
void parse_block(const Parser *, Block *, Parsed *);

/* Does only that. */
void skim_block(const Parser *, Block *);

/* Gives the block its place, books it as read and tells the watcher. Call it in input order. */
void parser_pass(const Parser *, Block *, Place *next);

/* Whether more than a few exceptions are such only for the narrow storage. */
bool needs_wide_storage(const Parser *, const Parsed *);

/* The first line of what was parsed that is less than the one before, or no more if `strictly`. */
typedef enum { ASCENDING, STRICTLY_ASCENDING } Ascent;
Span find_disorder(const Parser *, Span text, const Parsed *, Ascent);

void parsed_free(Parsed *);

INLINE Numbers parsed_numbers(const Parsed *parsed)
{
    return numbers_in(buffer_span(&parsed->numbers), WIDE);
}

/* NULL if there are none. */
INLINE const AbbreviatedKey *parsed_abbreviations(const Parsed *parsed)
{
    return parsed->abbreviations.size ? (const void *)parsed->abbreviations.at : NULL;
}

/* The abbreviated key may be NULL. */
INLINE void load_head(const Parser *parser, Head *head, Span line,
                      const AbbreviatedKey *abbreviation)
{
    head_load(head, line);
    if (abbreviation)
        head_give_abbreviation(head, (size_t)(parser->abbreviated - parser->ordering->keys),
                               *abbreviation);
}

INLINE Parser parser_of_text(const Parser *parser)
{
    Parser of_text = *parser;
    of_text.format = NULL;
    return of_text;
}

INLINE bool ascends(int order, Ascent ascent)
{
    return ascent == ASCENDING ? order <= 0 : order < 0;
}
