/*
 * JSON values by type: false, true, numbers by their exact value, then strings as text. Arrays and
 * objects follow, as the text that they are written with.
 */
#include "base/utf8.h"
#include "order/decimal.h"
#include "order/take.h"
#include "record/json.h"

/* Except for NUMBER, these are the first bytes of the normalized keys. */
typedef enum { BOOLEAN = BELOW_NUMBERS, NUMBER, STRING = ABOVE_NUMBERS, CONTAINER } Type;

static Type type_of(Span value)
{
    switch (*value.at) {
    case 'f':
    case 't': return BOOLEAN;
    case '"': return STRING;
    case '[':
    case '{': return CONTAINER;
    default: return NUMBER;
    }
}

/* Takes an escape off the text. Beyond U+FFFF it is a pair of them, as in UTF-16. */
static uint32_t take_escape(Span *text)
{
    static const char letters[] = "bfnrt", controls[] = "\b\f\n\r\t";
    const char *at = text->at, *letter = strchr(letters, at[1]);
    *text = span_after(*text, at[1] == 'u' ? 6 : 2);
    if (at[1] != 'u')
        return (uint8_t)(letter ? controls[letter - letters] : at[1]);

    const uint32_t high = hex_value(at + 2, 4);
    const uint32_t low = span_starts_with(*text, span_of("\\u")) ? hex_value(text->at + 2, 4) : 0;
    if (high >> 10 != 0xd800 >> 10 || low >> 10 != 0xdc00 >> 10)
        return high;
    *text = span_after(*text, 6);
    return 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
}

Span json_unquote(Span value, Scratch *scratch)
{
    if (*value.at != '"')
        return value;
    Span text = {value.at + 1, value.size - 2};
    if (find_byte_before(text.at, span_end(text), '\\') == span_end(text))
        return text;
    char *const start = scratch_room(scratch, text.size), *out = start; /* no escape grows */
    for (;; out = utf8_put(out, take_escape(&text))) {
        const char *escape = find_byte_before(text.at, span_end(text), '\\');
        out = mempcpy(out, text.at, (size_t)(escape - text.at));
        take_up_to(&text, escape);
        if (text.size == 0)
            return span_between(start, out);
    }
}

INLINE Decimal number_of(Span value)
{
    const bool negative = *value.at == '-';
    Decimal number = decimal_read_unsigned(value.at + negative, span_end(value), '.', NO_GROUPS);
    number.negative = negative;
    if (number.end < span_end(value))
        decimal_read_exponent(&number, span_end(value));
    return number;
}

static int compare(const Key *key, Span a, Span b)
{
    const Type type = type_of(a);
    if (type != type_of(b))
        return THREE_WAY(type, type_of(b));
    if (type == BOOLEAN)
        return THREE_WAY(*a.at, *b.at);
    if (type == NUMBER) {
        const Decimal x = number_of(a), y = number_of(b);
        return decimal_compare(&x, &y);
    }
    SCRATCH(for_a);
    SCRATCH(for_b);
    return order_of_text(key->syntax)
        ->compare(key, json_unquote(a, &for_a), json_unquote(b, &for_b));
}

static NormalizedKey normalize_text(const Key *key, Span value, char *room, size_t wanted)
{
    SCRATCH(scratch);
    const Span text = json_unquote(value, &scratch);
    const size_t after_type = max_size(wanted - 1, 8);
    NormalizedKey rest = order_of_text(key->syntax)->normalize(key, text, room + 1, after_type);
    const size_t size = min_size(rest.size, after_type);
    memmove(room + 1, rest.at, size);
    /* An abbreviated key has no size, and so cannot tell a final NUL from its padding. */
    return (NormalizedKey){room, (uint32_t)size + 1, .cut = rest.cut || size < rest.size,
                           .inexact = rest.inexact || (text.size && !span_end(text)[-1])};
}

static NormalizedKey normalize(const Key *key, Span value, char *room, size_t wanted)
{
    const Type type = type_of(value);
    if (type == NUMBER) {
        const Decimal number = number_of(value);
        return decimal_normalize(&number, room, wanted);
    }
    room[0] = (char)type;
    room[1] = *value.at; /* f comes before t */
    return type == BOOLEAN ? (NormalizedKey){room, 2} : normalize_text(key, value, room, wanted);
}

const Order order_json = {.compare = compare, .normalize = normalize, .reading_end = text_end};
