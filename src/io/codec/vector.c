/*
 * The codec on vectors. The build compiles this once for AVX2 and once for AVX-512.
 *
 * A stride is read a column at a time. First the cells and their points are found. Then the sixteen
 * bytes before each point get a 128-bit lane, and so do the decimals. There their spelling is
 * checked, and multiply-adds fold them into a number. Printing goes the other way, by reciprocals.
 */
#include "io/codec/index.h"
#include "io/codec/lanes.h"

typedef uint64_t Words __attribute__((vector_size(sizeof(Vector))));
typedef int64_t Sizes __attribute__((vector_size(sizeof(Vector))));
typedef int8_t Bytes __attribute__((vector_size(sizeof(Vector))));
typedef int16_t Shorts __attribute__((vector_size(sizeof(Vector))));
enum {
    LINES_A_STEP = sizeof(Words) / sizeof(uint64_t),
    SHORTS_A_STEP = sizeof(Shorts) / sizeof(int16_t)
};

/* How far each byte of a lane is from the lane's end. */
#define DISTANCES                                                                                  \
    ((Bytes)in_every_lane(_mm_set_epi8(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16)))

INLINE uint64_t bytes_equal(const char *at, char byte)
{
    return bytes_between(at, byte, byte);
}

static size_t count_equal_bytes(Span text, char byte)
{
    size_t count = 0;
#pragma GCC unroll 4
    for (; text.size > 64; text = span_after(text, 64))
        count += (size_t)__builtin_popcountll(bytes_equal(text.at, byte));
    if (text.size)
        count += (size_t)__builtin_popcountll(bytes_equal(text.at, byte) & low_bits(text.size));
    return count;
}

/* One column of a stride, as offsets into the text. A cell that cannot fit is left empty. */
typedef struct {
    size_t count; /* in whole steps */
    int16_t starts[STRIDE_ROOM], points[STRIDE_ROOM], ends[STRIDE_ROOM];
} Cells;

/* A separator counts only after a digit, as blanks may also pad. */
static void end_at_separators(Cells *cells, const char *text, char separator)
{
    for (size_t i = 0; i < cells->count; i++) {
        const char *at = text + cells->starts[i];
        uint64_t found = bytes_equal(at, separator) & bytes_between(at, '0', '9') << 1;
        int end = cells->starts[i] + (int)_tzcnt_u64(found);
        cells->ends[i] = (int16_t)(end < cells->ends[i] ? end : cells->ends[i]);
    }
}

static void end_before_returns(Cells *cells, const char *text)
{
    for (size_t i = 0; i < cells->count; i++)
        cells->ends[i] = (int16_t)(text[cells->ends[i] - 1] == '\r' ? cells->ends[i] - 1 : 0);
}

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
    const int needless = format->spelling_bits ? -1 : '0';
    for (size_t i = 0; i < cells->count; i++) {
        int end = cells->ends[i], at = cells->starts[i];
        at += (int)_tzcnt_u64(bytes_equal(text + at, point));
        at = at < end ? at : end;
        int decimals = end - at - (at < end);
        bool fits = (decimals >= least) & (decimals <= most) & (at != end - 1) &
                    ((decimals == least) | ((uint8_t)text[end - 1] != needless));
        cells->points[i] = (int16_t)(at & -fits);
    }
}

/* Gives each lane the low byte of its even or its odd word. */
INLINE Bytes spread(Sizes sizes, int odd)
{
    return (Bytes)V(shuffle_epi8)((Vector)sizes, V(set1_epi8)((char)(8 * odd)));
}

INLINE Bytes are_digits(Bytes text)
{
    return (Bytes)V(subs_epu8)((Vector)(text ^ '0'), V(set1_epi8)(9)) == 0;
}

