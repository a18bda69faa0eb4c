#include "parse/learn.h"

#include "base/line_table.h"

#include <float.h>

/* Lines of a spelling that fewer than one in RARE have become exceptions. */
enum { SAMPLED = 200, RARE = 32 };

typedef struct {
    Span lines[SAMPLED];
    size_t count;
} Sample;

/* Takes evenly spaced lines, as the first ones of a sorted file are unusual. */
static void draw_lines(Sample *sample, Span text, char delimiter)
{
    size_t gap = text.size / SAMPLED;
    sample->count = 0;
    for (const char *at = text.at, *end;
         sample->count < SAMPLED && (end = memchr(at, delimiter, (size_t)(span_end(text) - at)));) {
        sample->lines[sample->count++] = span_between(at, end);
        const char *ahead = at + min_size(gap, (size_t)(span_end(text) - at));
        at = ahead > end ? memchr(ahead, delimiter, (size_t)(span_end(text) - ahead)) : end;
        if (!at)
            return;
        at++;
    }
}

static char point_of(const Key *key)
{
    return (char)(key->order == &order_loose ? key->syntax->loose_point
                                             : key->syntax->locale.point);
}

/* Whether the key reads the number in one of the format's columns, and nothing else. */
static bool reads_column(const Key *key, const Format *format)
{
    const Syntax *syntax = key->syntax;
    bool exact =
        key->order != &order_general || (LDBL_MANT_DIG >= 64 && !syntax->locale.long_point);
    bool last = key->start.field + 1 == format->count;
    bool runs_on = key->end.field > key->start.field && !last &&
                   (key->order == &order_loose || syntax->format->unquote ||
                    format->separator == syntax->locale.group);
    return key->order->numeric && exact && has_fixed_fields(key) && !syntax->headings &&
           !(syntax->long_separator.size && format->count > 1) && point_of(key) == format->point &&
           key->start.field < format->count && key->end.field >= key->start.field &&
           key->start.offset == 0 && key->end.offset == 0 && !runs_on;
}

/* The first keys must read each column once. Lines that tie on them all are then identical. */
static bool keys_cover_columns(const Ordering *ordering, const Format *format)
{
    unsigned covered = 0;
    for (size_t i = 0; i < format->count; i++) {
        if (i == ordering->stated || !reads_column(&ordering->keys[i], format))
            return false;
        covered |= 1U << ordering->keys[i].start.field;
    }
    return covered == low_bits(format->count);
}

typedef struct {
    Format outline; /* the format without its `columns`: their number, separator and line end */
    Cell cells[COLUMNS_LIMIT];
} Row;

static bool read_row(const Key *first, Span line, Row *row)
{
    int given = first->syntax->separator;
    Format *outline = &row->outline;
    *outline = (Format){.point = point_of(first), .crlf = line.size && span_end(line)[-1] == '\r'};
    line.size -= outline->crlf;

    while (outline->count < COLUMNS_LIMIT &&
           cell_take(&line, outline->point, &row->cells[outline->count++])) {
        if (line.size == 0)
            return true;
        char next = *line.at;
        bool separates = given == BLANK_SEPARATED
                             ? next == ' ' || next == '\t'
                             : next && next == given && strchr(" \t,;:|", next);
        if (!separates || (outline->count > 1 && next != outline->separator))
            return false;
        outline->separator = next;
        line = span_after(line, 1);
    }
    return false;
}

static bool same_outline(const Format *a, const Format *b)
{
    return a->count == b->count && a->separator == b->separator && a->crlf == b->crlf;
}

/* The outline that most lines have, by Boyer and Moore's majority vote. */
static Format usual_outline(const Key *first, const Sample *sample)
{
    Format usual = {0};
    Row row;
    for (size_t i = 0, votes = 0; i < sample->count; i++) {
        if (!read_row(first, sample->lines[i], &row))
            continue;
        if (votes == 0)
            usual = row.outline;
        votes = same_outline(&usual, &row.outline) ? votes + 1 : votes - 1;
    }
    return usual;
}

/* What the cells of one column have shown. */
typedef struct {
    size_t cells, negatives, blank_padded, zero_padded, beyond_signed;
    size_t by_decimals[DECIMALS_LIMIT + 1], by_padded_size[WHOLE_LIMIT + DECIMALS_LIMIT + 2];
    uint64_t largest_whole;
} Census;

