#include "table/cut.h"

#include "io/input.h"

static Span cut_line(Cut *cut, const Framing *framing)
{
    for (size_t wanted = 0;; wanted = 2 * cut->source->pending.size + KIB) {
        Span rest = span_after(source_peek(cut->source, wanted), cut->size);
        Record record = first_record(framing, rest);
        if (!record.end && !cut->source->ended)
            continue;
        if (rest.size == 0 || record.unclosed) /* the reader will report an open quote */
            return (Span){0};
        Span line = record.end ? span_between(rest.at, record.end) : rest;
        cut->names = cut->size;
        cut->names_size = line.size - (line.size && span_end(line)[-1] == '\r');
        cut->size += line.size + (record.end != NULL);
        cut->records++;
        return cut_last(cut);
    }
}

Span cut_record(Cut *cut)
{
    return cut_line(cut, cut->header->framing);
}

Span cut_plain_line(Cut *cut)
{
    return cut_line(cut, &(Framing){.delimiter = cut->header->framing->delimiter});
}

Span cut_last(const Cut *cut)
{
    return (Span){cut->source->pending.at + cut->names, cut->names_size};
}

uint64_t cut_line_number(const Cut *cut)
{
    return count_byte((Span){cut->source->pending.at, cut->names},
                      cut->header->framing->delimiter) +
           1;
}

Span cut_sample(const Cut *cut)
{
    Span sample = span_after(source_peek(cut->source, cut->size + PREVIEW_SIZE), cut->size);
    sample.size = min_size(sample.size, PREVIEW_SIZE);
    return sample;
}
