/*
 * The header is the first line that has the columns which the keys name. If they name none, it is
 * the first line that looks like a header, which depends on the format.
 */
#include "table/title.h"

#include "table/columns.h"
#include "table/headings.h"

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

static void take_names_from(Cut *cut, const Cut *names)
{
    cut->names = names->names;
    cut->names_size = names->names_size;
}

/* Of several lines, the names are those that the keys ask for, or else the last of the longest. */
void cut_plain_header(Cut *cut)
{
    const Header *header = cut->header;
    Cut names = *cut;
    size_t best = 0;
    for (Span line; (header->counted ? cut->records < header->lines : header->lines && !best) &&
                    (line = cut_record(cut)).at;) {
        size_t rank =
            is_rule(line, (char)header->syntax->separator) ? 0
            : has_named_columns(header, header->syntax, line)
                ? SIZE_MAX
                : 1 + (has_cells(header->syntax) ? filled_columns(header->syntax, line) : 0);
        if (rank >= best && best < SIZE_MAX) {
            names = *cut;
            best = rank;
        }
    }
    take_names_from(cut, &names);
}

/* What a row of a CSV file says for or against its being the header. */
typedef struct {
    Cut cut; /* after it */
    bool exists, empty, comment, numeric;
    size_t fields;
    enum { TITLE, IN_DOUBT, FULL } kind;
} Row;

/* The table has that many columns. A rule of dashes counts as empty. */
static Row next_row(Cut cut, size_t columns)
{
    const Syntax *syntax = cut.header->syntax;
    Row row = {.cut = cut};
    Span line = cut_plain_line(&row.cut); /* a comment's quotes need not pair up */
    if (!(row.comment = is_comment(line))) {
        row.cut = cut;
        line = cut_record(&row.cut);
    }
    if (!(row.exists = line.at != NULL))
        return row;

    size_t filled = is_rule(line, (char)syntax->separator) ? 0 : filled_columns(syntax, line);
    row.empty = filled == 0;
    row.numeric = has_numeric_cell(syntax, line);
    row.fields = count_fields(syntax, line);
    row.kind = filled < min_size(columns, 2) || (row.comment && row.fields != columns) ? TITLE
               : row.comment || (filled == 2 && columns > 2)                           ? IN_DOUBT
                                                                                       : FULL;
    return row;
}

/* A key such as 2021 could be found in the data too, so the search for it ends at any numbers. */
static bool cut_to_named_columns(Cut *cut, size_t columns)
{
    const Header *header = cut->header;
    size_t rows = 0;
    for (Row row = next_row(*cut, columns); row.exists && rows < CSV_ROWS_SEARCHED;
         row = next_row(row.cut, columns)) {
        if (has_named_columns(header, header->syntax, cut_last(&row.cut))) {
            *cut = row.cut;
            return true;
        }
        if (row.kind == FULL && row.numeric && !needs_names(header, SIZE_MAX))
            break;
        rows += !row.comment && row.fields >= columns;
    }
    return false;
}

/* A long title may have been taken for the table, and its separator with it. */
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

/*
 * A row of one cell is a title. A comment or a row of two cells is in doubt: "# x,y" is a header,
 * and "Source,Survey" a title. It is a title if something sets it off from the first full row, or
 * if that row has names where the next has numbers.
 */
static Row find_likely_header(Cut cut, size_t columns)
{
    Row first = {0}, row = next_row(cut, columns);
    bool set_off = false;
    for (size_t doubts = 0; row.exists && row.kind != FULL && doubts < CSV_ROWS_SEARCHED;
         row = next_row(row.cut, columns)) {
        if (row.kind == IN_DOUBT && (!first.exists || (row.comment && first.comment)))
            first = row;
        else if (first.exists)
            set_off |=
                row.empty || first.comment || (first.fields != columns && row.fields != columns);
        doubts += row.kind == IN_DOUBT && !row.comment;
    }
    if (!first.exists)
        return row;
    bool names_follow = row.kind == FULL && !row.numeric && next_row(row.cut, columns).numeric;
    return row.exists && row.kind == FULL && (set_off || names_follow) ? row : first;
}

