/*
 * Warns of totals, notes and further header rows that are sorted as if they were data. Such rows at
 * the top and bottom of a table are its margins. The first and last bytes of each file are kept as
 * its blocks go by, so the work does not grow with its size. At its end, profile.c says what each
 * of those rows is, and this file counts how many belong outside.
 */
#include "advice/advisor.h"
#include "advice/profile.h"

enum { KEPT = 32 * KIB }; /* of either end */

typedef struct Margins {
    Buffer head, tail;
    bool middle_missing;
    Place first, next;
    size_t held_back; /* lines below the last block, which are a footer already */

    /* These are set once the file has ended. */
    TableRow *rows;
    size_t count, top, bottom; /* all rows that were kept, and how many are in either margin */
} Margins;

void margins_see_block(Advisor *advisor, const Block *block)
{
    const Request *request = &advisor->request;
    if (!(request->header || request->footer || is_csv(advisor->syntax)) || request->presorted ||
        request->asks || block->place.line >= RECORD_NUMBERS || !warns(advisor))
        return;
    Margins *table = advisor->margins;
    if (table && (block->place.path != table->next.path || block->place.line != table->next.line))
        advise_on_margins(advisor); /* another file has begun */
    if (!advisor->margins) {
        table = advisor->margins = allocate(1, sizeof *table);
        table->first = block->place;
    }
    table->next = (Place){block->place.path, block->place.line + block->totals.lines};
    table->held_back = block->held_back;

    const Span text = buffer_span(&block->text);
    Span rest = span_after(text, min_size(text.size, KEPT - table->head.size));
    buffer_append(&table->head, span_between(text.at, rest.at));
    /* The tail may grow to twice its size, so that small blocks seldom make it move. */
    if (table->tail.size + rest.size > 2 * (size_t)KEPT) {
        take(&rest, less_or_zero(rest.size, KEPT));
        buffer_drop_front(&table->tail, table->tail.size + rest.size - KEPT);
        table->middle_missing = true;
    }
    buffer_append(&table->tail, rest);
}

static void add_rows(Margins *table, const Framing *framing, Span text, Place place)
{
    for (text.size = whole_lines(framing, text); text.size; table->count++) {
        const SampleLine row = take_placed_line(framing, &text, &place);
        table->rows = grow(table->rows, table->count, sizeof(TableRow));
        table->rows[table->count] = (TableRow){row.line, row.place.line};
    }
}

static void split_into_rows(Margins *table, const Framing *framing)
{
    Span tail = buffer_span(&table->tail);
    if (!table->middle_missing)
        buffer_append(&table->head, tail);
    add_rows(table, framing, buffer_span(&table->head), table->first);
    if (table->middle_missing) {
        /*
         * The tail starts amid a line, perhaps inside quotes. It then does not come out as whole
         * records, and those quotes close in the next line that has an odd number of them.
         */
        take_until(&tail, framing->delimiter);
        while (whole_lines(framing, tail) < tail.size)
            while (tail.size && count_byte(take_until(&tail, framing->delimiter), '"') % 2 == 0)
                continue;
        add_rows(table, framing, tail,
                 (Place){.line = table->next.line - count_delimiters(framing, tail)});
    }
    /* --footer does not count empty rows at the very end. */
    while (!table->held_back && table->count &&
           is_blank_row(framing, table->rows[table->count - 1].line))
        table->count--;
}

static size_t count_kind(const TableRow *rows, size_t count, RowKind kind)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += rows[i].kind == kind;
    return found;
}

/*
 * Walks inwards from the outermost row, at most to the middle of the data. A total or a note takes
 * the rows that look like data on the way with it, unless those are the majority. So "Tax" goes
 * with "Subtotal" and "Total".
 */
static size_t margin_size(const Margins *table, const TableRow *row, ptrdiff_t step)
{
    const size_t all_data = count_kind(table->rows, table->count, ROW_DATA);
    size_t size = 0;
    for (size_t i = 0, data = 0, others = 0; 2 * data < all_data; row += step, i++) {
        data += row->kind == ROW_DATA;
        others += row->kind >= ROW_TEXT;
        const bool adjoins = size && size == i;
        if ((row->kind == ROW_TOTAL && others > data) ||
            (row->kind == ROW_TEXT && others >= data) ||
            (row->kind == ROW_RULE && (adjoins || !data)) || (row->kind == ROW_BLANK && adjoins))
            size = i + 1;
    }
    return size;
}

static void measure_margins(Margins *table)
{
    table->top = margin_size(table, table->rows, 1);
    table->bottom = margin_size(table, table->rows + table->count - 1, -1);
    assert(table->top + table->bottom <= table->count);
}

