/*
 * For each mask of eight lanes, the permutation that moves the marked lanes to the front: nibble i
 * names the lane that goes to place i.
 */
#pragma once

#include <stdint.h>

#define MARKED_BELOW(mask, lane) __builtin_popcount((mask) & ((1 << (lane)) - 1))
#define PLACE(mask, lane)                                                                          \
    ((mask) >> (lane)&1 ? MARKED_BELOW(mask, lane)                                                 \
                        : MARKED_BELOW(mask, 8) + (lane)-MARKED_BELOW(mask, lane))
#define NIBBLE(mask, lane) ((uint32_t)(lane) << 4 * PLACE(mask, lane))
#define ROW(m)                                                                                     \
    (NIBBLE(m, 1) | NIBBLE(m, 2) | NIBBLE(m, 3) | NIBBLE(m, 4) | NIBBLE(m, 5) | NIBBLE(m, 6) |     \
     NIBBLE(m, 7))
#define ROWS_4(X, m) X(m), X((m) + 1), X((m) + 2), X((m) + 3)
#define ROWS_16(X, m) ROWS_4(X, m), ROWS_4(X, (m) + 4), ROWS_4(X, (m) + 8), ROWS_4(X, (m) + 12)
#define ROWS_64(m)                                                                                 \
    ROWS_16(ROW, m), ROWS_16(ROW, (m) + 16), ROWS_16(ROW, (m) + 32), ROWS_16(ROW, (m) + 48)

static const uint32_t split_table[256] = {ROWS_64(0), ROWS_64(64), ROWS_64(128), ROWS_64(192)};