static void warn_of_title(const Cut *title, const Cut *names)
{
    if (title->size < names->size)
        warn(title->header->warnings,
             "%s, line %lu: %s is taken as a title and line %lu as the header; --header=%zu says "
             "so, and another number otherwise",
             SOURCE_NAME(title->source->path), cut_line_number(title), EXCERPT(cut_last(title)),
             cut_line_number(names), names->records);
}

void cut_csv_header(Cut *cut, Dialect dialect)
{
    const Header *header = cut->header;
    const bool searches = header->lines && !header->counted;
    const bool by_name = needs_names(header, dialect.columns);
    if (searches && by_name &&
        (cut_to_named_columns(cut, dialect.columns) ||
         (dialect.guessed && cut_by_other_separator(cut, dialect.separator))))
        return;

    if (dialect.guessed && dialect.alternative && header->key_count && !by_name)
        warn(header->warnings,
             "%1$s: %2$s is taken as the separator, though %3$s fits as well; say which with "
             "-t %2$s or -t %3$s",
             SOURCE_NAME(cut->source->path), EXCERPT(((Span){&dialect.separator, 1})),
             EXCERPT(((Span){&dialect.alternative, 1})));
    const Row names = searches ? find_likely_header(*cut, dialect.columns) : (Row){0};
    if (!names.exists) {
        cut_plain_header(cut);
        return;
    }
    Row title = next_row(*cut, dialect.columns);
    while (title.empty && title.cut.size < names.cut.size)
        title = next_row(title.cut, dialect.columns);
    warn_of_title(&title.cut, &names.cut);
    *cut = names.cut;
}

/* How much a line looks like the header of aligned columns, from least to most. */
typedef enum { BLANK_OR_RULE, PROSE, NUMBERS_IN_LINE, NAMES, NAMES_OF_KEYS } Likeness;

static Likeness likeness_of_last(const Cut *cut)
{
    const Span rows = cut_sample(cut), line = cut_last(cut);
    if (trimmed(line).size == 0 || is_rule(line, ' '))
        return BLANK_OR_RULE;
    Syntax trial = {&format_aligned, BLANK_SEPARATED};
    const bool in_line = find_headings(&trial, line, rows, cut->header->framing->delimiter);
    const Likeness likeness = !in_line && !has_gap(line) ? PROSE
                              : needs_names(cut->header, trial.heading_count) &&
                                      has_named_columns(cut->header, &trial, line)
                                  ? NAMES_OF_KEYS
                              : !has_numeric_cell(&(Syntax){&format_lines, BLANK_SEPARATED}, line)
                                  ? NAMES
                              : in_line ? NUMBERS_IN_LINE
                                        : PROSE;
    free(trial.headings);
    return likeness;
}

/* Under --header=N the last of the likeliest lines has the names, and otherwise the first. */
void cut_aligned_header(Cut *cut)
{
    Header *header = cut->header;
    const size_t limit = header->counted ? header->lines : ALIGNED_LINES_SEARCHED;
    Cut names = *cut, title = *cut;
    Likeness best = BLANK_OR_RULE;
    while (cut->records < limit && cut_record(cut).at) {
        const Likeness likeness = likeness_of_last(cut);
        title = best == BLANK_OR_RULE ? *cut : title;
        if (header->counted ? likeness >= best
                            : likeness > best && (best <= PROSE || likeness == NAMES_OF_KEYS)) {
            names = *cut;
            best = likeness;
        }
        if (!header->counted && best > (needs_names(header, 0) ? NAMES : PROSE))
            break;
    }
    if (!header->counted && best == NUMBERS_IN_LINE) /* it may be the first row of data */
        warn_of_title(&title, &names);
    if (!header->counted)
        *cut = names;
    take_names_from(cut, &names);

    const Span rows = cut_sample(cut);
    if (!header->path)
        find_headings(header->syntax, cut_last(cut), rows, header->framing->delimiter);
    else if (!span_equals(cut_last(cut), buffer_span(&header->names)))
        die("%s, line %lu: the columns do not stand as in %s; sort these files apart",
            SOURCE_NAME(cut->source->path), cut_line_number(cut), SOURCE_NAME(header->path));
}
