#include "base/line_table.h"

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

static void double_slots(LineTable *table)
{
    uint64_t *old = table->slots;
    size_t old_count = old ? table->mask + 1 : 0;
    table->mask = max_size(2 * old_count, 1024) - 1;
    table->slots = allocate(table->mask + 1, sizeof *old);
    for (size_t i = 0; i < old_count; i++)
        if (old[i])
            occupy(table, old[i]);
    free(old);
}

LineEntry *line_table_add(LineTable *table, Span line, uint32_t hash)
{
    if (2 * table->count++ >= table->mask)
        double_slots(table);
    occupy(table, (uint64_t)hash << 32 | (table->entries.size / sizeof(uint64_t) + 1));
    LineEntry *entry = buffer_extend(&table->entries, entry_words(line.size), sizeof(uint64_t));
    entry->value = 0;
    entry->size = (uint32_t)line.size;
    memcpy(entry->text, line.at, line.size);
    return entry;
}

LineEntry *line_table_next(const LineTable *table, const LineEntry *entry)
{
    const char *next = entry ? (const char *)entry + entry_words(entry->size) * sizeof(uint64_t)
                             : table->entries.at;
    return span_holds(buffer_span(&table->entries), next) ? (void *)next : NULL;
}

size_t line_table_memory(const LineTable *table)
{
    return table->entries.size + table->mask * sizeof *table->slots;
}

void line_table_free(LineTable *table)
{
    free(table->slots);
    buffer_free(&table->entries);
    *table = (LineTable){0};
}
