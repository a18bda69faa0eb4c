/* Storing numbers in fewer than eight bytes, in memory and on disk. */
#include "io/codec/format.h"

INLINE void store_each(Numbers numbers, Storage storage, void *to)
{
    const size_t count = numbers.count;
    if (is_narrow(storage)) {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            ((uint32_t *)to)[i] = (uint32_t)(number_at(numbers, i) - storage.base);
    } else {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            ((uint64_t *)to)[i] = number_at(numbers, i);
    }
}

void numbers_store(Numbers numbers, Storage storage, void *to)
{
    /* With the width as a constant, the compiler makes a vector loop for each case. */
    if (is_narrow(numbers.storage))
        store_each((Numbers){numbers.at, numbers.count, {4, numbers.storage.base}}, storage, to);
    else
        store_each((Numbers){numbers.at, numbers.count, WIDE}, storage, to);
}

typedef struct __attribute__((packed)) {
    uint64_t first;
    uint8_t last;  /* the index of the last number */
    uint8_t width; /* of each offset, in bytes */
} FrameHeader;
_Static_assert(FRAME_LIMIT - 1 <= UINT8_MAX, "the header has a byte for the count");

void numbers_pack(Numbers numbers, Buffer *packed)
{
    for (size_t start = 0; start < numbers.count; start += FRAME_LIMIT) {
        size_t count = min_size(numbers.count - start, FRAME_LIMIT);
        uint64_t first = number_at(numbers, start), last = number_at(numbers, start + count - 1);
        assert(first <= last);
        size_t width = divide_up(bit_width(last - first), 8);
        FrameHeader header = {first, (uint8_t)(count - 1), (uint8_t)width};
        buffer_append(packed, (Span){(const char *)&header, sizeof header});

        char *out = buffer_extend(packed, count, width);
        for (size_t i = 0; i < count; i++)
            store_little(out + i * width, number_at(numbers, start + i) - first);
    }
}

void numbers_unpack(Span *packed, Buffer *numbers, size_t size)
{
    for (FrameHeader header; numbers->size < size && packed->size >= sizeof header;) {
        memcpy(&header, packed->at, sizeof header);
        size_t count = header.last + 1U, width = header.width;
        if (sizeof header + count * width > packed->size)
            break;

        const char *offsets = packed->at + sizeof header;
        uint64_t *out = buffer_extend(numbers, count, sizeof *out), mask = low_bits(8 * width);
        for (size_t i = 0; i < count; i++)
            out[i] = header.first + (load_little(offsets + i * width) & mask);
        *packed = span_after(*packed, sizeof header + count * width);
    }
}
