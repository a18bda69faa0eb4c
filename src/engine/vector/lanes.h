/*
 * The primitives that the vector algorithm is written over. The build sets KEY_BITS and ISA.
 *
 *   Vector, LANE_BITS              a register of 2^LANE_BITS unsigned keys
 *   load, store, broadcast
 *   load_first, store_first        the first n lanes only; loading pads with KEY_MAX
 *   order(a, b)                    lane by lane, the lesser to a and the greater to b
 *   transpose(a, b, bit)           a's lanes with that bit set in their number change places with
 *                                  b's lanes without it
 *   zip(a, b, bits)                interleaves a and b in each group of 2^bits lanes
 *   mirror(v, bits)                reverses each group of 2^bits lanes
 *   split(v, pivot, low, high_end) stores the keys below the pivot at low and the others before
 *                                  high_end, with up to a vector of rubbish; returns the low count
 */
#pragma once

#include "base/basics.h"

#if KEY_BITS == 32
typedef uint32_t Key;
#else
typedef uint64_t Key;
#endif

#define KEY_MAX ((Key)-1)
#define LANES ((size_t)1 << LANE_BITS)

#if defined ISA_avx512
#include "engine/vector/avx512.h"
#elif defined ISA_avx2
#include "engine/vector/avx2.h"
#else
#include "engine/vector/portable.h"
#endif
