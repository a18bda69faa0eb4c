/* From keys as the user wrote them (KeySpec) to keys that are ready to compare lines (Key). */
#pragma once

#include "order/key.h"

/* The letters that modify a key, except b, which belongs to a position. */
#define MODIFIER_LETTERS "dfgiMhnNRrV"

typedef struct KeySpec {
    Position start, end;
    /* At most one of these three is set. It takes the place of the positions. */
    const char *column; /* a name from the header */
    const char *path;   /* into a JSON value */
    Regex *regex;

    const char *text; /* all that the user wrote, or NULL */
    unsigned modifiers;
    bool of_per; /* it was given by --per, and not by --key */
    /* An order given as :WORD or --sort=WORD. If it has a letter, that is among the modifiers. */
    const Order *by_word;
    struct KeySpec *fallback; /* what it means if the header has no such column */
} KeySpec;

#define WHOLE_LINE_SPEC ((KeySpec){.end.field = LINE_END})

/* The regex, path or column name of the key, as the user wrote it, or NULL. */
INLINE const char *key_name(const KeySpec *spec)
{
    return spec->regex ? regex_text(spec->regex) : spec->path ? spec->path : spec->column;
}

/* The letter's bit among the modifiers, or 0. */
unsigned modifier_bit(char letter);
bool has_modifier(const KeySpec *, const char *any_of_these_letters);

/* A key without modifiers takes the global ones, and a key with a word takes -r. */
KeySpec key_inherit(KeySpec, const KeySpec *global);
bool is_plain_spec(const KeySpec *);

/* The order that its word or modifiers name, or NULL for text. */
const Order *order_of_spec(const KeySpec *);

/* Spells out the global modifiers, b among them, that none of the keys has or takes. */
enum { MODIFIERS_LIMIT = sizeof "b" MODIFIER_LETTERS };
void unused_modifiers(const KeySpec *specs, size_t count, const KeySpec *global,
                      char letters[MODIFIERS_LIMIT]);

/* An option as it is typed: -n, or --sort=date. */
typedef struct {
    char text[32];
} OptionName;

OptionName option_of_order(const Order *);

/* Whether the modifiers can be used together. check_modifiers dies if not, naming two of them. */
bool modifiers_agree(const KeySpec *);
void check_modifiers(const KeySpec *);

/* What becomes of lines that tie on all keys. */
typedef enum {
    TIES_BY_WHOLE_LINE, /* the last resort: in the locale's order and the global direction */
    TIES_IN_INPUT_ORDER,
    FIRST_OF_TIES,
} Ties;

Key key_build(const KeySpec *, const Syntax *);
Ordering ordering_build(const Syntax *, const KeySpec *specs, size_t count, const KeySpec *global,
                        Ties);

/*
 * A locale may collate different lines as equal. If the last resort is such a comparison, this adds
 * the order of the bytes after it, so that only identical lines tie. Returns that key, or NULL.
 */
const Key *ordering_add_byte_order(Ordering *);
