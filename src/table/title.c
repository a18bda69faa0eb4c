/* Where a CSV table starts: below Excel's sep= line, and below any title. */
#include "table/columns.h"
#include "table/cut.h"
#include "table/shape.h"

/* So many rows on end that look like data are no title. */
enum { ROWS_OF_A_TABLE = 1000 };

/* The separator that a first line such as "sep=;" declares, or BLANK_SEPARATED. */
static int take_separator_line(Cut *cut)
{
    Cut trial = *cut;
    Span line = cut_plain_line(&trial);
    size_t quotes = line.size && *line.at == '"';
    if (line.size != 5 + 2 * quotes || strncasecmp(line.at + quotes, "sep=", 4) != 0)
        return BLANK_SEPARATED;
    cut->size = trial.size;
    return (uint8_t)line.at[4 + quotes];
}

static bool is_comment(Span line)
{
    return line.size && *line.at == '#';
}

static bool may_be_row(Span line)
{
    for (const char *separator = CSV_SEPARATORS; *separator; separator++)
        if (memchr(line.at, *separator, line.size))
            return !is_comment(line);
    return false;
}

/* A long chunk of comments and prose must not be all that the table is judged by. */
static Span sample_of_rows(Cut cut)
{
    enum { FEW = 20, PROSE_LIMIT = 100000 };
    Cut rows = cut, next = cut;
    Span line;
    size_t prose = 0;
    while ((line = cut_plain_line(&next)).at && !may_be_row(line) && prose < PROSE_LIMIT) {
        prose += !is_comment(line);
        rows = next;
    }
    return cut_sample(line.at && rows.records - cut.records > FEW ? &rows : &cut);
}

static void use_separator(Header *header, char separator)
{
    header->syntax->separator = (uint8_t)separator;
    header->framing->separator = separator;
}

bool has_named_columns(const Header *header, Span line)
{
    bool any = false;
    for (size_t i = 0; i < header->key_count; i++) {
        const KeySpec *key = &header->keys[i];
        size_t column;
        while (key && key->column && !find_column(header->syntax, line, key->column, &column))
            key = key->fallback;
        if (!key)
            return false;
        any |= key->column != NULL;
    }
    return any;
}

/* Whether some key is nothing but a name. */
static bool needs_names(const Header *header)
{
    for (size_t i = 0; i < header->key_count; i++)
        for (const KeySpec *key = &header->keys[i]; key && key->column; key = key->fallback)
            if (!key->fallback)
                return true;
    return false;
}

/* Takes lines up to the first that has the columns that the keys name, if there is one. */
static bool cut_to_named_columns(Cut *cut, size_t columns)
{
    const Header *header = cut->header;
    Cut trial = *cut;
    size_t rows = 0;
    for (Span line; rows < ROWS_OF_A_TABLE;) {
        Cut plain = trial; /* a comment's quotes need not pair up */
        line = cut_plain_line(&plain);
        if (line.at && is_comment(line))
            trial = plain;
        else if (!(line = cut_record(&trial)).at)
            return false;
        if (has_named_columns(header, line)) {
            *cut = trial;
            return true;
        }
        rows += !is_comment(line) && count_fields(header->syntax, line) >= columns;
    }
    return false;
}

/* The title may have been taken for the table, and its separator with it. */
static bool cut_by_other_separator(Cut *cut, char separator)
{
    for (const char *other = CSV_SEPARATORS; *other; other++) {
        use_separator(cut->header, *other);
        if (*other != separator && cut_to_named_columns(cut, 1))
            return true;
    }
    use_separator(cut->header, separator);
    return false;
}

/* What a row says for or against its being the header. */
typedef struct {
    Cut cut;
    bool exists, empty, numeric;
    enum { TITLE, IN_DOUBT, FULL } kind;
    bool whole; /* it has as many fields as the table */
} Row;

