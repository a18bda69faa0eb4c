/*
 * Turning numbers back into text.
 *
 * Under -s and -u, a number and an exception that tie must keep the order of the input. Sorting the
 * numbers would lose that, so those numbers become text again beforehand. In a file of integers:
 *
 *   input        7   3   3.0   9   3   NA
 *   numbers      7   3   9   3
 *   exceptions   3.0 (after 2 numbers)   NA (after 4)
 *
 * The exceptions have the values 3 and 0. Each number with such a value is printed, and goes
 * between the exceptions by those positions. That leaves the numbers 7 and 9, and the text 3, 3.0,
 * 3, NA, whose sort is stable. No number ties with a line of text any more.
 *
 * Where the exceptions are too many to be merged in fast, all numbers become text in the same way.
 */
#include "base/pipeline.h"
#include "order/decimal.h"
#include "sort/writers.h"

/*
 * A set of values of the first key's column, as a bit for each hash. A collision makes it hold a
 * value too many, which costs only time.
 */
typedef struct {
    uint64_t *bits; /* NULL holds all */
    unsigned shift;
    const Column *column;
    uint64_t flip;
} Values;

INLINE size_t bit_of(const Values *values, uint64_t column_bits)
{
    return (column_bits & low_bits(values->column->bits)) * 0x9e3779b97f4a7c15 >> values->shift;
}

INLINE bool holds(const Values *values, uint64_t number)
{
    size_t place = bit_of(values, (number ^ values->flip) >> values->column->shift);
    return values->bits[place / 64] >> place % 64 & 1;
}

static Values values_of_exceptions(const Batch *batch)
{
    const Parser *parser = batch->parser;
    const Key *key = parser->ordering->keys;
    const unsigned size = (unsigned)clamp_size(bit_width(batch->held.lines) + 5, 20, 30);
    Values values = {.bits = allocate((size_t)1 << (size - 6), sizeof(uint64_t)),
                     .shift = 64 - size,
                     .column = &parser->format->columns[key->start.field],
                     .flip = parser->format->flip};

    for (size_t i = 0; i < batch->chunk_count; i++)
        for (Span rest = chunk_text(batch, &batch->chunks[i]), line, before = rest; rest.size;
             before = line) {
            line = take_line(&parser->framing, &rest);
            if (same_text(before, line))
                continue;
            uint64_t scaled = key_scaled_value(key, line, values.column->most_decimals);
            size_t place = bit_of(&values, values.column->zero + scaled);
            values.bits[place / 64] |= UINT64_C(1) << place % 64;
        }
    return values;
}

typedef struct {
    Batch *batch, rebuilt;
    Parser parser; /* which keeps all lines as text */
    Values values;
    const size_t *positions; /* NULL if the order does not matter */
    size_t numbers_claimed, lines_claimed, chunks_begun, kept;
    Span unclaimed; /* of the chunk that was last begun */
} Demotion;

/* A piece of the work: some numbers, and the exceptions that stood among them in the input. */
typedef struct {
    size_t start, end; /* of the numbers */
    size_t kept;       /* how many of them stay numbers */
    Span exceptions;
    size_t first_exception;
    Buffer text;
    Parsed parsed;
    Reservation reservation;
} Worker;

/* A piece becomes part of one chunk, so it is bounded both in numbers and in exceptions. */
static bool claim(void *context, void *state)
{
    Demotion *demotion = context;
    Worker *worker = state;
    const Batch *batch = demotion->batch;
    const size_t most = min_size(batch->grain / 64, CHUNK_LINES_LIMIT / 2);
    const size_t *positions = demotion->positions;
    Span *unclaimed = &demotion->unclaimed;
    if (unclaimed->size == 0 && demotion->chunks_begun < batch->chunk_count)
        *unclaimed = chunk_text(batch, &batch->chunks[demotion->chunks_begun++]);

    size_t end = min_size(demotion->numbers_claimed + most, batch->held.numbers);
    size_t line = demotion->lines_claimed;
    Span exceptions = {unclaimed->at, 0};
    for (; unclaimed->size && exceptions.size < most && positions[line] <= end; line++)
        exceptions.size += take_line(&demotion->parser.framing, unclaimed).size + 1;
    if (line < batch->held.lines)
        end = min_size(end, positions[line]);

    worker->start = demotion->numbers_claimed;
    worker->end = demotion->numbers_claimed = end;
    worker->exceptions = exceptions;
    worker->first_exception = demotion->lines_claimed;
    demotion->lines_claimed = line;
    return worker->start < worker->end || exceptions.size;
}

