/*
 * Under -s and -u, a number and a stray that tie, such as 1.5 and 1.50, or 0 and NA, must keep the
 * order of the input. Sorting the numbers would lose it, so those become text again beforehand.
 */
#include "order/decimal.h"
#include "sort/writers.h"

/* A set of values of the first key's column. It may hold others too, which costs only time. */
typedef struct {
    uint64_t *bits; /* NULL holds all */
    unsigned shift;
    const Column *column;
    uint64_t flip;
} Values;

INLINE size_t place_of(const Values *values, uint64_t column_bits)
{
    return (column_bits & low_bits(values->column->bits)) * 0x9e3779b97f4a7c15 >> values->shift;
}

INLINE bool holds(const Values *values, uint64_t number)
{
    if (!values->bits)
        return true;
    size_t place = place_of(values, (number ^ values->flip) >> values->column->shift);
    return values->bits[place / 64] >> place % 64 & 1;
}

static Values values_of_strays(const Batch *batch)
{
    const Parser *parser = batch->parser;
    const Key *key = parser->ordering->keys;
    const unsigned size = (unsigned)clamp_size(bit_width(batch->held.lines) + 5, 20, 30);
    Values values = {.bits = allocate((size_t)1 << (size - 6), sizeof(uint64_t)),
                     .shift = 64 - size,
                     .column = &parser->format->columns[key->start.field],
                     .flip = parser->format->flip};

    for (size_t i = 0; i < batch->stretch_count; i++)
        for (Span rest = stretch_text(batch, &batch->stretches[i]); rest.size;) {
            Span line = take_line(&parser->framing, &rest);
            uint64_t scaled = key_scaled_value(key, line, values.column->most_decimals);
            size_t place = place_of(&values, values.column->zero + scaled);
            values.bits[place / 64] |= UINT64_C(1) << place % 64;
        }
    return values;
}

/* Goes through the numbers in the order of the input, and keeps those that stay at the front. */
typedef struct {
    Batch *batch;
    Values values;
    size_t seen, kept;
    Buffer text; /* on its way to `rebuilt` */
    Batch *rebuilt;
} Demotion;

static void hand_on(Demotion *demotion)
{
    batch_add_text(demotion->rebuilt, buffer_span(&demotion->text));
    demotion->text.size = 0;
}

INLINE void pass_numbers_as(Demotion *demotion, size_t end, size_t width)
{
    Numbers numbers = batch_numbers(demotion->batch);
    const Values values = demotion->values;
    numbers.storage.width = width;
    size_t kept = demotion->kept;

    for (size_t i = demotion->seen; i < end; i++) {
        if (!holds(&values, number_at(numbers, i))) {
            memmove((char *)numbers.at + kept++ * width, numbers.at + i * width, width);
            continue;
        }
        numbers_print(demotion->batch->parser->format, numbers_between(numbers, i, i + 1),
                      &demotion->text);
        if (demotion->text.size > demotion->batch->grain / 8)
            hand_on(demotion);
    }
    demotion->kept = kept;
    demotion->seen = end;
}

static void pass_numbers(Demotion *demotion, size_t end)
{
    if (is_narrow(demotion->batch->storage))
        pass_numbers_as(demotion, end, sizeof(uint32_t));
    else
        pass_numbers_as(demotion, end, sizeof(uint64_t));
}

static void demote(Batch *batch, Values values)
{
    Parser of_text = parser_of_text(batch->parser);
    Batch rebuilt = {.parser = &of_text,
                     .budget = batch->budget,
                     .grain = batch->grain,
                     .coarsest_grain = batch->coarsest_grain,
                     .storage = WIDE,
                     .expected = batch->held.parsed};
    Demotion demotion = {.batch = batch, .values = values, .rebuilt = &rebuilt};
    const size_t *positions = (const void *)batch->regions[POSITIONS].at;

    if (!positions)
        batch_swap_text(batch, &rebuilt);
    for (size_t i = 0; positions && i < batch->stretch_count; i++)
        for (Span rest = stretch_text(batch, &batch->stretches[i]); rest.size;) {
            pass_numbers(&demotion, *positions++);
            buffer_append(&demotion.text, with_delimiter(take_line(&of_text.framing, &rest)));
            if (demotion.text.size > batch->grain / 8)
                hand_on(&demotion);
        }
    pass_numbers(&demotion, batch->held.numbers);
    hand_on(&demotion);

    batch->held.numbers = demotion.kept;
    batch_swap_text(batch, &rebuilt);
    batch_free(&rebuilt);
    buffer_free(&demotion.text);
    free(values.bits);
}

void demote_all(Batch *batch)
{
    demote(batch, (Values){0});
}

void demote_tying(Batch *batch)
{
    demote(batch, values_of_strays(batch));
}
