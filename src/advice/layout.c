/* Whether the keys find the columns that they are meant to. */
#include "advice/layout.h"

#include "advice/typing.h"
#include "order/take.h"

/* The first sample line in which the key is another text if tabs part the fields, or NULL. */
static const SampleLine *differs_by_tabs(const Advisor *advisor, const KeySpec *spec,
                                         const Key *key)
{
    const Sample *sample = &advisor->sample;
    Syntax tabbed = *advisor->syntax;
    tabbed.separator = '\t';
    KeySpec resolved = *spec;
    Span names = advisor->request.names;
    if (spec->column && names.size)
        resolved.start.field = resolved.end.field =
            count_byte(span_between(names.at, trimmed(key_text(key, names)).at), '\t');
    const Key by_tabs = key_build(&resolved, &tabbed);
    const SampleLine *differing = NULL;
    bool ever_same = false;
    size_t tabs = count_byte(sample->lines->line, '\t');

    for (const SampleLine *row = sample->lines; row < sample->lines + sample->count; row++) {
        if (row->line.size &&
            (count_byte(row->line, '\t') != tabs || tabs < max_size(resolved.start.field, 1)))
            return NULL;
        Span ours = trimmed(key_text(key, row->line)),
             theirs = trimmed(key_text(&by_tabs, row->line));
        bool same = span_equals(ours, theirs) || (key->order->reading_end && ours.at == theirs.at);
        ever_same |= same;
        differing = differing || same ? differing : row;
    }
    /* Blanks in every line may part fields on purpose, as in git ls-tree. */
    bool unread = differing && key->order->noun &&
                  key->order->parse(key, key_text(key, differing->line)).kind == NO_VALUE;
    return ever_same || unread || (spec->column && count_byte(names, '\t') == tabs) ? differing
                                                                                    : NULL;
}

static bool stands_aligned(const Syntax *aligned, Span line)
{
    for (size_t i = 1; i < aligned->heading_count; i++) {
        Span cell = aligned_cells(aligned, line, i, i), before = span_between(line.at, cell.at);
        size_t column = 0;
        while (before.size)
            column = take_character(&before, column);
        if (cell.size && column != aligned->headings[i].start &&
            column + cell.size != aligned->headings[i].end)
            return false;
    }
    return true;
}

/* The same where columns stand below their names. The aligned syntax has the headings. */
static const SampleLine *differs_by_alignment(const Advisor *advisor, const Syntax *aligned,
                                              const KeySpec *spec, const Key *key)
{
    const Sample *sample = &advisor->sample;
    const SampleLine *differing = NULL;
    size_t column = key->start.field, misfits = 0;
    Span name = trimmed(key_text(key, advisor->request.names));
    for (size_t i = 0; i < aligned->heading_count && spec->column; i++)
        if (span_holds(aligned_cells(aligned, advisor->request.names, i, i), name.at))
            column = i;

    for (const SampleLine *row = sample->lines; row < sample->lines + sample->count; row++) {
        Span ours = trimmed(key_text(key, row->line)),
             cell = aligned_cells(aligned, row->line, column, column);
        if (!stands_aligned(aligned, row->line))
            misfits++;
        else if (!differing && ours.at != cell.at && (ours.size || cell.size))
            differing = row;
    }
    return 4 * misfits <= sample->count && column < aligned->heading_count ? differing : NULL;
}

void advise_on_layout(Advisor *advisor)
{
    const Request *request = &advisor->request;
    if (has_cells(advisor->syntax) || advisor->sample.count == 0 || is_garbled(advisor))
        return;
    Syntax aligned = *advisor->syntax;
    aligned.format = &format_aligned;
    aligned.headings = request->headings;
    aligned.heading_count = request->heading_count;

    for (size_t i = 0; i < request->key_count; i++) {
        const Key *key = &advisor->ordering->keys[i];
        const SampleLine *row = differs_by_tabs(advisor, &request->keys[i], key);
        if (row && first_time(advisor, FOUND_WRONG_FIELDS))
            warn(advisor->warnings,
                 "%s: %s has tabs between its cells, yet without -t any blank parts fields; use "
                 "-t '\\t'",
                 where(row->place).text, EXCERPT(row->line));
        else if (aligned.heading_count > 1 &&
                 (row = differs_by_alignment(advisor, &aligned, &request->keys[i], key)) &&
                 first_time(advisor, FOUND_WRONG_FIELDS))
            warn(advisor->warnings,
                 "%s: %s has blanks in its cells, or empty ones, so the key finds another column; "
                 "use --aligned",
                 where(row->place).text, EXCERPT(row->line));
    }
}