/* The value of each lane, with any byte below '0' as a zero; the even and odd lanes take turns. */
INLINE Words fold(const Bytes lanes[2])
{
    Vector quads[2];
    FOR_UNROLLED (int odd = 0; odd < 2; odd++) {
        Vector digits = V(subs_epu8)((Vector)lanes[odd], V(set1_epi8)('0'));
        Vector pairs = V(maddubs_epi16)(digits, V(set1_epi16)(1 << 8 | 10));
        quads[odd] = V(madd_epi16)(pairs, V(set1_epi32)(1 << 16 | 100));
    }
    Vector octets =
        V(madd_epi16)(V(packus_epi32)(quads[0], quads[1]), V(set1_epi32)(1 << 16 | 10000));
    return (Words)V(mul_epu32)(octets, V(set1_epi32)(100000000)) + ((Words)octets >> 32);
}

/* The same for the OR of each lane's halves. */
INLINE Words gather_marks(const Bytes marks[2])
{
    return (Words)(V(unpacklo_epi64)((Vector)marks[0], (Vector)marks[1]) |
                   V(unpackhi_epi64)((Vector)marks[0], (Vector)marks[1]));
}

enum { MISPLACED = 1, MINUS = 2, BLANK_PAD = 4, ZERO_PAD = 8 };

typedef struct {
    Words value, marks;
} Reading;

INLINE Bytes look_up16(__m128i table, Bytes indices)
{
    return (Bytes)V(shuffle_epi8)(in_every_lane(table), (Vector)indices);
}

enum { BLANK, SIGN, ZERO, DIGIT, OTHER, CLASSES };

/* By two tables of sixteen, each of which gives 0 outside its row of ASCII. */
INLINE Bytes classes_of(Bytes text)
{
    enum { B = BLANK ^ OTHER, S = SIGN ^ OTHER, Z = ZERO ^ OTHER, D = DIGIT ^ OTHER };
    const Vector beyond_row = V(set1_epi8)(0x70);
    return OTHER ^
           look_up16(_mm_setr_epi8(B, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, S, 0, 0),
                     (Bytes)V(adds_epu8)((Vector)(text ^ ' '), beyond_row)) ^
           look_up16(_mm_setr_epi8(Z, D, D, D, D, D, D, D, D, D, 0, 0, 0, 0, 0, 0),
                     (Bytes)V(adds_epu8)((Vector)(text ^ '0'), beyond_row));
}

