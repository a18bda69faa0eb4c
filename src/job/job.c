/*
 * A job builds the stages that the configuration asks for, connects them, and runs them:
 *
 *     files -> Input -> Parser -> sort, merge, check or ask -> sinks -> Output
 *
 * They cannot all be built at once. The files are opened first, and give a preview of the input.
 * The header then names the columns of the keys, the keys make the ordering, and the preview shows
 * whether lines can be kept as numbers. Advice watches the parser, and the ledger both ends.
 */
#include "job/stages.h"

#include "ask/ask.h"
#include "merge/check.h"
#include "merge/files.h"
#include "order/named/list.h"
#include "parse/learn.h"
#include "sort/sort.h"

#include <unistd.h>

static void show_progress(Job *job, double delay)
{
    Mode mode = job->config->mode;
    const char *phase = is_check(mode) ? "checking" : mode == MODE_MERGE ? "merging" : "reading";
    progress_show(&job->progress, delay);
    progress_phase(&job->progress, phase, UNIT_BYTES, 0, job->input_size);
}

static Request request_of(const Config *config)
{
    return (Request){.keys = config->keys,
                     .key_count = config->key_count,
                     .global = config->global,
                     .separator = config->syntax.separator,
                     .decoding = config->decoding,
                     .header = config->header_lines > 0,
                     .comments = config->comments != NULL,
                     .footer = config->footer_lines > 0,
                     .tally = config->tally,
                     .quantiles = config->quantile_count > 0,
                     .presorted = config->mode != MODE_SORT,
                     .asks = config->compare_program != NULL,
                     .point_given = config->point_given,
                     .k_reading = config->k_reading,
                     .absent_field = config->absent_field};
}

static void open_files(Job *job)
{
    const Config *config = job->config;
    job->syntax = config->syntax;
    job->framing = (Framing){.codec = codec_for(config->isa),
                             .delimiter = config->delimiter,
                             .quoting = config->syntax.format->quoting};
    job->lines = (Framing){.codec = job->framing.codec, .delimiter = '\n'};
    job->multiline = (Multiline){config->records, &job->framing, &job->header.text, &job->warnings};
    job->warnings.mode = config->quiet || config->as_sort ? WARNINGS_OFF
                         : config->report == REPORT_JSON  ? WARNINGS_KEPT
                                                          : WARNINGS_SAID;
    job->header = (Header){.lines = config->header_lines,
                           .counted = config->header_counted || config->records.kind,
                           .comments = config->comments,
                           .separator = config->syntax.separator,
                           .keys = config->keys,
                           .key_count = config->key_count,
                           .syntax = &job->syntax,
                           .framing = file_framing(job),
                           .warnings = &job->warnings};
    job->advisor = (Advisor){.request = request_of(config),
                             .syntax = &job->syntax,
                             .framing = &job->framing,
                             .warnings = &job->warnings};
    check_inputs_and_open_output(job);
    if (config->progress)
        show_progress(job, 0);
    open_inputs(job);
}

static void build_ordering(Job *job)
{
    const Config *config = job->config;
    KeySpec *keys = job->keys = allocate(config->key_count, sizeof *keys);
    for (size_t i = 0; i < config->key_count; i++) {
        keys[i] = header_resolve(&job->header, config->keys[i]);
        check_modifiers(&keys[i]);
    }
    if (job->syntax.locale.collated &&
        collation_pays(buffer_span(&job->preview), job->framing.delimiter))
        job->syntax.locale.collation =
            collation_create(job->framing.codec, buffer_span(&job->preview));
    if (config->list)
        job->syntax.list = list_from_option(&job->syntax, config->list);
    if (config->list_from)
        job->syntax.list =
            list_from_file(&job->syntax, config->list_from, config->decoding, &job->warnings);
    /* This check has to wait for the header, as a:list may be the name of a column. */
    for (size_t i = 0; i < max_size(config->key_count, 1) && !job->syntax.list; i++)
        if (key_inherit(config->key_count ? keys[i] : config->global, &config->global).by_word ==
            &order_list)
            die("the order list needs its values; add --list=A,B,C or --list-from=FILE");
    job->ordering = ordering_build(&job->syntax, keys, config->key_count, &config->global,
                                   config->unique   ? FIRST_OF_TIES
                                   : config->stable ? TIES_IN_INPUT_ORDER
                                                    : TIES_BY_WHOLE_LINE);
    learn_from_start(&job->ordering, &job->framing, buffer_span(&job->preview));

    job->tallied_by = job->ordering;
    if (config->keyed)
        job->tallied_by.count = job->tallied_by.stated;
    else if (config->tally)
        job->tie_breaker = ordering_add_byte_order(&job->ordering);
    if (config->mode == MODE_MERGE && job->tie_breaker) /* the inputs were sorted without it */
        job->ordering.count--;
    job->grouped_by = config->tally ? job->tallied_by : job->ordering;
    if (config->per_count) /* A range never divides a group. */
        job->grouped_by.count = job->grouped_by.stated = config->per_count;
    range_open(&job->range, &job->grouped_by, &job->framing, config->from, config->before);
    job->range.ledger = config->manifest ? &job->ledger : NULL;
}

