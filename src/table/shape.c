#include "table/shape.h"

#include "record/record.h"

enum { RECORDS_SAMPLED = 100 };

typedef struct {
    size_t columns;  /* the commonest number above one */
    size_t agreeing; /* records that have it */
    size_t records;
    Span rest;
} Fit;

static Fit measure(const Syntax *syntax, Span head, char delimiter)
{
    Framing framing = {NULL, delimiter, format_csv.quoting, (char)syntax->separator};
    size_t counts[RECORDS_SAMPLED];
    Fit fit = {.columns = 1, .rest = head};
    if (!memchr(head.at, framing.separator, head.size))
        return fit;

    while (fit.rest.size && fit.records < RECORDS_SAMPLED) {
        const char *end = first_record(&framing, fit.rest).end;
        Span record = end ? span_between(fit.rest.at, end) : fit.rest;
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

static Shape best_shape(const Syntax *syntax, Span head, char delimiter, Fit *best)
{
    const char given[] = {(char)syntax->separator};
    Span candidates =
        syntax->separator == BLANK_SEPARATED ? span_of(CSV_SEPARATORS) : (Span){given, 1};
    Shape shape = {candidates.size == 1 ? *given : ',', 1};
    Syntax trial = *syntax;
    *best = (Fit){.rest = {head.at, 0}};

    for (const char *candidate = candidates.at; candidate < span_end(candidates); candidate++) {
        trial.separator = (uint8_t)*candidate;
        Fit fit = measure(&trial, head, delimiter);
        bool usual = 2 * fit.agreeing > fit.records;
        if (fit.agreeing > best->agreeing && (usual || *candidate != '|' || candidates.size == 1)) {
            *best = fit;
            shape = (Shape){*candidate, fit.columns};
        } else if (fit.agreeing == best->agreeing && usual && fit.records > 1 && !shape.rival &&
                   !(*candidate == ',' && commas_are_decimal(span_between(head.at, fit.rest.at)))) {
            shape.rival = *candidate;
        }
    }
    return shape;
}

/* Where the first records disagree, they may be a long title, so later ones get their turn. */
Shape csv_shape(const Syntax *syntax, Span head, char delimiter)
{
    Fit best, fit;
    Shape shape = best_shape(syntax, head, delimiter, &best);
    for (fit = best; fit.rest.size && best.agreeing < RECORDS_SAMPLED * 3 / 4;) {
        Shape later = best_shape(syntax, fit.rest, delimiter, &fit);
        if (fit.agreeing > best.agreeing) {
            best = fit;
            shape = later;
        }
    }
    return shape;
}

/* Adds one for each screen column that the line fills, and returns how far it goes. */
static size_t add_ink(Span line, size_t *ink, size_t width)
{
    size_t column = 0;
    while (line.size && column < width) {
        bool filled = (uint8_t)*line.at > ' ';
        for (size_t next = take_character(&line, column); column < next; column++)
            if (column < width)
                ink[column] += filled;
    }
    return column;
}

static bool has_ink(const size_t *ink, Heading word)
{
    size_t sum = 0;
    for (size_t column = word.start; column < word.end; column++)
        sum += ink[column];
    return sum > 0;
}

/*
 * Two blanks part two names. One does if nearly all rows are blank there too, and have something
 * below either word: so it does in "PID %CPU", and not in "IMAGE ID".
 */
void find_headings(Syntax *syntax, Span names, Span rows, char delimiter)
{
    size_t width = 0, row_count = 0;
    for (Span rest = names; rest.size;)
        width = take_character(&rest, width);
    size_t *named = allocate(2 * width + 2, sizeof *named), *ink = named + width + 1;
    add_ink(names, named, width);
    for (; rows.size && row_count < 2 * RECORDS_SAMPLED; row_count++)
        add_ink(take_until(&rows, delimiter), ink, width);

    Heading *headings = allocate(width / 2 + 1, sizeof *headings);
    size_t count = 0;
    for (Heading word = {0}; word.end < width; word.start = ++word.end) {
        while (named[word.end])
            word.end++;
        if (word.end == word.start)
            continue;
        Heading *last = &headings[count - (count > 0)];
        if (count && last->end + 1 == word.start &&
            !(4 * ink[last->end] <= row_count && has_ink(ink, *last) && has_ink(ink, word)))
            last->end = word.end;
        else
            headings[count++] = word;
    }
    free(named);
    syntax->headings = headings;
    syntax->heading_count = count;
}
