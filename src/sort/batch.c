#include "sort/batch.h"

#include "base/message.h"

size_t batch_grain(const Batch *batch)
{
    enum { FRAGMENT = SHRINKABLE(4 * KIB, 32), SHARES = 8, FINEST = SHRINKABLE(128 * KIB, 512) };
    size_t weight = weight_of(batch->held.text, batch->held.lines);
    /* With n chunks and n buckets, a fragment weighs weight / n^2, and a chunk weight / n. */
    size_t for_fragments = (size_t)__builtin_sqrt((double)weight * FRAGMENT);
    size_t for_threads = max_size(weight / SHARES, FINEST);
    return min_size(clamp_size(for_fragments, batch->grain, batch->coarsest_grain), for_threads);
}

typedef struct {
    size_t sizes[REGIONS];
    size_t sorting; /* what sorting will add to them */
    size_t cost;    /* of both */
} Needs;

/* What the numbers would take as text, at most. */
static size_t size_as_text(Amounts held)
{
    return less_or_zero(held.parsed, held.text) + held.numbers * sizeof(AbbreviatedKey);
}

/* The workspace has room to copy lines up to the size of a block, a quarter of the grain. */
static size_t line_memory(const Batch *batch, Amounts held)
{
    return batch->workspace.line_copies * less_or_zero(held.longest, batch->grain / 4);
}

size_t batch_line_memory(const Batch *batch)
{
    return line_memory(batch, batch->held);
}

static Needs needs_of(const Batch *batch, Amounts held, Storage storage)
{
    bool mixed = held.numbers && held.lines,
         positioned = batch->keeps_positions && batch->parser->format;
    Needs needs = {.sizes = {[TEXT] = held.text,
                             [ABBREVIATIONS] = batch->parser->abbreviated
                                                   ? held.lines * sizeof(AbbreviatedKey)
                                                   : 0,
                             [POSITIONS] = positioned ? held.lines * sizeof(size_t) : 0,
                             [NUMBERS] = held.numbers * storage.width}};
    /* Each chunk has an offset for each bucket, and there are seldom four buckets to a chunk. */
    size_t offsets = min_size(held.lines, 4 * batch->chunk_count * batch->chunk_count);
    needs.sorting =
        (batch->counted ? held.lines : offsets) * sizeof(uint64_t) + line_memory(batch, held);
    if (mixed || batch->sorts_into_copy) /* exceptions are sorted into a copy too */
        needs.sorting += held.text + needs.sizes[ABBREVIATIONS];
    if (mixed && positioned) /* for numbers that tie with exceptions, which may be all */
        needs.sorting += 2 * size_as_text(held);
    needs.cost = needs.sorting;
    for (size_t i = 0; i < REGIONS; i++)
        needs.cost += region_footprint(needs.sizes[i]);
    return needs;
}

static Needs present_needs(const Batch *batch)
{
    return needs_of(batch, batch->held, batch->storage);
}

/* An earlier batch may have touched all of the regions. */
static size_t resident_size(const Batch *batch)
{
    size_t size = 0;
    for (size_t i = 0; i < REGIONS; i++)
        size += region_footprint(batch->regions[i].size);
    return size;
}

bool batch_can_demote_all(const Batch *batch)
{
    /* With positions, needs_of has charged for this already. The factor allows for huge pages. */
    return batch->keeps_positions ||
           present_needs(batch).cost + 2 * size_as_text(batch->held) <= batch->budget;
}

void batch_make_way(Batch *batch)
{
    Needs needs = present_needs(batch);
    if (resident_size(batch) + needs.sorting <= batch->budget)
        return;
    for (size_t i = 0; i < REGIONS; i++)
        if (needs.sizes[i] < batch->regions[i].size &&
            !region_resize(&batch->regions[i], needs.sizes[i]))
            out_of_memory();
}

size_t batch_workspace(const Batch *batch)
{
    size_t taken = resident_size(batch) + present_needs(batch).sorting;
    size_t size =
        batch->workspace.size + min_size(less_or_zero(batch->budget, taken), SIZE_MAX / 4);
    return max_size(less_or_zero(size, batch->waiting), batch->workspace.size / 2);
}

static bool is_empty(const Batch *batch)
{
    return batch->held.lines + batch->held.numbers == 0;
}

/* Gives each region `growth` times the memory that it needs, rounded down to huge pages. */
static bool resize_all(Batch *batch, const Needs *needs, double growth)
{
    for (size_t i = 0; i < REGIONS; i++) {
        size_t memory = (size_t)((double)region_footprint(needs->sizes[i]) * growth);
        if (!region_resize(&batch->regions[i], needs->sizes[i] ? region_size_within(memory) : 0))
            return false;
    }
    return true;
}

/* Makes the regions as large as the rest of the input is likely to need, within the budget. */
static bool make_room(Batch *batch, const Needs *needs, size_t parsed)
{
    bool enough = true;
    for (size_t i = 0; i < REGIONS; i++)
        enough &= needs->sizes[i] <= batch->regions[i].size;
    if (enough)
        return true;

    double growth = batch->expected > parsed ? 1.125 * (double)batch->expected / (double)parsed
                    : batch->expected        ? 1.125
                                             : 4;
    double allowed = (double)batch->budget / (double)needs->cost;
    growth = growth < allowed ? growth : allowed < 1 ? 1 : allowed;

    /* The regions may move. If the system refuses, the budget is lowered to what it grants. */
    counter_await(&batch->stores_ended, batch->stores_begun);
    while (!resize_all(batch, needs, growth)) {
        if (growth == 1)
            return false;
        growth = growth < 2 ? 1 : growth / 2;
        batch->budget = (size_t)((double)needs->cost * growth);
    }
    return true;
}

