/* Numbers as people write them, for -N and for telling what -n has misread. */
#pragma once

#include "order/decimal.h"

typedef struct {
    enum {
        LOOSE_NUMBER,
        LOOSE_NONE,
        LOOSE_UNFIT, /* it has digits, but not in the convention in force */
    } kind;
    Decimal number;
} LooseNumber;

LooseNumber loose_read(const Key *, Span text);

/* A number never runs on into the next field. CSV fields arrive with NULs between them. */
Span loose_field(const Syntax *, Span text);

/* Each returns the size of what it names, if that starts the text, or else 0. */
size_t currency_size(Span text);
size_t minus_size(Span text);
size_t quote_size(Span text);
size_t group_mark_size(Span text); /* an apostrophe or a space that does not break */
