/* Numbers as people write them, for -N and for sizes. */
#pragma once

#include "order/decimal.h"

typedef struct {
    ParseStatus kind;
    Decimal number;
    int lean;         /* <5 is just below 5, and >5 just above */
    bool infinite;    /* with the sign of the number */
    bool money;       /* a currency stands before it */
    bool parenthesis; /* so does an opening one */
} LooseNumber;

LooseNumber loose_read(const Key *, Span text);

/* A number never runs on into the next field. CSV fields arrive with NULs between them. */
Span loose_field(const Syntax *, Span text);

/* The size of the currency sign or code that starts the text, or 0. */
size_t currency_size(Span text);

/* Takes spaces, currencies and percent signs, which change no value. */
void take_ornaments(Span *text);
