/* The passes that touch every byte of input or output, in a version for each instruction set. */
#pragma once

#include "base/isa.h"
#include "io/integers.h"

enum { INDEX_SPAN = 4096, INDEX_ROOM = INDEX_SPAN + 64 };

/* Lines of at most sixteen bytes that differ only in up to eight final digits. */
typedef struct {
    char text[16];    /* with '0' for each of those */
    int8_t digit[16]; /* which of the eight goes to each place, or -1 */
    size_t size;
    uint32_t flip, offset; /* the digits are those of (key XOR flip) + offset, in 32 bits */
} Stencil;

typedef struct Codec {
    /* Writes the offset of each delimiter in up to INDEX_SPAN bytes, and returns their number. */
    size_t (*index_lines)(Span text, char delimiter, int16_t ends[INDEX_ROOM]);
    /*
     * Parses whole lines into two's complements, with room for one in every two bytes and eight
     * more. Returns their number, or 0 if any line is no bare integer within 64 bits.
     */
    size_t (*parse_integers)(Span text, char delimiter, uint64_t *values, IntegerRange *);
    /* Prints all but a few of the keys and returns how many. NULL where it would not be faster. */
    size_t (*print_alike)(char *out, const void *keys, size_t n, size_t width, const Stencil *);
} Codec;

const Codec *codec_for(Isa);

extern const Codec codec_avx2, codec_avx512;