/* A kind of row is data after all if the body has it too, as it has "Total" for a category. */
static void find_margins(Margins *table)
{
    enum { RARE = 100, MOST_TOTALS = 4 };
    measure_margins(table);
    for (RowKind kind = ROW_TEXT; kind <= ROW_TOTAL; kind++) {
        const size_t body = table->count - table->top - table->bottom;
        const bool usual =
            RARE * count_kind(table->rows + table->top, body, kind) > body ||
            (kind == ROW_TOTAL && count_kind(table->rows, table->count, kind) > MOST_TOTALS);
        for (size_t i = 0; i < table->count && usual; i++)
            table->rows[i].kind = table->rows[i].kind == kind ? ROW_DATA : table->rows[i].kind;
        measure_margins(table);
    }
}

/* Whether the sort moves any of the rows from `start` to `end`. */
static bool are_displaced(const Margins *table, const Ordering *ordering, size_t start, size_t end)
{
    /* Among numbers, a note or a total goes to one end. Among unseen texts it may go anywhere. */
    if (table->middle_missing && !ordering->keys->order->noun)
        return true;
    const TableRow *rows = table->rows;
    for (size_t i = 0; i + 1 < table->count; i++) {
        /* Rows of the margin are compared with their neighbours, and the others with the margin. */
        const Span before = rows[i >= end ? end - 1 : i].line;
        const Span after = rows[i < start ? start : i + 1].line;
        if (rows[i < start ? i : i + 1].kind != ROW_BLANK &&
            ordering_compare(ordering, 0, before, after) > 0)
            return true;
    }
    return false;
}

/* The margin is the rows from `start` to `end`. Its first total or note is the example. */
static void warn_of_margin(Advisor *advisor, const Margins *table, size_t start, size_t end)
{
    if (start == end || !are_displaced(table, advisor->ordering, start, end))
        return;
    const TableRow *first = &table->rows[start], *last = &table->rows[end - 1], *shown = first;
    for (const TableRow *row = first; row <= last && shown->kind < ROW_TEXT; row++)
        shown = row->kind > shown->kind ? row : shown;
    const bool top = start == 0;
    const char *const nouns[] = {
        [ROW_RULE] = "rule", [ROW_TEXT] = top ? "header" : "note", [ROW_TOTAL] = "total"};
    assert(shown->kind >= ROW_RULE);
    const size_t already = top ? advisor->request.header_records : table->held_back;
    const Phrase saying = phrase(
        "looks like a %s, but is sorted as a row; use --%s=%zu to keep it %s", nouns[shown->kind],
        top ? "header" : "footer", already + end - start, top ? "on top" : "below");
    warn_once(advisor, top ? FOUND_TOP_MARGIN : FOUND_BOTTOM_MARGIN,
              (Place){table->first.path, shown->number}, shown->line, saying.text);

    /* These rows must not also be reported as keys without a value. */
    Sample *sample = &advisor->sample;
    size_t kept = 0;
    for (const SampleLine *next = sample->lines; next < sample->lines + sample->count; next++)
        if (next->place.path != table->first.path || next->place.line < first->number ||
            next->place.line > last->number)
            sample->lines[kept++] = *next;
    sample->count = kept;
}

/*
 * Profiling all the kept rows takes longer than sorting a small table. So the outer rows are first
 * held against a few from all over, which can only make them look more unusual than they are.
 */
static bool may_have_margins(const Margins *table, const Syntax *syntax)
{
    enum { OUTER = 16, SPREAD = 32, FEW = 2 * OUTER + SPREAD };
    if (table->count <= FEW)
        return true;
    TableRow few[FEW];
    memcpy(few, table->rows, OUTER * sizeof *few);
    memcpy(few + OUTER, table->rows + table->count - OUTER, OUTER * sizeof *few);
    for (size_t i = 0; i < SPREAD; i++)
        few[2 * OUTER + i] = table->rows[OUTER + part_start(table->count - 2 * OUTER, SPREAD, i)];
    classify_rows(syntax, few, FEW, 0);
    return count_kind(few, FEW, ROW_DATA) < FEW;
}

void advise_on_margins(Advisor *advisor)
{
    Margins *table = advisor->margins;
    if (!table)
        return;
    const bool ruled = advisor->framing->ruled;
    split_into_rows(table, advisor->framing);
    if (table->count > 1 && !advisor->given[FOUND_GARBLED] &&
        (ruled || may_have_margins(table, advisor->syntax))) {
        classify_rows(advisor->syntax, table->rows, table->count,
                      table->middle_missing ? table->next.line - table->first.line : table->count);
        find_margins(table);
        warn_of_margin(advisor, table, 0, table->top);
        warn_of_margin(advisor, table, table->count - table->bottom, table->count);
        for (size_t i = table->top; i < table->count - table->bottom && ruled; i++)
            if (table->rows[i].kind == ROW_RULE)
                warn_once(
                    advisor, FOUND_INNER_RULE, (Place){table->first.path, table->rows[i].number},
                    table->rows[i].line,
                    "stands between rows, but is sorted as one; leave such rules out with grep -v");
    }
    free(table->rows);
    buffer_free(&table->head);
    buffer_free(&table->tail);
    free(table);
    advisor->margins = NULL;
}
