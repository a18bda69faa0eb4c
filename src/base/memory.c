#include "base/memory.h"

#include "base/message.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void out_of_memory(void)
{
    die("out of memory; free some, or set a smaller --buffer-size or --parallel");
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(max_size(count, 1), size);
    if (!memory)
        out_of_memory();
    return memory;
}

void *reallocate(void *old, size_t count, size_t size)
{
    void *memory = reallocarray(old, max_size(count, 1), size);
    if (!memory)
        out_of_memory();
    return memory;
}

void *grow(void *array, size_t count, size_t size)
{
    bool full = (count & (count - 1)) == 0;
    return full ? reallocate(array, 2 * count, size) : array;
}

char *string_printf(const char *format, ...)
{
    char *string;
    va_list arguments;
    va_start(arguments, format);
    int size = vasprintf(&string, format, arguments);
    va_end(arguments);
    if (size < 0)
        out_of_memory();
    return string;
}

void release_freed_memory(void)
{
    malloc_trim(0);
}

/*
 * Huge pages make fresh memory several times cheaper to touch, but one byte makes a whole page
 * resident. region_footprint counts that. Nothing counts it for a buffer, so only one that is much
 * larger than a huge page gets them.
 */
#define HUGE_PAGE (2 * MIB)
#define LEAST_HUGE_REGION (2 * HUGE_PAGE)
#define LEAST_HUGE_BUFFER (8 * HUGE_PAGE)

static void ask_for_huge_pages(char *at, size_t size)
{
    if (size < LEAST_HUGE_REGION)
        return;
    size_t into_page = (uintptr_t)at % (size_t)getpagesize();
    madvise(at - into_page, size + into_page, MADV_HUGEPAGE);
}

void prefault(void *at, size_t size)
{
    size_t into_page = (uintptr_t)at % (size_t)getpagesize();
    if (size >= 16 * KIB && size < LEAST_HUGE_REGION)
        madvise((char *)at - into_page, size + into_page, MADV_POPULATE_WRITE);
}

void *allocate_pages(size_t size)
{
    char *memory = aligned_alloc(size < LEAST_HUGE_REGION ? 64 : HUGE_PAGE, size);
    if (!memory)
        out_of_memory();
    ask_for_huge_pages(memory, size);
    return memset(memory, 0, size);
}

bool buffer_try_reserve(Buffer *buffer, size_t extra)
{
    if (extra < buffer->capacity - buffer->size)
        return true;
    if (extra > SIZE_MAX / 4)
        return false;

    size_t capacity = max_size(buffer->size + extra + 1, buffer->capacity + buffer->capacity / 2);
    char *memory = realloc(buffer->at ? buffer->at - SLACK : NULL, SLACK + capacity + SLACK);
    if (!memory)
        return false;
    if (capacity >= LEAST_HUGE_BUFFER)
        ask_for_huge_pages(memory, malloc_usable_size(memory));
    buffer->at = memory + SLACK;
    buffer->capacity = capacity;
    return true;
}

void buffer_expect(Buffer *buffer, size_t extra)
{
    if (extra >= buffer->capacity - buffer->size)
        prefault(buffer_reserve(buffer, extra), extra);
}

void buffer_append(Buffer *buffer, Span text)
{
    memcpy(buffer_reserve(buffer, text.size), text.at, text.size);
    buffer->size += text.size;
}

void buffer_prepend(Buffer *buffer, Span text)
{
    if (text.size == 0)
        return;
    buffer_extend(buffer, text.size, 1);
    memmove(buffer->at + text.size, buffer->at, buffer->size - text.size);
    memcpy(buffer->at, text.at, text.size);
}

void buffer_assign(Buffer *buffer, Span text)
{
    buffer->size = 0;
    buffer_append(buffer, text);
}

void buffer_drop_front(Buffer *buffer, size_t size)
{
    if (size == 0)
        return;
    buffer->size -= size;
    memmove(buffer->at, buffer->at + size, buffer->size);
}

void buffer_free(Buffer *buffer)
{
    if (buffer->at)
        free(buffer->at - SLACK);
    *buffer = (Buffer){0};
}

/* Mapping a region this small would take longer than sorting what is in it. */
enum { HEAP_REGION = SHRINKABLE(600 * KIB, 4 * KIB), MARGINS = 2 * SLACK };

static bool is_mapped(size_t size)
{
    return size > HEAP_REGION;
}

/* Whole huge pages make the kernel align the mapping, so that they survive a move. */
size_t region_footprint(size_t size)
{
    size += MARGINS;
    return size < LEAST_HUGE_REGION ? size : divide_up(size, HUGE_PAGE) * HUGE_PAGE;
}

size_t region_size_within(size_t memory)
{
    return less_or_zero(memory < LEAST_HUGE_REGION ? memory : memory / HUGE_PAGE * HUGE_PAGE,
                        MARGINS);
}

bool region_resize(Region *region, size_t size)
{
    char *old = region->at ? region->at - SLACK : NULL, *fresh = NULL;
    const bool in_one_step = size && is_mapped(size) == is_mapped(region->size);
    if (in_one_step && is_mapped(size))
        fresh = mremap(old, region_footprint(region->size), region_footprint(size), MREMAP_MAYMOVE);
    else if (is_mapped(size))
        fresh = mmap(NULL, region_footprint(size), PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    else if (size)
        fresh = realloc(in_one_step ? old : NULL, size + MARGINS);
    if (size && fresh == (is_mapped(size) ? MAP_FAILED : NULL))
        return false;
    if (fresh)
        ask_for_huge_pages(fresh, region_footprint(size));

    if (old && !in_one_step) {
        if (fresh)
            memcpy(fresh + SLACK, region->at, min_size(size, region->size));
        if (is_mapped(region->size))
            munmap(old, region_footprint(region->size));
        else
            free(old);
    }
    *region = (Region){fresh ? fresh + SLACK : NULL, size};
    return true;
}

typedef struct Slab {
    struct Slab *next;
    size_t size;
    char bytes[];
} Slab;

enum { USUAL_SLAB = SHRINKABLE(32 * KIB, KIB) };

static void free_spare_slabs(Arena *arena)
{
    for (Slab *slab; (slab = arena->spare); free(slab))
        arena->spare = slab->next;
}

void arena_grow(Arena *arena, size_t size)
{
    Slab *slab = arena->spare;
    if (slab && size < USUAL_SLAB) {
        arena->spare = slab->next;
    } else {
        free_spare_slabs(arena); /* so that it never holds more than was once in use */
        size = max_size(size + 1, USUAL_SLAB);
        slab = reallocate(NULL, sizeof *slab + size, 1);
        slab->size = size;
    }
    slab->next = arena->slabs;
    arena->slabs = slab;
    arena->size += slab->size;
    arena->at = slab->bytes;
    arena->end = slab->bytes + slab->size;
}

void arena_rewind(Arena *arena, const Arena *earlier)
{
    for (Slab *slab; (slab = arena->slabs) != earlier->slabs;) {
        arena->slabs = slab->next;
        slab->next = arena->spare;
        if (slab->size == USUAL_SLAB)
            arena->spare = slab;
        else
            free(slab);
    }
    arena->size = earlier->size;
    arena->at = earlier->at;
    arena->end = earlier->end;
}

void arena_clear(Arena *arena)
{
    arena_rewind(arena, &(Arena){0});
}

void arena_free(Arena *arena)
{
    arena_clear(arena);
    free_spare_slabs(arena);
}
