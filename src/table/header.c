#include "table/header.h"

#include "base/utf8.h"
#include "table/columns.h"
#include "table/cut.h"
#include "table/shape.h"

/* Empty lines between comments are among them. */
static void cut_comments(Cut *cut)
{
    Span prefix = span_of(cut->header->comments), line;
    for (Cut trial = *cut; (line = cut_plain_line(&trial)).at;)
        if (span_starts_with(line, prefix))
            *cut = trial;
        else if (line.size)
            break;
    cut->records = 0;
}

/* Of several lines, the one that has the columns which the keys name, or else the last. */
static void cut_counted(Cut *cut)
{
    Cut named = {0};
    Span line;
    for (size_t i = 0; i < cut->header->lines && (line = cut_record(cut)).at; i++)
        if (!named.header && has_named_columns(cut->header, line))
            named = *cut;
    if (named.header) {
        cut->names = named.names;
        cut->names_size = named.names_size;
    }
}

static bool is_rule(Span line)
{
    size_t strokes = 0;
    for (size_t i = 0; i < line.size; i++) {
        if (!strchr("-=+| \t", line.at[i]))
            return false;
        strokes += line.at[i] == '-' || line.at[i] == '=';
    }
    return strokes > 2;
}

/* The names are in the last line that is no rule of dashes. One below them stays on top too. */
static void cut_aligned(Cut *cut)
{
    Header *header = cut->header;
    Cut names = *cut, trial;
    Span line;
    for (size_t i = 0; i < header->lines && (line = cut_record(cut)).at; i++)
        names = is_rule(line) ? names : *cut;
    trial = *cut;
    if (!header->counted && (line = cut_record(&trial)).at && is_rule(line))
        *cut = trial;
    cut->names = names.names;
    cut->names_size = names.names_size;

    Span rows = cut_sample(cut);
    if (!header->path)
        find_headings(header->syntax, cut_last(cut), rows, header->framing->delimiter);
    else if (!span_equals(cut_last(cut), buffer_span(&header->names)))
        die("%s, line %lu: the columns do not stand as in %s; sort these files apart",
            SOURCE_NAME(cut->source->path), cut_line_number(cut), SOURCE_NAME(header->path));
}

/* In VCF and its like, the last comment is the header. */
static bool last_comment_is_header(Cut *cut, const Cut *comments)
{
    const Header *header = cut->header;
    Span last = cut_last(comments), names = cut_last(cut);
    if (comments->size == 0 || has_named_columns(header, names))
        return false;
    if (has_named_columns(header, last))
        return true;
    size_t prefix = strlen(header->comments), columns = count_fields(header->syntax, last);
    if (!header->counted && columns > 2 && columns == count_fields(header->syntax, names) &&
        (uint8_t)last.at[prefix] > ' ' && has_numeric_cell(header->syntax, names))
        warn(header->warnings,
             "%s, line %lu: %s is taken as the header, though the comment above it has the names; "
             "leave out --header",
             SOURCE_NAME(cut->source->path), cut_line_number(cut), EXCERPT(names));
    return false;
}

static void cut_header(Cut *cut)
{
    const Header *header = cut->header;
    const Cut comments = *cut;
    if (is_csv(header->syntax))
        cut_csv_header(cut);
    if (is_aligned(header->syntax))
        cut_aligned(cut);
    else if (!is_csv(header->syntax) || header->counted)
        cut_counted(cut);
    if (header->lines && !is_aligned(header->syntax) && last_comment_is_header(cut, &comments))
        *cut = comments;
}

static void check_later_header(Header *header, const char *path, Span names, uint64_t line)
{
    Span first = buffer_span(&header->names);
    for (size_t i = 0; i < header->key_count; i++) {
        const char *name = header_resolve(header, header->keys[i]).column;
        size_t here = SIZE_MAX, there = SIZE_MAX;
        if (name && find_column(header->syntax, first, name, &there) &&
            (!find_column(header->syntax, names, name, &here) || here != there))
            die("%s, line %lu: column %s is not where it is in %s; sort these files apart",
                SOURCE_NAME(path), line, QUOTE(name), SOURCE_NAME(header->path));
    }
    if (!span_equals(names, first))
        warn(header->warnings,
             "%s, line %lu: %s is left out as a header, though it differs from that "
             "of %s; to keep it, join the files with cat",
             SOURCE_NAME(path), line, EXCERPT(names), SOURCE_NAME(header->path));
}

