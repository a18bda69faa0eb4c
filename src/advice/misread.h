/* Spotting numbers that an order reads differently from how their writer meant them. */
#pragma once

#include "order/key.h"

typedef enum {
    READ_WELL,
    MISREAD_EXPONENT,
    MISREAD_PLUS,
    MISREAD_GROUPS,
    MISREAD_DECIMAL_COMMA,
    MISREAD_DECIMAL_POINT,
    MISREAD_QUOTES,
    MISREAD_CURRENCY,
    MISREAD_SUFFIX,
    MISREAD_NEGATIVE,
    MISREAD_NO_NUMBER,
    MISREAD_ACROSS_FIELDS,
    MISREAD_OUT_OF_REACH, /* -N finds no number, though one follows */
    MISREAD_UNFIT,        /* by -N, which does not guess */
    MISREAD_KINDS
} Misread;

Misread misread(const Key *, Span line);

/* Whether two lines that tie on a numeric key differ right where its reading stopped. */
bool differ_past_number(const Key *, Span line_a, Span line_b);
