/*
 * Sorting networks for up to 16 vectors, which are seen as the rows of a matrix of keys. A bitonic
 * sequence is one that first rises and then falls, or a rotation of that. Every loop here is
 * unrolled, so that the rows stay in registers.
 */
#pragma once

#include "engine/vector/lanes.h"

enum { NETWORK_ROWS = 16 };
#define NETWORK_KEYS (NETWORK_ROWS * LANES)

/* Batcher's odd-even network. Its first 1, 5 and 19 pairs sort 2, 4 and 8 rows. */
static const uint8_t odd_even_pairs[63][2] = {
    {0, 1},   {2, 3},   {0, 2},   {1, 3},   {1, 2},   {4, 5},  {6, 7},   {4, 6},   {5, 7},
    {5, 6},   {0, 4},   {2, 6},   {2, 4},   {1, 5},   {3, 7},  {3, 5},   {1, 2},   {3, 4},
    {5, 6},   {8, 9},   {10, 11}, {8, 10},  {9, 11},  {9, 10}, {12, 13}, {14, 15}, {12, 14},
    {13, 15}, {13, 14}, {8, 12},  {10, 14}, {10, 12}, {9, 13}, {11, 15}, {11, 13}, {9, 10},
    {11, 12}, {13, 14}, {0, 8},   {4, 12},  {4, 8},   {2, 10}, {6, 14},  {6, 10},  {2, 4},
    {6, 8},   {10, 12}, {1, 9},   {5, 13},  {5, 9},   {3, 11}, {7, 15},  {7, 11},  {3, 5},
    {7, 9},   {11, 13}, {1, 2},   {3, 4},   {5, 6},   {7, 8},  {9, 10},  {11, 12}, {13, 14},
};

typedef enum { FALLING, RISING } Direction;
typedef enum { STRAIGHT, MIRRORED } Pairing;

INLINE void order_towards(Direction direction, Vector *a, Vector *b)
{
    order(direction == RISING ? a : b, direction == RISING ? b : a);
}

/* The steps of a bitonic merge that compare whole rows. */
INLINE void merge_rows(Vector *v, int row_bits, Direction direction)
{
    const int rows = 1 << row_bits;
    FOR_UNROLLED (int bit = row_bits - 1; bit >= 0; bit--)
        FOR_UNROLLED (int row = 0; row < rows; row++)
            if (!(row >> bit & 1))
                order_towards(direction, v + row, v + row + (1 << bit));
}

/*
 * The steps of a bitonic merge inside groups of 2^bits lanes, for two rows at once. Each
 * transposition puts the keys to be compared next into the same lane of a and b.
 * If MIRRORED, the first step pairs each lane of a with its mirror image in b instead.
 */
INLINE void merge_lanes(Vector *a, Vector *b, int bits, Pairing pairing, Direction direction)
{
    FOR_UNROLLED (int bit = bits - 1; bit >= 0; bit--) {
        transpose(a, b, bit);
        if (pairing == MIRRORED && bit == bits - 1)
            *b = mirror(*b, bits);
        order_towards(direction, a, b);
    }
    zip(a, b, bits);
}

/* Sorts a bitonic sequence that lies row after row. */
INLINE void sort_bitonic(Vector *v, int row_bits, Direction direction)
{
    const int rows = 1 << row_bits;
    merge_rows(v, row_bits, direction);
    FOR_UNROLLED (int row = 0; row < rows; row += 2)
        merge_lanes(v + row, v + row + 1, LANE_BITS, STRAIGHT, direction);
}

/*
 * Sorts 2^row_bits rows. It sorts each column, and then merges columns in pairs, as most of those
 * steps compare whole rows and need no shuffle. At the end it turns the columns into rows.
 */
INLINE void sort_rows(Vector *v, int row_bits)
{
    const int rows = 1 << row_bits, pairs = rows == 2 ? 1 : rows == 4 ? 5 : rows == 8 ? 19 : 63;

    FOR_UNROLLED (int i = 0; i < pairs; i++)
        order(v + odd_even_pairs[i][0], v + odd_even_pairs[i][1]);

    FOR_UNROLLED (int bits = 1; bits <= LANE_BITS; bits++) {
        FOR_UNROLLED (int row = 0; row < rows / 2; row++)
            merge_lanes(v + row, v + rows - 1 - row, bits, MIRRORED, RISING);
        merge_rows(v, row_bits, RISING);
    }

    /* Each perfect shuffle rotates a key's index by one bit, from columns towards rows. */
    const int rounds = LANE_BITS ? row_bits : 0;
    FOR_UNROLLED (int round = 0; round < rounds; round++) {
        Vector before[NETWORK_ROWS];
        FOR_UNROLLED (int row = 0; row < rows; row++)
            before[row] = v[row];
        FOR_UNROLLED (int row = 0; row < rows; row += 2) {
            v[row] = before[row / 2];
            v[row + 1] = before[(rows + row) / 2];
            zip(v + row, v + row + 1, LANE_BITS);
        }
    }
}

INLINE size_t keys_in_row(size_t n, size_t row)
{
    return min_size(less_or_zero(n, row * LANES), LANES);
}

/* Pads n keys to 2^row_bits rows and sorts them. Of four or more rows, they must fill half. */
INLINE void sort_padded(Key *keys, size_t n, int row_bits)
{
    const size_t rows = (size_t)1 << row_bits, full = rows > 2 ? rows / 2 : 0;
    Vector v[NETWORK_ROWS];

    FOR_UNROLLED (size_t row = 0; row < rows; row++)
        v[row] = row < full ? load(keys + row * LANES)
                            : load_first(keys + row * LANES, keys_in_row(n, row));
    sort_rows(v, row_bits);
    FOR_UNROLLED (size_t row = 0; row < rows; row++) {
        if (row < full)
            store(keys + row * LANES, v[row]);
        else
            store_first(keys + row * LANES, keys_in_row(n, row), v[row]);
    }
}

/* Sorts up to NETWORK_KEYS keys. */
static void sort_by_network(Key *keys, size_t n)
{
    assert(n <= NETWORK_KEYS);
    if (n <= 2 * LANES)
        sort_padded(keys, n, 1);
    else if (n <= 4 * LANES)
        sort_padded(keys, n, 2);
    else if (n <= 8 * LANES)
        sort_padded(keys, n, 3);
    else
        sort_padded(keys, n, 4);
}