/* The -k rule and the header may have changed the keys since the first request was made. */
static void brief_advisor(Job *job)
{
    Request *request = &job->advisor.request;
    *request = request_of(job->config);
    request->keys = job->keys;
    request->memory = job->config->memory;
    request->input_size = job->input_size;
    request->names = buffer_span(&job->header.names);
    request->header_records = job->header.records;
    job->advisor.ordering = &job->ordering;
    if (job->config->debug)
        explain_ordering(request, &job->ordering);
    else
        advise_on_options(&job->advisor, buffer_span(&job->preview));
    advise_on_range(&job->advisor, &job->range);
    advise_on_records(&job->advisor, buffer_span(&job->preview));
}

static Engine engine_of(const Job *job)
{
    return (Engine){.variant = job->config->variant, .isa = job->config->isa, .team = job->team};
}

static void check_ledger(const Job *job)
{
    uint64_t bytes = 0;
    for (size_t i = 0; i < job->input_count; i++)
        bytes += job->inputs[i].bytes;
    ledger_check(&job->ledger, bytes);
}

static void build_parser(Job *job)
{
    const Config *config = job->config;
    const Engine engine = engine_of(job);
    Parser *parser = &job->parser;
    job->ledger = (Ledger){.framing = &job->framing, .hashes = verifies(job)};
    *parser = (Parser){.framing = job->framing,
                       .ordering = &job->ordering,
                       .storage = WIDE,
                       .abbreviated = config->report ? NULL : key_to_abbreviate(&job->ordering),
                       .ledger = &job->ledger,
                       .watcher = advisor_watch(&job->advisor, &job->ordering)};

    /*
     * The filter of --top cannot tell groups among numbers, nor whether a number ties with an
     * exception. Where it would have to, no number format is learnt, and all lines stay text.
     */
    if (sorted_top(config) == UNSET || config->report ||
        !(is_stable(&job->ordering) || config->tally || config->per_count))
        learn_from_input(parser, job->inputs, buffer_span(&job->preview), &job->format);
    /* Only bare integers tie exactly where their lines do. Other formats would change the count. */
    if (config->report && !is_bare_integers(&job->format))
        parser->format = NULL;
    if (config->report || !engine_is_vectorized(&engine))
        parser->storage = WIDE;
    job->scan = (Scan){.input = job->inputs,
                       .parser = parser,
                       .team = job->team,
                       .block_size = job->plan.reading_block,
                       .workspace = plan_workspace(&job->plan, config, &job->ordering),
                       .progress = &job->progress};
}

static void end(Job *job)
{
    progress_end(&job->progress);
    if (is_check(job->config->mode))
        job->effort.checking = job->effort.lines - (job->effort.lines > 0);
    job->hooks->ended(job->hooks->context, &job->effort, &job->warnings);
}

static _Noreturn void exit_in_disorder(void *context, Place place, Span line)
{
    Job *job = context;
    advise_now(&job->advisor);
    if (job->config->mode == MODE_CHECK) {
        Quoted path = quoted_span(span_of(place.path), SIZE_MAX),
               text = quoted_span(line, SIZE_MAX);
        say("%.*s:%lu: disorder: %.*s", (int)strlen(path.text) - 2, path.text + 1,
            place.line % RECORD_NUMBERS, (int)strlen(text.text) - 2, text.text + 1);
    }
    end(job);
    _exit(EXIT_DISORDER);
}

static Asking asking_of(Job *job)
{
    const Config *config = job->config;
    return (Asking){.program = config->compare_program,
                    .scan = &job->scan,
                    .by_keys =
                        config->key_count || (job->ordering.stated && !job->syntax.format->unquote),
                    .engine = engine_of(job),
                    .top = config->top,
                    .lines = &job->effort.lines,
                    .counts = &job->effort.counts,
                    .spared = &job->effort.spared};
}

