/*
 * -R: by a salted hash, so that equal keys stay together. The hash must be MD5 (RFC 1321), to
 * shuffle as GNU sort does from the same random source. glibc has none, and one more shared library
 * would make every start slower than GNU sort's.
 */
#include "order/key.h"

enum { BLOCK_SIZE = 64, DIGEST_SIZE = 16, PADDING_LIMIT = BLOCK_SIZE + 8 };
_Static_assert((int)PADDING_LIMIT <= (int)SLACK, "a scratch has room to pad its message");

/* The integer part of 2^32 |sin(i + 1)|. */
static const uint32_t sines[64] = {
    0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501,
    0x698098d8, 0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821,
    0xf61e2562, 0xc040b340, 0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x02441453, 0xd8a1e681, 0xe7d3fbc8,
    0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed, 0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a,
    0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c, 0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70,
    0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x04881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8, 0xc4ac5665,
    0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1,
    0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb, 0xeb86d391,
};

static const uint8_t rotations[4][4] = {
    {7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};

static void digest_block(uint32_t state[4], const char *block)
{
    uint32_t a = state[0], b = state[1], c = state[2], d = state[3];

    FOR_UNROLLED (size_t step = 0; step < 64; step++) {
        const uint32_t mixes[] = {d ^ (b & (c ^ d)), c ^ (d & (b ^ c)), b ^ c ^ d, c ^ (b | ~d)};
        const size_t words[] = {step, 5 * step + 1, 3 * step + 5, 7 * step}, round = step / 16;
        uint32_t word;
        memcpy(&word, block + words[round] % 16 * sizeof word, sizeof word);
        uint32_t sum = a + sines[step] + le32toh(word) + mixes[round];
        unsigned rotation = rotations[round][step % 4];
        a = d, d = c, c = b;
        b += sum << rotation | sum >> (32 - rotation);
    }
    state[0] += a, state[1] += b, state[2] += c, state[3] += d;
}

/* Pads the message where it is, so it must have SLACK bytes after it. */
static void md5(char *message, size_t size, char digest[DIGEST_SIZE])
{
    uint32_t state[4] = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476};
    const size_t padded = (size + PADDING_LIMIT) / BLOCK_SIZE * BLOCK_SIZE;
    memset(message + size, 0, PADDING_LIMIT);
    message[size] = '\x80';
    store_little(message + padded - 8, size * 8);
    for (size_t done = 0; done < padded; done += BLOCK_SIZE)
        digest_block(state, message + done);
    store_little(digest, state[0] | (uint64_t)state[1] << 32);
    store_little(digest + 8, state[2] | (uint64_t)state[3] << 32);
}

/* Keys that collate as equal must hash as equal, so the hash takes their transformed strings. */
static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    const Syntax *syntax = key->syntax;
    const size_t salt = sizeof syntax->salt;
    SCRATCH(scratch);
    size_t size = text.size, space = max_size(size, KIB);
    char *message = scratch_room(&scratch, salt + space);
    if (!syntax->locale.named_collation) {
        memcpy(message + salt, text.at, size);
    } else if ((size = order_collated.transform(text, message + salt, space)) >= space) {
        message = scratch_room(&scratch, salt + size + 1);
        order_collated.transform(text, message + salt, size + 1);
    }
    memcpy(message, syntax->salt, salt);
    md5(message, salt + size, room);
    return (NormalizedKey){room, DIGEST_SIZE};
}

const Order order_random = {
    .compare = compare_short_values,
    .normalize = normalize,
    .word = "random",
    .letter = 'R',
};
