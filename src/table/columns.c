#include "table/columns.h"

#include "base/message.h"
#include "base/utf8.h"
#include "record/record.h"

#include <locale.h>
#include <wchar.h>
#include <wctype.h>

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

size_t filled_columns(const Syntax *syntax, Span line)
{
    SCRATCH(scratch);
    size_t filled = 0;
    Span cell;
    for (Cells cells = cells_of(syntax, line); next_cell(&cells, &scratch, &cell);)
        filled = cell.size ? cells.taken : filled;
    return filled;
}

bool has_numeric_cell(const Syntax *syntax, Span line)
{
    SCRATCH(scratch);
    Span cell;
    for (Cells cells = cells_of(syntax, line); next_cell(&cells, &scratch, &cell);)
        if (cell.size && is_digit(cell.at[cell.size > 1 && *cell.at == '-']))
            return true;
    return false;
}

/* Takes a character, and returns it in lower case. An invalid byte stands for itself. */
static wint_t take_folded(Span *text)
{
    wchar_t wide;
    size_t size = mbrtowc(&wide, text->at, text->size, &(mbstate_t){0});
    if (size == 0 || size > text->size) {
        size = 1;
        wide = (uint8_t)*text->at;
    }
    *text = span_after(*text, size);
    return towlower((wint_t)wide);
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

typedef enum { IN_FULL, SHORTENED } Spelling;

static size_t count_named(const Syntax *syntax, Span names, Span name, Spelling spelling,
                          size_t *column)
{
    SCRATCH(scratch);
    size_t count = 0;
    Span cell;
    for (Cells cells = cells_of(syntax, names); next_cell(&cells, &scratch, &cell);)
        if (same_name(spelling == IN_FULL ? cell : short_name(&cells, cell), name) && count++ == 0)
            *column = cells.taken - 1;
    return count;
}

size_t find_column(const Syntax *syntax, Span names, const char *name, size_t *column)
{
    /* Names are UTF-8 even where the locale is C. */
    locale_t utf8 = is_ascii(span_of(name)) ? NULL : newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t before = uselocale(utf8);
    const Span wanted = trim(span_of(name));
    size_t found = count_named(syntax, names, wanted, IN_FULL, column);
    if (!found)
        found = count_named(syntax, names, wanted, SHORTENED, column);
    uselocale(before);
    if (utf8)
        freelocale(utf8);
    return found;
}

char *list_columns(const Syntax *syntax, Span names)
{
    SCRATCH(scratch);
    Buffer list = {0};
    Span name;
    for (Cells cells = cells_of(syntax, names); next_cell(&cells, &scratch, &name);) {
        buffer_append(&list, span_of(list.size ? ", " : ""));
        buffer_append(&list, span_of(EXCERPT(name)));
    }
    char *text = string_printf("%.*s", (int)list.size, list.size ? list.at : "");
    buffer_free(&list);
    return text;
}
