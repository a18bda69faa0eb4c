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

Quantity read_size(const Key *, Span text);
Quantity read_duration(const Key *, Span text);

/* "<5" is less than 5 by this share of it, which is a few steps of a double. */
#define SLIGHTLY 0x1p-50

/* The number times a power of ten, rounded only once if it has up to 15 digits. */
double scaled_by_ten(const Decimal *, int power);

/* Whether a word that follows the number after a blank is the next field, even if it is a unit. */
bool is_next_field(const Key *, Span word, Span rest);

/* The suffix of a number whose unit was read. `rest` follows the unit. */
Suffix known_unit(Span word, Span rest);

/* Ends a quantity whose number, which `rest` follows, has no known unit. */
Quantity bare_quantity(const Key *, double value, Span text, Span rest);