static void count_cell(Census *census, const Cell *cell)
{
    census->cells++;
    census->negatives += cell->negative;
    census->blank_padded += cell->pad == ' ';
    census->zero_padded += cell->pad == '0';
    census->beyond_signed += cell->whole > INT64_MAX;
    census->by_decimals[cell->decimals]++;
    census->by_padded_size[cell->size] += cell->pad != '\0';
    census->largest_whole = max_size(census->largest_whole, cell->whole);
}

static Column spelling_of(const Census *census)
{
    Column column = {.least_decimals = DECIMALS_LIMIT};
    size_t rare = census->cells / RARE, usual = 0;
    for (size_t decimals = 0; decimals <= DECIMALS_LIMIT; decimals++)
        usual += census->by_decimals[decimals] > rare;
    for (size_t decimals = 0; decimals <= DECIMALS_LIMIT; decimals++) {
        if (census->by_decimals[decimals] > (usual > 1 ? 0 : rare))
            column.least_decimals = min_size(column.least_decimals, decimals);
        if (census->by_decimals[decimals] > rare)
            column.most_decimals = decimals;
    }
    column.scale = power_of_ten(column.most_decimals);

    if (max_size(census->blank_padded, census->zero_padded) > rare) {
        column.pad = census->blank_padded > census->zero_padded ? ' ' : '0';
        for (size_t size = 0; size <= WHOLE_LIMIT; size++)
            if (census->by_padded_size[size] > census->by_padded_size[column.width])
                column.width = size;
    }
    return column;
}

/* The separator must not turn up inside a cell, where the keys would see it end a field. */
static bool splits_cells(const Syntax *syntax, const Format *format, const Column *column)
{
    int separator = syntax->separator;
    return separator == '-' || (separator >= '0' && separator <= '9') ||
           (separator == ' ' && column->pad == ' ') ||
           (separator == (uint8_t)format->point && column->most_decimals);
}

/*
 * 1, 1.0 and 1.00 tie as numbers, and the last resort then orders their text. If it puts them in
 * this order, the number of final zeros can go into the low bits of the integer and do its work.
 */
static bool last_resort_counts_zeros(const Ordering *ordering, const Format *format)
{
    if (ordering->stated != 1 || is_stable(ordering) || format->columns->pad)
        return false;
    Key forward = ordering->keys[1];
    forward.reverse = false;
    char lines[3][SLACK + 8] = {"1", "1.0", "1.00"};
    Span before = {0};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        size_t size = strlen(lines[i]);
        lines[i][1] = format->point;
        lines[i][size] = '\r';
        Span line = {lines[i], size + format->crlf};
        if (i > 0 && key_compare(&forward, before, line) >= 0)
            return false;
        before = line;
    }
    return true;
}

/* Each column gets the bits that it has needed, and an even share of those left over. */
static bool share_bits(Format *format, const Census *censuses)
{
    unsigned needed = format->spelling_bits;
    for (size_t i = 0; i < format->count; i++) {
        Column *column = &format->columns[i];
        column->bits = bit_width(censuses[i].largest_whole) + bit_width(column->scale - 1) + 1;
        needed += column->bits;
    }
    if (format->count == 1)
        format->columns->bits = 64 - format->spelling_bits;
    for (size_t i = 0; i < format->count && format->count > 1 && needed <= 64; i++)
        format->columns[i].bits += (64 - needed) / (unsigned)format->count;
    return format->count == 1 || needed <= 64;
}

/* The first key's column goes into the highest bits. */
static void place_columns(Format *format, const Ordering *ordering, const Census *censuses)
{
    unsigned shift = format->spelling_bits;
    if (shift && ordering->keys[1].reverse)
        format->flip = low_bits(shift);

    for (size_t i = format->count; i--;) {
        const Key *key = &ordering->keys[i];
        const Census *census = &censuses[key->start.field];
        Column *column = &format->columns[key->start.field];
        bool is_unsigned = census->beyond_signed > census->cells / RARE && census->negatives == 0;
        uint64_t largest = low_bits(column->bits - !is_unsigned);
        /* -g compares long doubles, and only up to 18 digits is that sure to be the exact order. */
        if (key->order == &order_general && (column->most_decimals || is_stable(ordering)))
            largest = min_size(largest, power_of_ten(18) - 1);

        column->zero = is_unsigned ? 0 : UINT64_C(1) << (column->bits - 1);
        column->whole_limit = largest / column->scale;
        column->shift = shift;
        format->flip |= key->reverse ? low_bits(column->bits) << shift : 0;
        shift += column->bits;
    }
}

