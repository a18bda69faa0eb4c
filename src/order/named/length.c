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
 * stray one counts as a character. Taking eight bytes at a time saves a tenth of a sort of paths.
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

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    const Conventions *locale = &key->syntax->locale;
    text = without_carriage_return(text);
    if (!key->whole_line && !has_cells(key->syntax))
        text = after_blanks(locale, text);
    const uint64_t length = locale->other_charset ? count_in_locale(text) : count_in_utf8(text);
    store_big(room, length << 8);
    return (NormalizedKey){room, 7};
}

const Order order_length = {
    .compare = compare_short_values,
    .normalize = normalize,
    .reading_end = text_end,
    .word = "length",
};
