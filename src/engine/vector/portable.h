/* The primitives of lanes.h for one lane, which turn the algorithm into branch-free plain C. */
#pragma once

typedef Key Vector;
enum { LANE_BITS = 0 };

INLINE Vector load(const Key *from)
{
    return *from;
}

INLINE void store(Key *to, Vector v)
{
    *to = v;
}

INLINE Vector broadcast(Key key)
{
    return key;
}

INLINE Vector load_first(const Key *from, size_t n)
{
    return n ? *from : KEY_MAX;
}

INLINE void store_first(Key *to, size_t n, Vector v)
{
    if (n)
        *to = v;
}

INLINE void order(Vector *a, Vector *b)
{
    Key lesser = *a < *b ? *a : *b;
    *b ^= *a ^ lesser;
    *a = lesser;
}

INLINE size_t split(Vector v, Vector pivot, Key *low, Key *high_end)
{
    *low = high_end[-1] = v;
    return v < pivot;
}

/* One lane has nothing to shuffle. */
#define transpose(a, b, bit) ((void)0)
#define zip(a, b, bits) ((void)0)
#define mirror(v, bits) (v)
