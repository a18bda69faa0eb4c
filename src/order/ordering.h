/* From keys as the user states them to keys that can sort. */
#pragma once

#include "order/key.h"

/* The letters that modify a key, but for b, which belongs to a position. */
#define MODIFIER_LETTERS "dfgiMhnNRrV"

typedef struct {
    Position start, end;
    const char *column; /* a name from the header, which stands in for the fields */
    unsigned modifiers;
} KeySpec;

#define WHOLE_LINE_SPEC ((KeySpec){.end.field = LINE_END})

/* The letter's bit among the modifiers, or 0. */
unsigned modifier_bit(char letter);
bool has_modifier(const KeySpec *, const char *any_of_these_letters);

/* A key without modifiers takes the global ones. */
KeySpec key_inherit(KeySpec, const KeySpec *global);

/* Spells out the global modifiers, b among them, that none of the keys has or takes. */
enum { MODIFIERS_LIMIT = sizeof "b" MODIFIER_LETTERS };
void unused_modifiers(const KeySpec *specs, size_t count, const KeySpec *global,
                      char letters[MODIFIERS_LIMIT]);

/* Returns false if the modifiers contradict each other, and names two of them. */
bool modifiers_agree(const KeySpec *, char culprits[2]);

/* What becomes of lines that tie on all keys. */
typedef enum {
    TIES_BY_WHOLE_LINE, /* the last resort: in the locale's order and the global direction */
    TIES_IN_INPUT_ORDER,
    FIRST_OF_TIES,
} Ties;

Ordering ordering_build(const Syntax *, const KeySpec *specs, size_t count, const KeySpec *global,
                        Ties);
