/*
 * The margins of a table are the rows at its top and bottom that are not data. The first and last
 * bytes of each file are kept as its blocks go by, so the work does not grow with its size. At its
 * end, profile.c says what each of those rows is, and this file counts how many belong outside.
 */
#include "advice/margins.h"

#include "advice/profile.h"

enum { KEPT = 32 * KIB }; /* of either end */

typedef struct Margins {
    Buffer text;  /* the first KEPT bytes, and then the last ones */
    bool has_gap; /* bytes are missing between those */
    Place first, next;
    size_t held_back; /* lines below the last block, which are a footer already */
} Margins;

typedef struct {
    const Margins *margins;
    TableRow *rows;
    size_t count, after_gap; /* the index of the first row after the gap, or 0 */
    size_t top, bottom;      /* how many rows are in either margin */
} Table;

void margins_see_block(Advisor *advisor, const Block *block)
{
    const Request *request = &advisor->request;
    if (!(request->header || request->footer || is_csv(advisor->syntax)) || request->presorted ||
        request->asks || block->place.line >= RECORD_NUMBERS ||
        advisor->warnings->mode == WARNINGS_OFF)
        return;
    Margins *margins = advisor->margins;
    if (margins &&
        (block->place.path != margins->next.path || block->place.line != margins->next.line))
        advise_on_margins(advisor); /* another file has begun */
    if (!advisor->margins) {
        margins = advisor->margins = allocate(1, sizeof *margins);
        margins->first = block->place;
    }
    margins->next = (Place){block->place.path, block->place.line + block->totals.lines};
    margins->held_back = block->held_back;

    Buffer *text = &margins->text;
    Span rest = buffer_span(&block->text);
    const size_t head = min_size(rest.size, KEPT - min_size(text->size, KEPT));
    buffer_append(text, (Span){rest.at, head});
    rest = span_after(rest, head);
    /* The tail may grow to twice its size, so that small blocks seldom make it move. */
    if (text->size + rest.size > 3 * (size_t)KEPT) {
        const size_t older = KEPT - min_size(rest.size, KEPT);
        memmove(text->at + KEPT, text->at + text->size - older, older);
        text->size = KEPT + older;
        rest = span_after(rest, rest.size - (KEPT - older));
        margins->has_gap = true;
    }
    buffer_append(text, rest);
}

static void add_rows(Table *table, const Framing *framing, Span text)
{
    while (text.size) {
        table->rows = grow(table->rows, table->count, sizeof(TableRow));
        table->rows[table->count++].line = take_line(framing, &text);
    }
}

/*
 * The text starts amid a line, perhaps inside quotes. In that case it does not come out as whole
 * records, and the quotes are closed in the next line that has an odd number of them.
 */
static Span from_first_record(const Framing *framing, Span text)
{
    take_until(&text, framing->delimiter);
    while (whole_lines(framing, text) < text.size)
        while (text.size && count_byte(take_until(&text, framing->delimiter), '"') % 2 == 0)
            continue;
    return text;
}

static Table table_of(const Margins *margins, const Framing *framing)
{
    Table table = {margins};
    Span text = buffer_span(&margins->text);
    if (margins->has_gap) {
        add_rows(&table, framing, (Span){text.at, whole_lines(framing, (Span){text.at, KEPT})});
        table.after_gap = table.count;
        text = from_first_record(framing, span_after(text, KEPT));
    }
    add_rows(&table, framing, text);
    /* --footer does not count empty rows at the very end. */
    while (!margins->held_back && table.count > table.after_gap &&
           is_blank_row(framing, table.rows[table.count - 1].line))
        table.count--;
    return table;
}

