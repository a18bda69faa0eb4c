#include "advice/misread.h"

#include "order/loose.h"

#include <ctype.h>

static bool starts_number(Span text)
{
    text = span_after(text, minus_size(text));
    text = span_after(text, currency_size(text));
    text = span_after(text, text.size && (*text.at == '.' || *text.at == ' '));
    return text.size && is_digit(*text.at);
}

static bool number_follows(Span text, size_t size)
{
    return size && starts_number(span_after(text, size));
}

static Misread misread_start(Span text)
{
    if (number_follows(text, text.size && *text.at == '+'))
        return MISREAD_PLUS;
    if (number_follows(text, quote_size(text)))
        return MISREAD_QUOTES;
    Span unsigned_text = span_after(text, text.size && *text.at == '-');
    if (number_follows(unsigned_text, currency_size(unsigned_text)))
        return MISREAD_CURRENCY;
    if (number_follows(text, text.size && *text.at == '(' ? 1 : minus_size(text)))
        return MISREAD_NEGATIVE;
    return MISREAD_NO_NUMBER;
}

static bool word_ends(const char *at, const char *end)
{
    return at == end || !isalnum((uint8_t)*at);
}

static bool is_size_suffix(Span text)
{
    if (text.size == 0 || !*text.at || !strchr("kKMGTP", *text.at))
        return false;
    const char *end = span_end(text), *at = text.at + 1;
    at += at < end && *at == 'i';
    at += at < end && *at == 'B';
    return word_ends(at, end);
}

static Misread misread_mark(char mark)
{
    return mark == ',' ? MISREAD_DECIMAL_COMMA : MISREAD_DECIMAL_POINT;
}

/* Judges by what follows the number, of which there is at least a byte. */
static Misread misread_end(const Conventions *locale, Decimal number, const char *end)
{
    Span rest = span_between(number.end, end);
    char next = *rest.at;

    size_t mark = next == ',' || next == '.' ? 1 : group_mark_size(rest);
    size_t digits = mark ? (size_t)(skip_digits(rest.at + mark, end) - rest.at) - mark : 0;
    if (digits == 3 && number.whole.size <= 3 && number.fraction.size % 3 == 0)
        return MISREAD_GROUPS;
    if (digits && (next == ',' || next == '.') && next != locale->point)
        return misread_mark(next);

    if (next == '-' && rest.size == 1)
        return MISREAD_NEGATIVE;
    if ((next | 0x20) == 'e') {
        decimal_read_exponent(&number, end);
        return number.end > rest.at && word_ends(number.end, end) ? MISREAD_EXPONENT : READ_WELL;
    }
    return is_size_suffix(rest) ? MISREAD_SUFFIX : READ_WELL;
}

static Misread misread_numeric(const Syntax *syntax, Span text)
{
    const Conventions *locale = &syntax->locale;
    const char *end = span_end(text), *start = skip_blanks(locale, text.at, end);
    Decimal number = decimal_read(locale, text);

    if (syntax->separator != BLANK_SEPARATED && !syntax->csv) {
        const char *separator = memchr(start, syntax->separator, (size_t)(end - start));
        if (separator && separator + 1 < number.end && separator > start)
            return MISREAD_ACROSS_FIELDS;
        if (separator && separator >= number.end)
            end = separator;
    }
    if (!number.has_digits)
        return misread_start(span_between(start, end));
    if (number.grouped) {
        Span whole = span_between(start + number.negative, span_end(number.whole));
        while (whole.size && !is_digit(span_end(whole)[-1]))
            whole.size--; /* as in "12, 13" */
        if (memchr(whole.at, locale->group, whole.size) && !groups_are_regular(whole))
            return misread_mark((char)locale->group);
    }
    return number.end < end ? misread_end(locale, number, end) : READ_WELL;
}

/* Digits after a word or a sign such as <, or the wide digits of East Asian text. */
static bool has_number_inside(Span text)
{
    for (size_t i = 1; i < text.size && text.at[i]; i++)
        if (is_digit(text.at[i]) && strchr(" ~<>=", text.at[i - 1]))
            return true;
    const char *wide = memmem(text.at, text.size, "\xef\xbc", 2);
    return wide && wide + 2 < span_end(text) && (uint8_t)(wide[2] - 0x90) <= 9;
}

static Misread misread_loose(const Key *key, Span text)
{
    LooseNumber reading = loose_read(key, text);
    Span rest = span_between(reading.number.end, span_end(text));
    if (reading.kind == LOOSE_NUMBER)
        return is_size_suffix(rest) ? MISREAD_SUFFIX : READ_WELL;
    if (reading.kind == LOOSE_UNFIT)
        return MISREAD_UNFIT;
    return has_number_inside(loose_field(key->syntax, text)) ? MISREAD_OUT_OF_REACH : READ_WELL;
}

Misread misread(const Key *key, Span line)
{
    if (key->order != &order_numeric && key->order != &order_loose)
        return READ_WELL;

    SCRATCH(scratch);
    Span text = key_filter(key, key_text(key, line), &scratch);
    if (key->order == &order_loose)
        return misread_loose(key, text);

    /* A short line such as the total of `ls -l` has no such field, so none is misread. */
    if (text.size == 0 && line.size && count_fields(key->syntax, line) <= key->start.field)
        return READ_WELL;
    return misread_numeric(key->syntax, text);
}

/* What clings to the number, up to a blank or a separator. All the text if there is no number. */
static Span unread_part(const Key *key, Span text)
{
    const Conventions *locale = &key->syntax->locale;
    const char *end = span_end(text), *start = skip_blanks(locale, text.at, end);
    const char *stop = key->order->reading_end(key, span_between(start, end)), *at = stop;

    while (at < end && (uint8_t)*at != key->syntax->separator &&
           (stop == start || ((uint8_t)*at > ' ' && *at != '"')))
        at++;
    /* A colon, as from grep -n, ends a number well, unless it is a time of day. */
    bool label =
        stop > start && at > stop && *stop == ':' && !starts_number(span_between(stop + 1, at));
    return span_between(stop, label ? stop : at);
}

bool differ_past_number(const Key *key, Span line_a, Span line_b)
{
    SCRATCH(for_a);
    SCRATCH(for_b);
    Span a = key_filter(key, key_text(key, line_a), &for_a);
    Span b = key_filter(key, key_text(key, line_b), &for_b);
    if (span_equals(a, b))
        return false;
    return !span_equals(unread_part(key, a), unread_part(key, b));
}
