/*
 * The codec on vectors. The build compiles this once for AVX2 and once for AVX-512.
 *
 * To parse, the spelling of all lines is checked on bit masks, 64 bytes at a time. Then each line's
 * last sixteen bytes get a 128-bit lane, where multiply-adds fold them into a number. Printing goes
 * the other way, by reciprocals.
 */
#include "io/codec.h"
#include "io/codec_lanes.h"

typedef uint64_t Words __attribute__((vector_size(sizeof(Vector))));
typedef int8_t Bytes __attribute__((vector_size(sizeof(Vector))));
enum { LINES_A_STEP = sizeof(Words) / sizeof(uint64_t) };

INLINE uint64_t bytes_equal(const char *at, char byte)
{
    return bytes_between(at, byte, byte);
}

static size_t index_lines(Span text, char delimiter, int16_t ends[INDEX_ROOM])
{
    size_t count = 0;
    for (size_t i = 0; i < text.size; i += 64) {
        uint64_t found =
            _bzhi_u64(bytes_equal(text.at + i, delimiter), (unsigned)min_size(text.size - i, 64));
        count += index_bits(found, i, ends + count);
    }
    return count;
}

/* A bit for each byte of the last 64. */
typedef struct {
    uint64_t ends, minuses, leading_zeros;
    uint64_t any_minus, bad; /* over all bytes so far */
} Spelling;

INLINE uint64_t following(uint64_t bits, uint64_t earlier_bits)
{
    return bits << 1 | earlier_bits >> 63;
}

INLINE size_t index_and_check(Span text, char delimiter, int16_t *ends, Spelling *spelling)
{
    Spelling s = *spelling;
    size_t count = 0;
    for (size_t i = 0; i < text.size; i += 64) {
        const char *at = text.at + i;
        uint64_t inside = _bzhi_u64(UINT64_MAX, (unsigned)min_size(text.size - i, 64));
        uint64_t delimiters = bytes_equal(at, delimiter), minuses = bytes_equal(at, '-');
        uint64_t zeros = bytes_equal(at, '0'), others = bytes_between(at, '1', '9');
        uint64_t starts = following(delimiters, s.ends), leading_zeros = starts & zeros;

        uint64_t allowed = zeros | others | (starts & minuses) | (~starts & delimiters);
        s.bad |= inside & (~allowed | (following(minuses, s.minuses) & ~others) |
                           (following(leading_zeros, s.leading_zeros) & ~delimiters));
        s.any_minus |= minuses & inside;
        s.ends = delimiters, s.minuses = minuses, s.leading_zeros = leading_zeros;
        count += index_bits(delimiters & inside, i, ends + count);
    }
    *spelling = s;
    return count;
}

/* For a step's lines, one to a word. */
typedef struct {
    Words value, minus;
} Folded;

/* Folds the sixteen bytes that end `back` bytes before each line does. */
INLINE Folded fold(const char *text, const int16_t *ends, int8_t back)
{
    const Bytes distances =
        (Bytes)in_every_lane(_mm_set_epi8(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16));
    const Bytes even_line = (Bytes)((Words)LANE_NUMBERS * 0x0404040404040404);
    const Vector sizes = in_every_lane(_mm_sub_epi16(_mm_loadu_si128((const void *)ends),
                                                     _mm_loadu_si128((const void *)(ends - 1))));
    Vector quads[2], minuses[2];

    FOR_UNROLLED (int odd = 0; odd < 2; odd++) {
        Bytes size = (Bytes)V(shuffle_epi8)(sizes, (Vector)(even_line + (int8_t)(2 * odd)));
        Bytes line = (Bytes)load_lanes(text - 16 - back, ends + odd) & (size > distances + back);
        Vector digits = V(subs_epu8)((Vector)line, V(set1_epi8)('0')); /* a minus becomes 0 */
        Vector pairs = V(maddubs_epi16)(digits, V(set1_epi16)(1 << 8 | 10));
        quads[odd] = V(madd_epi16)(pairs, V(set1_epi32)(1 << 16 | 100));
        minuses[odd] = (Vector)(line == '-');
    }
    Vector octets =
        V(madd_epi16)(V(packus_epi32)(quads[0], quads[1]), V(set1_epi32)(1 << 16 | 10000));
    return (Folded){
        (Words)V(mul_epu32)(octets, V(set1_epi32)(100000000)) + ((Words)octets >> 32),
        (Words)(V(unpacklo_epi64)(minuses[0], minuses[1]) |
                V(unpackhi_epi64)(minuses[0], minuses[1])),
    };
}

typedef struct {
    Words positive_bits, negative_bits, overflow;
} Bounds;

