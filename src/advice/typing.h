/* Spells keys as the options that a user would type. */
#pragma once

#include "order/ordering.h"

/* --key=price:nr or --key=2,2:size, in quotes if a shell needs them. To be freed. */
char *type_key(const KeySpec *);

/* The same for several, with blanks between them. */
char *type_keys(const KeySpec *, size_t count);

/* The key with that order in place of its own. */
KeySpec with_order(KeySpec, const Order *);

/* The key as plain text, with a letter of its own if it would otherwise take the global ones. */
KeySpec as_text(KeySpec, const KeySpec *global);
