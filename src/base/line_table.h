/* A hash table from lines to numbers. It keeps copies of the lines. All zeros is an empty table. */
#pragma once

#include "base/hash.h"
#include "base/memory.h"

/* The bytes of all entries together, as an entry's size and its place each have 32 bits. */
#define LINE_TABLE_LIMIT ((size_t)UINT32_MAX)

typedef struct {
    uint64_t value;
    uint32_t size;
    char text[];
} LineEntry;

INLINE Span entry_line(const LineEntry *entry)
{
    return (Span){entry->text, entry->size};
}

typedef struct {
    /*
     * Open addressing with linear probing. A free slot is 0. Any other has the line's hash in its
     * high half, and in its low half 1 + the entry's offset in units of eight bytes.
     */
    uint64_t *slots;
    size_t mask, count;
    uint64_t seed; /* random, so that no input is slow every time */
    Region entries;
    size_t used; /* the bytes of `entries` that are in use */
} LineTable;

INLINE uint32_t line_hash(const LineTable *table, Span line)
{
    return (uint32_t)hash_text(line, table->seed);
}

INLINE LineEntry *entry_in_slot(const LineTable *table, uint64_t slot)
{
    return (void *)(table->entries.at + ((uint32_t)slot - (size_t)1) * sizeof(uint64_t));
}

INLINE LineEntry *find_hashed(const LineTable *table, Span line, uint32_t hash)
{
    for (size_t i = hash; table->count && table->slots[i & table->mask]; i++) {
        uint64_t slot = table->slots[i & table->mask];
        LineEntry *entry = entry_in_slot(table, slot);
        if (slot >> 32 == hash && same_text(line, entry_line(entry)))
            return entry;
    }
    return NULL;
}

/* NULL if the line is not there. */
INLINE LineEntry *line_table_find(const LineTable *table, Span line)
{
    return find_hashed(table, line, line_hash(table, line));
}

/* The same for many lines, and faster. */
void line_table_find_all(const LineTable *, const Span *lines, size_t count, LineEntry **entries);

/*
 * Finds the line, or adds it with the value 0, which may move the other entries. Beyond
 * LINE_TABLE_LIMIT, it ends the program with an error.
 */
LineEntry *line_table_enter(LineTable *, Span line);

/* The next entry in the order of their adding. NULL stands before the first and after the last. */
LineEntry *line_table_next(const LineTable *, const LineEntry *);

/* The bytes that it takes now. While it grows, it may take up to three times as many. */
size_t line_table_memory(const LineTable *);

void line_table_free(LineTable *);
