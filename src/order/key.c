#include "order/key.h"

#include "order/take.h"

/* It is recognized by its address. Its text differs from that of every real key, for same_text. */
static const char absent_key_room[2 * SLACK] = {[SLACK] = '\r', '\n', '"'};
const Span absent_key = {absent_key_room + SLACK, 3};

/* In a table, a key's offsets count in the bare text, and an end offset only within one cell. */
static Span text_of_cells(const Key *key, Span located, Scratch *scratch)
{
    const Syntax *syntax = key->syntax;
    const RecordFormat *format = syntax->format;
    Span text = format->unquote ? format->unquote(syntax, located, scratch) : located;
    if (key->end.offset && key->end.field == key->start.field &&
        key->end.from_end == key->start.from_end)
        text.size = min_size(text.size, key->end.offset);
    if (key->start.skip_blanks)
        text = after_blanks(&syntax->locale, text);
    return span_after(text, min_size(text.size, key->start.offset));
}

Span key_filter(const Key *key, Span located, Scratch *scratch)
{
    const Syntax *syntax = key->syntax;
    if (UNLIKELY(located.at == absent_key.at))
        return (Span){located.at, 0};
    const Span text = key->in_cells ? text_of_cells(key, located, scratch) : located;
    if ((!key->kept && !key->fold) || text.size == 0)
        return text;

    /* Text that has been copied into the scratch is filtered where it is. */
    char *out = span_holds(located, text.at) ? scratch_room(scratch, text.size) : (char *)text.at;
    const bool *kept = key->kept;
    const char *upper = key->fold ? syntax->locale.upper : NULL;
    size_t size = 0;
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = (uint8_t)text.at[i];
        out[size] = (char)(upper ? upper[byte] : text.at[i]);
        size += !kept || kept[byte];
    }
    return (Span){out, size};
}

/*
 * The normalized key that sorts last in the key's direction. Lines that lack the key get it. So
 * does any line whose own normalized key starts with the same eight bytes, and might sort after it.
 * It is inexact, so the comparison tells them all apart.
 */
static NormalizedKey last_normalized(const Key *key, char *room)
{
    store_big(room, ~key_direction(key));
    return (NormalizedKey){room, 8, .inexact = true};
}

NormalizedKey key_normalize_filtered(const Key *key, Span located, char *room, size_t wanted)
{
    assert(wanted >= 8);
    if (UNLIKELY(located.at == absent_key.at))
        return last_normalized(key, room);
    /* Folding keeps the size, so there is no need to fold what would be cut off. */
    if (filters_bytes(key) && !key->kept)
        located.size = min_size(located.size, wanted + 1);
    SCRATCH(scratch);
    NormalizedKey normalized =
        key->order->normalize(key, key_filter(key, located, &scratch), room, wanted);
    if (key->may_be_absent && UNLIKELY(key_window(normalized, 0) == ~key_direction(key)))
        return (NormalizedKey){last_normalized(key, room).at, 8, .inexact = true,
                               .doubtful = normalized.doubtful};
    if (normalized.at != room && !span_holds(located, normalized.at)) {
        /* It is in the scratch, which is about to go. */
        normalized.cut |= normalized.size > wanted;
        normalized.size = (uint32_t)min_size(normalized.size, wanted);
        normalized.at = memcpy(room, normalized.at, normalized.size);
    }
    return normalized;
}

/* How many bytes two texts share at their start, if ASCII letters may differ in case. */
INLINE size_t common_size_in_any_case(const char *a, const char *b, size_t most)
{
    for (size_t i = 0;; i += 16) {
        const U8x16 x = load16(a + i), ignored = (U8x16)are_letters(a + i) & 0x20;
        const uint32_t equal = mask_bits16((x | ignored) == (load16(b + i) | ignored));
        const size_t same = i + (size_t)__builtin_ctz(~equal);
        if (same < i + 16 || same >= most)
            return min_size(same, most);
    }
}

/* This leaps over what the keys share, and filters only the bytes at which they differ. */
static int compare_filtered_bytes(const Key *key, Span a, Span b)
{
    const Conventions *locale = &key->syntax->locale;
    const bool *kept = key->kept, any_case = key->fold && locale->ascii_case;
    for (;; take(&a, 1), take(&b, 1)) {
        const size_t most = min_size(a.size, b.size);
        const size_t same =
            any_case ? common_size_in_any_case(a.at, b.at, most) : common_size(a.at, b.at, most);
        take(&a, same);
        take(&b, same);
        while (kept && a.size && !kept[(uint8_t)*a.at])
            take(&a, 1);
        while (kept && b.size && !kept[(uint8_t)*b.at])
            take(&b, 1);
        if (a.size == 0 || b.size == 0)
            return THREE_WAY(a.size, b.size);
        const uint8_t x = (uint8_t)*a.at, y = (uint8_t)*b.at;
        const int order = key->fold ? (uint8_t)locale->upper[x] - (uint8_t)locale->upper[y] : x - y;
        if (order)
            return order;
    }
}

__attribute__((noinline)) static int compare_filtered(const Key *key, Span a, Span b)
{
    SCRATCH(for_a);
    SCRATCH(for_b);
    return key->order->compare(key, key_filter(key, a, &for_a), key_filter(key, b, &for_b));
}

int key_compare(const Key *key, Span line_a, Span line_b)
{
    const Span a = key_text(key, key->reverse ? line_b : line_a);
    const Span b = key_text(key, key->reverse ? line_a : line_b);
    if (UNLIKELY(a.at == absent_key.at || b.at == absent_key.at))
        return compare_gaps(key, a.at == absent_key.at, b.at == absent_key.at);
    if (filters_bytes(key))
        return compare_filtered_bytes(key, a, b);
    if (!key->plain && same_text(a, b))
        return 0;
    return key->filtered ? compare_filtered(key, a, b) : key->order->compare(key, a, b);
}

int ordering_compare(const Ordering *ordering, size_t first, Span line_a, Span line_b)
{
    if (span_equals(line_a, line_b))
        return 0;
    int order = 0;
    for (size_t i = first; i < ordering->count && order == 0; i++)
        order = key_compare(&ordering->keys[i], line_a, line_b);
    return order;
}

bool ordering_settle(Ordering *ordering, Span line)
{
    bool learns = false;
    for (Key *key = ordering->keys; key < ordering->keys + ordering->stated; key++) {
        if (!key->order->suffix)
            continue;
        SCRATCH(scratch);
        const Span text = key_filter(key, key_text(key, line), &scratch);
        if (key->order->learn)
            key->order->learn(key, text);
        Key without_vote = *key; /* so that no line's vote depends on the lines before it */
        without_vote.vote = (Vote){0};
        vote_add(&key->vote, key->order->suffix(&without_vote, text));
        learns = true;
    }
    return learns;
}
