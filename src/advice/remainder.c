#include "advice/remainder.h"

#include "order/loose.h"
#include "order/named/value.h"

bool is_missing(Span text)
{
    static const char words[] = "na n/a #n/a n.a. <na> nan -nan nat null nil none \\n <none> "
                                "<unknown> unknown undefined ? - -- . .. \u2013 \u2014";
    while (text.size && *text.at && ((uint8_t)*text.at <= ' ' || *text.at == '"'))
        take(&text, 1);
    Span token = token_at(text);
    const Span word = take_until(&token, '"');
    return word.size == 0 || (word.size <= strlen("<unknown>") && is_among(word, words));
}

bool has_digit(Span text)
{
    while (text.size && !is_digit(*text.at))
        take(&text, 1);
    return text.size > 0;
}

bool starts_as_name(Span text)
{
    while (text.size && !is_digit(*text.at) && !is_letter(*text.at))
        take(&text, 1);
    return !is_digit(byte_at(text, 0));
}

Span remainder_of(Span text, const char *end)
{
    Span rest = span_between(end < span_end(text) ? end : span_end(text), span_end(text));
    for (Span after = rest; after.size; rest = after) {
        take_ornaments(&after);
        while (is_one_of(byte_at(after, 0), "\"')]\r"))
            take(&after, 1);
        if (is_one_of(byte_at(after, 0), ",.") && (uint8_t)byte_at(after, 1) <= ' ')
            take(&after, 1);
        /* The blank before a further word is part of the remainder. */
        if (after.at == rest.at || (after.size && (uint8_t)after.at[-1] <= ' '))
            break;
    }
    return rest;
}

Parse parse_with_rest(const Key *key, Span text)
{
    const ParseResult parsed = key->order->parse(key, text);
    return (Parse){parsed.kind, parsed.end, remainder_of(text, parsed.end)};
}

bool is_all_value(const Key *key, Span text)
{
    const Parse parse = parse_with_rest(key, text);
    return parse.kind == HAS_VALUE && parse.rest.size == 0;
}

/* The rest of a number that is no decimal, as of 3/4, 2 1/2, 2^10 or 3x10^5; empty if none. */
static Span fraction_at(Span rest)
{
    Span after = rest;
    if (take_byte(&after, ' ') && digits_at(after, 0) == 1 && byte_at(after, 2) > *after.at)
        take(&after, 1);
    else if (take_string(&after, "\u00d7") || take_byte(&after, 'x') || take_byte(&after, '*'))
        take_string(&after, "10");
    bool ends = (take_byte(&after, '/') || take_string(&after, "^-") || take_byte(&after, '^')) &&
                take(&after, digits_at(after, 0)) && token_at(after).size == 0;
    return span_between(rest.at, ends ? after.at : rest.at);
}

/* Numeric orders read no units, and most words after a number are none. */
static Suffix suffix_of_number(const Key *key, Span text, Span rest)
{
    enum { SHORT_WORD = 4 };
    if (byte_at(rest, 0) == '_' && digits_at(rest, 1) == 3) /* as programs write 1_000 */
        return (Suffix){SUFFIX_FRACTION, CERTAIN, token_at(rest)};
    const bool apart = take_space(&rest), next_field = apart && !has_cells(key->syntax);
    const bool is_count = next_field && key->start.field == 0 && *text.at == ' '; /* of uniq -c */
    const Span word = word_at(rest), token = token_at(rest);
    if (word.size == 0 || is_count || is_among(word, "st nd rd th"))
        return (Suffix){SUFFIX_UNRELATED, NEUTRAL, {rest.at, 0}};

    const bool whole = word.size == token.size || token.at[word.size] == '/';
    const bool last = !apart || token.size == trimmed(rest).size;
    Weight weight = whole ? weight_as_unit(word) : ARBITRARY;
    if (weight == ARBITRARY && whole && last && !next_field && singular(word).size <= SHORT_WORD)
        weight = POSSIBLE;
    if (weight <= 0)
        return (Suffix){SUFFIX_UNRELATED, weight, token};
    /* A single letter may as well be that of a house number. */
    return (Suffix){SUFFIX_UNIT, word.size > 1 || (is_milli(word) && !apart) ? weight : NEUTRAL,
                    token};
}

/*
 * Where the user has asked for units, a last word in the plural or in another script may be one,
 * as in "900 blocks". That is reason to warn, but not to read "4 po" beside "196 notes" as a size.
 */
static Suffix suffix_of_quantity(const Key *key, Span text)
{
    Suffix suffix = key->order->suffix(key, text);
    const Span word = word_at(suffix.unread);
    if (suffix.kind == SUFFIX_UNIT && suffix.weight == ARBITRARY && *text.at != ' ' &&
        span_end(word) == span_end(trimmed(text)) &&
        (singular(word).size < word.size || (uint8_t)*word.at >= 0x80))
        suffix.weight = POSSIBLE;
    return suffix;
}

Suffix suffix_of_value(const Key *key, Span text)
{
    const Order *order = key->order;
    if (order == &order_date)
        return order->suffix(key, text);
    const Span rest = remainder_of(first_cell(key->syntax, text), order->parse(key, text).end);
    if ((order->numeric || order->suffix) && fraction_at(rest).size)
        return (Suffix){SUFFIX_FRACTION, CERTAIN, trimmed(fraction_at(rest))};
    if (order->suffix)
        return suffix_of_quantity(key, text);
    if (order->numeric)
        return suffix_of_number(key, text, rest);

    /* A mark and more digits, as in 00:1a:2b or 10.0.0.1#53, or the beta of "1.2.3 beta". */
    const char next = byte_at(rest, 1);
    const bool more_digits =
        order->gaps_last && is_one_of(byte_at(rest, 0), ".:-_#") &&
        (is_digit(next) || (order == &order_hex && is_one_of(next | 0x20, "abcdef")));
    if (more_digits ||
        (order == &order_semver && is_among(word_at(trimmed(rest)), "alpha beta rc")))
        return (Suffix){SUFFIX_DETAIL, CERTAIN, token_at(trimmed(rest))};
    return (Suffix){SUFFIX_UNRELATED, NEUTRAL, {rest.at, 0}};
}

Span unit_of(Span remainder)
{
    size_t blank = byte_at(remainder, 0) == ' ';
    return (Span){remainder.at, blank + token_at(span_after(remainder, blank)).size};
}

uint32_t pattern_of(Span text)
{
    uint32_t hash = 0;
    for (size_t i = 0; i < text.size; i++)
        hash = (hash + (is_digit(text.at[i]) ? '0' : (uint8_t)text.at[i]) + 1) * 0x9e3779b1;
    return hash;
}

/* What touches the number, up to a blank or a separator; all the text if there is no number. */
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
        stop > start && at > stop && *stop == ':' && !is_digit(byte_at(span_between(stop, at), 1));
    return span_between(stop, label ? stop : at);
}

bool differ_past_number(const Key *key, Span line_a, Span line_b)
{
    SCRATCH(for_a);
    SCRATCH(for_b);
    Span a = key_filter(key, key_text(key, line_a), &for_a);
    Span b = key_filter(key, key_text(key, line_b), &for_b);
    return !span_equals(a, b) && !span_equals(unread_part(key, a), unread_part(key, b));
}
