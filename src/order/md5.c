#include "order/md5.h"

#include "base/bytes.h"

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

static void digest_block(Md5 *md5)
{
    uint32_t a = md5->state[0], b = md5->state[1], c = md5->state[2], d = md5->state[3];

    FOR_UNROLLED (size_t step = 0; step < 64; step++) {
        const uint32_t mixes[] = {d ^ (b & (c ^ d)), c ^ (d & (b ^ c)), b ^ c ^ d, c ^ (b | ~d)};
        const size_t words[] = {step, 5 * step + 1, 3 * step + 5, 7 * step}, round = step / 16;
        uint32_t word;
        memcpy(&word, md5->block + words[round] % 16 * sizeof word, sizeof word);
        uint32_t sum = a + sines[step] + le32toh(word) + mixes[round];
        unsigned rotation = rotations[round][step % 4];
        a = d, d = c, c = b;
        b += sum << rotation | sum >> (32 - rotation);
    }
    md5->state[0] += a, md5->state[1] += b, md5->state[2] += c, md5->state[3] += d;
}

Md5 md5_start(void)
{
    return (Md5){{0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476}};
}

void md5_add(Md5 *md5, Span bytes)
{
    while (bytes.size) {
        size_t used = md5->size % 64, taken = min_size(bytes.size, 64 - used);
        memcpy(md5->block + used, bytes.at, taken);
        bytes = span_after(bytes, taken);
        if ((md5->size += taken) % 64 == 0)
            digest_block(md5);
    }
}

void md5_finish(Md5 *md5, char digest[MD5_SIZE])
{
    char trailer[72] = {'\x80'};
    size_t padding = 64 - (md5->size + 8) % 64;
    store_little(trailer + padding, md5->size * 8);
    md5_add(md5, (Span){trailer, padding + 8});
    store_little(digest, md5->state[0] | (uint64_t)md5->state[1] << 32);
    store_little(digest + 8, md5->state[2] | (uint64_t)md5->state[3] << 32);
}