/* Turns narrow numbers into wide ones. It works in place, and so from the last to the first. */
static void widen(Batch *batch)
{
    Numbers narrow = batch_numbers(batch);
    counter_await(&batch->stores_ended, batch->stores_begun);
    for (size_t end = narrow.count, start; end; end = start) {
        uint64_t wide[SHRINKABLE(1024, 16)];
        start = end - min_size(end, COUNT_OF(wide));
        numbers_store(numbers_between(narrow, start, end), WIDE, wide);
        memcpy(batch->regions[NUMBERS].at + start * sizeof *wide, wide,
               (end - start) * sizeof *wide);
    }
    batch->storage = WIDE;
}

static bool needs_new_chunk(const Batch *batch, size_t lines)
{
    assert(lines <= CHUNK_LINES_LIMIT);
    if (batch->chunk_count == 0)
        return true;
    const Chunk *last = &batch->chunks[batch->chunk_count - 1];
    return weight_of(last->size, last->count) >= batch_grain(batch) / 8 * 7 ||
           last->count + lines > CHUNK_LINES_LIMIT;
}

static bool reserve(Batch *batch, const Parsed *parsed, Storage storage, Reservation *reservation,
                    size_t budget)
{
    bool new_chunk = parsed->count && needs_new_chunk(batch, parsed->count);
    Amounts before = batch->held;
    before.text += new_chunk && batch->chunk_count ? SLACK : 0;
    Amounts after = {.text = before.text + parsed->text.size,
                     .lines = before.lines + parsed->count,
                     .numbers = before.numbers + parsed_numbers(parsed).count,
                     .parsed = before.parsed + parsed->size,
                     .longest = max_size(before.longest, parsed->size)};

    storage = is_narrow(storage) ? batch->storage : WIDE;
    Needs needs = needs_of(batch, after, storage);
    if ((needs.cost > budget && !is_empty(batch)) || !make_room(batch, &needs, after.parsed))
        return false;
    if (storage.width != batch->storage.width)
        widen(batch);

    if (new_chunk) {
        batch->chunks = grow(batch->chunks, batch->chunk_count, sizeof(Chunk));
        batch->chunks[batch->chunk_count++] = (Chunk){.offset = before.text, .first = before.lines};
    }
    if (parsed->count) {
        batch->chunks[batch->chunk_count - 1].size += parsed->text.size;
        batch->chunks[batch->chunk_count - 1].count += parsed->count;
    }
    *reservation = (Reservation){before, storage};
    batch->held = after;
    batch->stores_begun++;
    return true;
}

bool batch_reserve(Batch *batch, const Parsed *parsed, Storage storage, Reservation *reservation)
{
    return reserve(batch, parsed, storage, reservation, batch->budget);
}

Reservation batch_reserve_anyway(Batch *batch, const Parsed *parsed)
{
    Reservation reservation;
    if (!reserve(batch, parsed, batch->storage, &reservation, SIZE_MAX))
        out_of_memory();
    return reservation;
}

void batch_store(Batch *batch, const Parsed *parsed, Reservation reservation)
{
    const Amounts *before = &reservation.before;
    const Region *regions = batch->regions;
    assert(before->text + parsed->text.size <= regions[TEXT].size);
    if (parsed->numbers.size)
        numbers_store(parsed_numbers(parsed), reservation.storage,
                      regions[NUMBERS].at + before->numbers * reservation.storage.width);
    if (regions[TEXT].size < 4 * MIB && parsed->count)
        prefault(regions[TEXT].at + before->text, parsed->text.size);
    if (parsed->count)
        memcpy(regions[TEXT].at + before->text, parsed->text.at, parsed->text.size);
    if (parsed->abbreviations.size)
        memcpy(batch_abbreviations(batch, before->lines), parsed->abbreviations.at,
               parsed->abbreviations.size);

    const Exception *exceptions =
        parsed->exceptions.size ? (const void *)parsed->exceptions.at : NULL;
    size_t *positions = (void *)regions[POSITIONS].at;
    for (size_t i = 0; positions && i < parsed->count; i++)
        positions[before->lines + i] = before->numbers + (exceptions ? exceptions[i].position : 0);
    counter_advance(&batch->stores_ended);
}

void batch_add_text(Batch *batch, Span text)
{
    Parser parser = parser_of_text(batch->parser);
    Parsed parsed = {0};
    parser.watcher = NULL;

    while (text.size) {
        size_t size = min_size(batch->grain / 8, BLOCK_LIMIT);
        parse_text(&parser, take_whole_lines(&parser.framing, &text, size), &parsed);
        batch_store(batch, &parsed, batch_reserve_anyway(batch, &parsed));
    }
    parsed_free(&parsed);
}

void batch_swap_text(Batch *a, Batch *b)
{
    SWAP(a->regions[TEXT], b->regions[TEXT]);
    SWAP(a->regions[ABBREVIATIONS], b->regions[ABBREVIATIONS]);
    SWAP(a->held.text, b->held.text);
    SWAP(a->held.lines, b->held.lines);
    SWAP(a->chunks, b->chunks);
    SWAP(a->chunk_count, b->chunk_count);
}

void batch_clear_text(Batch *batch)
{
    batch->held.text = batch->held.lines = batch->chunk_count = 0;
}

void batch_clear(Batch *batch)
{
    /* What has filled one batch is likely to fill the next. */
    batch->expected = max_size(batch->expected - min_size(batch->expected, batch->held.parsed),
                               2 * batch->held.parsed);
    batch->held = (Amounts){0};
    batch->as_text -= batch->as_text > 0;
    batch->chunk_count = 0;
    batch_make_way(batch);
}

void batch_free(Batch *batch)
{
    resize_all(batch, &(Needs){0}, 0);
    free(batch->chunks);
}
