/* Options in the form to type. */
#pragma once

#include "order/ordering.h"

/* --key=price:nr or --key=2,2:size, in quotes if a shell needs them. To be freed. */
char *type_key(const KeySpec *);

/* The key with that order in place of its own. */
KeySpec with_order(KeySpec, const Order *);
