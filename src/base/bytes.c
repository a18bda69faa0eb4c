#include "base/bytes.h"

size_t count_byte(Span text, char byte)
{
    /* Each of 16 bytes counts its own matches, for as many steps as cannot overflow it. */
    enum { VECTORS = 4, STEP = VECTORS * sizeof(U8x16), STEPS = UINT8_MAX / VECTORS };
    size_t count = 0, i = 0;

    while (text.size - i >= STEP) {
        U8x16 counts = {0};
        for (size_t left = min_size(STEPS, (text.size - i) / STEP); left; left--, i += STEP) {
            const char *at = text.at + i;
            counts -= (U8x16)((are_equal(at, byte) + are_equal(at + 16, byte)) +
                              (are_equal(at + 32, byte) + are_equal(at + 48, byte)));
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
    for (; i < most; i += 32) {
        uint32_t differences = differences32(a + i, b + i);
        if (differences)
            return min_size(most, i + (size_t)__builtin_ctz(differences));
    }
    return most;
}
