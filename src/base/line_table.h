/* A hash table from lines to numbers. It keeps copies of the lines. All zeros is an empty table. */
#pragma once

#include "base/bytes.h"
#include "base/memory.h"

typedef struct {
    uint64_t value;
    uint32_t size;
    char text[];
} LineEntry;

typedef struct {
    uint64_t *slots; /* the upper half of the hash, over the entry's place in words; 0 if free */
    size_t mask, count;
    Buffer entries;
} LineTable;

INLINE uint32_t line_hash(Span line)
{
    const uint64_t odd = 0x9e3779b97f4a7c15;
    uint64_t hash = line.size;
    for (;; line = span_after(line, 16)) {
        uint64_t low = load_little(line.at) & low_bits(8 * line.size);
        uint64_t high = load_little(line.at + 8) & low_bits(8 * (max_size(line.size, 8) - 8));
        hash = (hash ^ low) * odd;
        hash = (hash ^ hash >> 32 ^ high) * odd;
        if (line.size <= 16)
            return (uint32_t)(hash >> 32);
    }
}

INLINE LineEntry *entry_in_slot(const LineTable *table, uint64_t slot)
{
    return (void *)(table->entries.at + ((uint32_t)slot - (size_t)1) * sizeof(uint64_t));
}

/* NULL if the line is not there. */
INLINE LineEntry *line_table_find(const LineTable *table, Span line, uint32_t hash)
{
    for (size_t i = hash; table->count && table->slots[i & table->mask]; i++) {
        uint64_t slot = table->slots[i & table->mask];
        LineEntry *entry = entry_in_slot(table, slot);
        if (slot >> 32 == hash && same_text(line, (Span){entry->text, entry->size}))
            return entry;
    }
    return NULL;
}

/* For a line that is not there. Its value is 0. Earlier entries may move. */
LineEntry *line_table_add(LineTable *, Span line, uint32_t hash);

/* The first entry after NULL, and NULL after the last. */
LineEntry *line_table_next(const LineTable *, const LineEntry *);

size_t line_table_memory(const LineTable *);
void line_table_free(LineTable *);