static bool has_line(Span text, Span line, char delimiter)
{
    for (const char *at = text.at;
         (at = memmem(at, (size_t)(span_end(text) - at), line.at, line.size)); at++)
        if ((at == text.at || at[-1] == delimiter) && at[line.size] == delimiter)
            return true;
    return false;
}

/* A later file's comments are kept if they are new: before a last one that both have, or after. */
static void add_comments(Header *header, Span comments, Span last)
{
    const char delimiter = header->framing->delimiter;
    Span known = {header->text.at, header->comments_end};
    if (span_equals(known, comments))
        return;
    size_t place = known.size;
    if (last.size < known.size &&
        has_line(span_after(known, known.size - last.size - 1), last, delimiter))
        place -= last.size + 1;

    Buffer text = {0};
    buffer_append(&text, (Span){known.at, place});
    while (comments.size) {
        Span comment = take_until(&comments, delimiter);
        if (comment.size && !has_line(known, comment, delimiter)) {
            buffer_append(&text, comment);
            buffer_append(&text, (Span){&delimiter, 1});
        }
    }
    header->comments_end += text.size - place;
    buffer_append(&text, span_after(buffer_span(&header->text), place));
    buffer_swap(&text, &header->text);
    buffer_free(&text);
}

Span header_find(Header *header, Source *source)
{
    if ((!header->lines && !is_csv(header->syntax) && !header->comments) ||
        source_peek(source, 1).size == 0)
        return (Span){0};
    Cut cut = {.header = header, .source = source};
    if (header->comments)
        cut_comments(&cut);
    const Cut comments = cut;
    cut_header(&cut);

    Span text = {source->pending.at, cut.size};
    if (!header->path) {
        header->path = source->path;
        buffer_assign(&header->names, header->lines ? cut_last(&cut) : span_of(""));
        buffer_assign(&header->text, text);
        if (text.size && span_end(text)[-1] != header->framing->delimiter)
            buffer_append(&header->text, (Span){&header->framing->delimiter, 1});
        header->comments_end = comments.size == text.size ? header->text.size : comments.size;
        return text;
    }
    if (header->lines)
        check_later_header(header, source->path, cut_last(&cut), cut_line_number(&cut));
    if (comments.size)
        add_comments(header, (Span){text.at, comments.size}, cut_last(&comments));
    return text;
}

/* Another way to read the header, by which it would have the column. NULL if there is none. */
static const char *remedy_for(const Header *header, const char *name)
{
    Span names = buffer_span(&header->names);
    Syntax trial = *header->syntax;
    size_t column;
    if (!is_valid_utf8(names) && !trial.locale.other_charset)
        return "its header is no UTF-8, so name the --encoding, such as CP1252 or CP1250";
    if (is_aligned(&trial) || header->separator != BLANK_SEPARATED)
        return NULL;

    trial.format = &format_csv;
    for (const char *separator = CSV_SEPARATORS; *separator; separator++) {
        trial.separator = (uint8_t)*separator;
        if (find_column(&trial, names, name, &column))
            return is_csv(header->syntax) ? "name its separator with -t" : "add --csv";
    }
    trial = (Syntax){&format_aligned, BLANK_SEPARATED};
    find_headings(&trial, names, (Span){0}, '\n');
    bool found = !is_csv(header->syntax) && find_column(&trial, names, name, &column);
    free(trial.headings);
    return found ? "add --aligned" : NULL;
}

KeySpec header_resolve(const Header *header, KeySpec key)
{
    Span names = buffer_span(&header->names);
    size_t found = 0, column = 0;
    while (key.column && !(found = find_column(header->syntax, names, key.column, &column)) &&
           key.fallback)
        key = *key.fallback;
    if (!key.column || header->text.size == 0)
        return key;

    const char *remedy = found ? NULL : remedy_for(header, key.column);
    if (remedy)
        die("%s has no column %s as it is read; %s", SOURCE_NAME(header->path), QUOTE(key.column),
            remedy);
    if (found != 1)
        die("%s has %s column %s; %s: %s", SOURCE_NAME(header->path),
            found ? "more than one" : "no", QUOTE(key.column),
            found ? "give its number among" : "choose from", list_columns(header->syntax, names));
    key.start.field = key.end.field = column;
    return key;
}

void header_free(Header *header)
{
    buffer_free(&header->text);
    buffer_free(&header->names);
    free(header->syntax->headings);
}
