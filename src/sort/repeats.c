#include "sort/repeats.h"

/*
 * Each lookup that fails adds one to the debt, and each that succeeds takes FIND_PAYS off. When the
 * debt reaches CREDIT, blocks pass without a look. The repeats may only come later in the input, so
 * every BYTES_A_TRIAL that pass take one off, until another trial is due.
 */
enum {
    CREDIT = SHRINKABLE(12 * KIB, 96),
    FIND_PAYS = 2,
    BYTES_A_TRIAL = SHRINKABLE(4 * KIB, 32),
    LONGEST = SHRINKABLE(KIB, 64), /* a longer line is never entered */
};

Span leave_out_repeats(Repeats *repeats, const Framing *framing, Span text, size_t memory)
{
    LineTable *seen = &repeats->seen;
    if (repeats->debt > CREDIT - STRIDE) {
        repeats->debt -= (int64_t)(text.size / BYTES_A_TRIAL);
        return text;
    }
    repeats->kept.size = 0;
    while (text.size && repeats->debt < CREDIT) {
        Span lines[STRIDE_ROOM];
        LineEntry *entries[STRIDE_ROOM];
        size_t count = take_lines(framing, &text, lines), unseen = 0;
        line_table_find_all(seen, lines, count, entries);

        LineEntry none = {0};
        for (size_t i = 0; i < count; i++) {
            (entries[i] ? entries[i] : &none)->value++;
            lines[unseen] = lines[i];
            unseen += !entries[i];
        }
        repeats->debt += (int64_t)unseen - FIND_PAYS * (int64_t)(count - unseen);

        bool has_room = line_table_memory(seen) < memory / 3;
        for (size_t i = 0; i < unseen; i++) {
            size_t before = seen->count;
            LineEntry *entry =
                has_room && lines[i].size <= LONGEST ? line_table_enter(seen, lines[i]) : NULL;
            if (entry && seen->count == before) /* it came twice in this stride */
                entry->value++;
            else
                copy_text(buffer_extend(&repeats->kept, lines[i].size + 1, 1),
                          with_delimiter(lines[i]), SHORT_REACH);
        }
    }
    buffer_append(&repeats->kept, text);
    return buffer_span(&repeats->kept);
}

static void add_counts(LineTable *totals, const LineTable *seen)
{
    for (const LineEntry *next = line_table_next(seen, NULL); next;) {
        Span lines[STRIDE];
        uint64_t counts[STRIDE];
        LineEntry *entries[STRIDE];
        size_t count = 0;
        for (; next && count < STRIDE; next = line_table_next(seen, next)) {
            lines[count] = (Span){next->text, next->size};
            count += (counts[count] = next->value) > 0;
        }
        line_table_find_all(totals, lines, count, entries);
        for (size_t i = 0; i < count; i++)
            if (entries[i])
                entries[i]->value += counts[i];
        for (size_t i = 0; i < count; i++)
            if (!entries[i])
                line_table_enter(totals, lines[i])->value = counts[i];
    }
}

void repeats_close(Repeats *repeats, LineTable *totals)
{
    if (totals && totals->count == 0 && repeats->debt < 0)
        SWAP(*totals, repeats->seen);
    else if (totals)
        add_counts(totals, &repeats->seen);
    line_table_free(&repeats->seen);
    buffer_free(&repeats->kept);
}