static bool is_total_row(const Syntax *syntax, Span line)
{
    static const char *const words[] = {"total",  "totals", "sum",   "summe",
                                        "gesamt", "totaal", "totale"};
    while (line.size && ((uint8_t)*line.at == syntax->separator || strchr(" \t\"", *line.at)))
        take(&line, 1);
    if (take_word(&line, "grand"))
        take_space(&line);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (take_word(&line, words[i])) {
            bool spaced = take_spaces(&line) && !has_cells(syntax);
            char next = byte_at(line, 0);
            return spaced || is_aligned(syntax) || (uint8_t)next == syntax->separator ||
                   strchr("\":\t\r\n", next);
        }
    return false;
}

typedef struct LastRows {
    Buffer total; /* the last row so far, if it is called that */
    Place place;
} LastRows;

void layout_see_block(Advisor *advisor, const Block *block)
{
    if (!(advisor->request.header || is_csv(advisor->syntax)) || advisor->request.footer)
        return;
    if (!advisor->last_rows)
        advisor->last_rows = allocate(1, sizeof(LastRows));
    LastRows *last = advisor->last_rows;
    Framing lines = ignoring_quotes(advisor->framing);
    Span text = buffer_span(&block->text), line;
    do {
        line = last_line(&lines, text);
        text.size -= line.size + 1;
    } while (text.size && is_empty_row(advisor->syntax, line));
    if (is_empty_row(advisor->syntax, line))
        return;

    last->total.size = 0;
    if (!is_total_row(advisor->syntax, line))
        return;
    buffer_assign(&last->total, with_delimiter(line));
    last->place = block->place;
    last->place.line += count_byte(text, lines.delimiter);
}

static void advise_on_total(Advisor *advisor, const LastRows *last)
{
    const Sample *sample = &advisor->sample;
    Span total = kept_line(&last->total);
    if (!total.at)
        return;
    bool displaced = false;
    for (const SampleLine *row = sample->lines; row < sample->lines + sample->count; row++) {
        if (is_total_row(advisor->syntax, row->line) && !span_equals(row->line, total))
            return; /* then it is data */
        displaced |= !is_empty_row(advisor->syntax, row->line) &&
                     ordering_compare(advisor->ordering, 0, total, row->line) < 0;
    }
    if (displaced && first_time(advisor, FOUND_TOTAL))
        warn(advisor->warnings, "%s: %s is sorted in among the rows; --footer keeps it below",
             where(last->place).text, EXCERPT(total));
}

void advise_on_last_rows(Advisor *advisor)
{
    if (!advisor->last_rows)
        return;
    advise_on_total(advisor, advisor->last_rows);
    buffer_free(&advisor->last_rows->total);
    free(advisor->last_rows);
}

void advise_on_fields(const Advisor *advisor)
{
    const Request *request = &advisor->request;
    size_t most = advisor->most_fields;
    for (size_t i = 0; i < request->key_count && most && most < advisor->fields_needed; i++) {
        KeySpec key = request->keys[i];
        if (key.start.field < most)
            continue;
        char *number = string_printf("%zu", key.start.field + 1);
        key.column = number;
        char *named = type_key(&key);
        Span first = advisor->sample.count ? advisor->sample.lines->line : span_of("");
        bool has_name = memmem(request->names.at, request->names.size, number, strlen(number)) &&
                        key.start.field >= count_fields(advisor->syntax, request->names);
        bool has_commas = !has_cells(advisor->syntax) &&
                          (memchr(first.at, ',', first.size) || memchr(first.at, ';', first.size));
        char *remedy = has_name     ? string_printf("for the column of that name, use %s", named)
                       : has_commas ? string_printf("if commas or semicolons part them, use --csv")
                                    : string_printf("the most fields in a line are %zu", most);
        warn(advisor->warnings, "no line has a field %s, so that key is always empty; %s", number,
             remedy);
        free(remedy);
        free(named);
        free(number);
        return;
    }
}
