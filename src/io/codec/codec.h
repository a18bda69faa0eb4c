/* The passes that touch every byte of input or output, in a version for each instruction set. */
#pragma once

#include "base/isa.h"
#include "io/codec/format.h"

/* A stride is as many lines as are found and worked on in one go. It ends within a span. */
enum {
    STRIDE = SHRINKABLE(256, 16),
    STRIDE_ROOM = STRIDE + 64 + 32,
    STRIDE_SPAN = SHRINKABLE(16 * KIB, 128)
};
_Static_assert(STRIDE_SPAN + 64 <= INT16_MAX, "offsets into a stride have 16 bits");

/* Lines of at most sixteen bytes that differ only in up to eight final digits. */
typedef struct {
    char text[16];    /* with '0' for each of those */
    int8_t digit[16]; /* which of the eight goes to each place, or -1 */
    size_t size;
    uint32_t flip, offset; /* the digits are those of (stored XOR flip) + offset, in 32 bits */
} Stencil;

/* A byte for each ASCII character, and for those of two bytes with two leads; 0 where none. */
enum { TRANSLATES_TO_NOTHING = 1 };
typedef struct {
    char singles[128], pairs[2 * 64];
    char leads[2];
} Translation;

typedef struct {
    size_t read, written;
} Translated;

typedef struct Codec {
    size_t (*count_byte)(Span text, char byte);
    /* Writes the offsets of the first stride's delimiters, and returns how many there are. */
    size_t (*index_lines)(Span text, char delimiter, int16_t ends[STRIDE_ROOM]);
    /* The same for CSV. It stops before a record that has a quote amid a field. */
    size_t (*index_records)(Span text, char delimiter, char separator, int16_t ends[STRIDE_ROOM]);
    /*
     * Reads the lines of a stride as format_read does, and as exceptions what the storage cannot
     * hold. Returns whether there is any exception.
     */
    bool (*read_numbers)(const Format *, Storage, const char *text, const int16_t *ends,
                         size_t count, uint64_t numbers[STRIDE_ROOM]);
    /* Prints all but a few of the numbers and returns how many. NULL where it is no faster. */
    size_t (*print_alike)(char *out, Numbers, const Stencil *);
    /* Translates up to 64 bytes, as far as it can. Unless that is all, it stops a character early.
     */
    Translated (*translate)(const Translation *, Span text, char out[64]);
} Codec;

Translated translate_bytewise(const Translation *, Span text, char out[64]);

const Codec *codec_for(Isa);

extern const Codec codec_avx2, codec_avx512;
