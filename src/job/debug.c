#include "job/debug.h"

#include "job/job.h"

#include <ctype.h>
#include <libintl.h>
#include <locale.h>
#include <wchar.h>
#include <wctype.h>

static bool spans_fields(const Key *key)
{
    return key->order->numeric && key->end.field > key->start.field;
}

static void explain_key(const Job *job, const Key *key, size_t number)
{
    bool reads_start = key->order->reading_end != NULL;
    if (key->end.field < key->start.field)
        say("key %zu ends before it starts, so it is always empty", number);
    else if (spans_fields(key) && !key->whole_line)
        say("key %zu is a number, yet spans several fields; end it at its field", number);
    if (job->syntax.separator == BLANK_SEPARATED && key->start.field > 0 &&
        !key->start.skip_blanks && (!reads_start || key->start.offset))
        say("key %zu includes the blanks before its field; the letter b skips them", number);
}

static void explain_global_options(const Config *config)
{
    char unused[MODIFIERS_LIMIT];
    unused_modifiers(config->keys, config->key_count, &config->global, unused);
    for (const char *letter = unused; *letter; letter++)
        if (*letter == 'r' && !config->stable && !config->unique)
            say("-r turns only the last resort, as each key has letters of its own");
        else
            say("-%c goes unused, as each key has letters of its own", *letter);
}

static void explain_separator(const Syntax *syntax)
{
    int separator = syntax->separator;
    const char *role = separator == (uint8_t)syntax->locale.point ? "the decimal mark"
                       : separator == syntax->locale.group        ? "a separator of digit groups"
                       : separator == '-'                         ? "a minus sign"
                                                                  : NULL;
    if (role && !syntax->csv)
        say("in a number, the field separator is read as %s", role);
}

static bool locale_is_installed(void)
{
    locale_t wanted = newlocale(LC_ALL_MASK, "", NULL);
    if (wanted)
        freelocale(wanted);
    return wanted != NULL;
}

void debug_explain(const Job *job)
{
    const Conventions *locale = &job->syntax.locale;
    if (!locale_is_installed())
        say("a locale that LANG or an LC_ variable names is missing, so C is used; "
            "locale -a lists those there are");
    if (locale->collated)
        say("text is ordered by the rules of locale %s", QUOTE(setlocale(LC_COLLATE, NULL)));
    else
        say("text is ordered by its bytes");
    if (job->config->k_reading)
        say("-k is read as %s", job->config->k_reading);

    bool numbers = false, across_fields = false;
    for (size_t i = 0; i < job->ordering.stated; i++) {
        numbers |=
            job->ordering.keys[i].order->numeric && job->ordering.keys[i].order != &order_loose;
        across_fields |= spans_fields(&job->ordering.keys[i]);
        explain_key(job, &job->ordering.keys[i], i + 1);
    }
    if (numbers && across_fields)
        explain_separator(&job->syntax);
    if (numbers)
        say("the decimal mark is %s", EXCERPT(((Span){&locale->point, 1})));
    explain_global_options(job->config);
}

/* In terminal columns. A tab is drawn as one character, and so is what cannot be decoded. */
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

static Span deciding_part(const Key *key, Span line)
{
    const Conventions *locale = &key->syntax->locale;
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
    bool quoted = key->syntax->csv && *start == '"';
    return key->order->reading_end && !quoted
               ? span_between(start, key->order->reading_end(key, text))
               : text;
}

static void append_repeated(Buffer *out, char c, size_t count)
{
    memset(buffer_reserve(out, count), c, count);
    out->size += count;
}

void debug_annotate(const Ordering *ordering, Span line, Buffer *out)
{
    for (size_t i = 0; i < line.size; i++)
        append_repeated(out, (char)(line.at[i] == '\t' ? '>' : line.at[i]), 1);
    append_repeated(out, '\n', 1);

    for (size_t i = 0; i < ordering->count; i++) {
        Span part = deciding_part(&ordering->keys[i], line);
        size_t width = width_of(part);
        append_repeated(out, ' ', width_of(span_between(line.at, part.at)));
        append_repeated(out, '_', width);
        /* This is output, not a message, so it takes GNU sort's translation where that is
         * installed. */
        buffer_append(out, span_of(width ? "\n" : dgettext("coreutils", "^ no match for key\n")));
    }
}