/* Marks each byte by its class and that of the byte before. The `last` must be a digit. */
INLINE Bytes mark_whole(Bytes classes, Bytes classes_before, Bytes last)
{
    enum { AFTER_BLANK = 0, AFTER_SIGN = CLASSES, AFTER_DIGIT = 2 * CLASSES, NO = MISPLACED };
    /* clang-format off */
    const __m128i rows = _mm_setr_epi8(AFTER_BLANK, AFTER_SIGN, AFTER_DIGIT, AFTER_DIGIT,
                                       AFTER_DIGIT, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    const __m128i marks = _mm_setr_epi8(BLANK_PAD, MINUS, ZERO_PAD, 0, NO,
                                        NO,        NO,    ZERO_PAD, 0, NO,
                                        NO,        NO,    0,        0, NO, 0);
    /* clang-format on */
    Bytes before = (Bytes)V(alignr_epi8)((Vector)classes, (Vector)classes_before, 15);
    return look_up16(marks, classes + (Bytes)V(max_epu8)((Vector)look_up16(rows, before),
                                                         (Vector)(last & AFTER_DIGIT)));
}

/* What stands before each point: in one lane, or in two if any is long. */
INLINE Reading read_wholes(const char *text, const int16_t *points, Sizes sizes, bool any_long)
{
    Bytes low[2], high[2], marks[2] = {{0}, {0}};

    FOR_UNROLLED (int odd = 0; odd < 2; odd++) {
        Bytes size = spread(sizes, odd), inside = size >= DISTANCES + 16, high_classes = {BLANK};
        if (any_long) {
            high[odd] = (Bytes)load_lanes(text - 32, points + odd) & inside;
            high_classes = classes_of(high[odd]) & inside;
            marks[odd] = mark_whole(high_classes, (Bytes){BLANK}, (Bytes){0}) & inside;
        }
        inside = size >= DISTANCES;
        low[odd] = (Bytes)load_lanes(text - 16, points + odd) & inside;
        marks[odd] |=
            mark_whole(classes_of(low[odd]) & inside, high_classes, DISTANCES == 1) & inside;
    }
    Reading wholes = {fold(low), gather_marks(marks)};
    if (any_long) { /* 2^64 is 1844.67 times 10^16 */
        Words top = fold(high);
        wholes.value += top * 10000000000000000;
        wholes.marks |= (Words)(top > 1843 + (wholes.value >> 63)) & MISPLACED;
    }
    return wholes;
}

/* The lane ends where the most decimals would, which scales them all alike. */
INLINE Reading read_fractions(const char *text, const int16_t *points, Sizes decimals, int8_t most)
{
    Bytes lanes[2], marks[2];
    FOR_UNROLLED (int odd = 0; odd < 2; odd++) {
        Bytes least =
            (Bytes)V(sub_epi8)(V(set1_epi8)(most), (Vector)spread(decimals, odd)); /* may wrap */
        Bytes inside = (DISTANCES <= most) & (DISTANCES > least);
        lanes[odd] = (Bytes)load_lanes(text + 1 + most - 16, points + odd) & inside;
        marks[odd] = inside & ~are_digits(lanes[odd]) & MISPLACED;
    }
    return (Reading){fold(lanes), gather_marks(marks)};
}

/* Sets the column's bits in each number, and all bits where the cell does not fit. */
INLINE void read_cells(const Cells *cells, const char *text, const Format *format, Column column,
                       uint64_t *numbers, bool any_long)
{
    const uint64_t forbidden =
        EVERY_BYTE(MISPLACED | (column.zero ? 0 : MINUS) | (column.pad == ' ' ? 0 : BLANK_PAD) |
                   (column.pad == '0' ? 0 : ZERO_PAD));
    const uint64_t flip =
        format->flip & (format->count == 1 ? UINT64_MAX : low_bits(column.bits) << column.shift);
    const uint64_t spelling = low_bits(format->spelling_bits);

    for (size_t i = 0; i < cells->count; i += LINES_A_STEP) {
        Sizes start = (Sizes)load_sizes(cells->starts + i),
              end = (Sizes)load_sizes(cells->ends + i);
        Sizes point = (Sizes)load_sizes(cells->points + i), decimals = {0};
        Reading cell = read_wholes(text, cells->points + i, point - start, any_long);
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
        Words sign = (Words)((cell.marks & EVERY_BYTE(MINUS)) != 0), number;
        unfit |= ((cell.marks & forbidden) != 0) | ((Sizes)sign & (cell.value == 0));

        Words bits = (column.zero + ((cell.value ^ sign) - sign)) << column.shift;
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

static bool has_long_whole(const Cells *cells)
{
    Shorts longest = {0};
    for (size_t i = 0; i < cells->count; i += SHORTS_A_STEP)
        longest = (Shorts)V(max_epi16)((Vector)longest, (Vector)(load_shorts(cells->points + i) -
                                                                 load_shorts(cells->starts + i)));
    return any_bit((Vector)(longest > 16));
}

/* Each cell starts after the end of the one before. What fills the last vector is empty. */
static void begin_column(Cells *cells, const int16_t *ends_before, const int16_t *line_ends,
                         size_t lines)
{
    for (size_t i = 0; i < cells->count; i += SHORTS_A_STEP) {
        Vector starts = V(add_epi16)((Vector)load_shorts(ends_before + i), V(set1_epi16)(1));
        Shorts ends = load_shorts(line_ends + i);
        memcpy(cells->starts + i, &starts, sizeof starts);
        memcpy(cells->ends + i, &ends, sizeof ends);
    }
    memset(cells->starts + lines, 0, sizeof(Shorts));
    memset(cells->ends + lines, 0, sizeof(Shorts));
    memset(cells->points + lines, 0, sizeof(Shorts));
}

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
    return any_bit((Vector)any);
}

static bool read_numbers(const Format *format, Storage storage, const char *text,
                         const int16_t *ends, size_t count, uint64_t numbers[STRIDE_ROOM])
{
    Cells cells;
    cells.count = divide_up(count, LINES_A_STEP) * LINES_A_STEP;
    memset(numbers, 0, cells.count * sizeof *numbers);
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
            read_cells(&cells, text, format, *column, numbers, true);
        else
            read_cells(&cells, text, format, *column, numbers, false);
    }
    return mark_exceptions(numbers, count, storage);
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

static size_t print_alike(char *out, Numbers numbers, const Stencil *stencil)
{
    const size_t n = numbers.count, width = numbers.storage.width;
    const Vector text = in_every_lane(_mm_loadu_si128((const void *)stencil->text));
    const Vector even = in_every_lane(_mm_loadu_si128((const void *)stencil->digit));
    const Vector odd = (Vector)((Bytes)even | 8);
    const Vector flip = V(set1_epi32)((int)stencil->flip),
                 offset = V(set1_epi32)((int)stencil->offset);
    const size_t size = stencil->size, whole_steps = n - n % LINES_A_STEP;

    for (size_t i = 0; i < whole_steps; i += LINES_A_STEP) {
        Vector stored = load_stored(numbers.at + i * width, width);
        Vector digits = spread_digits(V(add_epi32)(stored ^ flip, offset));
        store_lanes(out + i * size, size, V(shuffle_epi8)(digits, even) | text,
                    V(shuffle_epi8)(digits, odd) | text);
    }
    return whole_steps;
}

#ifdef ISA_avx512
INLINE Vector look_up(const char table[128], Vector indices)
{
    return V(permutex2var_epi8)(_mm512_loadu_si512(table), indices, _mm512_loadu_si512(table + 64));
}

static Translated translate(const Translation *table, Span text, char out[64])
{
    const Vector bytes = _mm512_loadu_si512(text.at);
    const uint64_t inside = _bzhi_u64(UINT64_MAX, (unsigned)min_size(text.size, 64));
    uint64_t second_leads = bytes_equal(text.at, table->leads[1]);
    uint64_t trailing = (bytes_equal(text.at, table->leads[0]) | second_leads) << 1 &
                        bytes_between(text.at, '\x80', '\xbf');
    uint64_t last_bytes = (~V(movepi8_mask)(bytes) | trailing) & inside;

    Vector low = bytes & V(set1_epi8)(63);
    Vector pairs =
        look_up(table->pairs, V(mask_add_epi8)(low, second_leads << 1, low, V(set1_epi8)(64)));
    Vector codes = V(mask_mov_epi8)(look_up(table->singles, bytes), trailing, pairs);
    uint64_t known = last_bytes & V(test_epi8_mask)(codes, codes);
    size_t read = _tzcnt_u64(~(known | (known & trailing) >> 1));
    uint64_t kept =
        V(mask_cmpneq_epi8_mask)(last_bytes, codes, V(set1_epi8)(TRANSLATES_TO_NOTHING));
    _mm512_storeu_si512(out, V(mask_compress_epi8)(codes, kept, codes));

    if (read < text.size && read > 0)
        read -= 1 + (trailing >> (read - 1) & 1);
    return (Translated){read, (size_t)__builtin_popcountll(_bzhi_u64(kept, (unsigned)read))};
}
#else
#define translate translate_bytewise
#endif

const Codec CODEC = {count_equal_bytes, index_lines, index_records,
                     read_numbers,      print_alike, translate};
