/* Finding the cells of a table whose columns stand below their names. */
#include "base/utf8.h"
#include "record/record.h"

#include <wchar.h>

size_t take_character(Span *text, size_t column)
{
    enum { TAB_STOP = 8 };
    const Utf8Character next = utf8_first(*text);
    *text = span_after(*text, max_size(next.size, 1));
    if (next.code_point == '\t')
        return column + TAB_STOP - column % TAB_STOP;

    /* An invalid byte takes one column, and so does a character that the locale does not know. */
    int width = next.size > 1 ? wcwidth((wchar_t)next.code_point) : 1;
    return column + (width < 0 ? 1 : (size_t)width);
}

static bool is_space(char c)
{
    return (uint8_t)c <= ' ';
}

/* The byte at a screen column, or the end of the line. */
static size_t offset_of(Span line, size_t column)
{
    size_t plain = 0, limit = min_size(column, line.size);
    while (plain < limit && !(load_little(line.at + plain) & EVERY_BYTE(0x80)) &&
           !matches16(line.at + plain, '\t'))
        plain += 8;
    plain = min_size(plain, limit);
    Span rest = span_after(line, plain);
    while (rest.size && plain < column)
        plain = take_character(&rest, plain);
    return line.size - rest.size;
}

static size_t word_end(Span line, size_t at)
{
    while (at < line.size && !is_space(line.at[at]))
        at++;
    return at;
}

typedef struct {
    size_t index, start;
    bool pushed; /* by a cell that is too wide; it then has the next word, wherever that is */
} Edge;

/*
 * A cell starts below its name. A word that lies across that place is of this column, and set
 * flush right, unless it starts below the name before and does not end with this one.
 */
static Edge next_edge(const Syntax *syntax, Span line, Edge edge)
{
    const size_t index = edge.index + 1;
    if (index >= syntax->heading_count)
        return (Edge){index, line.size};
    const Heading *heading = &syntax->headings[index];
    size_t place = offset_of(line, heading->start), start = place, least = edge.start;
    while (edge.pushed && least < line.size && is_space(line.at[least]))
        least++;
    if (edge.pushed && (least = word_end(line, least)) >= place)
        return (Edge){index, least, .pushed = true};

    size_t end = word_end(line, place);
    while (start > least && !is_space(line.at[start - 1]))
        start--;
    if (start == place || start >= offset_of(line, heading[-1].end) ||
        end == offset_of(line, heading->end))
        return (Edge){index, end == place ? place : start};
    return (Edge){index, end, .pushed = true};
}

Span aligned_cells(const Syntax *syntax, Span line, size_t first, size_t last)
{
    Edge edge = {0};
    while (edge.index < min_size(first, syntax->heading_count))
        edge = next_edge(syntax, line, edge);
    size_t start = edge.start;
    while (edge.index <= last && edge.index < syntax->heading_count)
        edge = next_edge(syntax, line, edge);
    return trimmed((Span){line.at + start, max_size(start, edge.start) - start});
}

static Span locate_cells(const Key *key, Span line)
{
    return aligned_cells(key->syntax, line, key->start.field, key->end.field);
}

static Locator *locator_for(const Key *key)
{
    return has_fixed_fields(key) ? locate_cells : NULL;
}

/* Only a whole line shows where its cells are, so a walk along it goes by words. */
const RecordFormat format_aligned = {
    .option = "--aligned",
    .locator_for = locator_for,
    .next_field = next_plain_field,
    .has_cells = true,
};
