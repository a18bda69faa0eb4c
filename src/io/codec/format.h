/*
 * Number formats. Most numeric files were written by a program, with one format for all lines. A
 * line that fits the format is kept as one unsigned integer, its number, which sorts as the line
 * does and prints back to the same bytes. Any other line is an exception, and stays text.
 *
 * Each column has a range of bits in the number, the first key's column the highest. They hold its
 * value times `scale`, plus `zero`, which keeps negative values below the others. Take one column
 * with two decimals, so that `scale` is 100, in all 64 bits, so that `zero` is 2^63:
 *
 *     line     number
 *     -0.05    2^63 - 5
 *     12.50    2^63 + 1250
 *     12.5     EXCEPTION, as it would come back as 12.50; so are 012.50, -0.00 and NA
 *
 * If the prices are all below 21 million, a Storage with the base 2^63 - 2^31 keeps each in four
 * bytes. If the column allowed 0 to 2 decimals, two low spelling bits could count them: 12.5 would
 * have 4 * 1250 + 1 and 12.50 would have 4 * 1250 + 2, the order in which sort breaks their tie.
 *
 * parse/learn.c fills in a Format from a sample of the input, and it is constant from then on. The
 * codec reads lines with it, the engine sorts the numbers, and print.c turns them back into lines.
 */
#pragma once

#include "base/bytes.h"
#include "base/memory.h"

enum { COLUMNS_LIMIT = 3, WHOLE_LIMIT = 24, DECIMALS_LIMIT = 16 };

/* What a line that does not fit is read as. */
#define EXCEPTION UINT64_MAX

typedef struct {
    char pad;     /* ' ' or '0', or NUL if cells are not padded */
    size_t width; /* the size to which shorter cells are padded */
    size_t least_decimals, most_decimals;
    uint64_t scale;       /* ten to the power of most_decimals */
    uint64_t whole_limit; /* the part before the point must be less than this */
    unsigned shift, bits; /* where the column's bits start in the number, and how many it has */
    uint64_t zero;        /* what those bits hold for the value 0; if 0, no value may be negative */
} Column;

typedef struct {
    Column columns[COLUMNS_LIMIT];
    size_t count;
    char separator, point, delimiter;
    bool crlf;
    /*
     * How many low bits count a line's decimals. If none do, printing drops final zeros down to
     * least_decimals, so a line with more of them does not fit.
     */
    unsigned spelling_bits;
    uint64_t flip; /* the bits that are inverted, for keys in reverse */
} Format;

/* Numbers that lie close together are stored in four bytes, as their distance from a base. */
typedef struct {
    size_t width;
    uint64_t base;
} Storage;

#define WIDE ((Storage){sizeof(uint64_t), 0})

INLINE bool is_narrow(Storage storage)
{
    return storage.width == sizeof(uint32_t);
}

/* The greatest distance from the base that the storage can hold. */
INLINE uint64_t storage_span(Storage storage)
{
    return min_size(low_bits(8 * storage.width), EXCEPTION - 1 - storage.base);
}

/* An array of stored numbers. Like a Span, it does not own them. */
typedef struct {
    const char *at;
    size_t count;
    Storage storage;
} Numbers;

INLINE uint64_t number_at(Numbers numbers, size_t i)
{
    const void *at = numbers.at;
    return is_narrow(numbers.storage) ? numbers.storage.base + ((const uint32_t *)at)[i]
                                      : ((const uint64_t *)at)[i];
}

INLINE Numbers numbers_between(Numbers numbers, size_t start, size_t end)
{
    return (Numbers){numbers.at + start * numbers.storage.width, end - start, numbers.storage};
}

INLINE Numbers numbers_in(Span bytes, Storage storage)
{
    return (Numbers){bytes.at, bytes.size / storage.width, storage};
}

INLINE uint64_t power_of_ten(size_t exponent)
{
    uint64_t power = 1;
    while (exponent--)
        power *= 10;
    return power;
}

/* portable.c */

/* How one column of one line is spelled. */
typedef struct {
    size_t size, decimals;
    char pad;
    bool negative;
    uint64_t whole, fraction;
} Cell;

/* Takes a cell off the front of the text, or returns false. */
bool cell_take(Span *text, char point, Cell *);

/* The definition of what fits: the line's number, or EXCEPTION. The line has no delimiter. */
uint64_t format_read(const Format *, Span line);

/* print.c */

/* Appends the numbers as lines. */
void numbers_print(const Format *, Numbers, Buffer *text);

/* The same for sorted numbers, and faster where neighbours are close. */
typedef struct Codec Codec;
void numbers_print_sorted(const Codec *, const Format *, Numbers, Buffer *text);

/* How many bytes numbers_print would append. */
size_t numbers_printed_size(const Format *, Numbers);

/* Prints one line in place of what the buffer held, and returns it without its delimiter. */
Span number_line(const Format *, uint64_t number, Buffer *text);

/* pack.c */

/* Copies the numbers into another storage, which must be able to hold each of them. */
void numbers_store(Numbers, Storage, void *to);

/*
 * Sorted numbers go to disk in frames. A frame has its first number in full, and then the distance
 * of each number from that, in as few bytes as the last one needs.
 */
enum { FRAME_LIMIT = SHRINKABLE(256, 8), FRAME_SIZE_LIMIT = (FRAME_LIMIT + 2) * sizeof(uint64_t) };
void numbers_pack(Numbers, Buffer *packed);

/* Moves whole frames from `packed` to `numbers`, as WIDE, until that has at least `size` bytes. */
void numbers_unpack(Span *packed, Buffer *numbers, size_t size);
