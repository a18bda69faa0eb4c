#include "advice/sample.h"

static void keep(Sample *sample, Span line, Place place)
{
    char *copy = memcpy(arena_reserve(&sample->copies, line.size + 1), line.at, line.size + 1);
    sample->copies.at += line.size + 1;
    sample->lines = grow(sample->lines, sample->count, sizeof(SampleLine));
    sample->lines[sample->count++] = (SampleLine){{copy, line.size}, place, sample->blocks};
}

void sample_block(Sample *sample, const Framing *framing, const Block *block, size_t wanted)
{
    enum { LONGEST = 2 * KIB, ALL_OF_THE_FIRST = 8, ALL_BLOCKS = 32, LATER = 4 };
    bool first = sample->blocks++ == 0;
    sample->complete = first;
    if (sample->blocks % (sample->blocks / ALL_BLOCKS + 1))
        return;

    Span rest = buffer_span(&block->text), lines[STRIDE_ROOM];
    Place place = block->place;
    size_t step = first ? block->totals.lines / wanted + 1 : STRIDE / LATER, next = 0, seen = 0;
    do {
        size_t count = take_lines(framing, &rest, lines);
        const char *counted = lines->at;
        for (; next < seen + count; next += first && next < ALL_OF_THE_FIRST ? 1 : step) {
            Span line = lines[next - seen];
            place.line += count_byte(span_between(counted, line.at), framing->delimiter);
            counted = line.at;
            if (line.size <= LONGEST)
                keep(sample, line, place);
        }
        place.line += count_byte(span_between(counted, rest.at), framing->delimiter);
        seen += count;
    } while (first && rest.size);
    sample->complete &= sample->count == seen;
}

void sample_add(Sample *sample, const Framing *framing, const Block *block, const char *line)
{
    Span before = span_between(block->text.at, line);
    Place place = {block->place.path, block->place.line + count_byte(before, framing->delimiter)};
    for (size_t i = sample->count; i-- && sample->lines[i].block == sample->blocks;)
        if (sample->lines[i].place.line == place.line)
            return;
    keep(sample, first_line(framing, span_after(buffer_span(&block->text), before.size)), place);
}

static bool comes_before(const SampleLine *a, const SampleLine *b)
{
    return a->block != b->block ? a->block < b->block : a->place.line < b->place.line;
}

/* Only those added one by one are out of place. */
void sample_sort(Sample *sample)
{
    for (size_t i = 1; i < sample->count; i++)
        for (SampleLine *at = &sample->lines[i]; at > sample->lines && comes_before(at, at - 1);
             at--)
            SWAP(at[0], at[-1]);
}

void sample_free(Sample *sample)
{
    free(sample->lines);
    arena_free(&sample->copies);
}