static Row next_row(Cut cut, size_t columns)
{
    const Syntax *syntax = cut.header->syntax;
    Cut plain = cut;
    Span line = cut_plain_line(&plain);
    bool comment = line.at && is_comment(line);
    Row row = {.cut = comment ? plain : cut};
    if (!comment)
        line = cut_record(&row.cut);
    if (!(row.exists = line.at != NULL))
        return row;

    size_t filled = filled_columns(syntax, line);
    row.empty = filled == 0;
    row.numeric = has_numeric_cell(syntax, line);
    row.whole = count_fields(syntax, line) == columns;
    row.kind = filled < min_size(columns, 2) || (comment && !row.whole) ? TITLE
               : comment || (filled == 2 && columns > 2)                ? IN_DOUBT
                                                                        : FULL;
    return row;
}

/*
 * The header is the first row that is no title. A comment or a row of two cells is one too if more
 * follows that a header would not have below it: such a row again, an empty one, or names.
 */
static Row find_likely_header(Cut cut, size_t columns)
{
    Row first = {0}, row = next_row(cut, columns);
    bool set_off = false;
    for (size_t doubts = 0; row.exists && row.kind != FULL && doubts < ROWS_OF_A_TABLE;
         row = next_row(row.cut, columns)) {
        bool comment = is_comment(cut_last(&row.cut));
        if (row.kind == IN_DOUBT &&
            (!first.exists || (comment && is_comment(cut_last(&first.cut)))))
            first = row;
        else if (first.exists)
            set_off |=
                row.empty || (!first.whole && !row.whole) || is_comment(cut_last(&first.cut));
        doubts += row.kind == IN_DOUBT && !comment;
    }
    if (!first.exists)
        return row;
    bool names_follow = row.kind == FULL && !row.numeric && next_row(row.cut, columns).numeric;
    return row.exists && row.kind == FULL && (set_off || names_follow) ? row : first;
}

static void cut_to_likely_header(Cut *cut, size_t columns)
{
    Row header = find_likely_header(*cut, columns), title = next_row(*cut, columns);
    if (!header.exists) {
        cut_record(cut);
        return;
    }
    while (title.empty && title.cut.size < header.cut.size)
        title = next_row(title.cut, columns);
    if (title.cut.size < header.cut.size)
        warn(cut->header->warnings,
             "%s, line %lu: %s is taken as a title and line %lu as the header; --header=%zu says "
             "so, and another number otherwise",
             SOURCE_NAME(cut->source->path), cut_line_number(&title.cut),
             EXCERPT(cut_last(&title.cut)), cut_line_number(&header.cut), header.cut.records);
    *cut = header.cut;
}

static Shape settle_separator(Cut *cut, bool *open)
{
    Header *header = cut->header;
    Syntax syntax = *header->syntax;
    int declared = take_separator_line(cut);
    syntax.separator = header->separator == BLANK_SEPARATED ? declared : header->separator;
    *open = syntax.separator == BLANK_SEPARATED && !header->path;

    Shape shape = csv_shape(&syntax, sample_of_rows(*cut), header->framing->delimiter);
    if (!header->path)
        use_separator(header, shape.separator);
    else if (shape.columns > 1 && shape.separator != header->framing->separator)
        die("%s seems to be separated by %s, unlike %s; sort them apart, or insist with -t",
            SOURCE_NAME(cut->source->path), EXCERPT(((Span){&shape.separator, 1})),
            SOURCE_NAME(header->path));
    return shape;
}

void cut_csv_header(Cut *cut)
{
    const Header *header = cut->header;
    bool open;
    Shape shape = settle_separator(cut, &open);
    bool searched = header->lines && !header->counted;
    if (searched && needs_names(header) &&
        (cut_to_named_columns(cut, shape.columns) ||
         (open && cut_by_other_separator(cut, shape.separator))))
        return;

    if (open && shape.rival && header->key_count && !needs_names(header))
        warn(header->warnings,
             "%1$s: %2$s is taken as the separator, though %3$s fits as well; say which with "
             "-t %2$s or -t %3$s",
             SOURCE_NAME(cut->source->path), EXCERPT(((Span){&shape.separator, 1})),
             EXCERPT(((Span){&shape.rival, 1})));
    if (searched)
        cut_to_likely_header(cut, shape.columns);
}
