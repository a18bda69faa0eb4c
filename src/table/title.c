/*
 * Finds the line that names the columns, below any title. It is the first line that has the columns
 * which the keys name. If they name none, it is the first line that looks like a header, which
 * depends on the format. Under --header=N it is the likeliest of those N lines.
 */
#include "table/cursor.h"

/* The search gives up after so many lines that could be rows of the table. */
enum { CSV_ROWS_SEARCHED = 1000, ALIGNED_LINES_SEARCHED = 100 };

bool has_named_columns(const Header *header, const Syntax *syntax, Span line)
{
    bool any = false;
    for (size_t i = 0; i < header->key_count; i++) {
        const KeySpec *key = &header->keys[i];
        size_t column;
        while (key && key->column && !find_column(syntax, line, key->column, &column))
            key = key->fallback;
        if (!key)
            return false;
        any |= key->column != NULL;
    }
    return any;
}

/* Whether some key can only be a name. One such as 2021 may also be the number of a field. */
static bool needs_names(const Header *header, size_t fields)
{
    for (size_t i = 0; i < header->key_count; i++) {
        const KeySpec *key = &header->keys[i];
        while (key->fallback)
            key = key->fallback;
        if (key->column || (header->keys[i].column && key->start.field >= fields))
            return true;
    }
    return false;
}

/* `title` is after the first line that is not empty, and `names` after the header. */
static void warn_of_title(const Cursor *title, const Cursor *names)
{
    if (title->size < names->size)
        warn(title->header->warnings,
             "%s: %s is taken as a title and line %lu as the header; --header=%zu says so, and "
             "another number otherwise",
             where(current_place(title)).text, EXCERPT(current_line(title)),
             current_place(names).line, names->records);
}

/* What a row of a CSV file says for or against its being the header. */
typedef struct {
    Cursor after;
    bool exists, comment;
    RowShape shape; /* a rule of dashes fills no field */
    enum { TITLE, IN_DOUBT, FULL } kind;
} Row;

/* The table has that many columns. */
static Row next_row(Cursor cursor, size_t columns)
{
    const Syntax *syntax = cursor.header->syntax;
    Cursor plain = cursor; /* a comment's quotes need not pair up */
    const bool comment = byte_at(next_plain_line(&plain), 0) == '#';
    if (!comment && !next_record(&cursor).at)
        return (Row){0};
    Row row = {comment ? plain : cursor, .exists = true, .comment = comment};
    row.shape = shape_of(syntax, current_line(&row.after));
    if (is_rule(current_line(&row.after), (char)syntax->separator))
        row.shape.filled = 0;
    if (row.shape.filled >= min_size(columns, 2) && (!comment || row.shape.fields == columns))
        row.kind = comment || (row.shape.filled == 2 && columns > 2) ? IN_DOUBT : FULL;
    return row;
}

/* A key such as 2021 could be found in the data too, so the search for it ends at any numbers. */
static bool seek_named_columns(Cursor *cursor, size_t columns)
{
    const Header *header = cursor->header;
    size_t rows = 0;
    for (Row row = next_row(*cursor, columns); row.exists && rows < CSV_ROWS_SEARCHED;
         row = next_row(row.after, columns)) {
        if (has_named_columns(header, header->syntax, current_line(&row.after))) {
            *cursor = row.after;
            return true;
        }
        if (row.kind == FULL && row.shape.numeric && !needs_names(header, SIZE_MAX))
            break;
        rows += !row.comment && row.shape.fields >= columns;
    }
    return false;
}

/*
 * A row of one cell is a title. A comment or a row of two cells is in doubt: "# x,y" is a header,
 * and "Source,Survey" a title. It is a title if something sets it off from the first full row, or
 * if that row has names where the next has numbers.
 */
static bool seek_likely_names(Cursor *cursor, size_t columns)
{
    Row title = {0}, doubted = {0}, row = next_row(*cursor, columns);
    bool set_off = false;
    for (size_t doubts = 0; row.exists && row.kind != FULL && doubts < CSV_ROWS_SEARCHED;
         row = next_row(row.after, columns)) {
        if (row.kind == IN_DOUBT && (!doubted.exists || (row.comment && doubted.comment)))
            doubted = row;
        else if (doubted.exists)
            set_off |= !row.shape.filled || doubted.comment ||
                       (doubted.shape.fields != columns && row.shape.fields != columns);
        doubts += row.kind == IN_DOUBT && !row.comment;
        title = title.shape.filled ? title : row;
    }
    if (doubted.exists &&
        !(row.kind == FULL &&
          (set_off || (!row.shape.numeric && next_row(row.after, columns).shape.numeric))))
        row = doubted;
    if (row.exists && title.shape.filled)
        warn_of_title(&title.after, &row.after);
    *cursor = row.exists ? row.after : *cursor;
    return row.exists;
}

