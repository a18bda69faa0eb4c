/* What the two halves of --json share: json.c finds values, and json_order.c compares them. */
#pragma once

#include "record/record.h"

/* It reads a well-formed value as it stands in the line, and never gets null. */
extern const Order order_json;

/* The text of a well-formed value. A string loses its quotes and escapes. */
Span json_unquote(Span value, Scratch *);

/* Appends the paths at which the line has values, with commas between them. */
void json_list_paths(Span line, Buffer *list);
