#include "advice/layout.h"

#include "advice/typing.h"
#include "table/columns.h"
#include "table/headings.h"

/* The first sample line in which the key would be another text under -t '\t', or NULL. */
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

/* The same for --aligned, whose view of the header is given. */
static const SampleLine *differs_by_alignment(const Advisor *advisor, const Syntax *aligned,
                                              const KeySpec *spec, const Key *key)
{
    const Sample *sample = &advisor->sample;
    const Span names = advisor->request.names, name = trimmed(key_text(key, names));
    size_t column = key->start.field;
    for (AlignedWalk walk = aligned_walk(aligned, names);
         spec->column && walk.index < aligned->heading_count;)
        if (span_holds(take_aligned_cell(&walk), name.at))
            column = walk.index - 1;
    if (column >= aligned->heading_count)
        return NULL;

    for (const SampleLine *row = sample->lines; row < sample->lines + sample->count; row++) {
        Span ours = trimmed(key_text(key, row->line)),
             cell = aligned_cells(aligned, row->line, column, column);
        if (ours.at != cell.at && (ours.size || cell.size))
            return row;
    }
    return NULL;
}

/* The syntax that --aligned would find. If the rows are in line, it has headings to be freed. */
static Syntax as_aligned(const Advisor *advisor)
{
    enum { ENOUGH = 64 * KIB };
    const Sample *sample = &advisor->sample;
    Syntax aligned = {&format_aligned, BLANK_SEPARATED};
    Buffer rows = {0};
    for (size_t i = 0; i < sample->count && rows.size < ENOUGH; i++)
        buffer_append(&rows, with_delimiter(sample->lines[i].line));
    if (!find_headings(&aligned, advisor->request.names, buffer_span(&rows),
                       advisor->framing->delimiter)) {
        free(aligned.headings);
        aligned.headings = NULL;
    }
    buffer_free(&rows);
    return aligned;
}

/* Whether no row has a field for each name. inspect.c finds rows that have too many separators. */
static bool never_matches_header(const Advisor *advisor, const Key *key)
{
    const Syntax *syntax = advisor->syntax;
    const size_t names = filled_columns(syntax, advisor->request.names);
    size_t least = SIZE_MAX, most = 0;
    for (size_t i = 0; i < advisor->sample.count; i++) {
        const Span line = advisor->sample.lines[i].line;
        if (is_empty_row(syntax, line))
            continue;
        const size_t fields = count_fields(syntax, line);
        if (fields == names || (fields > names && has_cells(syntax)))
            return false;
        least = min_size(least, fields);
        most = max_size(most, fields);
    }
    const bool ends_in_free_text = names < least && least < most;
    return most && !(ends_in_free_text && key->start.field == 0);
}

static void advise_on_key_fields(Advisor *advisor, const Syntax *aligned, const KeySpec *spec,
                                 const Key *key)
{
    const bool by_blanks = !has_cells(advisor->syntax), in_line = aligned->headings;
    const SampleLine *row;
    const char *fault;
    if (by_blanks && (row = differs_by_tabs(advisor, spec, key))) {
        fault = "has tabs between its cells, yet without -t any blank parts fields; use -t '\\t'";
    } else if (in_line && (row = differs_by_alignment(advisor, aligned, spec, key))) {
        fault = "has blanks in its cells, or empty ones, so the key finds another column; use "
                "--aligned";
    } else if (!in_line && spec->column && !is_aligned(advisor->syntax) &&
               never_matches_header(advisor, key)) {
        row = advisor->sample.lines;
        fault = "has another number of fields than the header, as all rows do, so a name may find "
                "the wrong column; give the key by its field number";
    } else {
        return;
    }
    if (first_time(advisor, FOUND_WRONG_FIELDS))
        warn(advisor->warnings, "%s: %s %s", where(row->place).text, EXCERPT(row->line), fault);
}

void advise_on_layout(Advisor *advisor)
{
    const Request *request = &advisor->request;
    if (request->key_count == 0 || advisor->sample.count == 0 || is_garbled(advisor))
        return;
    const Syntax aligned =
        request->names.size && !has_cells(advisor->syntax) ? as_aligned(advisor) : (Syntax){0};
    for (size_t i = 0; i < request->key_count; i++)
        advise_on_key_fields(advisor, &aligned, &request->keys[i], &advisor->ordering->keys[i]);
    free(aligned.headings);
}

static Phrase remedy_for_absent_field(const Advisor *advisor, KeySpec key)
{
    const Span names = advisor->request.names;
    const Span first = advisor->sample.count ? advisor->sample.lines->line : span_of("");
    const Phrase number = phrase("%zu", key.start.field + 1);
    size_t column;
    key.column = number.text;
    if (names.size && find_column(advisor->syntax, names, key.column, &column))
        return phrase("for the column of that name, use %s", type_key(&key).text);
    if (!has_cells(advisor->syntax) && (count_byte(first, ',') || count_byte(first, ';')))
        return phrase("if commas or semicolons part them, use --csv");
    return phrase("the most fields in a line are %zu", (size_t)advisor->most_fields);
}

void advise_on_fields(const Advisor *advisor)
{
    const Request *request = &advisor->request;
    const size_t most = advisor->most_fields;
    for (size_t i = 0; i < request->key_count && most && most < advisor->fields_needed; i++)
        if (request->keys[i].start.field >= most) {
            warn(advisor->warnings, "no line has a field %zu, so that key is always empty; %s",
                 request->keys[i].start.field + 1,
                 remedy_for_absent_field(advisor, request->keys[i]).text);
            return;
        }
}
