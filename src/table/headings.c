/*
 * Two blanks in a header always part two names, but one blank may lie within a name. The rows
 * decide, by how many of them fill each screen column:
 *
 *     PID %CPU IMAGE ID
 *     117 12.5 4fa3c91b
 *       9  0.0 77e0d2aa
 *     11201222022222222     so the names are "PID", "%CPU" and "IMAGE ID"
 */
#include "table/columns.h"

enum { ROWS_SAMPLED = 200 };

typedef struct {
    Span lines[ROWS_SAMPLED];
    size_t count;
} Rows;

bool has_gutter(Span text)
{
    text = trimmed(text);
    return memmem(text.at, text.size, "  ", 2) || memchr(text.at, '\t', text.size);
}

/* The screen column after a text that starts in this one. */
static size_t column_after(Span text, size_t column)
{
    while (text.size)
        column = take_character(&text, column);
    return column;
}

static size_t count_text(Span line, Span text)
{
    size_t count = 0;
    for (const char *at; (at = memmem(line.at, line.size, text.at, text.size)); count++)
        line = span_between(at + text.size, span_end(line));
    return count;
}

/* A bar with a blank before it is preferred, as a cell may then hold one without. */
static bool find_bars(Syntax *syntax, Span names, const Rows *rows)
{
    static const char *const bars[] = {" |", "|", "\u2502"};
    for (size_t i = 0; i < COUNT_OF(bars); i++) {
        const Span bar = span_of(bars[i]), stroke = trimmed(bar);
        const Span inner = trimmed(names);
        const size_t count = count_text(names, bar);
        const bool bordered = span_starts_with(inner, stroke);
        if (count == 0 || (rows->count && count_text(rows->lines[0], bar) < count) ||
            (bordered && !span_equals(span_after(inner, inner.size - stroke.size), stroke)))
            continue;
        syntax->bar = bar;
        syntax->border = bordered ? stroke : (Span){0};
        syntax->heading_count =
            bordered ? count_text(span_after(inner, stroke.size), bar) : count + 1;
        return true;
    }
    return false;
}

/* Adds one for each screen column that the line fills. */
static void count_filled(Span line, size_t *filled, size_t width)
{
    for (size_t column = 0; line.size && column < width;) {
        bool visible = (uint8_t)*line.at > ' ';
        for (size_t next = take_character(&line, column); column < min_size(next, width); column++)
            filled[column] += visible;
    }
}

static size_t most_filled(const size_t *filled, Heading word)
{
    size_t most = 0;
    for (size_t column = word.start; column < word.end; column++)
        most = max_size(most, filled[column]);
    return most;
}

/* Whether the rows have labels left of the first name, as in free, R and pandas. */
static bool has_row_labels(const size_t *filled, Heading first, size_t rows)
{
    size_t gap = first.start;
    while (gap && 4 * filled[gap - 1] > rows)
        gap--;
    return most_filled(filled, first) && 2 * most_filled(filled, (Heading){0, gap}) > rows;
}

/* The word of the header that starts in this column. It is empty if a blank is there. */
static Heading word_in(const size_t *named, size_t column)
{
    Heading word = {column, column};
    while (named[word.end])
        word.end++;
    return word;
}

/*
 * Whether one blank parts a word from the name before it. Few rows may run across that blank, and
 * more must have a cell on either side. That may be below the next word, if it is flush right.
 */
static bool are_two_names(const size_t *filled, size_t rows, Heading name, Heading word,
                          Heading next)
{
    const size_t across = filled[name.end];
    return 4 * across <= rows && most_filled(filled, name) > across &&
           max_size(most_filled(filled, word), most_filled(filled, next)) > across;
}

static void split_names(Syntax *syntax, Span names, const Rows *rows)
{
    const size_t width = column_after(names, 0);
    size_t *named = allocate(2 * (width + 2), sizeof *named), *filled = named + width + 2,
           count = 0;
    count_filled(names, named, width);
    for (size_t i = 0; i < rows->count; i++)
        count_filled(rows->lines[i], filled, width);

    Heading *headings = allocate(width / 2 + 1, sizeof *headings);
    for (Heading word = word_in(named, 0); word.start < width;
         word = word_in(named, word.end + 1)) {
        if (word.end == word.start)
            continue;
        if (count == 0 && has_row_labels(filled, word, rows->count))
            count++; /* a heading without a name */
        Heading *last = &headings[count - (count > 0)];
        if (last->end && last->end + 1 == word.start &&
            !are_two_names(filled, rows->count, *last, word, word_in(named, word.end + 1)))
            last->end = word.end;
        else
            headings[count++] = word;
    }
    free(named);
    syntax->headings = headings;
    syntax->heading_count = count;
}

/* How many cells of a column there are of each kind. */
typedef struct {
    size_t all, flush_left, flush_right, with_blank, with_gutter;
} CellCounts;

static void count_cells(const Syntax *syntax, Span row, CellCounts *counts)
{
    const char *reached = row.at;
    size_t end = 0;
    for (AlignedWalk walk = aligned_walk(syntax, row); walk.index < syntax->heading_count;) {
        const Heading *heading = &syntax->headings[walk.index];
        CellCounts *column = &counts[walk.index];
        const Span cell = trimmed(take_aligned_cell(&walk));
        if (cell.size == 0)
            continue;
        const size_t start = column_after(span_between(reached, cell.at), end);
        end = column_after(cell, start);
        reached = span_end(cell);
        column->all++;
        column->flush_left += start == heading->start;
        column->flush_right += end == heading->end;
        column->with_blank += memchr(cell.at, ' ', cell.size) != NULL;
        column->with_gutter += has_gutter(cell);
    }
}

/* Notes how the cells of each column are set, and returns whether they are in line. */
static bool learn_alignment(Syntax *syntax, const Rows *rows)
{
    CellCounts *counts = allocate(syntax->heading_count, sizeof *counts);
    for (size_t i = 0; i < rows->count; i++)
        count_cells(syntax, rows->lines[i], counts);

    bool in_line = rows->count > 0;
    for (size_t i = 0; i < syntax->heading_count; i++) {
        const CellCounts cells = counts[i];
        syntax->headings[i].flush_left = cells.flush_left > cells.flush_right;
        syntax->headings[i].has_blanks = 4 * cells.with_blank > cells.all;
        in_line &= 2 * max_size(cells.flush_left, cells.flush_right) >= cells.all &&
                   2 * cells.with_gutter <= cells.all;
    }
    free(counts);
    return in_line;
}

bool find_headings(Syntax *syntax, Span names, Span text, char delimiter)
{
    assert(is_aligned(syntax) && !syntax->headings);
    Rows rows = {0};
    while (text.size && rows.count < ROWS_SAMPLED) {
        const Span row = rows.lines[rows.count] = take_until(&text, delimiter);
        rows.count += trimmed(row).size && !is_rule(row, ' ');
    }
    if (find_bars(syntax, names, &rows))
        return syntax->heading_count > 1;
    split_names(syntax, names, &rows);
    return learn_alignment(syntax, &rows) && syntax->heading_count > 1;
}
