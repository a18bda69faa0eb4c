/* Learns how a CSV file is written: how its lines end, and what separates its fields. */
#include "table/cursor.h"

#include <ctype.h>

enum { RECORDS_SAMPLED = 100 };

/* LF if there is one outside quotes, or else CR. It is NUL if the text shows neither. */
static char line_end_of(Span text)
{
    bool quoted = false, has_cr = false;
    for (size_t i = 0; i + 1 < text.size; i++) {
        if (text.at[i] == '"' && (quoted || i == 0 || !isalnum((uint8_t)text.at[i - 1])))
            quoted = !quoted;
        else if (text.at[i] == '\n' && !quoted)
            return '\n';
        has_cr |= text.at[i] == '\r' && !quoted && text.at[i + 1] != '\n';
    }
    return has_cr ? '\r' : text.size && span_end(text)[-1] == '\n' ? '\n' : '\0';
}

void settle_line_ends(const Cursor *cursor)
{
    const Header *header = cursor->header;
    const char end = line_end_of(rows_ahead(cursor));
    if (!end || header->framing->delimiter == '\0' || end == header->framing->delimiter)
        return;
    if (header->path)
        die("the lines of %s end in CR alone, unlike those of %s; convert them with tr '\\r' '\\n'",
            SOURCE_NAME(end == '\r' ? cursor->source->path : header->path),
            SOURCE_NAME(end == '\r' ? header->path : cursor->source->path));
    header->framing->delimiter = end;
}

/* How well a separator fits the next hundred records. */
typedef struct {
    Dialect dialect; /* its columns are the commonest number of fields above one */
    size_t agreeing; /* how many records have that number */
    size_t records;
    Span rest; /* of the text, after those records */
} Fit;

static Fit measure(Syntax syntax, char separator, Span text, char delimiter)
{
    const Framing framing = {NULL, delimiter, format_csv.quoting, separator};
    size_t counts[RECORDS_SAMPLED];
    Fit fit = {{separator, 1}, .rest = text};
    if (!memchr(text.at, separator, text.size))
        return fit;
    syntax.separator = (uint8_t)separator;
    while (fit.rest.size && fit.records < RECORDS_SAMPLED) {
        const char *end = first_record(&framing, fit.rest).end;
        Span record = end ? span_between(fit.rest.at, end) : fit.rest;
        if (!is_rule(record, separator))
            counts[fit.records++] = count_fields(&syntax, record);
        take(&fit.rest, record.size + (end != NULL));
    }
    for (size_t i = 0; i < fit.records && fit.agreeing < fit.records - i; i++) {
        size_t alike = 0;
        for (size_t j = i; j < fit.records; j++)
            alike += counts[i] > 1 && counts[j] == counts[i];
        fit.dialect.columns = alike > fit.agreeing ? counts[i] : fit.dialect.columns;
        fit.agreeing = max_size(fit.agreeing, alike);
    }
    return fit;
}

static bool commas_are_decimal(Span text)
{
    for (const char *at = text.at; (at = memchr(at, ',', (size_t)(span_end(text) - at))); at++)
        if (at == text.at || !is_digit(at[-1]) || !(is_digit(at[1]) || at[1] == '-'))
            return false;
    return true;
}

/* Tries the syntax's separator, or else all. Bars are common in text, so they need a majority. */
static Fit best_fit(const Syntax *syntax, Span text, char delimiter)
{
    const bool given = syntax->separator != BLANK_SEPARATED;
    Fit best = {{given ? (char)syntax->separator : ',', 1}};
    for (const char *next = CSV_SEPARATORS; *next; next++) {
        const Fit fit = measure(*syntax, given ? best.dialect.separator : *next, text, delimiter);
        const bool usual = 2 * fit.agreeing > fit.records;
        if (given)
            return fit.agreeing ? fit : best;
        if (fit.agreeing > best.agreeing && (usual || *next != '|'))
            best = fit;
        else if (fit.agreeing == best.agreeing && usual && fit.records > 1 &&
                 !best.dialect.alternative &&
                 !(*next == ',' && commas_are_decimal(span_between(text.at, fit.rest.at))))
            best.dialect.alternative = *next;
    }
    return best;
}

/* The separator that a first line such as "sep=;" declares, or BLANK_SEPARATED. */
static int take_separator_line(Cursor *cursor)
{
    Cursor trial = *cursor;
    const Span line = next_plain_line(&trial);
    const size_t quotes = byte_at(line, 0) == '"';
    if (line.size != 5 + 2 * quotes || strncasecmp(line.at + quotes, "sep=", 4) != 0)
        return BLANK_SEPARATED;
    cursor->size = trial.size;
    return (uint8_t)line.at[4 + quotes];
}

/* The text to guess the separator from. It starts below any long run of comments and prose. */
static Span sample_of_rows(Cursor cursor)
{
    /* All that is searched is held in memory, and a file of one column has nothing but prose. */
    enum { FEW = 20, PROSE_LIMIT = 512 * KIB };
    Cursor rows = cursor, next = cursor;
    Span line;
    for (size_t prose = 0; (line = next_plain_line(&next)).at; rows = next) {
        const bool comment = byte_at(line, 0) == '#';
        if ((!comment && has_csv_separator(line)) || prose + line.size >= PROSE_LIMIT)
            break;
        prose += comment ? 0 : line.size + 1;
    }
    return rows_ahead(line.at && rows.records - cursor.records > FEW ? &rows : &cursor);
}

void use_separator(Header *header, char separator)
{
    header->syntax->separator = (uint8_t)separator;
    header->framing->separator = separator;
}

Dialect settle_separator(Cursor *cursor)
{
    Header *header = cursor->header;
    const char delimiter = header->framing->delimiter;
    const int declared = take_separator_line(cursor);
    Syntax syntax = *header->syntax;
    syntax.separator = header->separator == BLANK_SEPARATED ? declared : header->separator;

    /* Where the first records disagree, they may be a long title, so later ones get their turn. */
    Fit best = best_fit(&syntax, sample_of_rows(*cursor), delimiter);
    for (Fit fit = best; fit.rest.size && best.agreeing < RECORDS_SAMPLED * 3 / 4;) {
        fit = best_fit(&syntax, fit.rest, delimiter);
        best = fit.agreeing > best.agreeing ? fit : best;
    }
    Dialect dialect = best.dialect;
    dialect.guessed = syntax.separator == BLANK_SEPARATED && !header->path;
    if (!header->path)
        use_separator(header, dialect.separator);
    else if (dialect.columns > 1 && dialect.separator != header->framing->separator)
        die("%s seems to be separated by %s, unlike %s; sort them apart, or insist with -t",
            SOURCE_NAME(cursor->source->path), EXCERPT(((Span){&dialect.separator, 1})),
            SOURCE_NAME(header->path));
    return dialect;
}
