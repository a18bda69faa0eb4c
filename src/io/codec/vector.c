/*
 * The codec on vectors. The build compiles this once for each instruction set but the portable one.
 *
 * A stride is read one column at a time. First each cell's start, decimal point and end are found;
 * in a cell without a point, the end stands in for it. Then the 16 bytes before each point are
 * loaded into a lane, and the decimals into another. There the spelling is checked, and the digits
 * are joined into a value. Nothing branches on a single line: one that does not fit is read like
 * the others, and then gets all bits of its number set, which is EXCEPTION.
 *
 * Printing goes the other way, and divides by multiplying with reciprocals.
 */
#include "io/codec/lanes.h"

#include "io/codec/decimals.h"
#include "io/codec/index.h"

/* How far each byte of a lane is from the lane's end. */
#define DISTANCES LANE_OF(16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1)

INLINE bool any_bit(Words words)
{
    uint64_t bits = 0;
    FOR_UNROLLED (size_t i = 0; i < LINES_A_STEP; i++)
        bits |= words[i];
    return bits != 0;
}

/* Gathering the bits of a mask pays only on vectors of more than 16 bytes. */
static size_t count_equal_bytes(Span text, char byte)
{
    if (VECTOR_SIZE == 16)
        return count_byte(text, byte);
    size_t count = 0;
#pragma GCC unroll 4
    for (; text.size > 64; text = span_after(text, 64))
        count += (size_t)__builtin_popcountll(bytes_equal(text.at, byte));
    if (text.size)
        count += (size_t)__builtin_popcountll(bytes_equal(text.at, byte) & low_bits(text.size));
    return count;
}

/* One column of a stride, as offsets into the text. A cell that cannot fit has its point at 0. */
typedef struct {
    size_t count; /* rounded up to a multiple of LINES_A_STEP */
    int16_t starts[STRIDE_ROOM], points[STRIDE_ROOM], ends[STRIDE_ROOM];
} Cells;

/* A separator ends a cell only after a digit, as a blank may also be padding. */
static void end_at_separators(Cells *cells, const char *text, char separator)
{
    for (size_t i = 0; i < cells->count; i++) {
        int end = cells->starts[i] + 1, line_end = cells->ends[i], skipped;
        do {
            const char *at = text + end;
            I8x16 found = are_equal(at, separator) & are_digits(at - 1);
            end += skipped = __builtin_ctz(mask_bits16(found) | 1 << 16);
        } while (skipped == 16 && end < line_end);
        cells->ends[i] = (int16_t)(end < line_end ? end : line_end);
    }
}

/* The last cell ends before the CR of a CRLF. Without a CR it gets the end 0, and cannot fit. */
static void end_before_returns(Cells *cells, const char *text)
{
    for (size_t i = 0; i < cells->count; i++)
        cells->ends[i] = (int16_t)(text[cells->ends[i] - 1] == '\r' ? cells->ends[i] - 1 : 0);
}

/* Also checks that each cell has as many decimals as the column allows. */
static void find_points(Cells *cells, const char *text, const Format *format, const Column *column)
{
    const int least = (int)column->least_decimals, most = (int)column->most_decimals;
    const char point = format->point;
    if (least == most) {
        for (size_t i = 0; i < cells->count; i++) {
            int at = cells->ends[i] - most - 1;
            cells->points[i] = (int16_t)(at & -(text[at] == point));
        }
        return;
    }
    _Static_assert(WHOLE_LIMIT < 32, "the point of a cell that fits is in its first 32 bytes");
    const int needless = format->spelling_bits ? -1 : '0'; /* as a last decimal */
    for (size_t i = 0; i < cells->count; i++) {
        int end = cells->ends[i], at = cells->starts[i];
        at += __builtin_ctzll(matches32(text + at, point) | UINT64_C(1) << 32);
        at = at < end ? at : end;
        int decimals = end - at - (at < end);
        bool fits = (decimals >= least) & (decimals <= most) & (at != end - 1) &
                    ((decimals == least) | ((uint8_t)text[end - 1] != needless));
        cells->points[i] = (int16_t)(at & -fits);
    }
}

