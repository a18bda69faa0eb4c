/*
 * A codec is a table of the loops that touch every byte of input or output. portable.c has one for
 * any CPU, and vector.c one for each vector instruction set. All give the same results.
 *
 * A reader calls index_lines or index_records for the ends of the first lines of its text, which
 * are a stride. If the input has a number format (format.h), it hands those ends to read_numbers.
 * Otherwise pack_decimals reads any numeric key. The reader then goes on after the last line. On
 * the way out, print.c calls print_alike for sorted numbers that differ only in their last digits.
 *
 * A codec is constant and keeps no state, so all threads share it. The caller owns every buffer,
 * and each text needs SLACK at both ends.
 */
#pragma once

#include "base/isa.h"
#include "io/codec/format.h"

/*
 * A stride ends with the 64 bytes in which it reaches STRIDE lines, or after STRIDE_SPAN bytes.
 * An array of STRIDE_ROOM items also has room for a vector that is stored at its last line.
 */
enum {
    STRIDE = SHRINKABLE(256, 16),
    STRIDE_ROOM = STRIDE + 64 + 32,
    STRIDE_SPAN = SHRINKABLE(16 * KIB, 128)
};
_Static_assert(STRIDE_SPAN + 64 <= INT16_MAX, "offsets into a stride have 16 bits");

/*
 * A pattern for lines of at most 16 bytes that differ only in their last digits, up to eight. From
 * "-10.00\n" to "-99.99\n", its text is "-00.00\n" and `digit` starts -1, 4, 5, -1, 6, 7, -1.
 */
typedef struct {
    char text[16];    /* the line, with '0' for each digit that varies */
    int8_t digit[16]; /* which of the eight digits goes to each place, or -1 */
    size_t size;
    uint32_t flip, offset; /* the digits are those of (stored XOR flip) + offset, in 32 bits */
} Stencil;

/*
 * Maps characters of UTF-8 to one byte each, or to 0 if they are unknown. `singles` is for ASCII.
 * `pairs` is for the 64 two-byte characters that start with leads[0], and then those of leads[1].
 */
enum { TRANSLATES_TO_NOTHING = 1 };
typedef struct {
    char singles[128], pairs[2 * 64];
    char leads[2];
} Translation;

typedef struct {
    size_t read, written;
} Translated;

/* The first bytes of a field, padded with NULs. */
typedef struct {
    char bytes[16];
} ShortField;

/*
 * How fields are packed. A number ends with a control character, a space or the `separator`, unless
 * that byte is the `group` separator. The `bias` is added to its exponent.
 */
typedef struct {
    char point, separator, group;
    uint8_t bias;
} Packing;

typedef struct Codec {
    size_t (*count_byte)(Span text, char byte);
    /* Writes the offsets of the first stride's delimiters. Returns how many, which may be 0. */
    size_t (*index_lines)(Span text, char delimiter, int16_t ends[STRIDE_ROOM]);
    /* The same for CSV. It stops before a record that has a quote in the middle of a field. */
    size_t (*index_records)(Span text, char delimiter, char separator, int16_t ends[STRIDE_ROOM]);
    /*
     * Reads the lines of a stride as format_read does. A number that the storage cannot hold also
     * becomes EXCEPTION. Returns whether there is any exception.
     */
    bool (*read_numbers)(const Format *, Storage, const char *text, const int16_t *ends,
                         size_t count, uint64_t numbers[STRIDE_ROOM]);
    /*
     * Reads fields such as " -12.5" as packed decimals: a byte for the exponent and a nibble for
     * each of 14 digits, all negated for a negative number. Zero becomes 0, and a field that is
     * anything else or too long becomes EXCEPTION. It may be NULL.
     */
    void (*pack_decimals)(Packing, ShortField fields[STRIDE_ROOM], size_t count,
                          uint64_t packed[STRIDE_ROOM]);
    /* Prints as many numbers as fill whole vectors, and returns how many. It may be NULL. */
    size_t (*print_alike)(char *out, Numbers, const Stencil *);
    /*
     * Translates the start of the text, up to 64 bytes or an unknown character. If text remains,
     * it leaves out the last character too, as that might combine with what follows.
     */
    Translated (*translate)(const Translation *, Span text, char out[64]);
} Codec;

Translated translate_bytewise(const Translation *, Span text, char out[64]);

/* The CPU must support the instruction set. */
const Codec *codec_for(Isa);

extern const Codec codec_neon, codec_sse4, codec_avx2, codec_avx512;
