#include "base/line_table.h"

#include "base/message.h"

#include <sys/random.h>

static size_t entry_words(size_t line_size)
{
    return divide_up(offsetof(LineEntry, text) + line_size, sizeof(uint64_t));
}

static void occupy(LineTable *table, uint64_t slot)
{
    size_t i = slot >> 32;
    while (table->slots[i & table->mask])
        i++;
    table->slots[i & table->mask] = slot;
}

/* Tables that outgrow the cache leap to a size that gets huge pages, as they are read at random. */
static size_t next_size(size_t size)
{
    return size < MIB ? max_size(4 * size, 8 * KIB) : max_size(2 * size, 4 * MIB);
}

static void add_slots(LineTable *table)
{
    uint64_t *old = table->slots;
    size_t old_count = old ? table->mask + 1 : 0, size = next_size(old_count * sizeof *old);
    table->mask = size / sizeof *old - 1;
    table->slots = allocate_pages(size);
    for (size_t i = 0; i < old_count; i++)
        if (old[i])
            occupy(table, old[i]);
    free(old);
}

static LineEntry *add(LineTable *table, Span line, uint32_t hash)
{
    size_t place = table->used;
    if (place + line.size > LINE_TABLE_LIMIT)
        die("cannot keep track of more than 4 GiB of different lines at a time; split the input");
    table->used += entry_words(line.size) * sizeof(uint64_t);
    if (table->used > table->entries.size &&
        !region_resize(&table->entries, next_size(table->used)))
        out_of_memory();
    if (2 * table->count++ >= table->mask)
        add_slots(table);
    occupy(table, (uint64_t)hash << 32 | (place / sizeof(uint64_t) + 1));

    LineEntry *entry = (void *)(table->entries.at + place);
    entry->value = 0;
    entry->size = (uint32_t)line.size;
    copy_text(entry->text, line, SHORT_REACH);
    return entry;
}

/*
 * Each step is a loop of its own, so that the cache misses of many lines overlap. It guesses that a
 * line is in the first or second slot of its probe, and searches only where that proves wrong.
 */
void line_table_find_all(const LineTable *table, const Span *lines, size_t count,
                         LineEntry **entries)
{
    enum { AT_ONCE = 64 };
    if (table->count == 0)
        memset(entries, 0, count * sizeof(LineEntry *));
    for (size_t some; count && table->count; count -= some, lines += some, entries += some) {
        uint32_t hashes[AT_ONCE];
        some = min_size(count, AT_ONCE);
        for (size_t i = 0; i < some; i++) {
            hashes[i] = line_hash(table, lines[i]);
            __builtin_prefetch(&table->slots[hashes[i] & table->mask]);
        }
        for (size_t i = 0; i < some; i++) {
            uint64_t slot = table->slots[hashes[i] & table->mask],
                     next = table->slots[(hashes[i] + 1) & table->mask];
            entries[i] = entry_in_slot(table, max_size(slot >> 32 == hashes[i] ? slot : next, 1));
            __builtin_prefetch(entries[i]);
            __builtin_prefetch(entries[i]->text + 31);
        }
        for (size_t i = 0; i < some; i++) {
            uint32_t differences = differences32(entries[i]->text, lines[i].at);
            size_t same = (size_t)__builtin_ctzll(differences | UINT64_C(1) << 32);
            if ((entries[i]->size != lines[i].size) | (same < lines[i].size))
                entries[i] = find_hashed(table, lines[i], hashes[i]);
        }
    }
}

LineEntry *line_table_enter(LineTable *table, Span line)
{
    if (!table->slots) /* should the kernel have no random bytes yet, a seed of 0 works too */
        (void)!getrandom(&table->seed, sizeof table->seed, GRND_NONBLOCK);
    uint32_t hash = line_hash(table, line);
    LineEntry *entry = find_hashed(table, line, hash);
    return entry ? entry : add(table, line, hash);
}

LineEntry *line_table_next(const LineTable *table, const LineEntry *entry)
{
    const char *next = entry ? (const char *)entry + entry_words(entry->size) * sizeof(uint64_t)
                             : table->entries.at;
    return span_holds((Span){table->entries.at, table->used}, next) ? (void *)next : NULL;
}

size_t line_table_memory(const LineTable *table)
{
    return table->used + table->mask * sizeof *table->slots;
}

void line_table_free(LineTable *table)
{
    free(table->slots);
    region_resize(&table->entries, 0);
    *table = (LineTable){0};
}
