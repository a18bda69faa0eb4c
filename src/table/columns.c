#include "table/columns.h"

#include "base/utf8.h"

#include <locale.h>

static Span trim(Span text)
{
    static const Span blanks[] = {{" ", 1}, {"\t", 1}, {"\r", 1}, {"\u00a0", 2}};
    for (size_t before = 0; before != text.size;) {
        before = text.size;
        for (const Span *blank = blanks; blank < blanks + COUNT_OF(blanks); blank++) {
            if (span_starts_with(text, *blank))
                text = span_after(text, blank->size);
            if (text.size >= blank->size &&
                span_equals(span_after(text, text.size - blank->size), *blank))
                text.size -= blank->size;
        }
    }
    return text;
}

Cells cells_of(const Syntax *syntax, Span line)
{
    return (Cells){syntax, line,
                   is_aligned(syntax) ? aligned_walk(syntax, line) : (AlignedWalk){0}};
}

bool next_cell(Cells *cells, Scratch *scratch, Span *cell)
{
    const Syntax *syntax = cells->syntax;
    if (is_aligned(syntax) ? cells->taken == syntax->heading_count : !cells->rest.at)
        return false;
    *cell = trim(is_aligned(syntax) ? take_aligned_cell(&cells->aligned)
                                    : next_field(syntax, &cells->rest));
    if (syntax->format->unquote)
        *cell = trim(syntax->format->unquote(syntax, *cell, scratch));
    cells->taken++;
    return true;
}

RowShape shape_of(const Syntax *syntax, Span line)
{
    SCRATCH(scratch);
    RowShape shape = {0};
    Span cell;
    for (Cells cells = cells_of(syntax, line); next_cell(&cells, &scratch, &cell);) {
        shape.fields++;
        shape.filled = cell.size ? shape.fields : shape.filled;
        shape.numeric |= is_digit(byte_at(cell, byte_at(cell, 0) == '-'));
    }
    return shape;
}

bool has_csv_separator(Span line)
{
    for (const char *separator = CSV_SEPARATORS; *separator; separator++)
        if (memchr(line.at, *separator, line.size))
            return true;
    return false;
}

static bool same_name(Span a, Span b)
{
    while (a.size && b.size)
        if (take_folded(&a) != take_folded(&b))
            return false;
    return a.size == b.size;
}

/*
 * What a column may also be called. The header of VCF or of NumPy starts with a # that is no part
 * of the first name. An aligned name over an empty column is joined to the one before it.
 */
static Span short_name(const Cells *cells, Span cell)
{
    if (cells->taken == 1 && cell.size && *cell.at == '#')
        return trim(span_after(cell, 1));
    return is_aligned(cells->syntax) ? take_until(&cell, ' ') : cell;
}

size_t find_column(const Syntax *syntax, Span names, const char *name, size_t *column)
{
    /* Names are UTF-8 even where the locale is C. */
    locale_t utf8 = is_ascii(span_of(name)) ? NULL : newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t before = uselocale(utf8);
    SCRATCH(scratch);
    Span wanted = trim(span_of(name)), cell;
    size_t in_full = 0, shortened = 0; /* the latter count only if there are none of the former */
    for (Cells cells = cells_of(syntax, names); next_cell(&cells, &scratch, &cell);)
        if (same_name(cell, wanted)
                ? in_full++ == 0
                : !in_full && same_name(short_name(&cells, cell), wanted) && shortened++ == 0)
            *column = cells.taken - 1;
    uselocale(before);
    if (utf8)
        freelocale(utf8);
    return in_full ? in_full : shortened;
}