/* Returns false if it leaves the lines of the header to be counted. */
static bool seek_csv_names(Cursor *cursor)
{
    Header *header = cursor->header;
    const Dialect dialect = settle_separator(cursor);
    const bool searches = header->lines && !header->counted;
    const bool by_name = needs_names(header, dialect.columns);
    if (searches && by_name && seek_named_columns(cursor, dialect.columns))
        return true;
    if (searches && by_name && dialect.guessed) {
        /* A long title may have been taken for the table, and its separator with it. */
        for (const char *other = CSV_SEPARATORS; *other; other++) {
            use_separator(header, *other);
            if (*other != dialect.separator && seek_named_columns(cursor, 1))
                return true;
        }
        use_separator(header, dialect.separator);
    }
    if (dialect.guessed && dialect.alternative && header->key_count && !by_name)
        warn(header->warnings,
             "%1$s: %2$s is taken as the separator, though %3$s fits as well; say which with "
             "-t %2$s or -t %3$s",
             SOURCE_NAME(cursor->source->path), EXCERPT(((Span){&dialect.separator, 1})),
             EXCERPT(((Span){&dialect.alternative, 1})));
    return searches && seek_likely_names(cursor, dialect.columns);
}

/* How much a line looks like the header of aligned columns, from least to most. */
typedef enum { BLANK_OR_RULE, PROSE, NUMBERS_IN_LINE, NAMES, NAMES_OF_KEYS } Likeness;

static Likeness aligned_likeness(const Cursor *cursor)
{
    const Header *header = cursor->header;
    const Span rows = rows_ahead(cursor), line = current_line(cursor);
    if (trimmed(line).size == 0 || is_rule(line, ' '))
        return BLANK_OR_RULE;
    Syntax trial = {&format_aligned, BLANK_SEPARATED};
    const bool in_line = find_headings(&trial, line, rows, header->framing->delimiter);
    const bool of_keys =
        needs_names(header, trial.heading_count) && has_named_columns(header, &trial, line);
    const bool numeric = shape_of(&(Syntax){&format_lines, BLANK_SEPARATED}, line).numeric;
    free(trial.headings);
    if (!in_line && !has_gutter(line))
        return PROSE;
    return of_keys ? NAMES_OF_KEYS : !numeric ? NAMES : in_line ? NUMBERS_IN_LINE : PROSE;
}

/* The first line that is more than prose has the names, unless a later one has those of the keys.
 */
static void seek_aligned_names(Cursor *cursor)
{
    const Likeness enough = needs_names(cursor->header, 0) ? NAMES_OF_KEYS : NUMBERS_IN_LINE;
    Cursor next = *cursor, title = next;
    Likeness best = BLANK_OR_RULE;
    while (best < enough && next.records < ALIGNED_LINES_SEARCHED && next_record(&next).at) {
        const Likeness likeness = aligned_likeness(&next);
        title = best == BLANK_OR_RULE ? next : title;
        if (likeness > best && (best <= PROSE || likeness == NAMES_OF_KEYS)) {
            *cursor = next;
            best = likeness;
        }
    }
    if (best == NUMBERS_IN_LINE) /* it may be the first row of data */
        warn_of_title(&title, cursor);
}

/*
 * Takes as many records as were asked for, or else all up to the first that is no rule of dashes.
 * The names are those that the keys ask for, or else the last of the longest lines.
 */
static void take_counted_names(Cursor *cursor)
{
    const Header *header = cursor->header;
    const Syntax *syntax = header->syntax;
    Cursor names = *cursor;
    size_t best = 0, rank;
    for (Span line; (header->counted ? cursor->records < header->lines : header->lines && !best) &&
                    (line = next_record(cursor)).at;) {
        if (is_aligned(syntax))
            rank = aligned_likeness(cursor);
        else if (is_rule(line, (char)syntax->separator))
            rank = 0;
        else if (has_named_columns(header, syntax, line))
            rank = SIZE_MAX;
        else
            rank = 1 + (has_cells(syntax) ? shape_of(syntax, line).filled : 0);
        if (rank >= best && best < SIZE_MAX) {
            names = *cursor;
            best = rank;
        }
    }
    cursor->line = names.line;
}

void take_names(Cursor *cursor)
{
    const Header *header = cursor->header;
    if (is_aligned(header->syntax) && !header->counted)
        seek_aligned_names(cursor);
    else if (!is_csv(header->syntax) || !seek_csv_names(cursor))
        take_counted_names(cursor);
    if (!is_aligned(header->syntax))
        return;
    const Span rows = rows_ahead(cursor);
    if (!header->path)
        find_headings(header->syntax, current_line(cursor), rows, header->framing->delimiter);
    else if (!span_equals(current_line(cursor), buffer_span(&header->names)))
        die("%s: the columns do not stand as in %s; sort these files apart",
            where(current_place(cursor)).text, SOURCE_NAME(header->path));
}