/* The value of each line's 16 digits. Blanks, signs and NULs count as zeros. */
INLINE Words value_of(const Bytes lanes[2])
{
    Words eights = join_digits(subtract_or_zero(lanes[0], '0'), subtract_or_zero(lanes[1], '0'));
    return multiply_low(eights, 100000000) + (eights >> 32);
}

/* A mark tells what a byte means for the spelling of its cell. An ordinary digit has none. */
enum { MISPLACED = 1, MINUS = 2, BLANK_PAD = 4, ZERO_PAD = 8 };

/* For each line, its value and a word whose bytes have all of its marks among them. */
typedef struct {
    Words value, marks;
} Reading;

enum { BLANK, SIGN, ZERO, DIGIT, OTHER, CLASSES };

/* The class of each byte. One table covers the 16 characters from ' ', and one those from '0'. */
INLINE Bytes classes_of(Bytes text)
{
    enum { B = BLANK ^ OTHER, S = SIGN ^ OTHER, Z = ZERO ^ OTHER, D = DIGIT ^ OTHER };
    return OTHER ^ look_up(LANE_OF(B, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, S), text ^ ' ') ^
           look_up(LANE_OF(Z, D, D, D, D, D, D, D, D, D), text ^ '0');
}

/*
 * Marks each byte before the point by its class and that of the byte before it, which select the
 * column and the row of a table. The byte in the mask `last` must be a digit, and is no padding
 * even if it is 0. So it takes the row for bytes after a digit, through the upper half of `rows`.
 */
INLINE Bytes mark_whole(Bytes classes, Bytes lane_before, Bytes last)
{
    enum { AFTER_BLANK = 0, AFTER_SIGN = CLASSES, AFTER_DIGIT = 2 * CLASSES, NO = MISPLACED };
    /* clang-format off */
    const Bytes rows = LANE_OF(AFTER_BLANK, AFTER_SIGN,  AFTER_DIGIT, AFTER_DIGIT, AFTER_DIGIT,
                               0,           0,           0,
                               AFTER_DIGIT, AFTER_DIGIT, AFTER_DIGIT, AFTER_DIGIT, AFTER_DIGIT);
    const Bytes marks = LANE_OF(BLANK_PAD, MINUS, ZERO_PAD, 0, NO,
                                NO,        NO,    ZERO_PAD, 0, NO,
                                NO,        NO,    0,        0, NO);
    /* clang-format on */
    return shuffle(marks, classes + shuffle(rows, shift_in(classes, lane_before) | (last & 8)));
}

/* Reads the `sizes` bytes before each point. They take two lanes if any has more than 16. */
INLINE Reading read_wholes(const char *text, const int16_t *points, Sizes sizes, int lanes)
{
    Bytes low[2], high[2], marks[2] = {{0}, {0}};

    FOR_UNROLLED (int odd = 0; odd < 2; odd++) {
        Bytes size = spread(sizes, odd), inside = size >= DISTANCES + 16, high_classes = {BLANK};
        if (lanes == 2) {
            high[odd] = load_lanes(text - 32, points + odd) & inside;
            high_classes = classes_of(high[odd]) & inside;
            marks[odd] = mark_whole(high_classes, (Bytes){BLANK}, (Bytes){0}) & inside;
        }
        inside = size >= DISTANCES;
        low[odd] = load_lanes(text - 16, points + odd) & inside;
        marks[odd] |=
            mark_whole(classes_of(low[odd]) & inside, high_classes, DISTANCES == 1) & inside;
    }
    Reading wholes = {value_of(low), or_halves(marks[0], marks[1])};
    if (lanes == 2) {
        /* 2^64 is 1844.67 times 10^16. With a top of 1844, a sum that wrapped is below 2^63. */
        Words top = value_of(high);
        wholes.value += top * 10000000000000000;
        wholes.marks |= (Words)(top > 1843 + (wholes.value >> 63)) & MISPLACED;
    }
    return wholes;
}

/* Each lane ends `most` bytes after the point, so that missing decimals count as zeros. */
INLINE Reading read_fractions(const char *text, const int16_t *points, Sizes decimals, int8_t most)
{
    Bytes lanes[2], marks[2];
    FOR_UNROLLED (int odd = 0; odd < 2; odd++) {
        Bytes missing = spread(most - decimals, odd);
        Bytes inside = (DISTANCES <= most) & (DISTANCES > missing);
        lanes[odd] = load_lanes(text + 1 + most - 16, points + odd) & inside;
        marks[odd] = inside & (subtract_or_zero(lanes[odd] ^ '0', 9) != 0) & MISPLACED;
    }
    return (Reading){value_of(lanes), or_halves(marks[0], marks[1])};
}

