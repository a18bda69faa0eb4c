/* Lines into the sorter and out of it. ties.c does the sorting. */
#include "sort/sorter.h"

static size_t capacity_for(size_t count)
{
    return count + count / 4 + SLACK / sizeof(Span);
}

size_t sorter_memory(size_t count)
{
    return capacity_for(count) * weight_of(sizeof(AbbreviatedKey), 1);
}

void sorter_begin(Sorter *sorter, size_t count)
{
    assert(count <= UINT32_MAX); /* a word must hold a rank above an index */
    if (count >= sorter->capacity) {
        free(sorter->lines);
        sorter->capacity = capacity_for(count);
        sorter->lines = reallocate(NULL, sorter_memory(count), 1);
        prefault(sorter->lines, weight_of(0, count));
    }
    /* The arrays lie close together, so that a few lines touch only a few pages. */
    sorter->normalized_keys = (void *)(sorter->lines + count);
    sorter->words = (void *)(sorter->normalized_keys + count);
    sorter->abbreviations = (void *)(sorter->words + count);
    sorter->mask = low_bits(max_size(bit_width(count), 8));
    sorter->count = sorter->size = sorter->rendered = 0;
    sorter->dropped = (Totals){0};
    arena_clear(&sorter->arena);
}

void sorter_add(Sorter *sorter, Span text, const AbbreviatedKey *abbreviations)
{
    const size_t first = sorter->count;
    sorter->size += text.size;
    while (text.size)
        sorter->count += take_lines(&sorter->parser->framing, &text, sorter->lines + sorter->count);
    assert(sorter->count <= sorter->capacity);
    if (abbreviations)
        memcpy(sorter->abbreviations + first, abbreviations,
               (sorter->count - first) * sizeof *abbreviations);
    else if (sorter->parser->abbreviated)
        for (size_t i = first; i < sorter->count; i++)
            sorter->abbreviations[i] =
                key_abbreviate(sorter->parser->abbreviated, sorter->lines[i]);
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
    out->size = 0;
    buffer_expect(out, size);
    char *start = buffer_renew(out, size, 1), *end = start + size;
    switch (reach_for(sorter->size, sorter->count)) {
    case SHORT_REACH: end = gather(sorter, start, end, SHORT_REACH); break;
    case MEDIUM_REACH: end = gather(sorter, start, end, MEDIUM_REACH); break;
    case LONG_REACH: end = gather(sorter, start, end, LONG_REACH); break;
    }
    out->size = (size_t)(end - start);
}

bool sorter_write_rest(Sorter *sorter, Buffer *out, size_t size, Sink sink)
{
    bool wanted = true;
    while (wanted && sorter->rendered < sorter->count) {
        Span line = sorter->lines[sorted_index(sorter, sorter->rendered)];
        if (line.size >= size) { /* too long for the buffer, so it is written from where it is */
            sorter->rendered++;
            wanted = sink_write(sink, with_delimiter(line));
        }
        sorter_render(sorter, out, size);
        wanted = wanted && sink_write(sink, buffer_span(out));
    }
    return wanted;
}

void sorter_free(Sorter *sorter)
{
    free(sorter->lines);
    arena_free(&sorter->arena);
}
