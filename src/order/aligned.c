/* Finding the cells of a table whose columns stand below their names. */
#include "order/key.h"

#include <wchar.h>

size_t take_character(Span *text, size_t column)
{
    enum { TAB_STOP = 8 };
    uint8_t first = (uint8_t)*text->at;
    *text = span_after(*text, 1);
    if (first < 0xc0)
        return first == '\t' ? column + TAB_STOP - column % TAB_STOP : column + 1;

    /* It is UTF-8 in any locale. One that does not know the character gives it one column. */
    wchar_t wide = first & (first < 0xe0 ? 0x1f : first < 0xf0 ? 0x0f : 0x07);
    for (int i = 0; i < 3 && text->size && (*text->at & 0xc0) == 0x80; i++) {
        wide = wide << 6 | (*text->at & 0x3f);
        *text = span_after(*text, 1);
    }
    int width = wcwidth(wide);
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

/*
 * A cell starts below its name. A word that lies across that place is of this column, and set
 * flush right, unless it starts below the name before and does not end with this one.
 */
static size_t cell_start(const Syntax *syntax, Span line, size_t index)
{
    if (index == 0 || index >= syntax->heading_count)
        return index ? line.size : 0;
    const Heading *heading = &syntax->headings[index];
    size_t start = offset_of(line, heading->start), end = start;
    if (start == line.size || start == 0 || is_space(line.at[start]) ||
        is_space(line.at[start - 1]))
        return start;
    while (start > 0 && !is_space(line.at[start - 1]))
        start--;
    while (end < line.size && !is_space(line.at[end]))
        end++;
    bool ours = start >= offset_of(line, heading[-1].end) || end == offset_of(line, heading->end);
    return ours ? start : end;
}

Span aligned_cells(const Syntax *syntax, Span line, size_t first, size_t last)
{
    size_t start = cell_start(syntax, line, first);
    size_t end = max_size(start, last == LINE_END ? line.size : cell_start(syntax, line, last + 1));
    while (start < end && is_space(line.at[start]))
        start++;
    while (end > start && is_space(line.at[end - 1]))
        end--;
    return (Span){line.at + start, end - start};
}