static Place place_of(const Table *table, const Framing *framing, size_t index)
{
    const Margins *margins = table->margins;
    const char *at = table->rows[index].line.at;
    const Span before = span_between(margins->text.at, at);
    const Span after = span_between(at, span_end(buffer_span(&margins->text)));
    return (Place){margins->first.path,
                   index < table->after_gap
                       ? margins->first.line + count_delimiters(framing, before)
                       : margins->next.line - count_delimiters(framing, after)};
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
static size_t margin_size(const Table *table, const TableRow *row, ptrdiff_t step)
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

static void measure_margins(Table *table)
{
    table->top = margin_size(table, table->rows, 1);
    table->bottom = margin_size(table, table->rows + table->count - 1, -1);
    assert(table->top + table->bottom <= table->count);
}

/* A kind of row is data after all if the body has it too, as it has "Total" for a category. */
static void find_margins(Table *table)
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
static bool are_displaced(const Table *table, const Ordering *ordering, size_t start, size_t end)
{
    /* Among numbers, a note or a total goes to one end. Among unseen texts it may go anywhere. */
    if (table->margins->has_gap && !ordering->keys->order->noun)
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

/* Rows that have been warned of must not also be reported as keys without a value. */
static void drop_from_sample(Sample *sample, Place first, Place last)
{
    size_t kept = 0;
    for (size_t i = 0; i < sample->count; i++) {
        const Place place = sample->lines[i].place;
        if (place.path != first.path || place.line < first.line || place.line > last.line)
            sample->lines[kept++] = sample->lines[i];
    }
    sample->count = kept;
}

static void warn_of_margin(Advisor *advisor, const Table *table, size_t start, size_t end)
{
    const bool top = start == 0;
    if (start == end || !are_displaced(table, advisor->ordering, start, end))
        return;
    drop_from_sample(&advisor->sample, place_of(table, advisor->framing, start),
                     place_of(table, advisor->framing, end - 1));
    size_t shown = start;
    for (size_t i = start; i < end && table->rows[shown].kind < ROW_TEXT; i++)
        shown = table->rows[i].kind > table->rows[shown].kind ? i : shown;
    const RowKind kind = table->rows[shown].kind;
    if (first_time(advisor, top ? FOUND_TOP_MARGIN : FOUND_BOTTOM_MARGIN))
        warn(advisor->warnings,
             "%s: %s looks like %s, but is sorted as a row; use --%s=%zu to keep it %s",
             where(place_of(table, advisor->framing, shown)).text, EXCERPT(table->rows[shown].line),
             kind == ROW_TOTAL  ? "a total"
             : kind != ROW_TEXT ? "a rule"
             : top              ? "a header"
                                : "a note",
             top ? "header" : "footer",
             end - start + (top ? advisor->request.header_records : table->margins->held_back),
             top ? "on top" : "below");
}

/* A rule between two rows has no place in the sorted table. */
static void warn_of_inner_rule(Advisor *advisor, const Table *table)
{
    for (size_t i = table->top; i < table->count - table->bottom && advisor->framing->ruled; i++)
        if (table->rows[i].kind == ROW_RULE && first_time(advisor, FOUND_INNER_RULE)) {
            warn(advisor->warnings,
                 "%s: %s stands between rows, but is sorted as one; leave such rules out with grep "
                 "-v",
                 where(place_of(table, advisor->framing, i)).text, EXCERPT(table->rows[i].line));
        }
}

/*
 * Profiling all the kept rows takes longer than sorting a small table. So the outer rows are first
 * held against a few from all over, which can only make them look more unusual than they are.
 */
static bool may_have_margins(const Table *table, const Syntax *syntax)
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
    Margins *margins = advisor->margins;
    if (!margins)
        return;
    Table table = table_of(margins, advisor->framing);
    const uint64_t all = margins->has_gap ? margins->next.line - margins->first.line : table.count;
    if (table.count > 1 && !is_garbled(advisor) &&
        (advisor->framing->ruled || may_have_margins(&table, advisor->syntax))) {
        classify_rows(advisor->syntax, table.rows, table.count, all);
        find_margins(&table);
        warn_of_margin(advisor, &table, 0, table.top);
        warn_of_margin(advisor, &table, table.count - table.bottom, table.count);
        warn_of_inner_rule(advisor, &table);
    }
    free(table.rows);
    buffer_free(&margins->text);
    free(margins);
    advisor->margins = NULL;
}
