/*
 * A program wrote most numeric files, with one format. A line that fits the format is kept as one
 * unsigned integer, its number, which sorts as the line does and prints back to the same bytes.
 * Each column's value, scaled to an integer, has a range of bits in it. Any other line is an
 * exception.
 */
#pragma once

#include "base/bytes.h"
#include "base/memory.h"

enum { COLUMNS_LIMIT = 3, WHOLE_LIMIT = 24, DECIMALS_LIMIT = 16 };

/* What a line that does not fit is read as. */
#define EXCEPTION UINT64_MAX

typedef struct {
    char pad;     /* a blank or a zero, or else NUL */
    size_t width; /* to which shorter cells are padded */
    size_t least_decimals, most_decimals;
    uint64_t scale;       /* ten to the power of the most */
    uint64_t whole_limit; /* the part before the point is less */
    unsigned shift, bits;
    uint64_t zero; /* what those bits hold for the value 0, which is 0 if none may be negative */
} Column;

typedef struct {
    Column columns[COLUMNS_LIMIT];
    size_t count;
    char separator, point, delimiter;
    bool crlf;
    /* Low bits that count the decimals. Without them, a final zero must be one of the least. */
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

/* The greatest distance from the base. */
INLINE uint64_t storage_span(Storage storage)
{
    return min_size(low_bits(8 * storage.width), EXCEPTION - 1 - storage.base);
}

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

/* One line, without its delimiter, in place of what the buffer held. */
Span number_line(const Format *, uint64_t number, Buffer *text);

/* pack.c */

/* Copies the numbers into another storage, which must hold them. */
void numbers_store(Numbers, Storage, void *to);

/* Sorted numbers go to disk as frames of offsets from their first. */
enum { FRAME_LIMIT = SHRINKABLE(256, 8), FRAME_SIZE_LIMIT = (FRAME_LIMIT + 2) * sizeof(uint64_t) };
void numbers_pack(Numbers, Buffer *packed);

/* Takes whole frames off `packed`, until there are `size` bytes of wide numbers. */
void numbers_unpack(Span *packed, Buffer *numbers, size_t size);
