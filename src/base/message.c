#include "base/message.h"

#include "base/cleanup.h"
#include "base/memory.h"
#include "base/utf8.h"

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
    flockfile(stderr); /* never unlocked, so that only the first failing thread speaks */
    say_line("", format, arguments);
    va_end(arguments);
    clean_up();
    _exit(EXIT_TROUBLE);
}

/* The size of the printable UTF-8 character that starts `text`, or 0. */
static size_t printable_size(Span text)
{
    const Utf8Character next = utf8_first(text);
    bool control = next.code_point < ' ' || (next.code_point >= 0x7f && next.code_point < 0xa0);
    return control ? 0 : next.size;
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
