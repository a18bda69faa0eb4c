/* Puts pieces of a message together, and spells keys as the options that a user would type. */
#pragma once

#include "base/message.h"
#include "order/ordering.h"

/* It is passed by value, like Quoted, so nothing is to be freed. What does not fit is cut off. */
typedef struct {
    char text[4 * KIB];
} Phrase;

Phrase phrase(const char *format, ...) PRINTF_LIKE(1);

/* Such as --key=price:nr or --key=2,2:size, in quotes if a shell needs them. */
Phrase type_key(const KeySpec *);

/* The same for several, with blanks between them. */
Phrase type_keys(const KeySpec *, size_t count);

/* The key with that order in place of its own. */
KeySpec with_order(KeySpec, const Order *);

/* The key as plain text, with a letter of its own if it would otherwise take the global ones. */
KeySpec as_text(KeySpec, const KeySpec *global);