/* Sets the column's bits in each number, and all bits where the cell does not fit. */
INLINE void read_cells(const Cells *cells, const char *text, const Format *format,
                       const Column *which, uint64_t *numbers, int lanes)
{
    const Column column = *which;
    const uint64_t forbidden =
        EVERY_BYTE(MISPLACED | (column.zero ? 0 : MINUS) | (column.pad == ' ' ? 0 : BLANK_PAD) |
                   (column.pad == '0' ? 0 : ZERO_PAD));
    const uint64_t flip =
        format->flip & (format->count == 1 ? UINT64_MAX : low_bits(column.bits) << column.shift);
    const uint64_t spelling = low_bits(format->spelling_bits);

    /* The CPU overlaps more steps of two short loops, which read integers a fifth faster. */
    Reading wholes[STRIDE_ROOM / LINES_A_STEP];
    for (size_t i = 0; i < cells->count; i += LINES_A_STEP) {
        Sizes sizes =
            load_shorts_as_words(cells->points + i) - load_shorts_as_words(cells->starts + i);
        wholes[i / LINES_A_STEP] = read_wholes(text, cells->points + i, sizes, lanes);
    }
    for (size_t i = 0; i < cells->count; i += LINES_A_STEP) {
        Sizes start = load_shorts_as_words(cells->starts + i),
              end = load_shorts_as_words(cells->ends + i);
        Sizes point = load_shorts_as_words(cells->points + i), decimals = {0};
        Reading cell = wholes[i / LINES_A_STEP];
        Sizes unfit =
            (point <= start) | (point - start > WHOLE_LIMIT) | (cell.value >= column.whole_limit);
        if (column.most_decimals) {
            decimals = end - point + (end > point);
            Reading fraction =
                read_fractions(text, cells->points + i, decimals, (int8_t)column.most_decimals);
            cell =
                (Reading){cell.value * column.scale + fraction.value, cell.marks | fraction.marks};
        }
        if (column.pad)
            unfit |= (end - start < (int64_t)column.width) |
                     ((end - start > (int64_t)column.width) &
                      ((cell.marks & EVERY_BYTE(BLANK_PAD | ZERO_PAD)) != 0));
        Words sign = (Words)((cell.marks & EVERY_BYTE(MINUS)) != 0), number = {0};
        unfit |= ((cell.marks & forbidden) != 0) | ((Sizes)sign & (cell.value == 0));

        Words bits = (column.zero + ((cell.value ^ sign) - sign)) << column.shift;
        if (which != format->columns)
            memcpy(&number, numbers + i, sizeof number);
        number |= ((bits | ((Words)decimals & spelling)) ^ flip) | (Words)unfit;
        memcpy(numbers + i, &number, sizeof number);
    }
}

INLINE Shorts load_shorts(const int16_t *at)
{
    Shorts shorts;
    memcpy(&shorts, at, sizeof shorts);
    return shorts;
}

/* Whether any cell has more than 16 bytes before its point. */
static bool has_long_whole(const Cells *cells)
{
    Shorts any = {0};
    for (size_t i = 0; i < cells->count; i += SHORTS_A_STEP)
        any |= load_shorts(cells->points + i) - load_shorts(cells->starts + i) > 16;
    return any_bit((Words)any);
}

/*
 * Starts each cell after the end of the one before, and lets it reach to the end of its line.
 * Empty cells fill up the last vector.
 */
static void begin_column(Cells *cells, const int16_t *ends_before, const int16_t *line_ends,
                         size_t lines)
{
    for (size_t i = 0; i < cells->count; i += SHORTS_A_STEP) {
        Pairs starts = (Pairs)load_shorts(ends_before + i) + 1;
        Shorts ends = load_shorts(line_ends + i);
        memcpy(cells->starts + i, &starts, sizeof starts);
        memcpy(cells->ends + i, &ends, sizeof ends);
    }
    memset(cells->starts + lines, 0, sizeof(Shorts));
    memset(cells->ends + lines, 0, sizeof(Shorts));
    memset(cells->points + lines, 0, sizeof(Shorts));
}

