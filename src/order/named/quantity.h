/*
 * What sizes and durations share. Their value is a double, computed so that two spellings of one
 * value, such as 1.5h and 90m, give the very same double.
 */
#pragma once

#include "order/named/value.h"

typedef struct {
    ParseResult parsed;
    double value;
    Suffix suffix;
} Quantity;

/* The share of its value by which "<5" lies below 5: a few steps of a double. */
#define NUDGE 0x1p-50

/* The number times a power of ten, rounded only once if it has up to 15 digits. */
double quantity_scale(const Decimal *, int power);

/* For a known unit that follows a blank: whether it is one here, and not the next field. */
bool is_unit_apart(const Key *, Span word, Span rest);

/* The suffix of a number whose unit was read. `rest` follows the unit. */
Suffix known_unit(Span word, Span rest);

/* Ends a quantity whose number, which `rest` follows, has no known unit. */
Quantity bare_quantity(const Key *, double value, Span text, Span rest);

Suffix quantity_suffix(Quantity);
int quantity_compare(const Key *, Quantity a, Quantity b);
NormalizedKey quantity_normalize(const Key *, Quantity, char *room);
