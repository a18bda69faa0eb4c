/*
 * Allocation that cannot fail quietly: unless a function returns a bool, it ends the program with
 * an error when memory is out. What returns a pointer is released with free().
 */
#pragma once

#include "base/basics.h"

#include <stdlib.h>

_Noreturn void out_of_memory(void);

__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size); /* zeroed */
__attribute__((returns_nonnull)) void *reallocate(void *old, size_t count, size_t size);
/* Zeroed memory whose size is a power of two, in huge pages if it is large. */
__attribute__((returns_nonnull)) void *allocate_pages(size_t size);
/* Maps fresh pages in one system call, which is much cheaper than a fault for each. */
void prefault(void *at, size_t size);

/* Returns to the system what malloc has kept, before other threads or other sizes need the room. */
void release_freed_memory(void);

/* Makes room for one more item in an array of `count`, which has only ever grown this way. */
__attribute__((returns_nonnull)) void *grow(void *array, size_t count, size_t size);
__attribute__((returns_nonnull)) char *string_printf(const char *format, ...) PRINTF_LIKE(1);

/* The part of the budget that threads work in. job/plan.h tells how the budget is shared out. */
typedef struct {
    size_t size;        /* for all threads together */
    size_t line_copies; /* how many copies of a line may be made to compare it and to write it */
} Workspace;

/* Growing text with SLACK at both ends. All zeros is an empty buffer. */
typedef struct {
    char *at;
    size_t size, capacity;
} Buffer;

/* Makes room for `extra` more bytes, or returns false. */
bool buffer_try_reserve(Buffer *, size_t extra);
/* Makes that room or ends the program, and prefaults it, as it is about to be filled. */
void buffer_expect(Buffer *, size_t extra);
void buffer_append(Buffer *, Span text);
void buffer_prepend(Buffer *, Span text);
void buffer_assign(Buffer *, Span text);
void buffer_drop_front(Buffer *, size_t size);
void buffer_free(Buffer *);

/* Makes room for `extra` more bytes and returns where they go. */
INLINE char *buffer_reserve(Buffer *buffer, size_t extra)
{
    if (UNLIKELY(extra >= buffer->capacity - buffer->size) && !buffer_try_reserve(buffer, extra))
        out_of_memory();
    return buffer->at + buffer->size;
}

/* Adds `count` items to a buffer that serves as an array, and returns them, uninitialized. */
INLINE void *buffer_extend(Buffer *buffer, size_t count, size_t size)
{
    char *items = buffer_reserve(buffer, count * size);
    buffer->size += count * size;
    return items;
}

/* The same, but drops all that the buffer held. */
INLINE void *buffer_renew(Buffer *buffer, size_t count, size_t size)
{
    buffer->size = 0;
    return buffer_extend(buffer, count, size);
}

INLINE Span buffer_span(const Buffer *buffer)
{
    static const char nothing[2 * SLACK]; /* so that an empty buffer has its SLACK too */
    return (Span){buffer->at ? buffer->at : nothing + SLACK, buffer->size};
}

INLINE void buffer_swap(Buffer *a, Buffer *b)
{
    SWAP(*a, *b);
}

/* Address space with SLACK at both ends. Only the pages that get used cost memory. */
typedef struct {
    char *at;
    size_t size;
} Region;

/* Keeps the content, though it may move. A size of 0 frees it. False if there is no such room. */
bool region_resize(Region *, size_t size);

/* The memory that a region takes once that much of it is used. */
size_t region_footprint(size_t size);

/* The greatest size that takes no more than that much memory. */
size_t region_size_within(size_t memory);

/* Room for many small things that stay where they are until all are dropped. All zeros is empty. */
typedef struct {
    char *at, *end; /* what is free; the user moves `at` past what it keeps */
    struct Slab *slabs, *spare;
    size_t size; /* of the slabs that are in use */
} Arena;

void arena_grow(Arena *, size_t size);
void arena_clear(Arena *);
void arena_free(Arena *);

/* Drops all that was kept since `earlier`, which is a copy of the arena. */
void arena_rewind(Arena *, const Arena *earlier);

/* Makes sure of `size` free bytes, and SLACK beyond. */
INLINE char *arena_reserve(Arena *arena, size_t size)
{
    if (UNLIKELY((size_t)(arena->end - arena->at) <= size + SLACK))
        arena_grow(arena, size + SLACK);
    return arena->at;
}

/* Room for a short-lived copy: on the stack, unless the copy is long. Set `heap` to NULL first. */
typedef struct {
    char *heap;
    char stack[2048 + SLACK];
} Scratch;

/* Replaces what the scratch held. */
INLINE char *scratch_room(Scratch *scratch, size_t size)
{
    if (size <= sizeof scratch->stack - SLACK)
        return scratch->stack;
    return scratch->heap = reallocate(scratch->heap, size + SLACK, 1);
}

INLINE char *scratch_string(Scratch *scratch, Span text)
{
    char *copy = memcpy(scratch_room(scratch, text.size + 1), text.at, text.size);
    copy[text.size] = '\0';
    return copy;
}

INLINE void scratch_free(Scratch *scratch)
{
    if (scratch->heap)
        free(scratch->heap);
}

#define SCRATCH(name)                                                                              \
    __attribute__((cleanup(scratch_free))) Scratch name;                                           \
    (name).heap = NULL
