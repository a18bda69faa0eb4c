/* length: the number of characters, without a final CR or the blanks before a field. */
#include "order/key.h"

#include <wchar.h>

static size_t count_in_locale(Span text)
{
    size_t count = 0;
    for (; text.size; count++) {
        size_t size = mbrlen(text.at, text.size, &(mbstate_t){0});
        text = span_after(text, size == 0 || size > text.size ? 1 : size);
    }
    return count;
}

/*
 * Counts all bytes except continuation bytes (10xxxxxx) that follow another byte beyond ASCII, so a
 * stray one counts as a character. This takes eight bytes at a time, and decodes nothing.
 */
static size_t count_in_utf8(Span text)
{
    size_t count = text.size;
    uint64_t high_before = 0;
    for (size_t i = 0; i < text.size; i += 8) {
        uint64_t word = load_little(text.at + i) & low_bits(8 * (text.size - i));
        uint64_t high = word & EVERY_BYTE(0x80);
        uint64_t continuing = high & ~(word << 1) & (high << 8 | high_before);
        count -= (continuing >> 7) * EVERY_BYTE(1) >> 56;
        high_before = high >> 56;
    }
    return count;
}

static size_t length_of(const Key *key, Span text)
{
    const Conventions *locale = &key->syntax->locale;
    text.size -= text.size && span_end(text)[-1] == '\r';
    if (!key->whole_line && !has_cells(key->syntax))
        text = span_between(skip_blanks(locale, text.at, span_end(text)), span_end(text));
    return locale->other_charset ? count_in_locale(text) : count_in_utf8(text);
}

static int compare(const Key *key, Span a, Span b)
{
    size_t x = length_of(key, a), y = length_of(key, b);
    return THREE_WAY(x, y);
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    store_big(room, (uint64_t)length_of(key, text) << 8);
    return (NormalizedKey){room, 7};
}

static const char *reading_end(const Key *key, Span text)
{
    (void)key;
    return span_end(text);
}

const Order order_length = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = reading_end,
    .word = "length",
};