INLINE void convert(const char *text, const int16_t *ends, size_t lines, uint64_t *values,
                    Bounds *bounds, bool signs, bool long_lines)
{
    Bounds b = *bounds;
    for (size_t i = 0; i < lines; i += LINES_A_STEP) {
        Folded number = fold(text, ends + i, 0);
        if (long_lines) { /* 2^64 is 1844.67 times 10^16 */
            Folded top = fold(text, ends + i, 16);
            number.value += top.value * 10000000000000000;
            number.minus |= top.minus;
            b.overflow |= (Words)(top.value > 1843 + (number.value >> 63));
        }
        Words sign = signs ? (Words)(number.minus != 0) : (Words){0};
        b.positive_bits |= number.value & ~sign;
        b.negative_bits |= (number.value - 1) & sign;
        number.value = (number.value ^ sign) - sign;
        memcpy(values + i, &number.value, sizeof number.value);
    }
    *bounds = b;
}

static int longest_line(const int16_t *ends, size_t lines)
{
    int16_t longest = 0;
#pragma omp simd reduction(max : longest)
    for (size_t i = 0; i < lines; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.Undefined*): it cannot see vector stores */
        int16_t size = (int16_t)(ends[i] - (ends - 1)[i]);
        longest = (int16_t)(size > longest ? size : longest);
    }
    return longest - 1;
}

static size_t parse_integers(Span text, char delimiter, uint64_t *values, IntegerRange *range)
{
    int16_t index[1 + INDEX_ROOM], *ends = index + 1;
    ends[-1] = -1; /* where the line before ends */
    Spelling spelling = {.ends = UINT64_C(1) << 63};
    Bounds bounds = {0};
    size_t n = 0;

    for (size_t done = 0; done < text.size; done += INDEX_SPAN) {
        Span part = {text.at + done, min_size(text.size - done, INDEX_SPAN)};
        size_t lines = index_and_check(part, delimiter, ends, &spelling);
        if (spelling.bad || lines == 0)
            return 0;
        int longest = longest_line(ends, lines);
        if (longest > 20)
            return 0;
        for (size_t i = 0; i < 8; i++) /* empty lines fill the last step */
            ends[lines + i] = ends[lines - 1];

        if (longest > 16)
            convert(part.at, ends, lines, values + n, &bounds, true, true);
        else if (spelling.any_minus)
            convert(part.at, ends, lines, values + n, &bounds, true, false);
        else
            convert(part.at, ends, lines, values + n, &bounds, false, false);
        n += lines;
        ends[-1] = (int16_t)(ends[lines - 1] - INDEX_SPAN);
    }

    *range = (IntegerRange){.negatives = spelling.any_minus};
    for (size_t i = 0; i < LINES_A_STEP; i++) {
        range->positive_bits |= bounds.positive_bits[i];
        range->negative_bits |= bounds.negative_bits[i];
        n = bounds.overflow[i] ? 0 : n;
    }
    return n;
}

/* Eight digits for the number in the low half of each word, first digit first. */
INLINE Vector spread_digits(Vector number)
{
    Vector high = V(srli_epi64)(V(mul_epu32)(number, V(set1_epi32)((int)0xd1b71759)), 45);
    Vector low = V(sub_epi32)(number, V(mul_epu32)(high, V(set1_epi32)(10000)));
    Vector quads = high | V(slli_epi64)(low, 32);

    high = V(srli_epi16)(V(mulhi_epu16)(quads, V(set1_epi16)(5243)), 3);
    low = V(sub_epi16)(quads, V(madd_epi16)(high, V(set1_epi32)(100)));
    Vector pairs = high | V(slli_epi32)(low, 16);

    high = V(mulhi_epu16)(pairs, V(set1_epi16)(6554));
    low = V(sub_epi16)(pairs, V(maddubs_epi16)(high, V(set1_epi16)(10)));
    return high | V(slli_epi16)(low, 8);
}

static size_t print_alike(char *out, const void *keys, size_t n, size_t width,
                          const Stencil *stencil)
{
    const Vector text = in_every_lane(_mm_loadu_si128((const void *)stencil->text));
    const Vector even = in_every_lane(_mm_loadu_si128((const void *)stencil->digit));
    const Vector odd = (Vector)((Bytes)even | 8);
    const Vector flip = V(set1_epi32)((int)stencil->flip),
                 offset = V(set1_epi32)((int)stencil->offset);
    const size_t size = stencil->size, whole_steps = n - n % LINES_A_STEP;

    for (size_t i = 0; i < whole_steps; i += LINES_A_STEP) {
        Vector key = load_keys((const char *)keys + i * width, width);
        Vector digits = spread_digits(V(add_epi32)(key ^ flip, offset));
        store_lanes(out + i * size, size, V(shuffle_epi8)(digits, even) | text,
                    V(shuffle_epi8)(digits, odd) | text);
    }
    return whole_steps;
}

const Codec CODEC = {index_lines, parse_integers, print_alike};