/* Turns the numbers that the storage cannot hold into exceptions. Returns whether there is any. */
static bool mark_exceptions(uint64_t *numbers, size_t count, Storage storage)
{
    const uint64_t span = storage_span(storage);
    Words any = {0}, some;
    for (size_t i = count; i % LINES_A_STEP; i++)
        numbers[i] = storage.base;
    for (size_t i = 0; i < count; i += LINES_A_STEP) {
        memcpy(&some, numbers + i, sizeof some);
        Words outside = (Words)(some - storage.base > span);
        any |= outside;
        some |= outside;
        memcpy(numbers + i, &some, sizeof some);
    }
    return any_bit(any);
}

static bool read_numbers(const Format *format, Storage storage, const char *text,
                         const int16_t *ends, size_t count, uint64_t numbers[STRIDE_ROOM])
{
    assert(count < STRIDE + 64 && format->count <= COLUMNS_LIMIT);
    Cells cells;
    cells.count = divide_up(count, LINES_A_STEP) * LINES_A_STEP;
    int16_t ends_before[STRIDE_ROOM];
    ends_before[0] = -1;
    memcpy(ends_before + 1, ends, count * sizeof *ends);

    for (const Column *column = format->columns; column < format->columns + format->count;
         column++) {
        begin_column(&cells, column == format->columns ? ends_before : cells.ends, ends, count);
        if (column + 1 < format->columns + format->count)
            end_at_separators(&cells, text, format->separator);
        else if (format->crlf)
            end_before_returns(&cells, text);
        if (column->most_decimals)
            find_points(&cells, text, format, column);
        else
            memcpy(cells.points, cells.ends, cells.count * sizeof *ends);

        if (has_long_whole(&cells))
            read_cells(&cells, text, format, column, numbers, 2);
        else
            read_cells(&cells, text, format, column, numbers, 1);
    }
    return mark_exceptions(numbers, count, storage);
}

/*
 * Turns the low half of each word, which is below 10^8, into its eight digits, one to a byte and
 * the first digit first. It divides by 10000, both parts by 100, and all four parts by 10.
 */
INLINE Bytes split_digits(Words number)
{
    Words high = multiply_low(number, 0xd1b71759) >> 45;
    Pairs fours = (Pairs)(high | (number - multiply_low(high, 10000)) << 32);
    Pairs hundreds = multiply_high(fours, 5243) >> 3;
    Pairs twos = hundreds | (Pairs)((Quads)(fours - multiply_small(hundreds, 100)) << 16);
    Pairs tens = multiply_high(twos, 6554);
    return (Bytes)(tens | (twos - multiply_small(tens, 10)) << 8);
}

INLINE Words load_stored(const void *at, size_t width)
{
    if (width == sizeof(uint32_t))
        return load_quads_as_words(at);
    Words words;
    memcpy(&words, at, sizeof words);
    return words;
}

static size_t print_alike(char *out, Numbers numbers, const Stencil *stencil)
{
    assert(stencil->size <= sizeof stencil->text);
    const size_t n = numbers.count, width = numbers.storage.width;
    const Bytes text = in_every_lane(load16(stencil->text));
    const Bytes even = in_every_lane(load16(stencil->digit)), odd = even | 8;
    const uint64_t flip = stencil->flip, offset = stencil->offset;
    const size_t size = stencil->size, whole_steps = n - n % LINES_A_STEP;

    for (size_t i = 0; i < whole_steps; i += LINES_A_STEP) {
        Bytes digits = split_digits((load_stored(numbers.at + i * width, width) ^ flip) + offset);
        const Bytes lanes[] = {shuffle(digits, even) | text, shuffle(digits, odd) | text};
        FOR_UNROLLED (size_t line = 0; line < LINES_A_STEP; line++)
            memcpy(out + (i + line) * size, (const char *)&lanes[line % 2] + line / 2 * 16, 16);
    }
    return whole_steps;
}

#ifndef ISA_avx512
#define translate_vector translate_bytewise
#endif

const Codec CODEC = {count_equal_bytes, index_lines, index_records,   read_numbers,
                     pack_decimals,     print_alike, translate_vector};
