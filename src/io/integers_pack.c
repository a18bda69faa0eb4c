#include "io/integers.h"

#include "base/bytes.h"

void integers_pack(Buffer *packed, const void *keys, size_t n, IntegerLayout layout)
{
    for (size_t start = 0; start < n; start += FRAME_LIMIT) {
        size_t count = min_size(n - start, FRAME_LIMIT), width = layout.width;
        uint64_t first = key_at(keys, start, width), last = key_at(keys, start + count - 1, width);

        /* The base is a value, not a key, so that a later batch may choose another layout. */
        FrameHeader header = {value_of_key(first, layout), (uint8_t)(count - 1),
                              (uint8_t)divide_up(bit_width(last - first), 8)};
        buffer_append(packed, (Span){(const char *)&header, sizeof header});

        char *out = buffer_reserve(packed, count * header.width);
        for (size_t i = 0; i < count; i++)
            store_little(out + i * header.width, key_at(keys, start + i, width) - first);
        packed->size += count * header.width;
    }
}

size_t integers_unpack(Span *packed, uint64_t *keys, size_t most, IntegerLayout layout)
{
    size_t n = 0;
    for (FrameHeader header; n < most && packed->size >= sizeof header;) {
        memcpy(&header, packed->at, sizeof header);
        size_t count = header.last + 1U, size = sizeof header + count * header.width;
        if (size > packed->size)
            break;

        const char *offsets = packed->at + sizeof header;
        uint64_t first = header.base ^ layout_flip(layout),
                 mask = low_bits((size_t)8 * header.width);
        for (size_t i = 0; i < count; i++)
            keys[n++] = first + (load_little(offsets + i * header.width) & mask);
        *packed = span_after(*packed, size);
    }
    return n;
}
