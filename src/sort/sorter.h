/*
 * Sorting lines that fit a core's cache, on one thread. Each line gets a word: a window on its
 * key's normalized key above the line's index. The engine sorts the words. Each tie gets the next
 * window, or the next key, and is sorted again. A key is normalized once, and only if the keys
 * before it tie. What ties on all keys keeps the order of its indices: the sort is stable.
 */
#pragma once

#include "engine/engine.h"
#include "io/sink.h"
#include "parse/parser.h"

/* Set the first three members, and the rest to zeros. */
typedef struct {
    const Parser *parser;
    Engine engine;     /* without a team */
    size_t key_memory; /* lines whose normalized keys would take more are compared instead */

    Span *lines;
    NormalizedKey *normalized_keys;
    uint64_t *words;
    AbbreviatedKey *abbreviations;
    size_t count, capacity;
    uint64_t mask; /* the bits of the index; a word with all of them set is a line that -u drops */
    size_t size;   /* of the lines */
    size_t rendered;
    Totals dropped; /* by -u */
    Arena arena;
} Sorter;

/* What sorting some text takes of a thread's cache: beside it, a span, a normalized key and a word
 * a line. */
INLINE size_t weight_of(size_t text, size_t lines)
{
    return text + lines * (sizeof(Span) + sizeof(NormalizedKey) + sizeof(uint64_t));
}

/* The memory that the arrays take for so many lines. */
size_t sorter_memory(size_t count);

/* Forgets all lines, and makes room for that many. */
void sorter_begin(Sorter *, size_t count);

/* The text must stay where it is. Without abbreviated keys, it makes those that the parser wants.
 */
void sorter_add(Sorter *, Span text, const AbbreviatedKey *);

/* What all lines are known to share: the keys before one, and its normalized key up to a depth. */
typedef struct {
    uint32_t key, depth;
} Shared;

void sorter_sort(Sorter *, Shared);

/* Fills the buffer anew with the next sorted lines, up to `size` bytes. */
void sorter_render(Sorter *, Buffer *out, size_t size);

/* Writes what rendering has left, through the buffer. Returns false if the sink wants no more. */
bool sorter_write_rest(Sorter *, Buffer *out, size_t size, Sink);

void sorter_free(Sorter *);

INLINE size_t sorted_index(const Sorter *sorter, size_t rank)
{
    return sorter->words[rank] & sorter->mask;
}
