/*
 * -m with --from or --before finds the range in each file by bisection.
 *
 * One line that is out of order, such as that of a stack trace in a log, can send a bisection the
 * wrong way. So each line that it looks at must lie between the nearest ones seen before, starting
 * with the first and last of the file. A misled search also ends at the edge of what misled it, so
 * the lines around its result must be in order too. If either fails, the file is read through.
 */
#include "merge/range.h"

enum { SURROUNDINGS = SHRINKABLE(2 * KIB, 64) }; /* bytes on either side */

typedef struct {
    const Range *range;
    const Input *input;
    Offsets file;
    Buffer low, high; /* the nearest lines seen on either side, with their delimiters */
    Buffer probe;     /* what was read last */
    bool in_order;    /* no disorder has been seen */
} Bisection;

/* Notes a disorder. A line whose `at` is NULL is missing, and so in order with any other. */
static void expect_in_order(Bisection *search, Span earlier, Span later)
{
    search->in_order &= !earlier.at || !later.at ||
                        ordering_compare(search->range->ordering, 0, earlier, later) <= 0;
}

/* Checks the order of the lines around an offset. Returns them, valid until the next probe. */
static Span check_surroundings(Bisection *search, off_t offset)
{
    Offsets around = {offset - SURROUNDINGS, offset + SURROUNDINGS};
    const Span lines = input_lines_within(search->input, around, &search->probe);
    for (Span rest = lines, before = {0}, line; rest.size; before = line)
        expect_in_order(search, before, line = take_line(search->range->framing, &rest));
    return lines;
}

static void start_at_ends(Bisection *search)
{
    const Framing *framing = search->range->framing;
    Span first = input_rest_of_line(search->input, search->file.start, &search->probe);
    buffer_assign(&search->low, with_delimiter(first));
    Span end = check_surroundings(search, search->file.end);
    buffer_assign(&search->high, end.size ? with_delimiter(last_line(framing, end)) : end);
}

/* Returns the offset of the first line that does not precede the bound, or else of their end. */
static off_t bisect(Bisection *search, Offsets lines, Bound *bound)
{
    start_at_ends(search);
    /* A probe in a long last line finds no start of a line. It lowers the limit instead. */
    for (off_t limit = lines.end; lines.start < limit && search->in_order;) {
        off_t middle = lines.start + (limit - lines.start) / 2, start = middle;
        if (middle > lines.start)
            start += (off_t)input_rest_of_line(search->input, middle - 1, &search->probe).size;
        if (start >= limit) {
            limit = middle;
            continue;
        }
        Span line = input_rest_of_line(search->input, start, &search->probe);
        expect_in_order(search, kept_line(&search->low), line);
        expect_in_order(search, line, kept_line(&search->high));
        bool precedes = precedes_bound(search->range, line, bound);
        buffer_assign(precedes ? &search->low : &search->high, with_delimiter(line));
        if (precedes)
            lines.start = start + (off_t)line.size + 1;
        else
            lines.end = limit = start;
    }
    check_surroundings(search, lines.end);
    return lines.end;
}

bool range_narrow(Range *range, Input *input)
{
    Bisection search = {.range = range, .input = input, .in_order = true};
    if (!input_offsets(input, &search.file))
        return false;
    Offsets lines = search.file;
    if (range->from.line.at)
        lines.start = bisect(&search, lines, &range->from);
    if (range->before.line.at)
        lines.end = bisect(&search, lines, &range->before);

    if (search.in_order)
        input_narrow(input, lines);
    else
        range->met_disorder = true;
    buffer_free(&search.low);
    buffer_free(&search.high);
    buffer_free(&search.probe);
    return search.in_order;
}
