/* Sizes and durations are doubles, made so that two spellings of one value give the same. */
#pragma once

#include "order/named/value.h"

typedef struct {
    ParseResult parsed;
    double value;
} Quantity;

/* The number times a power of ten, rounded once if it has up to 15 digits. */
double quantity_scale(const Decimal *, int power);

int quantity_compare(const Key *, Quantity a, Quantity b);
NormalizedKey quantity_normalize(const Key *, Quantity, char *room);
