/*
 * A 64-bit hash of text. Each 16 bytes are mixed by one multiplication to 128 bits whose halves are
 * folded together, the step that wyhash made known. It is not meant to withstand an attacker.
 */
#pragma once

#include "base/bytes.h"

INLINE uint64_t folded_product(uint64_t a, uint64_t b)
{
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

/* It reads up to 16 bytes beyond the text, but they do not change the result. */
INLINE uint64_t hash_text(Span text, uint64_t seed)
{
    static const char ones_then_zeros[32] =
        "\377\377\377\377\377\377\377\377\377\377\377\377\377\377\377\377";
    /* Any even mix of bits will do. These are from the golden ratio and the roots of 3 and 5. */
    const uint64_t a = 0x9e3779b97f4a7c15, b = 0xbb67ae8584caa73b, c = 0x3c6ef372fe94f82b;
    const uint64_t size = text.size;
    uint64_t hash = seed ^ b;

    for (; text.size > 16; text = span_after(text, 16))
        hash += folded_product(load_little(text.at) ^ a, load_little(text.at + 8) ^ hash);
    const char *mask = ones_then_zeros + 16 - text.size;
    hash += folded_product((load_little(text.at) & load_little(mask)) ^ a,
                           (load_little(text.at + 8) & load_little(mask + 8)) ^ hash);
    return folded_product(hash, c + 2 * size);
}
