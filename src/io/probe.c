/* Reading lines at any offset of the file that an Input has open, without claiming them. */
#include "io/input.h"

#include "io/fd.h"

void input_sample(const Input *input, Buffer *lines)
{
    enum { SPOTS = 12, SPOT_SIZE = SHRINKABLE(KIB, 64), LARGE = SHRINKABLE(MIB, 2 * KIB) };
    const Source *source = &input->source;
    const char delimiter = input->framing->delimiter;
    for (off_t i = 0; i < SPOTS && source->path && !input->multiline && source->size > LARGE; i++) {
        char spot[SPOT_SIZE];
        ssize_t got =
            read_at(source->fd, spot, sizeof spot, (source->size - SPOT_SIZE) / (SPOTS - 1) * i);
        const char *first = got > 0 ? memchr(spot, delimiter, (size_t)got) : NULL;
        if (first) /* any error is left for the reading proper to meet */
            buffer_append(
                lines, span_between(first + 1, (char *)memrchr(spot, delimiter, (size_t)got) + 1));
    }
}

Span input_rest_of_line(const Input *input, off_t offset, Buffer *line)
{
    const char delimiter = input->framing->delimiter;
    line->size = 0;
    for (size_t step = 256;; step = min_size(2 * step, MIB)) {
        char *to = buffer_reserve(line, step + 1);
        ssize_t got = read_at(input->source.fd, to, step, offset + (off_t)line->size);
        if (got < 0)
            die_of_reading(input->source.path);
        to[got] = delimiter;
        Span text = span_between(line->at, rawmemchr(to, delimiter));
        line->size += step;
        if (text.size < line->size)
            return text;
    }
}

Span input_lines_within(const Input *input, Offsets offsets, Buffer *text)
{
    /* The byte before shows whether a line starts there. */
    const bool at_start = offsets.start <= input->body;
    const off_t start = at_start ? input->body : offsets.start - 1;
    const size_t size = (size_t)(offsets.end - start);
    ssize_t got = read_at(input->source.fd, buffer_renew(text, size, 1), size, start);
    if (got < 0)
        die_of_reading(input->source.path);
    Span lines = {text->at, whole_lines(input->framing, (Span){text->at, (size_t)got})};
    if (!at_start)
        take_until(&lines, input->framing->delimiter);
    return lines;
}
