/* Bare integers: lines that are an integer in its one plain spelling, and so need no text kept. */
#pragma once

#include "base/memory.h"

enum { INTEGER_LINE_LIMIT = sizeof "-9223372036854775808" };

/* Bounds on a set of integers. */
typedef struct {
    uint64_t positive_bits; /* the OR of all those from 0 up */
    uint64_t negative_bits; /* the OR of the complements of the others */
    bool negatives;
} IntegerRange;

/* An integer's key is its two's complement XOR `flip`, cut to `width` bytes. */
typedef struct {
    size_t width;
    bool is_signed, reverse;
} IntegerLayout;

INLINE uint64_t layout_flip(IntegerLayout layout)
{
    uint64_t sign = (uint64_t)layout.is_signed << (8 * layout.width - 1);
    return layout.reverse ? ~sign : sign;
}

INLINE uint64_t key_at(const void *keys, size_t index, size_t width)
{
    return width == 4 ? ((const uint32_t *)keys)[index] : ((const uint64_t *)keys)[index];
}

INLINE uint64_t value_of_key(uint64_t key, IntegerLayout layout)
{
    uint64_t value = key ^ layout_flip(layout);
    if (layout.width == 4)
        return layout.is_signed ? (uint64_t)(int32_t)value : (uint32_t)value;
    return value;
}

/* Copies those of the sorted keys from `start` to `end` that differ from the one before. */
INLINE size_t integers_distinct(void *to, const void *keys, size_t start, size_t end, size_t width)
{
    uint64_t previous = start ? key_at(keys, start - 1, width) : ~key_at(keys, 0, width);
    size_t n = 0;
    for (size_t i = start; i < end; i++) {
        uint64_t key = key_at(keys, i, width);
        memmove((char *)to + n * width, (const char *)keys + i * width, width);
        n += key != previous;
        previous = key;
    }
    return n;
}

/* integers_print.c */

/* Appends the keys as lines. */
void integers_print(Buffer *, const void *keys, size_t n, IntegerLayout, char delimiter);

/* The same for sorted keys, and faster where neighbours are close. */
typedef struct Codec Codec;
void integers_print_sorted(const Codec *, Buffer *, const void *keys, size_t n, IntegerLayout,
                           char delimiter);

/* integers_pack.c: sorted integers in temporary files, as frames of offsets from a base. */

enum { FRAME_LIMIT = 256 };

typedef struct __attribute__((packed)) {
    uint64_t base;
    uint8_t last;  /* the number of values, less one */
    uint8_t width; /* of each offset, in bytes */
} FrameHeader;

void integers_pack(Buffer *, const void *keys, size_t n, IntegerLayout);

/* Unpacks the frames that are whole, up to about `most` values, and takes them off `packed`. */
size_t integers_unpack(Span *packed, uint64_t *keys, size_t most, IntegerLayout);
