#include "sort/repeats.h"

#include <wchar.h>
#include <wctype.h>

enum {
    CREDIT = 12 * KIB,   /* lookups in vain that are allowed from the start */
    FIND_PAYS = 2,       /* for so many more */
    BYTES_A_TRIAL = KIB, /* of text that is passed over earn one more, in case repeats come later */
    LONGEST = KIB,
};

bool has_known_characters(Span line)
{
    for (size_t size; line.size; line = span_after(line, size)) {
        wchar_t wide;
        size = mbrtowc(&wide, line.at, line.size, &(mbstate_t){0});
        if (size == 0 || size > line.size || !(iswprint((wint_t)wide) || iswspace((wint_t)wide)))
            return false;
    }
    return true;
}

/* The table is larger than the cache, so a stride's slots and entries are asked for ahead. */
static void hash_and_prefetch(const LineTable *table, const Span *lines, size_t count,
                              uint32_t *hashes)
{
    for (size_t i = 0; i < count; i++) {
        hashes[i] = line_hash((Span){lines[i].at, min_size(lines[i].size, LONGEST)});
        if (table->count)
            __builtin_prefetch(&table->slots[hashes[i] & table->mask]);
    }
    for (size_t i = 0; i < count && table->count; i++)
        __builtin_prefetch(
            entry_in_slot(table, max_size(table->slots[hashes[i] & table->mask], 1)));
}

Span leave_out_repeats(Repeats *repeats, const Framing *framing, Span text, size_t memory,
                       Countable *countable)
{
    LineTable *seen = &repeats->seen;
    if (repeats->debt > CREDIT - STRIDE) {
        repeats->debt -= (int64_t)(text.size / BYTES_A_TRIAL);
        return text;
    }
    repeats->kept.size = 0;
    while (text.size && repeats->debt < CREDIT) {
        Span lines[STRIDE_ROOM];
        uint32_t hashes[STRIDE_ROOM];
        size_t count = take_lines(framing, &text, lines);
        bool has_room = line_table_memory(seen) < min_size(memory / 2, UINT32_MAX);
        hash_and_prefetch(seen, lines, count, hashes);

        for (size_t i = 0; i < count; i++) {
            LineEntry *entry = line_table_find(seen, lines[i], hashes[i]);
            if (entry) {
                entry->value++;
                repeats->debt -= FIND_PAYS;
                continue;
            }
            repeats->debt++;
            buffer_append(&repeats->kept, with_delimiter(lines[i]));
            if (has_room && lines[i].size <= LONGEST && (!countable || countable(lines[i])))
                line_table_add(seen, lines[i], hashes[i]);
        }
    }
    buffer_append(&repeats->kept, text);
    return buffer_span(&repeats->kept);
}

void repeats_close(Repeats *repeats, LineTable *totals)
{
    for (LineEntry *entry = NULL; totals && (entry = line_table_next(&repeats->seen, entry));) {
        if (entry->value == 0)
            continue;
        Span line = {entry->text, entry->size};
        uint32_t hash = line_hash(line);
        LineEntry *total = line_table_find(totals, line, hash);
        (total ? total : line_table_add(totals, line, hash))->value += entry->value;
    }
    line_table_free(&repeats->seen);
    buffer_free(&repeats->kept);
}
