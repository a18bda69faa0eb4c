#include "sort/intake.h"

typedef struct Waiting {
    Parsed parsed;
    Storage storage;
    const char *path;
    struct Waiting *next;
} Waiting;

typedef struct {
    Block block;
    Parsed parsed;
    Storage storage;
    Buffer in_range;
    Repeats *repeats;
    Reservation reservation;
    bool reserved;
} Worker;

/*
 * Parses the lines that filtering has left of a block. The watcher warns of lines that may be
 * misread, and needs the whole block for their line numbers. Parsing that too is spared if only
 * repeats were left out and the rest has no such line. With a range it is never spared, as a line
 * may be out of range for the very reason that it is misread.
 */
static void parse_what_is_left(const Intake *intake, const Parser *parser, Worker *worker,
                               Span left)
{
    if (!(intake->range && parser->watcher)) {
        parse_text(parser, left, &worker->parsed);
        if (!worker->parsed.doubtful) {
            skim_block(parser, &worker->block);
            return;
        }
    }
    parse_block(parser, &worker->block, &worker->parsed);
    parse_text(parser, left, &worker->parsed);
}

/* Repeats that were left out under --tally are not dropped: they are written later, as a count. */
static void book_what_is_left_out(const Intake *intake, const Worker *worker, Span in_range)
{
    const Parser *parser = intake->batch->parser;
    const Parsed *parsed = &worker->parsed;
    const Block *block = &worker->block;
    const Numbers numbers = parsed_numbers(parsed);
    const bool counts_repeats = intake->repeats && !parser->ordering->unique;
    if (counts_repeats ? in_range.size == block->text.size
                       : parsed->count + numbers.count == block->totals.lines)
        return;

    Totals kept = totals_of_text(parser->ledger, counts_repeats ? in_range : parsed->text);
    if (!counts_repeats)
        totals_add(&kept, totals_of_numbers(parser->ledger, parser->format, numbers));
    ledger_book(parser->ledger, DROPPED, totals_without(block->totals, kept));
}

static void parse(void *context, Block *block)
{
    Intake *intake = context;
    Worker *worker = (Worker *)block;
    const Batch *batch = intake->batch;
    Parser parser = batch->as_text ? parser_of_text(batch->parser) : *batch->parser;
    Span text = buffer_span(&block->text);

    if (intake->range)
        text = range_sift(intake->range, text, &worker->in_range);
    const Span in_range = text;
    if (intake->repeats) {
        if (!worker->repeats) /* the workers of a scan all end before new ones start */
            worker->repeats =
                &intake->repeats[intake->repeats_taken++ % team_size(intake->scan->team)];
        text = leave_out_repeats(worker->repeats, &parser.framing, text, intake->repeats_memory);
    }
    for (bool again = true; again;) {
        worker->storage = parser.storage = intake->wide ? WIDE : parser.storage;
        if (text.at == block->text.at)
            parse_block(&parser, block, &worker->parsed);
        else
            parse_what_is_left(intake, &parser, worker, text);
        again = needs_wide_storage(&parser, &worker->parsed);
        if (again)
            intake->wide = true;
    }
    worker->parsed.size = block->text.size;
    if (intake->cutoff)
        cutoff_filter(intake->cutoff, &parser, &worker->parsed);
    if (intake->range || intake->repeats || intake->cutoff)
        book_what_is_left_out(intake, worker, in_range);
}

static size_t memory_of(const Parsed *parsed)
{
    return parsed->text.size + parsed->numbers.size + parsed->abbreviations.size +
           parsed->exceptions.size;
}

/* Keeps a block that found no room until the batch has been emptied. */
static void put_aside(Intake *intake, Worker *worker)
{
    Waiting *waiting = allocate(1, sizeof *waiting);
    Parsed *parsed = &worker->parsed;
    if (parsed->text.at == worker->block.text.at)
        buffer_swap(&parsed->copy, &worker->block.text);
    else if (parsed->text.at != parsed->copy.at)
        buffer_assign(&parsed->copy, parsed->text);
    parsed->text.at = buffer_span(&parsed->copy).at;
    if (!intake->batch->keeps_positions)
        buffer_free(&parsed->exceptions);
    intake->batch->waiting += memory_of(parsed);

    *waiting =
        (Waiting){.parsed = *parsed, .storage = worker->storage, .path = worker->block.place.path};
    *parsed = (Parsed){0};
    *intake->waiting_end = waiting;
    intake->waiting_end = &waiting->next;
}

static bool has_enough_for_top(const Intake *intake)
{
    const Amounts *held = &intake->batch->held;
    return intake->cutoff && held->lines + held->numbers >= intake->cutoff->enough;
}

static bool accept(void *context, Block *block)
{
    Intake *intake = context;
    Worker *worker = (Worker *)block;
    worker->reserved = !intake->waiting && batch_reserve(intake->batch, &worker->parsed,
                                                         worker->storage, &worker->reservation);
    if (!worker->reserved)
        put_aside(intake, worker);
    return worker->reserved && !has_enough_for_top(intake);
}

static void store(void *context, Block *block)
{
    Worker *worker = (Worker *)block;
    if (worker->reserved)
        batch_store(((Intake *)context)->batch, &worker->parsed, worker->reservation);
}

static void release(Block *block)
{
    parsed_free(&((Worker *)block)->parsed);
    buffer_free(&((Worker *)block)->in_range);
}

/* Moves the waiting blocks into the batch. Returns whether all have found room. */
static bool admit_waiting(Intake *intake)
{
    Batch *batch = intake->batch;
    for (Waiting *first; (first = intake->waiting); free(first)) {
        Reservation reservation;
        if (!batch_reserve(batch, &first->parsed, first->storage, &reservation)) {
            if (batch->held.lines + batch->held.numbers == 0)
                die_of_long_line(first->path, first->parsed.size);
            return false;
        }
        batch_store(batch, &first->parsed, reservation);
        batch->waiting -= memory_of(&first->parsed);
        input_recycle(intake->scan->input, &first->parsed.copy);
        parsed_free(&first->parsed);
        intake->waiting = first->next;
    }
    intake->waiting_end = &intake->waiting;
    return true;
}

Stop intake_fill(Intake *intake)
{
    static const Consumer consumer = {.size = sizeof(Worker),
                                      .parse = parse,
                                      .accept = accept,
                                      .finish = store,
                                      .release = release};
    while (admit_waiting(intake)) {
        if (has_enough_for_top(intake))
            return ENOUGH_FOR_TOP;
        intake->repeats_taken = 0;
        if (scan(intake->scan, &consumer, intake))
            return INPUT_ENDED;
    }
    return BATCH_FULL;
}
