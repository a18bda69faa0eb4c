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

size_t common_size_of_long(const char *a, const char *b, size_t most)
{
    enum { LEAP = 512 };
    size_t i = 0;
    while (most - i >= LEAP && memcmp(a + i, b + i, LEAP) == 0)
        i += LEAP;
    for (; i < most; i += 16) {
        uint32_t differences = differences16(a + i, b + i);
        if (differences)
            return min_size(most, i + (size_t)__builtin_ctz(differences));
    }
    return most;
}
