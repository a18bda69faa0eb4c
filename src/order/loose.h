/* Reads numbers as people write them, such as ($1,200.50), for -N and for the order size. */
#pragma once

#include "order/decimal.h"

typedef struct {
    ParseStatus kind;
    Decimal number;
    int inequality;   /* -1 for <5, which is just below 5; 1 for >5; else 0 */
    bool infinite;    /* the number then gives only the sign */
    bool money;       /* a currency stands before it */
    bool parenthesis; /* an opening parenthesis stands before it */
} LooseNumber;

LooseNumber loose_read(const Key *, Span text);

/* Cuts the text at a separator that could be read as part of a number, as the comma of -t, can. */
Span loose_field(const Syntax *, Span text);

/* Takes a sign such as $, or a code such as USD. */
bool take_currency(Span *text);

/* Takes spaces, currencies and percent signs, which change no value. */
void take_ornaments(Span *text);
