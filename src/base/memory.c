#include "base/memory.h"

#include "base/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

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

bool region_map(Region *region, size_t wanted, size_t needed)
{
    /* Both ends keep small pages, so that a small input does not pay for clearing huge ones. */
    const size_t rim = 256 * KIB;

    for (size_t size = max_size(wanted, needed);; size = max_size(size / 2, needed)) {
        size_t rounded = divide_up(size, 4 * KIB) * 4 * KIB;
        char *at = mmap(NULL, rounded, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (at != MAP_FAILED) {
            if (rounded > 4 * MIB)
                madvise(at + rim, rounded - 2 * rim, MADV_HUGEPAGE);
            *region = (Region){at, rounded};
            return true;
        }
        if (size == needed)
            return false;
    }
}

void region_unmap(Region *region)
{
    if (region->at)
        munmap(region->at, region->size);
    *region = (Region){0};
}
