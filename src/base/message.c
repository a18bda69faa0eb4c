#include "base/message.h"

#include "base/cleanup.h"
#include "base/memory.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

__attribute__((format(printf, 2, 0))) static void say_line(const char *label, const char *format,
                                                           va_list arguments)
{
    /* No allocation, for this also reports that memory ran out. */
    char line[4096];
    (void)vsnprintf(line, sizeof line, format, arguments);
    flockfile(stderr);
    erase_status_line();
    (void)fprintf(stderr, "%s: %s%s\n", program_invocation_short_name, label, line);
    funlockfile(stderr);
}

void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say_line("", format, arguments);
    va_end(arguments);
}

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    flockfile(stderr); /* for good: of several failing threads, only the first speaks */
    say_line("", format, arguments);
    va_end(arguments);
    clean_up();
    _exit(EXIT_TROUBLE);
}

/* The size of the printable UTF-8 character that starts `text`, or 0. */
static size_t printable_size(Span text)
{
    const uint8_t *at = (const uint8_t *)text.at;
    if (at[0] < 0x80)
        return at[0] >= ' ' && at[0] != 0x7f;

    size_t size = at[0] < 0xc2 ? 0 : at[0] < 0xe0 ? 2 : at[0] < 0xf0 ? 3 : at[0] < 0xf5 ? 4 : 0;
    if (size == 0 || size > text.size)
        return 0;
    uint32_t code = at[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3f);
    }
    static const uint32_t least[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000};
    bool surrogate = code >= 0xd800 && code < 0xe000;
    return code >= least[size] && code <= 0x10ffff && !surrogate ? size : 0;
}

Quoted quoted_span(Span text, size_t most)
{
    Quoted quoted;
    char *out = quoted.text;
    const char *limit = out + min_size(most, sizeof quoted.text - sizeof "'\\xff...'");

    *out++ = '\'';
    while (text.size && out <= limit) {
        size_t size = printable_size(text);
        if (size)
            out = mempcpy(out, text.at, size);
        else if (*text.at == '\t' || *text.at == '\n' || *text.at == '\r')
            out = stpcpy(out, *text.at == '\t' ? "\\t" : *text.at == '\n' ? "\\n" : "\\r");
        else
            out += sprintf(out, "\\x%02x", (uint8_t)*text.at);
        text = span_after(text, max_size(size, 1));
    }
    (void)stpcpy(out, text.size ? "...'" : "'");
    return quoted;
}

void warn(Warnings *warnings, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (warnings->mode == WARNINGS_SAID) {
        say_line("warning: ", format, arguments);
    } else if (warnings->mode == WARNINGS_KEPT) {
        flockfile(stderr);
        warnings->kept = grow(warnings->kept, warnings->count, sizeof *warnings->kept);
        if (vasprintf(&warnings->kept[warnings->count++], format, arguments) < 0)
            out_of_memory();
        funlockfile(stderr);
    }
    va_end(arguments);
}

void warnings_free(Warnings *warnings)
{
    for (size_t i = 0; i < warnings->count; i++)
        free(warnings->kept[i]);
    free(warnings->kept);
}
