/* --debug: which parts of each line decide its place. */
#include "sinks/stage.h"

#include <ctype.h>
#include <libintl.h>
#include <wchar.h>
#include <wctype.h>

/* Returns terminal columns. A tab takes one, and so does a byte that cannot be decoded. */
static size_t width_of(Span text)
{
    size_t width = 0;
    for (mbstate_t state = {0}; text.size;) {
        wchar_t wide;
        size_t size = mbrtowc(&wide, text.at, text.size, &state);
        if (size == (size_t)-2)
            return width + 1;
        if (size == (size_t)-1) {
            state = (mbstate_t){0};
            width += MB_CUR_MAX > 1 || !iscntrl((uint8_t)*text.at);
            size = 1;
        } else {
            int columns = wcwidth(wide);
            width += columns >= 0 ? (size_t)columns : wide == L'\t' || !iswcntrl((wint_t)wide);
        }
        text = span_after(text, max_size(size, 1));
    }
    return width;
}

/* The part of the line that the key's order reads. If that is empty, where it would stand. */
static Span deciding_part(const Key *key, Span line)
{
    const Conventions *locale = &key->syntax->locale;
    if (key_text(key, line).at == absent_key.at)
        return (Span){line.at, 0};
    Key from_line_start = *key;
    from_line_start.start = (Position){0};
    const char *start = key_text(key, line).at, *end = span_end(key_text(&from_line_start, line));

    if (key->start.field == 0 && key->start.offset == 0 && start > end)
        start = end;
    if (key->order->reading_end)
        start = skip_blanks(locale, start, end);
    if (start >= end)
        return (Span){start, 0};
    Span text = span_between(start, end);
    bool quoted = key->syntax->format->unquote && *start == '"';
    return key->order->reading_end && !quoted
               ? span_between(start, key->order->reading_end(key, text))
               : text;
}

static void append_repeated(Buffer *out, char c, size_t count)
{
    memset(buffer_extend(out, count, 1), c, count);
}

typedef struct {
    Stage stage;
    const Ordering *ordering;
} Underliner;

static void underline_keys(Stage *stage, Span line)
{
    const Ordering *ordering = ((Underliner *)stage)->ordering;
    Buffer *out = &stage->out;
    for (size_t i = 0; i < line.size; i++)
        append_repeated(out, (char)(line.at[i] == '\t' ? '>' : line.at[i]), 1);
    append_repeated(out, '\n', 1);

    for (size_t i = 0; i < ordering->count; i++) {
        Span part = deciding_part(&ordering->keys[i], line);
        size_t width = width_of(part);
        append_repeated(out, ' ', width_of(span_between(line.at, part.at)));
        append_repeated(out, '_', width);
        /* This is output and not a message, so it is translated as GNU sort's is. */
        stage_put(stage, span_of(width ? "\n" : dgettext("coreutils", "^ no match for key\n")));
    }
}

Sink underline_sink(const Framing *framing, const Ordering *ordering, Sink next)
{
    const Underliner underliner = {{framing, next, underline_keys}, ordering};
    return stage_sink(&underliner.stage, sizeof underliner);
}
