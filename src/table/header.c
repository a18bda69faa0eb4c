#include "table/header.h"

#include "base/line_table.h"
#include "base/utf8.h"
#include "table/columns.h"
#include "table/headings.h"
#include "table/title.h"

/* Takes the leading comments, with any empty lines between them. */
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

/* In VCF and its like, the last comment is the header. */
static bool last_comment_is_header(Cut *cut, const Cut *comments)
{
    const Header *header = cut->header;
    Span last = cut_last(comments), names = cut_last(cut);
    if (comments->size == 0 || has_named_columns(header, header->syntax, names))
        return false;
    if (has_named_columns(header, header->syntax, last))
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

/* Takes a rule of dashes below the header, and notes whether the table may end with one too. */
static void cut_rule(Cut *cut)
{
    Header *header = cut->header;
    Cut trial = *cut;
    const Span line = cut_record(&trial);
    const char separator = (char)header->syntax->separator;
    if (line.at && !header->counted && is_rule(line, separator)) {
        cut->size = trial.size;
        cut->records++;
    }
    for (Span text = {cut->source->pending.at, cut->size}; text.size && !header->path;)
        header->framing->ruled |= is_rule(take_until(&text, header->framing->delimiter), separator);
}

/* The cut is below any comments. */
static void cut_header(Cut *cut)
{
    const Header *header = cut->header;
    const Cut comments = *cut;
    if (is_csv(header->syntax))
        cut_csv_header(cut, settle_separator(cut));
    else if (is_aligned(header->syntax))
        cut_aligned_header(cut);
    else
        cut_plain_header(cut);
    if (!header->lines)
        return;

    if (!is_aligned(header->syntax) && last_comment_is_header(cut, &comments)) {
        Cut rest = *cut = comments; /* that comment is the first of the header's lines */
        for (rest.records = 1; rest.records < header->lines && cut_record(&rest).at;)
            cut->size = rest.size;
        cut->records = rest.records;
    }
    cut_rule(cut);
}

/*
 * In "# time value" and "#Fields: date uri", the first cell only marks the line as a comment. That
 * shows in the row below, which has one cell less.
 */
static size_t comment_mark_size(const Cut *cut)
{
    const Syntax *syntax = cut->header->syntax;
    Cut below = *cut;
    const Span row = cut_record(&below);
    Span names = cut_last(cut), rest = names;
    if (!row.at || is_aligned(syntax) ||
        count_fields(syntax, names) != count_fields(syntax, row) + 1)
        return 0;
    const Span mark = trimmed(next_field(syntax, &rest));
    const bool marks =
        mark.size && strchr("#%;/!*", *mark.at) && strchr("#%;/!*:", span_end(mark)[-1]);
    return marks && rest.at ? names.size - rest.size : 0;
}

/* Blanks take the place of a comment mark where that keeps each name above its column. */
static void copy_names(const Cut *cut, Buffer *names)
{
    const size_t mark = comment_mark_size(cut);
    buffer_assign(names, cut_last(cut));
    if (has_cells(cut->header->syntax))
        buffer_drop_front(names, mark);
    else if (mark)
        memset(names->at, ' ', mark);
}

/* The keys' columns must be where the first file has them. Other differences get a warning. */
static void check_later_header(const Cut *cut)
{
    const Header *header = cut->header;
    const char *path = cut->source->path;
    const uint64_t line = cut_line_number(cut);
    Buffer copy = {0};
    copy_names(cut, &copy);
    const Span names = buffer_span(&copy), first = buffer_span(&header->names);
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
             SOURCE_NAME(path), line, EXCERPT(cut_last(cut)), SOURCE_NAME(header->path));
    buffer_free(&copy);
}

/*
 * Adds those comments of a later file that are new. If both files have the same last comment, that
 * may name the columns, so it stays last.
 */
static void add_comments(Header *header, Span comments, Span last)
{
    const char delimiter = header->framing->delimiter;
    Span known = {header->text.at, header->comments_end};
    if (span_equals(known, comments))
        return;
    size_t place = known.size;
    if (last.size < known.size &&
        span_starts_with(span_after(known, known.size - last.size - 1), last))
        place -= last.size + 1;

    LineTable known_lines = {0};
    for (Span rest = known; rest.size;)
        line_table_enter(&known_lines, take_until(&rest, delimiter));
    Buffer text = {0};
    buffer_append(&text, (Span){known.at, place});
    while (comments.size) {
        Span comment = take_until(&comments, delimiter);
        if (comment.size && !line_table_find(&known_lines, comment)) {
            buffer_append(&text, comment);
            buffer_append(&text, (Span){&delimiter, 1});
        }
    }
    header->comments_end += text.size - place;
    buffer_append(&text, span_after(buffer_span(&header->text), place));
    buffer_swap(&text, &header->text);
    buffer_free(&text);
    line_table_free(&known_lines);
}

Span header_find(Header *header, Source *source)
{
    if ((!header->lines && !is_csv(header->syntax) && !header->comments) ||
        source_peek(source, 1).size == 0)
        return (Span){0};
    Cut cut = {.header = header, .source = source};
    if (is_csv(header->syntax))
        settle_line_ends(&cut);
    if (header->comments)
        cut_comments(&cut);
    const Cut comments = cut;
    cut_header(&cut);
    if (header->lines && header->path)
        check_later_header(&cut);
    else if (header->lines)
        copy_names(&cut, &header->names);

    const Span text = {source->pending.at, cut.size};
    if (!header->path) {
        header->path = source->path;
        header->records = cut.records;
        buffer_assign(&header->text, text);
        if (text.size && span_end(text)[-1] != header->framing->delimiter)
            buffer_append(&header->text, (Span){&header->framing->delimiter, 1});
        header->comments_end = comments.size == text.size ? header->text.size : comments.size;
    } else if (comments.size) {
        add_comments(header, (Span){text.at, comments.size}, cut_last(&comments));
    }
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
    trial.separator = ' ';
    if (is_csv(header->syntax) && !has_gap(names) && find_column(&trial, names, name, &column))
        return "if spaces separate its fields, add -t ' '";
    trial = (Syntax){&format_aligned, BLANK_SEPARATED};
    find_headings(&trial, names, (Span){0}, '\n');
    bool found = find_column(&trial, names, name, &column);
    free(trial.headings);
    return !found                   ? NULL
           : is_csv(header->syntax) ? "use --aligned in place of --csv"
                                    : "add --aligned";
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
