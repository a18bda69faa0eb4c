/*
 * The X of QuickXsort: top-down Mergesort on blocks of four vectors. Its buffer holds other keys
 * that still have to be sorted, so it never overwrites one of them, but swaps it with its own.
 */
#pragma once

#include "engine/vector/network.h"

enum { BLOCK_ROW_BITS = 2, BLOCK_ROWS = 1 << BLOCK_ROW_BITS };
#define BLOCK (BLOCK_ROWS * LANES)

/* Moves the block at `to` into the hole, and stores the block v in its place. */
INLINE void swap_in(Key *to, const Vector *v, Key *hole)
{
    FOR_UNROLLED (size_t row = 0; row < BLOCK_ROWS; row++) {
        store(hole + row * LANES, load(to + row * LANES));
        store(to + row * LANES, v[row]);
    }
}

INLINE void reverse_block(Vector *to, const Vector *from)
{
    FOR_UNROLLED (size_t row = 0; row < BLOCK_ROWS; row++)
        to[row] = mirror(from[BLOCK_ROWS - 1 - row], LANE_BITS);
}

INLINE void load_block(Vector *v, const Key *from)
{
    FOR_UNROLLED (size_t row = 0; row < BLOCK_ROWS; row++)
        v[row] = load(from + row * LANES);
}

/*
 * Merges the runs a and b to `out`, which either overlaps neither or ends where b ends. Each step
 * loads the block with the lesser first key, merges it with a block that is carried in registers,
 * stores the lower half and carries the upper. A loaded block leaves a hole in its run, and that
 * hole takes the buffer's keys which the next store would overwrite.
 */
static void merge(Key *a, const Key *a_end, Key *b, const Key *b_end, Key *out)
{
    /* The carry is in descending order, so that it forms a bitonic sequence with a block. */
    Vector block[BLOCK_ROWS], carry[BLOCK_ROWS];
    Key *hole = a;
    load_block(block, a);
    reverse_block(carry, block);
    a += BLOCK;

    for (size_t left = (size_t)(a_end - a + (b_end - b)); left; left -= BLOCK, out += BLOCK) {
        const Key *a_head = a < a_end ? a : b, *b_head = b < b_end ? b : a;
        size_t a_step = (size_t)((a < a_end) & (*a_head <= *b_head)) * BLOCK;
        Key *next = a_step ? a : b;
        a += a_step;
        b += BLOCK - a_step;

        load_block(block, next);
        FOR_UNROLLED (size_t row = 0; row < BLOCK_ROWS; row++)
            order(block + row, carry + row);
        sort_bitonic(carry, BLOCK_ROW_BITS, FALLING);
        sort_bitonic(block, BLOCK_ROW_BITS, RISING);
        swap_in(out, block, hole);
        hole = next;
    }
    reverse_block(block, carry);
    swap_in(out, block, hole);
}

/* The right half is to be a multiple of NETWORK_KEYS, and at least as large as the left. */
static size_t left_half(size_t n)
{
    return n - divide_up(n, 2 * NETWORK_KEYS) * NETWORK_KEYS;
}

static void mergesort_into(Key *keys, size_t n, Key *out);

/* Sorts n keys, a multiple of BLOCK, with a buffer of n / 2. */
static void mergesort(Key *keys, size_t n, Key *buffer)
{
    assert(n % BLOCK == 0);
    if (n <= NETWORK_KEYS) {
        sort_by_network(keys, n);
        return;
    }
    size_t half = left_half(n);
    mergesort(keys + half, n - half, buffer);
    mergesort_into(keys, half, buffer);
    merge(buffer, buffer + half, keys + half, keys + n, keys);
}

/* The same, but the sorted keys change places with n keys at `out`. */
static void mergesort_into(Key *keys, size_t n, Key *out)
{
    if (n <= NETWORK_KEYS) {
        sort_by_network(keys, n);
        for (size_t i = 0; i < n; i += BLOCK) {
            Vector block[BLOCK_ROWS];
            load_block(block, keys + i);
            swap_in(out + i, block, keys + i);
        }
        return;
    }
    size_t half = left_half(n);
    mergesort(keys, half, out);
    mergesort(keys + half, n - half, out);
    merge(keys, keys + half, keys + half, keys + n, out);
}
