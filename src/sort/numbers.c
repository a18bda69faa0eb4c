/* Sorting a batch's numbers, and merging its exceptions in on the way out. */
#include "base/line_table.h"
#include "merge/room.h"
#include "sort/writers.h"

/*
 * Numbers that are in order already, or in reverse, need no sorting. Looking for that saves a sixth
 * of the time on the output of seq(1), in either direction, and next to nothing is lost on others.
 */
typedef struct {
    Numbers numbers;
    size_t parts;
    atomic_bool rises, falls; /* somewhere from one number to the next */
} Survey;

INLINE void survey_range(Survey *survey, Numbers numbers, size_t start, size_t end)
{
    unsigned falls = 0, rises = 0;
#pragma omp simd reduction(+ : falls, rises)
    for (size_t i = start; i < end; i++) {
        falls += number_at(numbers, i) < number_at(numbers, i - 1);
        rises += number_at(numbers, i) > number_at(numbers, i - 1);
    }
    if (rises && !survey->rises)
        survey->rises = true;
    if (falls && !survey->falls)
        survey->falls = true;
}

/* It stops as soon as it has seen both directions. Each width gets a loop of its own. */
static void survey_part(void *context, size_t part)
{
    enum { STEP = SHRINKABLE(1024, 16) };
    Survey *survey = context;
    Numbers numbers = survey->numbers;
    size_t end = part_start(numbers.count, survey->parts, part + 1);

    for (size_t i = max_size(part_start(numbers.count, survey->parts, part), 1);
         i < end && !(survey->rises && survey->falls); i += STEP)
        if (is_narrow(numbers.storage))
            survey_range(survey, (Numbers){numbers.at, 0, {sizeof(uint32_t), 0}}, i,
                         min_size(i + STEP, end));
        else
            survey_range(survey, (Numbers){numbers.at, 0, WIDE}, i, min_size(i + STEP, end));
}

static void reverse_part(void *context, size_t part)
{
    const Survey *survey = context;
    const size_t last = survey->numbers.count - 1, half = survey->numbers.count / 2;
    uint32_t *narrow = (void *)survey->numbers.at;
    uint64_t *wide = (void *)survey->numbers.at;
    const size_t end = part_start(half, survey->parts, part + 1);

    for (size_t i = part_start(half, survey->parts, part); i < end; i++)
        if (is_narrow(survey->numbers.storage))
            SWAP(narrow[i], narrow[last - i]);
        else
            SWAP(wide[i], wide[last - i]);
}

static void put_in_order(Numbers numbers, const Engine *engine, Progress *progress)
{
    enum { LEAST_PART = SHRINKABLE(64 * KIB, 32) };
    Survey survey = {.numbers = numbers,
                     .parts = team_parts(engine->team, numbers.count, LEAST_PART)};
    team_for(engine->team, survey.parts, survey_part, &survey);

    if (survey.falls && survey.rises) {
        Engine reporting = *engine;
        reporting.sorted = progress ? &progress->done : NULL;
        sort_numbers(&reporting, numbers);
    } else if (survey.falls) {
        team_for(engine->team, survey.parts, reverse_part, &survey);
    }
}

/* A sink that tells the progress of the bytes that pass. */
typedef struct {
    Sink next;
    Progress *progress;
} Meter;

static bool write_metered(void *context, Span lines)
{
    const Meter *meter = context;
    meter->progress->done += lines.size;
    return sink_write(meter->next, lines);
}

static void prepare_metered(void *context, Prepared *prepared)
{
    sink_prepare(((const Meter *)context)->next, prepared->lines, prepared);
}

static bool write_prepared_metered(void *context, const Prepared *prepared)
{
    const Meter *meter = context;
    meter->progress->done += prepared->lines.size;
    return sink_write_prepared(meter->next, prepared);
}

/*
 * Whether the exceptions are many, and would be scattered among the sorted numbers, which makes
 * merging them in slow. Many copies of a few lines, such as NA, end up together and do no harm. One
 * stride of them serves as a sample.
 */
static bool has_scattered_exceptions(const Batch *batch)
{
    if (batch->held.lines * FEW_EXCEPTIONS < batch->held.numbers)
        return false;
    LineTable distinct = {0};
    Span middle = chunk_text(batch, &batch->chunks[batch->chunk_count / 2]), lines[STRIDE_ROOM];
    size_t count = take_lines(&batch->parser->framing, &middle, lines);
    for (size_t i = 0; i < count; i++)
        line_table_enter(&distinct, (Span){lines[i].at, min_size(lines[i].size, 64)});
    bool varied = distinct.count > count / 8;
    line_table_free(&distinct);
    return varied || batch->held.numbers < batch->held.lines / 4;
}

void write_batch(Batch *batch, const Merger *merger, Sink sink, Progress *progress)
{
    if (batch->held.numbers && batch->held.lines && has_scattered_exceptions(batch) &&
        batch_can_demote_all(batch))
        demote_all(batch, merger->engine.team);
    else if (batch->held.numbers && batch->held.lines && is_stable(batch->parser->ordering))
        demote_tying(batch, merger->engine.team);
    if (batch->held.numbers == 0) {
        write_text(batch, merger, sink, progress);
        return;
    }

    if (progress)
        progress_phase(progress, "sorting", UNIT_LINES, 0, batch->held.numbers);
    put_in_order(batch_numbers(batch), &merger->engine, progress);
    Stream streams[2] = {stream_of_numbers(batch_numbers(batch))};
    size_t count = 1;
    Buffer exceptions = {0};
    if (batch->held.lines) {
        buffer_reserve(&exceptions, batch->held.text);
        write_text(batch, merger, buffer_sink(&exceptions), NULL);
        streams[count++] = stream_of_lines(buffer_span(&exceptions));
    }

    Meter meter = {sink, progress};
    if (progress) {
        progress_phase(progress, "writing", UNIT_BYTES, 0, batch->held.parsed);
        sink = (Sink){.context = &meter,
                      .write = write_metered,
                      .prepare = prepare_metered,
                      .write_prepared = write_prepared_metered};
    }
    Merger within = *merger;
    within.workspace.size = batch_workspace(batch);
    /* Narrow numbers take half the bytes that lookahead_for reckons with. */
    size_t lookahead = min_size(merger->block_size, lookahead_for(&within, count)) / 2;
    merge_streams(&within, streams, count, KNOWN_SORTED, max_size(lookahead, LEAST_BLOCK / 4),
                  sink);
    buffer_free(&exceptions);
}
