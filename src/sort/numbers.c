/* Sorting a batch's numbers, and merging its exceptions in on the way out. */
#include "base/line_table.h"
#include "merge/room.h"
#include "sort/writers.h"

/* So many sorted runs cost less to merge than to sort anew. */
enum { RUNS_LIMIT = 8 };

typedef struct {
    Numbers numbers;
    size_t parts;
    atomic_size_t descents;
    atomic_bool ascends;
    uint64_t starts[RUNS_LIMIT + 1]; /* of the runs */
} Survey;

INLINE void survey_range(Survey *survey, Numbers numbers, size_t start, size_t end)
{
    unsigned descents = 0, ascents = 0;
#pragma omp simd reduction(+ : descents, ascents)
    for (size_t i = start; i < end; i++) {
        descents += number_at(numbers, i) < number_at(numbers, i - 1);
        ascents += number_at(numbers, i) > number_at(numbers, i - 1);
    }
    if (ascents && !survey->ascends)
        survey->ascends = true;
    for (size_t i = start; descents && survey->descents < RUNS_LIMIT && i < end; i++)
        if (number_at(numbers, i) < number_at(numbers, i - 1)) {
            size_t run = ++survey->descents;
            if (run < RUNS_LIMIT)
                survey->starts[run] = i;
        }
}

/* Random input is given up on within its first step. */
static void survey_part(void *context, size_t part)
{
    enum { STEP = SHRINKABLE(1024, 16) };
    Survey *survey = context;
    Numbers numbers = survey->numbers;
    size_t end = part_start(numbers.count, survey->parts, part + 1);

    for (size_t i = max_size(part_start(numbers.count, survey->parts, part), 1);
         i < end && !(survey->ascends && survey->descents >= RUNS_LIMIT); i += STEP)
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

/* Makes sorted streams of the numbers, and returns how many. */
static size_t sort_into_streams(Numbers numbers, const Engine *engine, Progress *progress,
                                Stream *streams)
{
    enum { LEAST_PART = SHRINKABLE(64 * KIB, 32) };
    Survey survey = {.numbers = numbers,
                     .parts = team_parts(engine->team, numbers.count, LEAST_PART)};
    team_for(engine->team, survey.parts, survey_part, &survey);

    size_t runs = survey.descents < RUNS_LIMIT ? survey.descents + 1 : 1;
    if (survey.descents >= RUNS_LIMIT && !survey.ascends) {
        team_for(engine->team, survey.parts, reverse_part, &survey);
    } else if (survey.descents >= RUNS_LIMIT) {
        Engine reporting = *engine;
        reporting.sorted = progress ? &progress->done : NULL;
        sort_numbers(&reporting, numbers);
    }
    engine_sort64(engine, survey.starts, runs);
    survey.starts[runs] = numbers.count;
    for (size_t i = 0; i < runs; i++)
        streams[i] =
            stream_of_numbers(numbers_between(numbers, survey.starts[i], survey.starts[i + 1]));
    return runs;
}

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

/* Whether exceptions would turn up all among the numbers. Those like NA stay together. */
static bool is_overrun(const Batch *batch)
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
    if (batch->held.numbers && batch->held.lines && is_overrun(batch) &&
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
    Stream streams[RUNS_LIMIT + 1];
    size_t count = sort_into_streams(batch_numbers(batch), &merger->engine, progress, streams);
    const size_t sorted_runs = count;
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
    size_t lookahead =
        min_size(merger->block_size / sorted_runs, lookahead_for(&within, count)) / 2;
    merge_streams(&within, streams, count, KNOWN_SORTED, max_size(lookahead, LEAST_BLOCK / 4),
                  sink);
    buffer_free(&exceptions);
}
