/* Lines into the sorter and out of it. ties.c does the sorting. */
#include "sort/sorter.h"

void sorter_begin(Sorter *sorter, size_t count)
{
    if (count + STRIDE_ROOM > sorter->capacity) {
        free(sorter->lines);
        sorter->capacity = count + count / 4 + STRIDE_ROOM;
        sorter->lines = reallocate(NULL, weight_of(0, sorter->capacity), 1);
    }
    /* Close together, so that few lines touch few pages. */
    sorter->codes = (void *)(sorter->lines + count + STRIDE_ROOM);
    sorter->words = (void *)(sorter->codes + count);
    sorter->mask = low_bits(max_size(bit_width(count), 8));
    sorter->count = sorter->size = sorter->rendered = 0;
    arena_clear(&sorter->arena);
}

void sorter_add(Sorter *sorter, Span text, const Prefix *prefixes)
{
    const size_t first = sorter->count;
    sorter->size += text.size;
    sorter->prefixed = prefixes != NULL;
    while (text.size)
        sorter->count += take_lines(&sorter->parser->framing, &text, sorter->lines + sorter->count);
    for (size_t i = first, end = sorter->count; prefixes && i < end; i++)
        sorter->codes[i] = code_of_prefix(prefixes++);
}

INLINE char *gather(Sorter *sorter, char *out, const char *end, Reach reach)
{
    const Span *lines = sorter->lines;
    const uint64_t *words = sorter->words, mask = sorter->mask;
    size_t i = sorter->rendered;

    for (size_t count = sorter->count; i < count; i++) {
        size_t index = words[i] & mask;
        if (index == mask)
            continue;
        if (lines[index].size >= (size_t)(end - out))
            break;
        out = copy_text(out, with_delimiter(lines[index]), reach);
    }
    sorter->rendered = i;
    return out;
}

void sorter_render(Sorter *sorter, Buffer *out, size_t size)
{
    size = min_size(size, sorter->size);
    char *start = buffer_renew(out, size, 1), *end = start + size;
    switch (reach_for(sorter->size, sorter->count)) {
    case SHORT_REACH: end = gather(sorter, start, end, SHORT_REACH); break;
    case MEDIUM_REACH: end = gather(sorter, start, end, MEDIUM_REACH); break;
    case LONG_REACH: end = gather(sorter, start, end, LONG_REACH); break;
    }
    out->size = (size_t)(end - start);
}

bool sorter_write(Sorter *sorter, Buffer *out, size_t size, Sink sink)
{
    /* The line that did not fit may be very long, so it goes out from where it is. */
    while (sink_write(sink, buffer_span(out))) {
        if (sorter->rendered == sorter->count)
            return true;
        if (!sink_write(sink,
                        with_delimiter(sorter->lines[sorted_index(sorter, sorter->rendered++)])))
            break;
        sorter_render(sorter, out, size);
    }
    return false;
}

void sorter_free(Sorter *sorter)
{
    free(sorter->lines);
    arena_free(&sorter->arena);
}
