#include "base/bytes.h"

size_t count_byte(Span text, char byte)
{
    typedef int8_t Bytes __attribute__((vector_size(16)));
    enum { STEPS = 127 }; /* as many as a lane can count */
    size_t count = 0, i = 0;

    while (text.size - i >= sizeof(Bytes)) {
        Bytes counts = {0}, next;
        for (size_t left = min_size(STEPS, (text.size - i) / sizeof next); left; left--) {
            memcpy(&next, text.at + i, sizeof next);
            counts -= next == (int8_t)byte;
            i += sizeof next;
        }
        for (size_t lane = 0; lane < sizeof counts; lane++)
            count += (uint8_t)counts[lane];
    }
    for (; i < text.size; i++)
        count += text.at[i] == byte;
    return count;
}

size_t common_prefix(Span a, Span b)
{
    enum { LEAP = 128 };
    size_t size = min_size(a.size, b.size), i = 0;

    while (size - i >= LEAP && memcmp(a.at + i, b.at + i, LEAP) == 0)
        i += LEAP;
    for (; i < size; i += 8) {
        uint64_t difference = load_little(a.at + i) ^ load_little(b.at + i);
        if (difference)
            return min_size(size, i + (size_t)__builtin_ctzll(difference) / 8);
    }
    return size;
}
