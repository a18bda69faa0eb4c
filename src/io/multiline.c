#include "io/multiline.h"

#include "io/fd.h"

static bool is_empty_line(Span line)
{
    return without_carriage_return(line).size == 0;
}

static bool starts_record(const Joiner *joiner, Span line)
{
    const RecordRule *rule = &joiner->multiline->rule;
    switch (rule->kind) {
    case BY_COUNT: return joiner->lines % rule->count == 0;
    case PARAGRAPHS: return !is_empty_line(line) && !joiner->in_record;
    default: return regex_matches(rule->regex, without_carriage_return(line));
    }
}

/* Of the empty lines around paragraphs, only one that sets off a header or comments is kept. */
static void leave_out(Joiner *joiner, Span line)
{
    const Multiline *multiline = joiner->multiline;
    bool sets_off_header = joiner->lines == 0 && multiline->top->size;
    if (multiline->rule.kind != PARAGRAPHS ||
        (sets_off_header &&
         !is_empty_line(last_line(joiner->framing, buffer_span(multiline->top)))))
        buffer_append(multiline->top, with_delimiter(line));
    joiner->left_out += line.size + 1;
}

static void refuse_nul(const Joiner *joiner, Span text)
{
    const char *nul = memchr(text.at, '\0', text.size);
    if (nul)
        die("%s, line %lu has a NUL byte, which --records cannot hold; remove it with tr -d '\\0'",
            SOURCE_NAME(joiner->path),
            joiner->lines_before + joiner->lines + count_byte(span_between(text.at, nul), '\n') +
                1);
}

void join_lines(Joiner *joiner, Buffer *text)
{
    const bool paragraphs = joiner->multiline->rule.kind == PARAGRAPHS;
    Buffer *records = &joiner->unfinished;
    Span rest = buffer_span(text), lines[STRIDE_ROOM];
    size_t finished = 0;
    refuse_nul(joiner, rest);
    buffer_reserve(records, rest.size);

    for (size_t count; (count = take_lines(joiner->framing, &rest, lines));) {
        for (const Span *line = lines; line < lines + count; line++, joiner->lines++) {
            if (starts_record(joiner, *line)) {
                if ((finished = records->size))
                    records->at[finished - 1] = '\0';
                joiner->in_record = true;
            } else if (paragraphs && is_empty_line(*line)) {
                joiner->in_record = false;
            }
            if (joiner->in_record)
                copy_text(buffer_extend(records, line->size + 1, 1), with_delimiter(*line),
                          LONG_REACH);
            else
                leave_out(joiner, *line);
        }
    }
    if (finished) {
        buffer_swap(text, records);
        buffer_assign(records, span_after(buffer_span(text), finished));
    }
    text->size = finished;
}

bool join_last_record(Joiner *joiner, Buffer *text)
{
    const RecordRule *rule = &joiner->multiline->rule;
    const uint64_t surplus = rule->kind == BY_COUNT ? joiner->lines % rule->count : 0;
    if (surplus && trimmed(buffer_span(&joiner->unfinished)).size == 0) {
        joiner->left_out += joiner->unfinished.size; /* blank lines at the end are no record */
        joiner->unfinished.size = 0;
    } else if (surplus) {
        die("%s, line %lu: the last record has only %lu of %zu lines; the file is cut short, or "
            "needs a --header or --footer",
            SOURCE_NAME(joiner->path), joiner->lines_before + joiner->lines - surplus + 1, surplus,
            rule->count);
    }
    if (rule->kind == BY_REGEX && joiner->lines && !joiner->in_record)
        warn(joiner->multiline->warnings,
             "%s has no line that matches %s, so all of it stays on top, unsorted; check --records",
             SOURCE_NAME(joiner->path), QUOTE(regex_text(rule->regex)));

    buffer_swap(text, &joiner->unfinished);
    buffer_free(&joiner->unfinished);
    if (text->size)
        text->at[text->size - 1] = '\0';
    return text->size > 0;
}

Span empty_line_like(Span line)
{
    return span_of(without_carriage_return(line).size < line.size ? "\r\n" : "\n");
}

void set_off_footer(const Joiner *joiner, Buffer *footer)
{
    if (joiner->lines && joiner->multiline->rule.kind == PARAGRAPHS && !joiner->in_record &&
        footer->size)
        buffer_prepend(footer, empty_line_like(first_line(joiner->framing, buffer_span(footer))));
}
