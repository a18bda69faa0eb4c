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

/* They make fresh memory several times cheaper to touch. */
static void ask_for_huge_pages(char *at, size_t size)
{
    if (size < 4 * MIB)
        return;
    size_t into_page = (uintptr_t)at % (size_t)getpagesize();
    madvise(at - into_page, size + into_page, MADV_HUGEPAGE);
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
    ask_for_huge_pages(memory, malloc_usable_size(memory));
    buffer->at = memory + SLACK;
    buffer->capacity = capacity;
    return true;
}

void buffer_append(Buffer *buffer, Span text)
{
    memcpy(buffer_reserve(buffer, text.size), text.at, text.size);
    buffer->size += text.size;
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
enum { HEAP_REGION = 16 * KIB };

bool region_map(Region *region, size_t wanted, size_t needed)
{
    /* Both ends keep small pages, so that a small input does not pay for clearing huge ones. */
    const size_t rim = 256 * KIB;
    if (max_size(wanted, needed) <= HEAP_REGION) {
        size_t size = divide_up(max_size(wanted, needed), 64) * 64;
        *region = (Region){allocate(size, 1), size};
        return true;
    }

    for (size_t size = max_size(wanted, needed);; size = max_size(size / 2, needed)) {
        size_t rounded = divide_up(max_size(size, HEAP_REGION + 1), 4 * KIB) * 4 * KIB;
        char *at = mmap(NULL, rounded, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (at != MAP_FAILED) {
            ask_for_huge_pages(at + rim, rounded - min_size(rounded, 2 * rim));
            *region = (Region){at, rounded};
            return true;
        }
        if (size == needed)
            return false;
    }
}

void region_unmap(Region *region)
{
    if (region->size <= HEAP_REGION)
        free(region->at);
    else
        munmap(region->at, region->size);
    *region = (Region){0};
}
