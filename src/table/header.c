#include "table/header.h"

#include "io/input.h"
#include "table/columns.h"

enum { TITLE_LIMIT = 50 }; /* records that may stand above a CSV header */

/* The header as it is found, at the front of what the source has pending. */
typedef struct {
    Header *header;
    Source *source;
    size_t size;              /* so far */
    size_t names, names_size; /* where the last line of it is */
} Reading;

/* Adds a line to the header. Its `at` is NULL if the file has no more. */
static Span cut_line(Reading *cut)
{
    const Framing *framing = cut->header->framing;
    for (size_t wanted = cut->size + KIB;; wanted *= 2) {
        Span rest = span_after(source_peek(cut->source, wanted), cut->size);
        Record record = framing->csv ? csv_record(framing, rest)
                                     : (Record){memchr(rest.at, framing->delimiter, rest.size)};
        if (!record.end && !cut->source->ended)
            continue;
        if (rest.size == 0 || record.unclosed) /* which the reader will report */
            return (Span){0};
        Span line = record.end ? span_between(rest.at, record.end) : rest;
        cut->names = cut->size;
        cut->names_size = line.size;
        cut->size += line.size + (record.end != NULL);
        return line;
    }
}

/* The separator that a first line such as "sep=;" declares, or BLANK_SEPARATED. */
static int take_separator_line(Reading *cut)
{
    Span head = source_peek(cut->source, 16);
    size_t quotes = head.size && *head.at == '"';
    if (head.size < 6 + 2 * quotes || strncasecmp(head.at + quotes, "sep=", 4) != 0)
        return BLANK_SEPARATED;
    size_t end = 5 + 2 * quotes;
    end += head.at[end] == '\r';
    if (end >= head.size || head.at[end] != cut->header->framing->delimiter)
        return BLANK_SEPARATED;
    cut->size = end + 1;
    return (uint8_t)head.at[4 + quotes];
}

static Shape settle_separator(Reading *cut)
{
    Header *header = cut->header;
    Syntax syntax = *header->syntax;
    int declared = take_separator_line(cut);
    syntax.separator = header->separator == BLANK_SEPARATED ? declared : header->separator;

    Span head = span_after(source_peek(cut->source, PREVIEW_SIZE), cut->size);
    head.size = min_size(head.size, PREVIEW_SIZE - cut->size);
    Shape shape = table_shape(&syntax, head, header->framing->delimiter);
    if (!header->path) {
        header->syntax->separator = (uint8_t)shape.separator;
        header->framing->separator = shape.separator;
    } else if (shape.columns > 1 && shape.separator != header->framing->separator) {
        die("%s seems to be separated by %s, unlike %s; sort them apart, or insist with -t",
            SOURCE_NAME(cut->source->path), EXCERPT(((Span){&shape.separator, 1})),
            SOURCE_NAME(header->path));
    }
    return shape;
}

static bool has_named_columns(const Header *header, Span line)
{
    size_t named = 0, found = 0, column;
    for (size_t i = 0; i < header->key_count; i++) {
        const char *name = header->keys[i].column;
        named += name != NULL;
        found += name && find_column(header->syntax, line, name, &column);
    }
    return named && found == named;
}

/* Takes lines up to the first that has the columns that the keys name, if there is one. */
static bool cut_to_named_columns(Reading *cut)
{
    Reading trial = *cut;
    Span line;
    for (size_t i = 0; i < TITLE_LIMIT && (line = cut_line(&trial)).at; i++)
        if (has_named_columns(cut->header, line)) {
            *cut = trial;
            return true;
        }
    return false;
}

static uint64_t lines_within(const Reading *cut, size_t size)
{
    return count_byte((Span){cut->source->pending.at, size}, cut->header->framing->delimiter);
}

/* Rows that are empty, or fill only the first of several columns, are taken to be above it. */
static void cut_to_likely_header(Reading *cut, Shape shape)
{
    Reading trial = *cut, title = {0};
    Span line;
    for (size_t i = 0; i < TITLE_LIMIT && (line = cut_line(&trial)).at; i++) {
        size_t filled = filled_columns(cut->header->syntax, line);
        if (filled == 1 && shape.columns > 1 && !title.header)
            title = trial;
        if (filled < min_size(shape.columns, 2))
            continue;
        if (title.header)
            warn(cut->header->warnings,
                 "%s, line %lu: %s is taken as a title and line %lu as the "
                 "header; --header=N says how many lines stay on top",
                 SOURCE_NAME(cut->source->path), lines_within(cut, title.names) + 1,
                 EXCERPT(((Span){cut->source->pending.at + title.names, title.names_size})),
                 lines_within(cut, trial.names) + 1);
        *cut = trial;
        return;
    }
    cut_line(cut);
}

static void cut_header(Reading *cut, Shape shape)
{
    const Header *header = cut->header;
    if (header->syntax->csv && header->lines && !header->counted) {
        if (!cut_to_named_columns(cut))
            cut_to_likely_header(cut, shape);
        return;
    }
    Reading named = {0};
    Span line;
    for (size_t i = 0; i < header->lines && (line = cut_line(cut)).at; i++)
        if (!named.header && has_named_columns(cut->header, line))
            named = *cut;
    if (named.header)
        cut->names = named.names, cut->names_size = named.names_size;
}

static void check_later_header(Header *header, const char *path, Span names, uint64_t line)
{
    Span first = buffer_span(&header->names);
    for (size_t i = 0; i < header->key_count; i++) {
        const char *name = header->keys[i].column;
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

Span header_find(Header *header, Source *source)
{
    if ((!header->lines && !header->syntax->csv) || source_peek(source, 1).size == 0)
        return (Span){0};
    Reading cut = {.header = header, .source = source};
    cut_header(&cut, header->syntax->csv ? settle_separator(&cut) : (Shape){0});

    Span text = {source->pending.at, cut.size}, names = {text.at + cut.names, cut.names_size};
    names.size -= names.size && span_end(names)[-1] == '\r';
    if (!header->path) {
        header->path = source->path;
        buffer_assign(&header->names, names);
        buffer_assign(&header->text, text);
        if (text.size && span_end(text)[-1] != header->framing->delimiter)
            buffer_append(&header->text, (Span){&header->framing->delimiter, 1});
    } else if (header->lines) {
        check_later_header(header, source->path, names, lines_within(&cut, cut.names) + 1);
    }
    return text;
}

KeySpec header_resolve(const Header *header, KeySpec key)
{
    if (!key.column || header->text.size == 0)
        return key;
    Span names = buffer_span(&header->names);
    size_t found = find_column(header->syntax, names, key.column, &key.start.field);
    if (found != 1)
        die("%s has %s column %s; %s: %s", SOURCE_NAME(header->path),
            found ? "more than one" : "no", QUOTE(key.column),
            found ? "give its number among" : "choose from", list_columns(header->syntax, names));
    key.end.field = key.start.field;
    return key;
}

void header_free(Header *header)
{
    buffer_free(&header->text);
    buffer_free(&header->names);
}