/* Prints the numbers that become text, and packs the others at the start of the piece. */
INLINE void demote_some(const Demotion *demotion, Worker *worker, size_t start, size_t end,
                        size_t width)
{
    Numbers numbers = batch_numbers(demotion->batch);
    const Values values = demotion->values;
    size_t kept = worker->start + worker->kept;
    numbers.storage.width = width;

    for (size_t i = start; i < end; i++)
        if (holds(&values, number_at(numbers, i)))
            numbers_print(demotion->batch->parser->format, numbers_between(numbers, i, i + 1),
                          &worker->text);
        else
            memmove((char *)numbers.at + kept++ * width, numbers.at + i * width, width);
    worker->kept = kept - worker->start;
}

static void demote_range(const Demotion *demotion, Worker *worker, size_t start, size_t end)
{
    const Batch *batch = demotion->batch;
    if (!demotion->values.bits)
        numbers_print(batch->parser->format, numbers_between(batch_numbers(batch), start, end),
                      &worker->text);
    else if (is_narrow(batch->storage))
        demote_some(demotion, worker, start, end, sizeof(uint32_t));
    else
        demote_some(demotion, worker, start, end, sizeof(uint64_t));
}

static void print_piece(void *context, void *state)
{
    const Demotion *demotion = context;
    Worker *worker = state;
    size_t done = worker->start;
    worker->kept = worker->text.size = 0;

    Span rest = worker->exceptions, lines[STRIDE_ROOM];
    for (size_t first = 0, count; rest.size; first += count) {
        const size_t *positions = demotion->positions + worker->first_exception + first;
        count = take_lines(&demotion->parser.framing, &rest, lines);
        for (size_t i = 0; i < count; done = positions[i++]) {
            if (done < positions[i])
                demote_range(demotion, worker, done, positions[i]);
            copy_text(buffer_extend(&worker->text, lines[i].size + 1, 1), with_delimiter(lines[i]),
                      SHORT_REACH);
        }
    }
    demote_range(demotion, worker, done, worker->end);
    parse_text(&demotion->parser, buffer_span(&worker->text), &worker->parsed);
}

/* Closes the gap before the numbers that stay, and sets room aside for the text. */
static void reserve(void *context, void *state)
{
    Demotion *demotion = context;
    Worker *worker = state;
    Numbers numbers = batch_numbers(demotion->batch);
    const size_t width = numbers.storage.width;
    memmove((char *)numbers.at + demotion->kept * width, numbers.at + worker->start * width,
            worker->kept * width);
    demotion->kept += worker->kept;
    worker->reservation = batch_reserve_anyway(&demotion->rebuilt, &worker->parsed);
}

static void store(void *context, void *state)
{
    Worker *worker = state;
    batch_store(&((Demotion *)context)->rebuilt, &worker->parsed, worker->reservation);
}

/* A piece is held as text, and then as parsed. */
static size_t need(void *context, void *state)
{
    return ((const Demotion *)context)->batch->grain + 2 * ((const Worker *)state)->exceptions.size;
}

static void release(void *context, void *state)
{
    (void)context;
    buffer_free(&((Worker *)state)->text);
    parsed_free(&((Worker *)state)->parsed);
}

static void demote(Batch *batch, Values values, Team *team)
{
    Demotion demotion = {.batch = batch,
                         .parser = parser_of_text(batch->parser),
                         .values = values,
                         .positions = (const void *)batch->regions[POSITIONS].at};
    Batch *rebuilt = &demotion.rebuilt;
    demotion.parser.watcher = NULL;
    *rebuilt = (Batch){.parser = &demotion.parser,
                       .budget = batch->budget,
                       .grain = batch->grain,
                       .coarsest_grain = batch->coarsest_grain,
                       .expected = values.bits ? 0 : batch->held.parsed,
                       .storage = WIDE};
    if (!demotion.positions) {
        batch_swap_text(batch, rebuilt);
        rebuilt->held.parsed = rebuilt->held.text;
    }
    Pipeline steps = {.claim = claim,
                      .need = need,
                      .work = print_piece,
                      .commit = reserve,
                      .finish = store,
                      .release = release,
                      .state_size = sizeof(Worker),
                      .memory = batch_workspace(batch),
                      .solo = 2};
    pipeline_run(&steps, team, &demotion);

    /* The next batches are likely to go the same way, and are then spared the detour. */
    enum { UNTIL_ANOTHER_TRY = SHRINKABLE(16, 3) };
    if (demotion.kept < batch->held.numbers / 2)
        batch->as_text = UNTIL_ANOTHER_TRY;
    batch->held.numbers = demotion.kept;
    batch_swap_text(batch, rebuilt);
    batch_free(rebuilt);
    free(values.bits);
    batch_make_way(batch);
}

void demote_all(Batch *batch, Team *team)
{
    demote(batch, (Values){0}, team);
}

void demote_tying(Batch *batch, Team *team)
{
    assert(batch->keeps_positions);
    demote(batch, values_of_exceptions(batch), team);
}
