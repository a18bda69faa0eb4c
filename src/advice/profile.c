/*
 * The profile of a table says what its columns usually hold. Each row is then held against it, and
 * gets a point for each way in which it differs. One point is common in data, which has gaps and
 * stray words. With two points, the row is not data:
 *
 *     fund,value
 *     ,USD              a word among numbers, and no label: text
 *     Bonds,410
 *     Gold,ask          a word among numbers: data
 *     Shares,1250
 *     All funds,1660    a sum of its column, and a label that a total may have: a total
 *     Source: bank,     an empty cell, and a colon that no other label has: text
 */
#include "advice/profile.h"

#include "advice/remainder.h"
#include "order/loose.h"
#include "table/columns.h"

enum { COLUMNS_PROFILED = 64, NOT_DATA = 2 };

/* A profile asks for some of these, and learns only from the rows that have them. */
enum { SEVERAL_CELLS = 1, A_NUMBER = 2, PROFILES = 4 };

typedef struct {
    enum { EMPTY, MISSING, NUMBER, WORDS, CELL_KINDS } kind;
    size_t size;
    unsigned marks; /* a bit for each sign that notes have more often than data */
    double value;   /* of a number, without its sign */
    size_t digits;  /* from its first to its last that is not 0 */
} CellTraits;

typedef struct {
    CellTraits cells[COLUMNS_PROFILED];
    size_t fields, filled, numbers;
    int called_total; /* points for its label, which is the first cell that is filled */
} RowTraits;

typedef struct {
    size_t cells[CELL_KINDS], longest, addends;
    unsigned marks;
    double sum;
} ColumnTraits;

typedef struct {
    ColumnTraits columns[COLUMNS_PROFILED];
    unsigned asks_for;
    size_t rows, numbers, least_fields, most_fields;
    double scale; /* how many rows of the table each one of the sample stands for */
} Profile;

/* "12 kg" and "2024-05-06" count as numbers, but not "12 rows". */
static CellTraits read_cell(const Syntax *syntax, Span text)
{
    enum { LONGEST_UNIT = 3 };
    static const char marks[] = ":([*=\xa9";
    CellTraits cell = {.size = text.size};
    size_t letters = 0, longest_word = 0, places = 0;
    double divisor = 0;
    for (const char *at = text.at, *mark; at < span_end(text); at++) {
        letters = is_letter(*at) ? letters + 1 : 0;
        longest_word = max_size(longest_word, letters);
        if (is_digit(*at)) {
            cell.value = 10 * cell.value + (*at - '0');
            divisor *= 10;
            places += cell.value > 0;
            cell.digits = *at == '0' ? cell.digits : places;
        } else if (*at == syntax->loose_point) {
            divisor = 1;
        } else if (!letters && (mark = memchr(marks, *at, sizeof marks - 1))) {
            cell.marks |= 1U << (mark - marks);
        }
    }
    cell.value /= divisor > 0 ? divisor : 1;
    bool number =
        longest_word <= LONGEST_UNIT && loose_read(&(Key){.syntax = syntax}, text).kind != NO_VALUE;
    cell.kind = text.size == 0 ? EMPTY : number ? NUMBER : is_missing(text) ? MISSING : WORDS;
    return cell;
}

/* "Grand total" gets two points. "Total Recall" and "All funds" get only one. */
static int points_for_label(Span label)
{
    static const char totals[] =
        "total totals subtotal sum mean average summe gesamt insgesamt "
        "totaal totale \u0418\u0442\u043e\u0433\u043e \u5408\u8a08 \u5408\u8ba1";
    static const char hints[] = "all overall combined world alle tous todos totalt summa suma";
    int points = 0;
    for (Span word; label.size; take(&label, max_size(word.size, 1)))
        if ((word = word_at(label)).size)
            points = is_among(word, totals) ? NOT_DATA : points || is_among(word, hints);
    return points;
}

static void read_row(const Syntax *syntax, Span line, RowTraits *row)
{
    SCRATCH(scratch);
    Span text;
    row->fields = row->filled = row->numbers = 0;
    row->called_total = 0;
    for (Cells cells = cells_of(syntax, line);
         row->fields < COLUMNS_PROFILED && next_cell(&cells, &scratch, &text);) {
        const CellTraits cell = row->cells[row->fields++] = read_cell(syntax, text);
        if (!row->filled)
            row->called_total = cell.kind == WORDS ? points_for_label(text) : 0;
        row->filled += cell.kind != EMPTY;
        row->numbers += cell.kind == NUMBER;
    }
}

static bool teaches(const RowTraits *row, const Profile *profile)
{
    const unsigned has = (row->filled > 1 ? SEVERAL_CELLS : 0) | (row->numbers ? A_NUMBER : 0);
    return (has & profile->asks_for) == profile->asks_for;
}

static void learn_row(Profile *profile, const RowTraits *row)
{
    profile->least_fields =
        profile->rows++ ? min_size(profile->least_fields, row->fields) : row->fields;
    profile->most_fields = max_size(profile->most_fields, row->fields);
    profile->numbers += row->numbers;
    for (size_t i = 0; i < row->fields; i++) {
        const CellTraits *cell = &row->cells[i];
        ColumnTraits *column = &profile->columns[i];
        column->cells[cell->kind]++;
        column->longest = max_size(column->longest, cell->size);
        column->marks |= cell->marks;
        column->addends += cell->kind == NUMBER && cell->value > 0;
        column->sum += cell->kind == NUMBER ? cell->value : 0;
    }
}

static bool is_numeric(const ColumnTraits *column)
{
    return column->cells[NUMBER] > column->cells[WORDS];
}

