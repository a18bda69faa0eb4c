#include "table/dialect.h"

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

void settle_line_ends(const Cut *cut)
{
    const Header *header = cut->header;
    const char end = line_end_of(cut_sample(cut));
    if (!end || header->framing->delimiter == '\0' || end == header->framing->delimiter)
        return;
    if (header->path)
        die("the lines of %s end in CR alone, unlike those of %s; convert them with tr '\\r' '\\n'",
            SOURCE_NAME(end == '\r' ? cut->source->path : header->path),
            SOURCE_NAME(end == '\r' ? header->path : cut->source->path));
    header->framing->delimiter = end;
}

/* How well a separator fits the next hundred records. */
typedef struct {
    size_t columns;  /* the commonest number of fields above one */
    size_t agreeing; /* how many records have that number */
    size_t records;
    Span rest; /* of the text, after those records */
} Fit;

static Fit measure(const Syntax *syntax, Span text, char delimiter)
{
    Framing framing = {NULL, delimiter, format_csv.quoting, (char)syntax->separator};
    size_t counts[RECORDS_SAMPLED];
    Fit fit = {.columns = 1, .rest = text};
    if (!memchr(text.at, framing.separator, text.size))
        return fit;

    while (fit.rest.size && fit.records < RECORDS_SAMPLED) {
        const char *end = first_record(&framing, fit.rest).end;
        Span record = end ? span_between(fit.rest.at, end) : fit.rest;
        if (!is_rule(record, framing.separator))
            counts[fit.records++] = count_fields(syntax, record);
        fit.rest = span_after(fit.rest, record.size + (end != NULL));
    }
    for (size_t i = 0; i < fit.records && fit.agreeing < fit.records - i; i++) {
        size_t alike = 0;
        for (size_t j = i; j < fit.records; j++)
            alike += counts[i] > 1 && counts[j] == counts[i];
        if (alike > fit.agreeing) {
            fit.agreeing = alike;
            fit.columns = counts[i];
        }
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
static Dialect best_dialect(const Syntax *syntax, Span text, char delimiter, Fit *best)
{
    const char given[] = {(char)syntax->separator};
    Span candidates =
        syntax->separator == BLANK_SEPARATED ? span_of(CSV_SEPARATORS) : (Span){given, 1};
    Dialect dialect = {candidates.size == 1 ? *given : ',', 1};
    Syntax trial = *syntax;
    *best = (Fit){.rest = {text.at, 0}};

    for (const char *candidate = candidates.at; candidate < span_end(candidates); candidate++) {
        trial.separator = (uint8_t)*candidate;
        Fit fit = measure(&trial, text, delimiter);
        bool usual = 2 * fit.agreeing > fit.records;
        if (fit.agreeing > best->agreeing && (usual || *candidate != '|' || candidates.size == 1)) {
            *best = fit;
            dialect = (Dialect){*candidate, fit.columns};
        } else if (fit.agreeing == best->agreeing && usual && fit.records > 1 &&
                   !dialect.alternative &&
                   !(*candidate == ',' && commas_are_decimal(span_between(text.at, fit.rest.at)))) {
            dialect.alternative = *candidate;
        }
    }
    return dialect;
}

/* Where the first records disagree, they may be a long title, so later ones get their turn. */
static Dialect guess_dialect(const Syntax *syntax, Span text, char delimiter)
{
    Fit best, fit;
    Dialect dialect = best_dialect(syntax, text, delimiter, &best);
    for (fit = best; fit.rest.size && best.agreeing < RECORDS_SAMPLED * 3 / 4;) {
        Dialect later = best_dialect(syntax, fit.rest, delimiter, &fit);
        if (fit.agreeing > best.agreeing) {
            best = fit;
            dialect = later;
        }
    }
    return dialect;
}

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

static bool may_be_row(Span line)
{
    for (const char *separator = CSV_SEPARATORS; *separator; separator++)
        if (memchr(line.at, *separator, line.size))
            return !is_comment(line);
    return false;
}

/* The text to guess the separator from. It starts below any long run of comments and prose. */
static Span sample_of_rows(Cut cut)
{
    /* All that is searched is held in memory, and a file of one column has nothing but prose. */
    enum { FEW = 20, PROSE_LIMIT = 512 * KIB };
    Cut rows = cut, next = cut;
    Span line;
    size_t prose = 0;
    while ((line = cut_plain_line(&next)).at && !may_be_row(line) &&
           prose + line.size < PROSE_LIMIT) {
        prose += is_comment(line) ? 0 : line.size + 1;
        rows = next;
    }
    return cut_sample(line.at && rows.records - cut.records > FEW ? &rows : &cut);
}

void use_separator(Header *header, char separator)
{
    header->syntax->separator = (uint8_t)separator;
    header->framing->separator = separator;
}

Dialect settle_separator(Cut *cut)
{
    Header *header = cut->header;
    Syntax syntax = *header->syntax;
    int declared = take_separator_line(cut);
    syntax.separator = header->separator == BLANK_SEPARATED ? declared : header->separator;

    Dialect dialect = guess_dialect(&syntax, sample_of_rows(*cut), header->framing->delimiter);
    dialect.guessed = syntax.separator == BLANK_SEPARATED && !header->path;
    if (!header->path)
        use_separator(header, dialect.separator);
    else if (dialect.columns > 1 && dialect.separator != header->framing->separator)
        die("%s seems to be separated by %s, unlike %s; sort them apart, or insist with -t",
            SOURCE_NAME(cut->source->path), EXCERPT(((Span){&dialect.separator, 1})),
            SOURCE_NAME(header->path));
    return dialect;
}
