#include "advice/witnesses.h"

static void keep(Witnesses *witnesses, Span line, Place place)
{
    char *copy = memcpy(arena_reserve(&witnesses->lines, line.size + 1), line.at, line.size + 1);
    witnesses->lines.at += line.size + 1;
    witnesses->all = grow(witnesses->all, witnesses->count, sizeof(Witness));
    witnesses->all[witnesses->count++] = (Witness){{copy, line.size}, place, witnesses->blocks};
}

void witnesses_sample(Witnesses *witnesses, const Framing *framing, const Block *block,
                      size_t wanted)
{
    enum { LONGEST = 2 * KIB, ALL_OF_THE_FIRST = 8, ALL_BLOCKS = 32, LATER = 4 };
    bool first = witnesses->blocks++ == 0;
    witnesses->complete = first;
    if (witnesses->blocks % (witnesses->blocks / ALL_BLOCKS + 1))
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
                keep(witnesses, line, place);
        }
        place.line += count_byte(span_between(counted, rest.at), framing->delimiter);
        seen += count;
    } while (first && rest.size);
    witnesses->complete &= witnesses->count == seen;
}

void witnesses_add(Witnesses *witnesses, const Framing *framing, const Block *block,
                   const char *line)
{
    Span before = span_between(block->text.at, line);
    Place place = {block->place.path, block->place.line + count_byte(before, framing->delimiter)};
    for (size_t i = witnesses->count; i-- && witnesses->all[i].block == witnesses->blocks;)
        if (witnesses->all[i].place.line == place.line)
            return;
    keep(witnesses, first_line(framing, span_after(buffer_span(&block->text), before.size)), place);
}

static bool comes_before(const Witness *a, const Witness *b)
{
    return a->block != b->block ? a->block < b->block : a->place.line < b->place.line;
}

/* Only those added one by one are out of place. */
void witnesses_sort(Witnesses *witnesses)
{
    for (size_t i = 1; i < witnesses->count; i++)
        for (Witness *at = &witnesses->all[i]; at > witnesses->all && comes_before(at, at - 1);
             at--)
            SWAP(at[0], at[-1]);
}

void witnesses_free(Witnesses *witnesses)
{
    free(witnesses->all);
    arena_free(&witnesses->lines);
}