static size_t count_held(const uint64_t *numbers, size_t count, Storage storage)
{
    size_t held = 0;
    for (size_t i = 0; i < count; i++)
        held += numbers[i] - storage.base <= storage_span(storage);
    return held;
}

/*
 * Numbers take 32 bits each if nearly all of the sample lies in one range of 2^32. Three ranges are
 * tried: from the value 0 on, around 0, and around a number of the sample.
 */
static Storage storage_for(const Format *format, const uint64_t *numbers, size_t count)
{
    const uint64_t all = UINT64_C(1) << 32, zero = format->columns->zero << format->columns->shift;
    const uint64_t from_zero = format->flip >> 63 ? ~(zero + all - 1) : zero;
    const uint64_t bases[] = {from_zero, zero - all / 2, numbers[count / 2] - all / 2};
    Storage best = WIDE;
    size_t most = count - count / RARE - 1;

    for (size_t i = 0; i < COUNT_OF(bases) && format->count == 1; i++) {
        Storage narrow = {sizeof(uint32_t), min_size(bases[i], EXCEPTION - all)};
        size_t held = count_held(numbers, count, narrow);
        if (held > most) {
            most = held;
            best = narrow;
        }
    }
    return best;
}

static bool learn_columns(const Ordering *ordering, const Sample *sample, Format *format)
{
    Census censuses[COLUMNS_LIMIT] = {0};
    Row row;
    for (size_t i = 0; i < sample->count; i++)
        if (read_row(ordering->keys, sample->lines[i], &row) && same_outline(&row.outline, format))
            for (size_t c = 0; c < format->count; c++)
                count_cell(&censuses[c], &row.cells[c]);

    for (size_t c = 0; c < format->count; c++) {
        Column *column = &format->columns[c];
        *column = spelling_of(&censuses[c]);
        if (splits_cells(ordering->keys->syntax, format, column) || (column->pad && !column->width))
            return false;
    }
    const Column *first = format->columns;
    if (format->count == 1 && first->least_decimals < first->most_decimals &&
        last_resort_counts_zeros(ordering, format))
        format->spelling_bits = bit_width(first->most_decimals);
    if (!share_bits(format, censuses))
        return false;
    place_columns(format, ordering, censuses);
    return true;
}

void learn_format(Parser *parser, Span text, Format *format)
{
    const Ordering *ordering = parser->ordering;
    if (!ordering->keys->order->numeric)
        return;
    Sample sample;
    draw_lines(&sample, text, parser->framing.delimiter);
    *format = usual_outline(ordering->keys, &sample);
    format->delimiter = parser->framing.delimiter;
    if (format->count == 0 || !keys_cover_columns(ordering, format) ||
        !learn_columns(ordering, &sample, format))
        return;

    uint64_t numbers[SAMPLED];
    size_t count = 0;
    LineTable exceptions = {0};
    for (size_t i = 0; i < sample.count; i++)
        if ((numbers[count] = format_read(format, sample.lines[i])) != EXCEPTION)
            count++;
        else if (sample.lines[i].size < KIB)
            line_table_enter(&exceptions, sample.lines[i]);
    /*
     * Many equal exceptions, such as NA, sort to one place and cost little. Many different ones
     * would have to be merged in all over the numbers.
     */
    bool overrun = exceptions.count > SAMPLED / 16;
    line_table_free(&exceptions);

    if (count > sample.count / 2 && !overrun) {
        parser->format = format;
        parser->storage = storage_for(format, numbers, count);
    }
}

void learn_from_input(Parser *parser, const Input *input, Span preview, Format *format)
{
    Buffer sample = {0};
    if (parser->ordering->keys->order->numeric)
        input_sample(input, &sample);
    learn_format(parser, sample.size ? buffer_span(&sample) : preview, format);
    buffer_free(&sample);
}

bool is_bare_integers(const Format *format)
{
    return format->count == 1 && !format->crlf && !format->columns->pad &&
           !format->columns->most_decimals;
}

void learn_from_start(Ordering *ordering, const Framing *framing, Span preview)
{
    if (!ordering_settle(ordering, (Span){preview.at, 0}))
        return;
    preview.size = whole_lines(framing, preview);
    while (preview.size && ordering_settle(ordering, take_line(framing, &preview)))
        continue;
}
