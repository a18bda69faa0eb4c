/*
 * Aligned columns: a cell stands below its name. It may be empty or hold blanks, it may be flush
 * left or flush right, and one that is too wide pushes the following ones aside:
 *
 *     Module        Size  Used by
 *     loop         40960
 *     nf_conntrack_netlink 57344  xt_nat
 *
 * Where bars separate the names, as in mysql, psql and Markdown, they alone separate the cells.
 * table/headings.c learns all this from the header and the first rows.
 */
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

/* The byte at a screen column, or the end of the line. The columns asked for must not decrease. */
static const char *seek_column(AlignedWalk *walk, size_t column)
{
    Span *rest = &walk->unseen;
    while (rest->size && walk->column < column) {
        if ((load_little(rest->at) & EVERY_BYTE(0x80)) || matches16(rest->at, '\t')) {
            walk->column = take_character(rest, walk->column);
        } else {
            size_t plain = min_size(min_size(8, rest->size), column - walk->column);
            *rest = span_after(*rest, plain);
            walk->column += plain;
        }
    }
    return rest->at;
}

static Span text_below(AlignedWalk *walk, const Heading *heading)
{
    const char *start = seek_column(walk, heading->start);
    return span_between(start, seek_column(walk, heading->end));
}

static const char *word_start(const char *at, const char *limit)
{
    while (at > limit && !is_space(at[-1]))
        at--;
    return at;
}

static const char *word_end(const char *at, const char *limit)
{
    while (at < limit && !is_space(*at))
        at++;
    return at;
}

/* A cell that is too wide ends with its word, or at two blanks if its column has several words. */
static const char *overflow_end(const Heading *heading, const char *at, const char *end)
{
    const char *gap = heading->has_blanks ? memmem(at, (size_t)(end - at), "  ", 2) : NULL;
    return gap ? gap : word_end(at, end);
}

/*
 * Where a flush-right cell starts: after the last two blanks beyond `limit`. NULL if no word ends
 * where the name does, or there are no such blanks.
 */
static const char *flush_right_start(Span below_name, const char *limit, const char *line_end)
{
    const char *at = span_end(below_name);
    if (at == below_name.at || is_space(at[-1]) || (at < line_end && !is_space(*at)))
        return NULL;
    while (at - limit >= 2 && !(is_space(at[-1]) && is_space(at[-2])))
        at--;
    return at - limit >= 2 ? at : NULL;
}

/* A cell ends where the next name starts, unless text lies across that place. */
static const char *cell_end(AlignedWalk *walk, const Heading *heading)
{
    const Heading *next = heading + 1;
    const Span below = walk->below_name, below_next = walk->below_name = text_below(walk, next);
    const char *end = span_end(walk->rest), *least = walk->rest.at, *edge = below_next.at;
    if (walk->pushed) { /* then the cell has the next word, wherever that is */
        while (least < end && is_space(*least))
            least++;
        if ((least = overflow_end(heading, least, end)) >= edge)
            return least;
        walk->pushed = false;
    }

    const char *limit = least > span_end(below) ? least : span_end(below);
    const char *start = next->flush_left ? NULL : flush_right_start(below_next, limit, end);
    if (start)
        return start;
    start = word_start(edge, least);
    const char *stop = word_end(edge, end);
    bool belongs_to_next = !next->flush_left && start > below.at &&
                           (start >= span_end(below) || stop == span_end(below_next));
    if (start == edge || edge == end || belongs_to_next)
        return stop == edge ? edge : start;
    walk->pushed = true;
    return overflow_end(heading, edge, end);
}

AlignedWalk aligned_walk(const Syntax *syntax, Span line)
{
    AlignedWalk walk = {.syntax = syntax, .rest = line, .unseen = line};
    if (syntax->border.size && span_starts_with(trimmed(line), syntax->border))
        walk.rest = span_between(trimmed(line).at + syntax->border.size, span_end(line));
    if (!syntax->bar.size && syntax->heading_count)
        walk.below_name = text_below(&walk, syntax->headings);
    return walk;
}

Span take_aligned_cell(AlignedWalk *walk)
{
    const Syntax *syntax = walk->syntax;
    const Span rest = walk->rest, bar = syntax->bar;
    const char *end = NULL;
    if (bar.size)
        end = memmem(rest.at, rest.size, bar.at, bar.size);
    else if (walk->index + 1 < syntax->heading_count)
        end = cell_end(walk, &syntax->headings[walk->index]);
    assert(!end || (end >= rest.at && end <= span_end(rest)));
    walk->rest = span_between(end ? end + bar.size : span_end(rest), span_end(rest));
    walk->index++;
    return end ? span_between(rest.at, end) : rest;
}

Span aligned_cells(const Syntax *syntax, Span line, size_t first, size_t last)
{
    AlignedWalk walk = aligned_walk(syntax, line);
    while (walk.index < min_size(first, syntax->heading_count))
        take_aligned_cell(&walk);
    const char *start = walk.rest.at, *end = start;
    while (walk.index <= last && walk.index < syntax->heading_count)
        end = span_end(take_aligned_cell(&walk));
    return trimmed(span_between(start, end));
}

static Span locate_cells(const Key *key, Span line)
{
    if (key->empty_rows_last && UNLIKELY(is_empty_row(key->syntax, line)))
        return absent_key;
    return aligned_cells(key->syntax, line, key->start.field, key->end.field);
}

static Locator *locator_for(const Key *key)
{
    return has_fixed_fields(key) ? locate_cells : NULL;
}

/* `next_field` goes by words, as only a whole line shows where its cells are. */
const RecordFormat format_aligned = {
    .option = "--aligned",
    .locator_for = locator_for,
    .next_field = next_plain_field,
    .has_cells = true,
    .empty_rows_last = true,
};
