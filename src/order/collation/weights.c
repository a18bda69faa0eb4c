#include "order/collation/weights.h"

#include "base/utf8.h"

#include <langinfo.h>

bool locale_has_collation(void)
{
    union {
        const char *text;
        uint32_t word;
    } rules = {nl_langinfo(_NL_COLLATE_NRULES)};
    return rules.word != 0;
}

/*
 * Subtracts the pattern from the text, both taken as big-endian numbers. If the difference is
 * large, only its sign is right.
 */
INLINE int64_t distance(const uint8_t *text, const uint8_t *end, const uint8_t *pattern,
                        size_t size)
{
    int64_t difference = 0;
    for (size_t i = 0; i < size && difference == (int32_t)difference; i++)
        difference = difference * 256 + (text + i < end ? text[i] : 0) - pattern[i];
    return difference;
}

/*
 * The candidates for an element whose first byte is ambiguous are listed longest first, each as an
 * index, a size and that many further bytes, padded to four. A negative index marks a range, which
 * has its last bytes as well. The final candidate has no further bytes.
 */
typedef struct {
    int32_t index;
    size_t size;
    const uint8_t *first, *last, *next;
} Candidate;

static Candidate candidate_at(const uint8_t *entry)
{
    Candidate candidate = {.size = entry[sizeof(int32_t)], .first = entry + sizeof(int32_t) + 1};
    memcpy(&candidate.index, entry, sizeof(int32_t));
    candidate.last = candidate.first + (candidate.index < 0 ? candidate.size : 0);
    size_t stored = (size_t)(candidate.last - candidate.first) + candidate.size;
    candidate.next = entry + sizeof(int32_t) + ((stored + 4) & ~(size_t)3);
    return candidate;
}

/* Whether the text starts with the first `size` bytes of the candidate, or of one in its range. */
static bool starts_like(const uint8_t *text, const uint8_t *end, Candidate candidate, size_t size)
{
    return distance(text, end, candidate.first, size) >= 0 &&
           distance(text, end, candidate.last, size) <= 0;
}

Span take_element(const Weights *tables, Span *text)
{
    enum { INDEX_MASK = 0xffffff }; /* the top byte names a set of rules */
    const uint8_t *rest = (const uint8_t *)text->at + 1, *end = rest + text->size - 1;
    int32_t index = tables->by_first_byte[rest[-1]];
    size_t size = 1;

    if (index < 0) {
        Candidate match = candidate_at(tables->sequences - index);
        while (!starts_like(rest, end, match, match.size))
            match = candidate_at(match.next);
        index = match.index < 0
                    ? tables->in_ranges[distance(rest, end, match.first, match.size) - match.index]
                    : match.index;
        size += match.size;
    }
    *text = span_after(*text, min_size(size, text->size));
    const uint8_t *weights = tables->weights + (index & INDEX_MASK);
    return (Span){(const char *)weights + 1, *weights};
}

ByteSet contracting_bytes(const Weights *tables, Span character)
{
    const uint8_t *rest = (const uint8_t *)character.at + 1;
    const size_t size = character.size - 1;
    int32_t index = tables->by_first_byte[rest[-1]];
    ByteSet set = {0};
    if (index >= 0)
        return set;
    for (Candidate c = candidate_at(tables->sequences - index); c.size; c = candidate_at(c.next)) {
        if (c.size <= size || !starts_like(rest, rest + size, c, size))
            continue;
        if (c.index < 0)
            memset(&set, 0xff, sizeof set);
        set.rows[c.first[size] / 16] |= (uint16_t)(1U << c.first[size] % 16);
    }
    return set;
}

size_t weight_size(Span weights)
{
    return min_size(utf8_size(*weights.at), weights.size); /* glibc writes weights as UTF-8 */
}

/*
 * Whether the weights that we read from the tables are those that strxfrm() starts with. They are
 * not in a locale that compares its first level from the end, and we must then leave it to glibc.
 */
static bool strxfrm_agrees(const Weights *tables)
{
    static const char probe[] = "al-B 9\xc3\xa9";
    char all_levels[1024];
    size_t size = strxfrm(all_levels, probe, sizeof all_levels);
    if (size >= sizeof all_levels)
        return false;

    Span theirs = {all_levels, size};
    for (Span text = span_of(probe); text.size;) {
        Span ours = take_element(tables, &text);
        if (!span_starts_with(theirs, ours))
            return false;
        theirs = span_after(theirs, ours.size);
    }
    return (uint8_t)*theirs.at <= 1;
}

bool weights_load(Weights *tables)
{
    *tables = (Weights){
        .by_first_byte = (const void *)nl_langinfo(_NL_COLLATE_TABLEMB),
        .in_ranges = (const void *)nl_langinfo(_NL_COLLATE_INDIRECTMB),
        .weights = (const void *)nl_langinfo(_NL_COLLATE_WEIGHTMB),
        .sequences = (const void *)nl_langinfo(_NL_COLLATE_EXTRAMB),
    };
    return strxfrm_agrees(tables);
}
