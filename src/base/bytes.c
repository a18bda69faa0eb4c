#include "base/bytes.h"

size_t count_byte(Span text, char byte)
{
    typedef uint8_t Bytes __attribute__((vector_size(16)));
    enum { AT_ONCE = 4, STEP = AT_ONCE * sizeof(Bytes) };
    enum { STEPS = 255 / AT_ONCE }; /* as far as a lane can count */
    size_t count = 0, i = 0;

    while (text.size - i >= STEP) {
        Bytes counts = {0}, next[AT_ONCE];
        for (size_t left = min_size(STEPS, (text.size - i) / STEP); left; left--, i += STEP) {
            FOR_UNROLLED (size_t j = 0; j < AT_ONCE; j++)
                memcpy(&next[j], text.at + i + j * sizeof *next, sizeof *next);
            counts -= (Bytes)((next[0] == (uint8_t)byte) + (next[1] == (uint8_t)byte) +
                              (next[2] == (uint8_t)byte) + (next[3] == (uint8_t)byte));
        }
        for (size_t lane = 0; lane < sizeof counts; lane++)
            count += counts[lane];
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
