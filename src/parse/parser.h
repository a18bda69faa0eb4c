/*
 * Parsing takes the lines of a block into the form in which they are compared.
 *
 * If the file has a number format (see learn.h), each line that fits it becomes one integer, and
 * its text is forgotten. Any other line stays text, and is an "exception" among the numbers. If one
 * key is expensive to read, such as a number in a table, each line of text also gets an abbreviated
 * key.
 *
 *     block          12 \n NA \n 7 \n
 *     numbers        12, 7
 *     exceptions     "NA", after 1 number
 *
 * Call parse_block on any thread, and then parser_pass in the order of the input. scan.h does both
 * for a whole input. This is the only pass that sees every line while its place in the input is
 * known, so the watcher is called from here too.
 */
#pragma once

#include "order/head.h"
#include "parse/watcher.h"

typedef struct {
    Framing framing;
    const Ordering *ordering;
    const Format *format;   /* NULL if all lines stay text */
    Storage storage;        /* a number that this cannot hold is an exception */
    const Key *abbreviated; /* may be NULL */
    const Watcher *watcher; /* may be NULL */
    Ledger *ledger;         /* may be NULL */
} Parser;

typedef struct {
    Span line;       /* in the text that was parsed */
    size_t position; /* how many numbers came before it */
} Exception;

/* The result for one block. All zeros is ready for use, and each parse reuses the buffers. */
typedef struct {
    Buffer numbers;     /* 64 bits each, whatever the storage */
    Span text;          /* the lines that are no numbers: in the block itself, or in `copy` */
    size_t count;       /* of the lines in `text` */
    size_t well_formed; /* how many of them the record format need not check */
    Buffer abbreviations, exceptions, copy;
    size_t size;   /* of all that was parsed */
    bool doubtful; /* some key that the watcher cares for looks misread */
} Parsed;

/* The key that is worth abbreviating, or NULL. */
const Key *key_to_abbreviate(const Ordering *);

/*
 * The parser for one or more lines that should be in order already. It stores numbers in 64 bits,
 * so that those of all streams can be merged. Exceptions such as NA stand together in such a text,
 * so one that starts and ends with an exception is not searched for numbers.
 */
Parser parser_for_sorted(const Parser *, Span text);

void parse_text(const Parser *, Span text, Parsed *);

/* Parses the block's text, sets its totals, and shows it to the watcher. */
void parse_block(const Parser *, Block *, Parsed *);

/* The same without the parsing, for those who only need the text. */
void skim_block(const Parser *, Block *);

/* Gives the block its place, books it as read and tells the watcher. Call it in input order. */
void parser_pass(const Parser *, Block *, Place *next);

/* Whether more than a few exceptions would be numbers if they were stored in 64 bits. */
bool needs_wide_storage(const Parser *, const Parsed *);

/*
 * Finds the first line that is less than the one before, or under STRICTLY_ASCENDING equal to it.
 * Its `at` is NULL if there is none.
 */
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