static bool is_usually_filled(const Profile *profile, const ColumnTraits *column)
{
    return 4 * (column->cells[MISSING] + column->cells[NUMBER] + column->cells[WORDS]) >
           3 * profile->rows;
}

/* Whether the first column that is usually filled is empty in this row. */
static bool lacks_label(const Profile *profile, const RowTraits *row)
{
    for (size_t i = 0; i < row->fields; i++)
        if (profile->columns[i].longest)
            return row->cells[i].kind == EMPTY && is_usually_filled(profile, &profile->columns[i]);
    return false;
}

/* The sum of the other rows is exact but for rounding, or else an estimate from the sample. */
static bool is_sum(const Profile *profile, double value, double others)
{
    if (profile->scale == 0) /* the rows that are not in the sample may add any amount */
        return value >= others;
    const double sum = others * profile->scale, tolerance = profile->scale > 1 ? 2 : 1.001;
    return value <= sum * tolerance && sum <= value * tolerance;
}

/*
 * Sums get one point, or two if chance cannot explain them. It can where few short or round numbers
 * add up, as 10, 20 and 30 do to 60. Each addend and each digit that agrees makes it less likely.
 */
static int points_as_total(const Profile *profile, const RowTraits *row)
{
    enum { BEYOND_CHANCE = 7 };
    const size_t itself = teaches(row, profile); /* 1 if it is among the addends */
    size_t numbers = 0, sums = 0, agreement = 0;
    for (size_t i = 0; i < row->fields; i++) {
        const ColumnTraits *column = &profile->columns[i];
        const CellTraits *cell = &row->cells[i];
        if (cell->kind != NUMBER || !is_numeric(column))
            continue;
        numbers++;
        const size_t addends = less_or_zero(column->addends, itself);
        const bool one_digit = cell->value < 10 && cell->digits < 2; /* which proves nothing */
        if (addends >= 2 && !one_digit &&
            is_sum(profile, cell->value, column->sum - (itself ? cell->value : 0))) {
            sums++;
            agreement += addends > 2 ? addends + cell->digits : 0;
        }
    }
    const bool unlabelled = lacks_label(profile, row);
    /* A row of nothing but numbers has no place to say that it is a total. */
    const bool adds_up = sums && 2 * sums >= numbers && (numbers < row->filled || unlabelled);
    return row->called_total + unlabelled + (adds_up ? 1 + (agreement >= BEYOND_CHANCE) : 0);
}

/*
 * A row that has a number where the others have one gets no points. Any other gets one for each
 * word among numbers and each unusual cell, one for empty cells, and one if the row above is no
 * data.
 */
static int points_as_text(const Profile *profile, const RowTraits *row, RowKind above)
{
    const bool unlabelled = lacks_label(profile, row);
    size_t gaps = 0;
    int points = above != ROW_DATA;
    for (size_t i = 0; i < max_size(row->fields, profile->most_fields); i++) {
        const ColumnTraits *column = &profile->columns[i];
        const CellTraits cell = i < row->fields ? row->cells[i] : (CellTraits){EMPTY};
        const bool unusual = (cell.marks & ~column->marks) || cell.size > 2 * column->longest + 4;
        if (cell.kind == NUMBER && is_numeric(column) && !unusual)
            return 0;
        if (cell.kind >= NUMBER)
            points += is_numeric(column) + unusual + (unlabelled && profile->numbers);
        gaps += cell.kind == EMPTY && is_usually_filled(profile, column);
    }
    return points + (gaps > unlabelled);
}

/*
 * Notes and names must not spoil the profile, but a table may have a single column, or no numbers.
 * So all four profiles are learnt, and the strictest with a fair share of the rows is returned.
 */
static Profile *learn(Profile profiles[PROFILES], const Syntax *syntax, TableRow *rows,
                      size_t count)
{
    RowTraits row;
    for (size_t i = 0; i < count; i++) {
        read_row(syntax, rows[i].line, &row);
        rows[i].kind = is_rule(rows[i].line, (char)syntax->separator) ? ROW_RULE
                       : row.filled                                   ? ROW_DATA
                                                                      : ROW_BLANK;
        for (Profile *profile = profiles; profile < profiles + PROFILES; profile++) {
            profile->asks_for = (unsigned)(profile - profiles);
            if (rows[i].kind == ROW_DATA && teaches(&row, profile))
                learn_row(profile, &row);
        }
    }
    Profile *profile = profiles;
    if (profile[SEVERAL_CELLS].rows > profile->rows / 10)
        profile += SEVERAL_CELLS;
    return profile + (profile[A_NUMBER].rows > profile->rows / 3 ? A_NUMBER : 0);
}

void classify_rows(const Syntax *syntax, TableRow *rows, size_t count, uint64_t all)
{
    assert(all >= count || all == 0);
    Profile *profiles = allocate(PROFILES, sizeof *profiles),
            *profile = learn(profiles, syntax, rows, count);
    profile->scale = (double)all / (double)max_size(count, 1);
    RowTraits row;
    for (size_t i = 0; i < count; i++) {
        if (rows[i].kind != ROW_DATA)
            continue;
        read_row(syntax, rows[i].line, &row);
        const bool ragged = has_cells(syntax) && profile->least_fields == profile->most_fields &&
                            row.fields != profile->most_fields;
        const int as_text = points_as_text(profile, &row, i ? rows[i - 1].kind : ROW_DATA);
        if (profile->numbers && points_as_total(profile, &row) >= NOT_DATA)
            rows[i].kind = ROW_TOTAL;
        else if (as_text + ragged >= NOT_DATA)
            rows[i].kind = ROW_TEXT;
    }
    free(profiles);
}
