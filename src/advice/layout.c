/* Warns where the keys miss the columns that they are meant to find, or are in no line at all. */
#include "advice/advisor.h"
#include "record/json.h"
#include "table/columns.h"

/* The first sample line in which the key would be another text under -t '\t', or NULL. */
static const SampleLine *differs_by_tabs(const Advisor *advisor, const Key *key)
{
    const Sample *sample = &advisor->sample;
    const Span names = advisor->request.names;
    Syntax tabbed = *advisor->syntax;
    tabbed.separator = '\t';
    KeySpec spec = advisor->request.keys[index_of(advisor, key)];
    if (spec.column && names.size)
        spec.start.field = spec.end.field =
            count_byte(span_between(names.at, trimmed(key_text(key, names)).at), '\t');
    const Key by_tabs = key_build(&spec, &tabbed);
    const size_t tabs = count_byte(sample->lines->line, '\t');
    const SampleLine *differing = NULL;
    bool ever_same = false;

    for (const SampleLine *row = sample->lines; row < sample->lines + sample->count; row++) {
        if (row->line.size &&
            (count_byte(row->line, '\t') != tabs || tabs < max_size(spec.start.field, 1)))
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
    bool tabbed_names = spec.column && count_byte(names, '\t') == tabs;
    return ever_same || unread || tabbed_names ? differing : NULL;
}

/* The same for --aligned, whose view of the header is given. */
static const SampleLine *differs_by_alignment(const Advisor *advisor, const Key *key,
                                              const Syntax *aligned)
{
    const Sample *sample = &advisor->sample;
    const Span names = advisor->request.names, name = trimmed(key_text(key, names));
    size_t column = key->start.field;
    for (AlignedWalk walk = aligned_walk(aligned, names);
         spec_of(advisor, key).column && walk.index < aligned->heading_count;)
        if (span_holds(take_aligned_cell(&walk), name.at))
            column = walk.index - 1;

    for (size_t i = 0; i < sample->count && column < aligned->heading_count; i++) {
        Span ours = trimmed(key_text(key, sample->lines[i].line)),
             cell = aligned_cells(aligned, sample->lines[i].line, column, column);
        if (ours.at != cell.at && (ours.size || cell.size))
            return &sample->lines[i];
    }
    return NULL;
}

/* Gives the syntax the headings that --aligned would find. Returns whether the rows fit them. */
static bool rows_stand_in_line(const Advisor *advisor, Syntax *aligned)
{
    enum { ENOUGH = 64 * KIB };
    Buffer rows = {0};
    for (size_t i = 0; i < advisor->sample.count && rows.size < ENOUGH; i++)
        buffer_append(&rows, with_delimiter(advisor->sample.lines[i].line));
    const bool in_line = find_headings(aligned, advisor->request.names, buffer_span(&rows),
                                       advisor->framing->delimiter);
    buffer_free(&rows);
    return in_line && aligned->headings;
}

/* Whether no row has a field for each name. inspect.c finds rows that have too many separators. */
static bool never_matches_header(const Advisor *advisor, const Key *key)
{
    const Syntax *syntax = advisor->syntax;
    const size_t names = shape_of(syntax, advisor->request.names).filled;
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

void advise_on_layout(Advisor *advisor)
{
    if (advisor->request.key_count == 0 || advisor->sample.count == 0)
        return;
    Syntax aligned = {&format_aligned, BLANK_SEPARATED};
    const bool by_blanks = !has_cells(advisor->syntax);
    const bool in_line =
        by_blanks && advisor->request.names.size && rows_stand_in_line(advisor, &aligned);
    const SampleLine *row, *first = advisor->sample.lines;
    FOR_KEYS (key, advisor)
        if (by_blanks && (row = differs_by_tabs(advisor, key)))
            warn_once(advisor, FOUND_GARBLED, row->place, row->line,
                      "has tabs between its cells, yet without -t any blank parts fields; use "
                      "-t '\\t'");
        else if (in_line && (row = differs_by_alignment(advisor, key, &aligned)))
            warn_once(advisor, FOUND_GARBLED, row->place, row->line,
                      "has blanks in its cells, or empty ones, so the key finds another column; "
                      "use --aligned");
        else if (!in_line && spec_of(advisor, key).column && !is_aligned(advisor->syntax) &&
                 never_matches_header(advisor, key))
            warn_once(advisor, FOUND_GARBLED, first->place, first->line,
                      "has another number of fields than the header, as all rows do, so a name "
                      "may find the wrong column; give the key by its field number");
    free(aligned.headings);
}

/* What follows "no line has a value at PATH". */
static Phrase remedy_for_absent_path(Span preview, char delimiter)
{
    enum { MOST_SHOWN = 600 };
    const Span start = trimmed(preview);
    if (span_starts_with(start, span_of("[{")) && !count_byte(start, delimiter))
        return phrase(", as the input is one array; convert it with jq -c '.[]'");
    Buffer paths = {0};
    while (preview.size && paths.size == 0)
        json_list_paths(take_until(&preview, delimiter), &paths);
    const Phrase remedy = phrase(paths.size ? "; the paths of the first are %s" : "; check --key",
                                 quoted_span(buffer_span(&paths), MOST_SHOWN).text);
    buffer_free(&paths);
    return remedy;
}

static Phrase remedy_for_absent_field(const Advisor *advisor, KeySpec key)
{
    const Span names = advisor->request.names;
    const Span first = advisor->sample.count ? advisor->sample.lines->line : span_of("");
    const Phrase number = phrase("%zu", key.start.field + 1);
    size_t column;
    key.column = number.text;
    if (names.size && find_column(advisor->syntax, names, key.column, &column))
        return phrase("for the column of that name, use %s", type_key(key).text);
    if (!has_cells(advisor->syntax) && (count_byte(first, ',') || count_byte(first, ';')))
        return phrase("if commas or semicolons part them, use --csv");
    return phrase("the most fields in a line are %zu", (size_t)advisor->most_fields);
}

static void say_absent_separator(const Advisor *advisor, Span line)
{
    const char separator = (char)advisor->request.separator;
    const Span long_one = advisor->syntax->long_separator;
    const Phrase saying = phrase("lacks the separator %s, as all lines do; check -t%s",
                                 EXCERPT(long_one.size ? long_one : ((Span){&separator, 1})),
                                 has_csv_separator(line) ? ", or let --csv find it" : "");
    warn_at(advisor, advisor->first_place, line, saying.text);
}

void advise_on_absent_keys(const Advisor *advisor, Span preview)
{
    const Request *request = &advisor->request;
    const char delimiter = advisor->framing->delimiter;
    FOR_KEYS (key, advisor) {
        if (preview.size == 0 || advisor->key_notes[index_of(advisor, key)].present)
            continue;
        if (key->regex)
            warn(advisor->warnings, "no line matches the key %s; check that regular expression",
                 QUOTE(regex_text(key->regex)));
        else if (key->path.size)
            warn(advisor->warnings, "no line has a value at %s%s", EXCERPT(key->path),
                 remedy_for_absent_path(preview, delimiter).text);
    }
    const size_t most = advisor->most_fields;
    const KeySpec *beyond = request->keys;
    if (request->separator != BLANK_SEPARATED && !advisor->separator_seen && preview.size) {
        say_absent_separator(advisor, take_until(&preview, delimiter));
    } else if (most && most < advisor->fields_needed && !advisor->given[FOUND_GARBLED]) {
        while (beyond->start.field < most)
            beyond++;
        warn(advisor->warnings, "no line has a field %zu, so that key is always empty; %s",
             beyond->start.field + 1, remedy_for_absent_field(advisor, *beyond).text);
    }
}
