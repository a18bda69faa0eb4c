/*
 * The codec's pack_decimals, for vector.c to include. Each field has a lane, and masks over its
 * bytes take the place of a parser's states, so a column needs no fixed format:
 *
 *     field       _ - 0 1 2 . 5 , x
 *     started       1 1 1 1 1 1 1 1    after the blanks
 *     ended                     1 1    from the first byte that is no part of a number
 *     fraction              1 1 1 1    from the point on, or else from the end
 *     digits      0 0 0 0 1 2 5 0 0    those before the point have moved up into its place
 *
 * The exponent is the distance from the first digit other than 0 to the first decimal, here 2.
 */
#pragma once

#include "io/codec/lanes.h"

#define PLACES LANE_OF(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)

/* Each byte moves up by one place. */
INLINE Bytes moved_up(Bytes bytes)
{
    return shift_in(bytes, (Bytes){0});
}

/* Extends a mask from its first byte to the end of the lane. */
INLINE Bytes from_first(Bytes mask)
{
    Bytes halves = (Bytes)((Words)mask | -(Words)mask);
    return halves |
           shuffle(halves, LANE_OF(-1, -1, -1, -1, -1, -1, -1, -1, 7, 7, 7, 7, 7, 7, 7, 7));
}

/* The first byte of such a mask. */
INLINE Bytes onset(Bytes extended)
{
    return extended & ~moved_up(extended);
}

/* For each line, the OR of all bytes of its lane. */
INLINE Words or_bytes(Bytes even, Bytes odd)
{
    Words word = or_halves(even, odd);
    FOR_UNROLLED (int shift = 32; shift >= 8; shift /= 2)
        word |= word >> shift;
    return word & 0xff;
}

/* Puts a lane's digits from `first` on into its low word as nibbles, the first at the top. */
INLINE Bytes join_nibbles(Bytes digits, Bytes first)
{
    const Pairs pairs = (Pairs)look_up(digits, PLACES + first);
    return shuffle((Bytes)(pairs << 4 | pairs >> 8),
                   LANE_OF(14, 12, 10, 8, 6, 4, 2, 0, -1, -1, -1, -1, -1, -1, -1, -1));
}

/* The marks of a field lie above the place of its point. */
enum { POINT_PLACE = 15, HAS_DIGIT = 16, NEGATIVE = 32, UNFIT = 64 };

/* Returns the digits, and sets the marks. */
INLINE Bytes scan_fields(Packing packing, Bytes text, Bytes *marks)
{
    const Bytes digit = subtract_or_zero(text ^ '0', 9) == 0, point = text == (int8_t)packing.point;
    const Bytes started = from_first((text != ' ') & (text != '\t'));
    const Bytes minus = onset(started) & (text == '-');
    const Bytes ended = from_first(started & ~(digit | point | minus));
    const Bytes fraction = from_first(point) | ended, decimals = moved_up(fraction);
    const Bytes may_end =
        ((subtract_or_zero(text, ' ') == 0) | (text == (int8_t)packing.separator)) &
        (text != (int8_t)packing.group);
    const Bytes unfit =
        (onset(ended) & ~may_end) | (~ended & ((point & decimals) | (PLACES == 15)));
    *marks = (onset(fraction) & PLACES) | (digit & ~ended & HAS_DIGIT) | (minus & NEGATIVE) |
             (unfit & UNFIT);

    const Bytes values = text & 15 & digit & ~ended;
    return (values & decimals) | (moved_up(values) & ~decimals);
}

/* The CPU overlaps the steps of short loops better. One long loop would take 50% more time. */
static void pack_decimals(Packing packing, ShortField fields[STRIDE_ROOM], size_t count,
                          uint64_t packed[STRIDE_ROOM])
{
    static const int16_t offsets[] = {0, 16, 32, 48, 64, 80, 96, 112};
    const size_t steps = divide_up(count, LINES_A_STEP);
    Bytes digits[STRIDE_ROOM / LINES_A_STEP][2], marks[STRIDE_ROOM / LINES_A_STEP][2];
    Words leads[STRIDE_ROOM / LINES_A_STEP], nibbles[STRIDE_ROOM / LINES_A_STEP];
    memset(fields + count, 0, LINES_A_STEP * sizeof *fields);

    for (size_t i = 0; i < steps; i++)
        FOR_UNROLLED (int odd = 0; odd < 2; odd++) {
            const Bytes text = load_lanes((const char *)(fields + i * LINES_A_STEP), offsets + odd);
            digits[i][odd] = scan_fields(packing, text, &marks[i][odd]);
        }
    for (size_t i = 0; i < steps; i++)
        leads[i] = or_bytes(onset(from_first(digits[i][0] != 0)) & PLACES,
                            onset(from_first(digits[i][1] != 0)) & PLACES);
    for (size_t i = 0; i < steps; i++)
        nibbles[i] = or_halves(join_nibbles(digits[i][0], spread((Sizes)leads[i], 0)),
                               join_nibbles(digits[i][1], spread((Sizes)leads[i], 1)));
    for (size_t i = 0; i < steps; i++) {
        const Words mark = or_bytes(marks[i][0], marks[i][1]);
        const Words exponent = (mark & POINT_PLACE) + 1 - leads[i] + packing.bias;
        const Words sign = (Words)((mark & NEGATIVE) != 0);
        const Sizes unfit =
            ((mark & (UNFIT | HAS_DIGIT)) != HAS_DIGIT) | ((nibbles[i] & 0xff) != 0);
        Words number = (exponent << 56 | nibbles[i] >> 8) & (Words)(nibbles[i] != 0);
        number = ((number ^ sign) - sign) | (Words)unfit;
        memcpy(packed + i * LINES_A_STEP, &number, sizeof number);
    }
}
