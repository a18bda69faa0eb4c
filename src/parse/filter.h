/*
 * Copying those lines of a text that are wanted. --from, --before and --top all do this, and differ
 * only in how they choose. They choose among a stride of lines at a time, so that they can overlap
 * the lookups of many lines.
 */
#pragma once

#include "io/framing.h"

/* Moves the wanted lines to the front, in their order, and returns how many there are. */
typedef size_t ChooseLines(void *context, Span *lines, size_t count);

/* Returns the chosen lines, which replace what `kept` held. The text must lie elsewhere. */
INLINE Span filter_lines(const Framing *framing, Span text, ChooseLines *choose, void *context,
                         Buffer *kept)
{
    kept->size = 0;
    for (Span lines[STRIDE_ROOM]; text.size;) {
        size_t count = choose(context, lines, take_lines(framing, &text, lines));
        for (size_t i = 0; i < count; i++)
            buffer_append(kept, with_delimiter(lines[i]));
    }
    return buffer_span(kept);
}
