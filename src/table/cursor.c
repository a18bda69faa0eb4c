#include "table/cursor.h"

static Span next_line(Cursor *cursor, const Framing *framing)
{
    Source *source = cursor->source;
    for (size_t wanted = 0;; wanted = 2 * source->pending.size + KIB) {
        const Span rest = span_after(source_peek(source, wanted), cursor->size);
        const Record record = first_record(framing, rest);
        if (!record.end && !source->ended)
            continue;
        if (rest.size == 0 || record.unclosed) /* the reader will report an open quote */
            return (Span){0};
        const Span line = record.end ? span_between(rest.at, record.end) : rest;
        cursor->line.offset = cursor->size;
        cursor->line.size = without_carriage_return(line).size;
        cursor->size += line.size + (record.end != NULL);
        cursor->records++;
        return current_line(cursor);
    }
}

Span next_record(Cursor *cursor)
{
    return next_line(cursor, cursor->header->framing);
}

Span next_plain_line(Cursor *cursor)
{
    return next_line(cursor, &(Framing){.delimiter = cursor->header->framing->delimiter});
}

Span rows_ahead(const Cursor *cursor)
{
    Span rows = span_after(source_peek(cursor->source, cursor->size + PREVIEW_SIZE), cursor->size);
    return (Span){rows.at, min_size(rows.size, PREVIEW_SIZE)};
}

Span current_line(const Cursor *cursor)
{
    return (Span){cursor->source->pending.at + cursor->line.offset, cursor->line.size};
}

Place current_place(const Cursor *cursor)
{
    const Span above = {cursor->source->pending.at, cursor->line.offset};
    return (Place){cursor->source->path, 1 + count_byte(above, cursor->header->framing->delimiter)};
}