static void check(Job *job)
{
    Asking asking = asking_of(job);
    Check check = {.scan = &job->scan,
                   .lines = &job->effort.lines,
                   .on_disorder = exit_in_disorder,
                   .context = job};
    if (asking.program)
        check_by_asking(&asking, &check);
    else
        check_order(&check);
    check_ledger(job);
}

static void sort(Job *job, Runs *runs, Sink sink)
{
    const Config *config = job->config;
    /* --tally can count repeats before the sort, unless -s without keys leaves them apart. */
    bool repeats_count_anywhere = config->tally && (config->keyed || !is_stable(&job->ordering));
    /* --quantiles can select in place of sorting, unless another option changes the ranks. */
    bool selects = config->quantile_count && config->top == UNSET &&
                   !(config->per_count || config->tally || config->unique);
    Sorting sorting = {
        .scan = &job->scan,
        .runs = runs,
        .input_size = job->input_size,
        .demand = {.range = range_of(job),
                   .top = sorted_top(config),
                   .per = config->per_count,
                   .tallied_by = config->tally ? &job->tallied_by : NULL,
                   .repeats = repeats_count_anywhere ? &job->repeats : NULL,
                   .ranks = selects ? &job->ranks : NULL},
        .counts = config->report ? &job->effort.counts : NULL,
    };
    Sorted sorted = sort_input(&sorting, sink);
    job->effort.lines = sorted.lines;
    job->effort.runs = sorted.runs;
}

static void sort_or_merge(Job *job)
{
    const Config *config = job->config;
    Spill spill = spill_start(config->temporary_directories, config->temporary_count);
    spill.compress_program = config->compress_program;
    spill.quiet = config->quiet;
    Merger merger = {.parser = &job->parser,
                     .engine = engine_of(job),
                     .block_size = job->plan.block,
                     .workspace = job->scan.workspace,
                     .comparisons = config->report ? &job->effort.merging : NULL};
    Runs runs = {.merger = &merger,
                 .spill = &spill,
                 .memory = job->plan.memory,
                 .batch_size = config->batch_size,
                 .progress = &job->progress};
    job->ranks = (Ranks){config->quantiles, allocate(config->quantile_count, sizeof(uint64_t)),
                         config->quantile_count};
    Sink sink = chain_sinks(job, &runs.memory);

    if (config->mode == MODE_MERGE) {
        Caution caution = output_overwrites_input(&job->output) ? READ_ALL_FIRST : WRITE_AT_ONCE;
        job->effort.lines =
            merge_files(job->inputs, job->input_count, range_of(job), &runs, caution, sink);
    } else if (config->compare_program) {
        Asking asking = asking_of(job);
        sort_by_asking(&asking, sink);
    } else {
        sort(job, &runs, sink);
    }
    sink_close(sink);
    check_ledger(job);
    finish_output(job);
    spill_free(&spill);
    free(job->ranks.at);
}

static void release(Job *job)
{
    team_destroy(job->team);
    for (size_t i = 0; i < job->input_count; i++)
        input_abandon(&job->inputs[i]);
    free(job->inputs);
    range_close(&job->range);
    line_table_free(&job->repeats);
    free(job->ordering.keys);
    free(job->keys);
    list_free(job->syntax.list);
    collation_free(job->syntax.locale.collation);
    buffer_free(&job->preview);
    header_free(&job->header);
    warnings_free(&job->warnings);
}

void job_run(const Config *config, const Hooks *hooks)
{
    enum { SECONDS_BEFORE_PROGRESS = 2 };
    Job job = {.config = config, .hooks = hooks};
    open_files(&job);
    hooks->previewed(hooks->context, buffer_span(&job.preview), &job.warnings);

    bool tiny = job.preview.size < PREVIEW_SIZE;
    if (tiny)
        job.input_size = job.preview.size + 1;
    job.plan = plan_for(config, job.input_size);
    job.team = team_create(job.plan.threads);
    build_ordering(&job);
    brief_advisor(&job);
    build_parser(&job);
    if (!config->progress && !config->compare_program && job.warnings.mode != WARNINGS_OFF &&
        !tiny && !is_check(config->mode) && output_is_file(&job.output) && isatty(STDERR_FILENO))
        show_progress(&job, SECONDS_BEFORE_PROGRESS);

    (is_check(config->mode) ? check : sort_or_merge)(&job);
    advise_on_parted_ties(&job.advisor, &job.range);
    advise_at_end(&job.advisor, buffer_span(&job.preview));
    end(&job);
    release(&job);
}
