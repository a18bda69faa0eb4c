#include "base/line_table.h"
#include "base/utf8.h"
#include "table/cursor.h"

/* Takes the leading comments, with any empty lines between them. */
static void take_comments(Cursor *cursor)
{
    Span prefix = span_of(cursor->header->comments), line;
    for (Cursor trial = *cursor; (line = next_plain_line(&trial)).at;)
        if (span_starts_with(line, prefix))
            *cursor = trial;
        else if (line.size)
            break;
    cursor->records = 0;
}

/* In VCF and its like, the last comment is the header. */
static bool last_comment_is_header(const Cursor *cursor, const Cursor *comments)
{
    const Header *header = cursor->header;
    const Syntax *syntax = header->syntax;
    const Span last = current_line(comments), names = current_line(cursor);
    if (comments->size == 0 || is_aligned(syntax) || has_named_columns(header, syntax, names))
        return false;
    if (has_named_columns(header, syntax, last))
        return true;
    const RowShape shape = shape_of(syntax, names);
    if (!header->counted && shape.fields > 2 && shape.fields == count_fields(syntax, last) &&
        shape.numeric && (uint8_t)last.at[strlen(header->comments)] > ' ')
        warn(header->warnings,
             "%s: %s is taken as the header, though the comment above it has the names; leave out "
             "--header",
             where(current_place(cursor)).text, EXCERPT(names));
    return false;
}

/* Takes all between the comments and the rows. If that has a rule, the table may end with one. */
static void take_header(Cursor *cursor)
{
    const Header *header = cursor->header;
    const Cursor comments = *cursor;
    take_names(cursor);
    if (!header->lines)
        return;
    if (last_comment_is_header(cursor, &comments)) {
        *cursor = comments; /* that comment is the first of the header's lines */
        for (cursor->records = 1; cursor->records < header->lines && next_record(cursor).at;)
            cursor->line = comments.line;
    }
    const char separator = (char)header->syntax->separator;
    Cursor below = *cursor;
    if (next_record(&below).at && !header->counted && is_rule(current_line(&below), separator)) {
        below.line = cursor->line;
        *cursor = below;
    }
    for (Span text = {cursor->source->pending.at, cursor->size}; text.size && !header->path;)
        header->framing->ruled |= is_rule(take_until(&text, header->framing->delimiter), separator);
}

/*
 * In "# time value" and "#Fields: date uri", the first cell only marks the line as a comment. That
 * shows in the row below, which has one cell less. The copy lacks such a mark, or has blanks for it
 * where those keep each name above its column.
 */
static void copy_names(const Cursor *cursor, Buffer *copy)
{
    const Syntax *syntax = cursor->header->syntax;
    Cursor below = *cursor;
    const Span row = next_record(&below);
    Span names = current_line(cursor), rest = names;
    buffer_assign(copy, names);
    if (!row.at || is_aligned(syntax) ||
        count_fields(syntax, names) != count_fields(syntax, row) + 1)
        return;
    const Span mark = trimmed(next_field(syntax, &rest));
    if (!rest.at || !is_one_of(byte_at(mark, 0), "#%;/!*") ||
        !is_one_of(span_end(mark)[-1], "#%;/!*:"))
        return;
    if (has_cells(syntax))
        buffer_drop_front(copy, names.size - rest.size);
    else
        memset(copy->at, ' ', names.size - rest.size);
}

/* The keys' columns must be where the first file has them. Other differences get a warning. */
static void check_later_header(const Cursor *cursor)
{
    const Header *header = cursor->header;
    Buffer copy = {0};
    copy_names(cursor, &copy);
    const Span names = buffer_span(&copy);
    for (size_t i = 0; i < header->key_count; i++) {
        const KeySpec key = header_resolve(header, header->keys[i]);
        size_t column = SIZE_MAX;
        if (key.column && header->text.size &&
            (!find_column(header->syntax, names, key.column, &column) || column != key.start.field))
            die("%s: column %s is not where it is in %s; sort these files apart",
                where(current_place(cursor)).text, QUOTE(key.column), SOURCE_NAME(header->path));
    }
    if (!span_equals(names, buffer_span(&header->names)))
        warn(header->warnings,
             "%s: %s is left out as a header, though it differs from that of %s; to keep it, join "
             "the files with cat",
             where(current_place(cursor)).text, EXCERPT(current_line(cursor)),
             SOURCE_NAME(header->path));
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
    Cursor cursor = {.header = header, .source = source};
    if (is_csv(header->syntax))
        settle_line_ends(&cursor);
    if (header->comments)
        take_comments(&cursor);
    const Cursor comments = cursor;
    take_header(&cursor);
    if (header->lines && header->path)
        check_later_header(&cursor);
    else if (header->lines)
        copy_names(&cursor, &header->names);

    const Span text = {source->pending.at, cursor.size};
    if (!header->path) {
        header->path = source->path;
        header->records = cursor.records;
        buffer_assign(&header->text, text);
        if (text.size && span_end(text)[-1] != header->framing->delimiter)
            buffer_append(&header->text, (Span){&header->framing->delimiter, 1});
        header->comments_end = comments.size == text.size ? header->text.size : comments.size;
    } else if (comments.size) {
        add_comments(header, (Span){text.at, comments.size}, current_line(&comments));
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
    if (is_csv(header->syntax) && !has_gutter(names) && find_column(&trial, names, name, &column))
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
    const Span names = buffer_span(&header->names);
    size_t found = 0, column = 0;
    while (key.column && !(found = find_column(header->syntax, names, key.column, &column)) &&
           key.fallback)
        key = *key.fallback;
    if (!key.column || header->text.size == 0)
        return key;
    key.start.field = key.end.field = column;
    if (found == 1)
        return key;

    const char *remedy = found ? NULL : remedy_for(header, key.column);
    if (remedy)
        die("%s has no column %s as it is read; %s", SOURCE_NAME(header->path), QUOTE(key.column),
            remedy);
    SCRATCH(scratch);
    Buffer list = {0};
    Span name;
    for (Cells cells = cells_of(header->syntax, names); next_cell(&cells, &scratch, &name);) {
        buffer_append(&list, span_of(list.size ? ", " : ""));
        buffer_append(&list, span_of(EXCERPT(name)));
    }
    die("%s has %s column %s; %s: %.*s", SOURCE_NAME(header->path), found ? "more than one" : "no",
        QUOTE(key.column), found ? "give its number among" : "choose from", (int)list.size,
        buffer_span(&list).at);
}

void header_free(Header *header)
{
    buffer_free(&header->text);
    buffer_free(&header->names);
    free(header->syntax->headings);
}
