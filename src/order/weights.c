#include "order/weights.h"

#include <langinfo.h>

bool locale_has_collation(void)
{
    union {
        const char *text;
        uint32_t word;
    } rules = {nl_langinfo(_NL_COLLATE_NRULES)};
    return rules.word != 0;
}

/* The text minus the pattern, both as big-endian numbers; only the sign counts if they are long. */
INLINE int64_t distance(const uint8_t *text, const uint8_t *end, const uint8_t *pattern,
                        size_t size)
{
    int64_t difference = 0;
    for (size_t i = 0; i < size && difference == (int32_t)difference; i++)
        difference = difference * 256 + (text + i < end ? text[i] : 0) - pattern[i];
    return difference;
}

/*
 * Takes the rest of a collating element whose first byte is ambiguous, and returns its index. The
 * candidates are listed longest first, each as an index, a size and that many further bytes, padded
 * to four. A negative index marks a range, which has its last bytes as well. The final candidate
 * has no further bytes.
 */
static int32_t match_sequence(const Weights *tables, const uint8_t *entry, const uint8_t **text,
                              const uint8_t *end)
{
    for (;;) {
        int32_t index;
        memcpy(&index, entry, sizeof index);
        size_t size = entry[sizeof index];
        const uint8_t *first = entry + sizeof index + 1;
        int64_t offset = distance(*text, end, first, size);

        if (offset == 0 ||
            (index < 0 && offset > 0 && distance(*text, end, first + size, size) <= 0)) {
            *text += size;
            return index < 0 ? tables->in_ranges[offset - index] : index;
        }
        entry += sizeof index + (((index < 0 ? 2 * size : size) + 4) & ~(size_t)3);
    }
}

size_t first_level_weights(const Weights *tables, Span text, char *out, size_t wanted)
{
    enum { INDEX_MASK = 0xffffff }; /* the top byte names a set of rules */
    const uint8_t *at = (const uint8_t *)text.at, *end = at + (tables->weights ? text.size : 0);
    const Weights t = *tables;
    size_t size = 0;

    while (at < end && *at && size < wanted) {
        int32_t index = t.by_first_byte[*at++];
        if (index < 0)
            index = match_sequence(tables, t.sequences - index, &at, end);
        const uint8_t *weight = t.weights + (index & INDEX_MASK);
        size_t length = *weight++;
        if (length <= 4)
            memcpy(out + size, weight, 4);
        else
            memcpy(out + size, weight, length = min_size(length, wanted - size));
        size += length;
    }
    return size;
}

void weights_load(Weights *tables)
{
    *tables = (Weights){
        .by_first_byte = (const void *)nl_langinfo(_NL_COLLATE_TABLEMB),
        .in_ranges = (const void *)nl_langinfo(_NL_COLLATE_INDIRECTMB),
        .weights = (const void *)nl_langinfo(_NL_COLLATE_WEIGHTMB),
        .sequences = (const void *)nl_langinfo(_NL_COLLATE_EXTRAMB),
    };

    /* Trust them only if strxfrm() agrees: it would not where the first level runs backwards. */
    static const char probe[] = "al-B 9\xc3\xa9";
    char ours[128 + SLACK], theirs[1024];
    size_t size = first_level_weights(tables, span_of(probe), ours, 128);
    size_t all_levels = strxfrm(theirs, probe, sizeof theirs);
    if (all_levels >= sizeof theirs || all_levels < size || memcmp(ours, theirs, size) != 0 ||
        (uint8_t)theirs[size] > 1)
        *tables = (Weights){0};
}
