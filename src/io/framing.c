#include "io/framing.h"

Record first_record(const Framing *framing, Span text)
{
    return framing->quoting ? framing->quoting->first_record(framing, text)
                            : (Record){memchr(text.at, framing->delimiter, text.size)};
}

size_t take_lines(const Framing *framing, Span *text, Span *lines)
{
    int16_t ends[STRIDE_ROOM];
    size_t count = framing->quoting ? framing->quoting->index_records(framing, *text, ends)
                                    : framing->codec->index_lines(*text, framing->delimiter, ends);
    if (count == 0 && text->size) {
        *lines = take_line(framing, text);
        return 1;
    }
    const char *at = text->at;
    size_t start = 0;
    for (size_t i = 0; i < count; start = (size_t)ends[i++] + 1)
        lines[i] = (Span){at + start, (size_t)ends[i] - start};
    *text = span_after(*text, start);
    return count;
}

size_t count_lines(const Framing *framing, Span text)
{
    if (!has_quotes(framing, text))
        return count_delimiters(framing, text);
    size_t count = 0;
    for (Span lines[STRIDE_ROOM]; text.size;)
        count += take_lines(framing, &text, lines);
    return count;
}

size_t whole_lines(const Framing *framing, Span text)
{
    if (!has_quotes(framing, text)) {
        const char *last = memrchr(text.at, framing->delimiter, text.size);
        return last ? (size_t)(last + 1 - text.at) : 0;
    }
    for (Span rest = text;;) {
        int16_t ends[STRIDE_ROOM];
        size_t count = framing->quoting->index_records(framing, rest, ends);
        Record last = count ? (Record){rest.at + ends[count - 1]} : first_record(framing, rest);
        if (!last.end || last.unclosed)
            return text.size - rest.size;
        rest = span_between(last.end + 1, span_end(text));
    }
}

Span take_whole_lines(const Framing *framing, Span *text, size_t size)
{
    Span taken = {text->at, whole_lines(framing, (Span){text->at, min_size(text->size, size)})};
    if (taken.size == 0)
        taken = with_delimiter(first_line(framing, *text));
    *text = span_after(*text, taken.size);
    return taken;
}

Span last_line(const Framing *framing, Span text)
{
    assert(text.size && span_end(text)[-1] == framing->delimiter);
    text.size--;
    return span_after(text, whole_lines(framing, text));
}

bool is_blank_row(const Framing *framing, Span line)
{
    for (size_t i = 0; i < line.size; i++)
        if (line.at[i] != '\r' && !(framing->quoting && line.at[i] == framing->separator))
            return false;
    return true;
}

/* Single dashes are cells without a value, unless bars stand around them as in Markdown. */
bool is_rule(Span line, char separator)
{
    size_t strokes = 0, in_a_row = 0, longest = 0;
    for (size_t i = 0; i < line.size; i++) {
        const char c = line.at[i];
        const bool box = c == '\xe2' && i + 2 < line.size && (line.at[i + 1] & 0xfe) == 0x94;
        const bool stroke =
            c == '-' || c == '=' || (box && line.at[i + 2] != '\x82'); /* U+2502 is a bar */
        if (!stroke && !box && c != separator && !(c && strchr("+|: \t\r", c)))
            return false;
        strokes += stroke;
        in_a_row = stroke ? in_a_row + 1 : 0;
        longest = max_size(longest, in_a_row);
        i += box ? 2 : 0;
    }
    return (strokes > 2 && longest > 1) || (strokes > 1 && memchr(line.at, '|', line.size));
}
