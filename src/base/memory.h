/* Allocation that cannot fail quietly. */
#pragma once

#include "base/basics.h"

#include <stdlib.h>

_Noreturn void out_of_memory(void);

__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size); /* zeroed */
__attribute__((returns_nonnull)) void *reallocate(void *old, size_t count, size_t size);
/* Makes room for one more, in an array that has only ever grown this way. */
__attribute__((returns_nonnull)) void *grow(void *array, size_t count, size_t size);
__attribute__((returns_nonnull)) char *string_printf(const char *format, ...) PRINTF_LIKE(1);

/* Growing text with SLACK at both ends. All zeros is an empty buffer. */
typedef struct {
    char *at;
    size_t size, capacity;
} Buffer;

/* Makes room for `extra` more bytes, or returns false. */
bool buffer_try_reserve(Buffer *, size_t extra);
void buffer_append(Buffer *, Span text);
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

INLINE Span buffer_span(const Buffer *buffer)
{
    return (Span){buffer->at ? buffer->at : "", buffer->size};
}

INLINE void buffer_swap(Buffer *a, Buffer *b)
{
    Buffer held = *a;
    *a = *b;
    *b = held;
}

/* A large stretch of address space. Only the pages that get used cost memory. */
typedef struct {
    char *at;
    size_t size;
} Region;

/* Maps `wanted` bytes or, failing that, as few as `needed`. Returns false if even that fails. */
bool region_map(Region *, size_t wanted, size_t needed);
void region_unmap(Region *);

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
