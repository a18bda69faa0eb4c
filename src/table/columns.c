#include "table/columns.h"

#include "base/message.h"
#include "io/framing.h"

#include <locale.h>
#include <wchar.h>
#include <wctype.h>

enum { RECORDS_SAMPLED = 100 };

/* Finds the commonest number of columns above one, and returns how many records have it. */
static size_t measure(const Syntax *syntax, Span head, char delimiter, size_t *columns)
{
    Framing framing = {.delimiter = delimiter, .csv = true, .separator = (char)syntax->separator};
    size_t counts[RECORDS_SAMPLED], records = 0, best = 0;

    while (head.size && records < RECORDS_SAMPLED) {
        const char *end = csv_record(&framing, head).end;
        Span record = end ? span_between(head.at, end) : head;
        counts[records++] = count_fields(syntax, record);
        head = span_after(head, record.size + (end != NULL));
    }
    *columns = 1;
    for (size_t i = 0; i < records; i++) {
        size_t alike = 0;
        for (size_t j = 0; j < records; j++)
            alike += counts[i] > 1 && counts[j] == counts[i];
        if (alike > best)
            best = alike, *columns = counts[i];
    }
    return best;
}

Shape table_shape(const Syntax *syntax, Span head, char delimiter)
{
    Shape best = {',', 1};
    if (syntax->separator != BLANK_SEPARATED) {
        measure(syntax, head, delimiter, &best.columns);
        return (Shape){(char)syntax->separator, best.columns};
    }
    /* The comma loses a tie, as it is the likeliest to stand inside fields. */
    Syntax trial = *syntax;
    size_t most = 0, columns;
    for (const char *candidate = "\t;,"; *candidate; candidate++) {
        trial.separator = (uint8_t)*candidate;
        size_t agreeing = measure(&trial, head, delimiter, &columns);
        if (agreeing > most)
            most = agreeing, best = (Shape){*candidate, columns};
    }
    return best;
}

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

static Span next_name(const Syntax *syntax, Span *rest, Scratch *scratch)
{
    Span field = trim(next_field(syntax, rest));
    char *name = scratch_room(scratch, field.size);
    return syntax->csv ? trim((Span){name, csv_decode(syntax, field, name)}) : field;
}

size_t filled_columns(const Syntax *syntax, Span line)
{
    SCRATCH(scratch);
    size_t filled = 0;
    for (size_t column = 1; line.at; column++)
        if (next_name(syntax, &line, &scratch).size)
            filled = column;
    return filled;
}

/* A byte that starts no character stands for itself. */
static wint_t take_folded(Span *text)
{
    wchar_t wide;
    size_t size = mbrtowc(&wide, text->at, text->size, &(mbstate_t){0});
    if (size == 0 || size > text->size)
        size = 1, wide = (uint8_t)*text->at;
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

size_t find_column(const Syntax *syntax, Span names, const char *name, size_t *column)
{
    /* Names are UTF-8 even where the locale is C. */
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL), before = uselocale(utf8);
    SCRATCH(scratch);
    size_t found = 0;
    for (size_t i = 0; names.at; i++)
        if (same_name(next_name(syntax, &names, &scratch), trim(span_of(name))) && found++ == 0)
            *column = i;
    uselocale(before);
    if (utf8)
        freelocale(utf8);
    return found;
}

char *list_columns(const Syntax *syntax, Span names)
{
    SCRATCH(scratch);
    char *list = NULL;
    while (names.at) {
        char *longer = string_printf("%s%s%s", list ? list : "", list ? ", " : "",
                                     EXCERPT(next_name(syntax, &names, &scratch)));
        free(list);
        list = longer;
    }
    return list;
}
