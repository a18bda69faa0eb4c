#include "job/job.h"

#include "advice/advice.h"
#include "ask/ask.h"
#include "io/fd.h"
#include "io/output.h"
#include "job/plan.h"
#include "merge/check.h"
#include "merge/files.h"
#include "parse/learn.h"
#include "sinks/sinks.h"
#include "sort/sort.h"
#include "table/header.h"
#include "table/shape.h"

#include <unistd.h>

typedef struct {
    const Config *config;
    const Hooks *hooks;
    Warnings warnings;
    Progress progress;
    Effort effort;

    Input *inputs; /* one for all files, or one for each when merging */
    size_t input_count;
    uint64_t input_size; /* 0 if unknown */
    bool any_pipe;
    Buffer preview;
    Output output;
    bool header_written;

    Syntax syntax;
    Framing framing;
    Header header;
    KeySpec *keys;
    Advisor advisor;
    Ordering ordering, tallied_by;
    const Key *tie_breaker; /* for the lines that --tally must keep apart; may be NULL */
    LineTable repeats;      /* of each line, how many --tally has counted before the sort */
    Ledger ledger;
    Range range;
    Format format;
    Parser parser;
    Plan plan;
    Team *team;
} Job;

static uint64_t on_open(void *context, Source *source)
{
    Job *job = context;
    Output *output = &job->output;
    Decoding decoding = job->config->decoding;
    decoding.reversible = output->path && output_holds_input(output);

    Stake stake = output_goes_onto(output, &source->file) ? AT_STAKE : ONLY_READ;
    Complaints complaints = {output_may_replace(output, &source->file), &job->warnings};
    if (!decoding.raw && (output->path || stake == ONLY_READ)) /* only -o compresses it again */
        source_decompress(source, complaints);
    output_suit_compression(output, source->compression, &source->file);
    job->input_size = source->compression && !job->team ? 0 : job->input_size;
    advise_on_format(&job->advisor, source, stake);
    source_decode(source, decoding);
    if (stake == AT_STAKE)
        refuse_binary(&job->advisor, source);
    output_suit_encoding(output, source->encoding, &source->file);

    Span header = header_find(&job->header, source);
    if (header.size == 0)
        return 0;
    uint64_t lines = count_byte(header, job->framing.delimiter);
    advise_on_header(&job->advisor, header, source->path);
    buffer_drop_front(&source->pending, header.size);
    return lines;
}

/* Before anything takes long, and in this order, so that a wrong name creates no file. */
static void check_inputs_and_open_output(Job *job)
{
    const Config *config = job->config;
    struct stat *files = allocate(config->path_count, sizeof *files);
    for (size_t i = 0; i < config->path_count; i++)
        files[i] = source_check(config->paths[i]);
    if (!is_check(config->mode))
        output_open(&job->output, config->output, config->temporary_directories[0], &job->warnings);

    bool sizes_known = true;
    for (size_t i = 0; i < config->path_count; i++) {
        output_beware_of(&job->output, &files[i]);
        job->any_pipe |= !S_ISREG(files[i].st_mode);
        sizes_known &= S_ISREG(files[i].st_mode) && !compression_by_name(config->paths[i]);
        job->input_size = sizes_known ? job->input_size + (uint64_t)files[i].st_size : 0;
    }
    free(files);
}

static void open_inputs(Job *job)
{
    enum { SPARE_DESCRIPTORS = 4 };
    const Config *config = job->config;
    size_t count = job->input_count = config->mode == MODE_MERGE ? config->path_count : 1;
    /* One process may feed several FIFOs, and writes to none until it has opened them all. */
    bool all_at_once = count > 1 && job->any_pipe &&
                       free_descriptors(count + SPARE_DESCRIPTORS) == count + SPARE_DESCRIPTORS;
    bool standard_taken = false;

    job->inputs = allocate(count, sizeof(Input));
    for (size_t i = 0; i < count; i++) {
        /* Standard input can be merged only once, so any further "-" is an empty file. */
        bool standard = is_standard_input(config->paths[i]);
        job->inputs[i] =
            (Input){.paths = config->paths + i,
                    .count = standard && standard_taken ? 0 : config->path_count / count,
                    .framing = &job->framing,
                    .on_open = on_open,
                    .context = job,
                    .footer_lines = config->footer_lines};
        standard_taken |= standard;
        if (all_at_once && !standard)
            input_open_next(&job->inputs[i]);
    }
    for (size_t i = 0; i < count; i++)
        input_preview(&job->inputs[i], &job->preview, PREVIEW_SIZE, preview_block(config));
}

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
    job->warnings.mode = config->quiet || config->as_sort ? WARNINGS_OFF
                         : config->report == REPORT_JSON  ? WARNINGS_KEPT
                                                          : WARNINGS_SAID;
    job->header = (Header){.lines = config->header_lines,
                           .counted = config->header_counted,
                           .comments = config->comments,
                           .separator = config->syntax.separator,
                           .keys = config->keys,
                           .key_count = config->key_count,
                           .syntax = &job->syntax,
                           .framing = &job->framing,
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
    for (size_t i = 0; i < config->key_count; i++)
        keys[i] = header_resolve(&job->header, config->keys[i]);
    if (job->syntax.locale.collated &&
        collation_pays(buffer_span(&job->preview), config->delimiter))
        job->syntax.locale.collation =
            collation_create(job->framing.codec, buffer_span(&job->preview));
    job->ordering = ordering_build(&job->syntax, keys, config->key_count, &config->global,
                                   config->unique   ? FIRST_OF_TIES
                                   : config->stable ? TIES_IN_INPUT_ORDER
                                                    : TIES_BY_WHOLE_LINE);
    learn_from_start(&job->ordering, &job->framing, buffer_span(&job->preview));

    job->tallied_by = job->ordering;
    if (config->key_count)
        job->tallied_by.count = job->tallied_by.stated;
    else if (config->tally)
        job->tie_breaker = ordering_add_byte_order(&job->ordering);
    if (config->mode == MODE_MERGE && job->tie_breaker) /* the inputs were sorted without it */
        job->ordering.count--;
    range_open(&job->range, config->tally ? &job->tallied_by : &job->ordering, &job->framing,
               config->from, config->before);
}

static Range *range_of(Job *job)
{
    return job->config->from || job->config->before ? &job->range : NULL;
}

static void brief_advisor(Job *job)
{
    Request *request = &job->advisor.request;
    *request = request_of(job->config);
    request->keys = job->keys;
    request->names = buffer_span(&job->header.names);
    if (request->key_count && request->names.size && !has_cells(&job->syntax)) {
        Syntax aligned = {&format_aligned, BLANK_SEPARATED};
        find_headings(&aligned, request->names, buffer_span(&job->preview), job->framing.delimiter);
        request->headings = aligned.headings;
        request->heading_count = aligned.heading_count;
    }
    job->advisor.ordering = &job->ordering;
    if (job->config->debug)
        explain_ordering(request, &job->ordering);
    else
        advise_on_options(&job->advisor);
    advise_on_range(&job->advisor, &job->range);
}

static Engine engine_of(const Job *job)
{
    return (Engine){.variant = job->config->variant, .isa = job->config->isa, .team = job->team};
}

/* An input that the result replaces may be the only copy. */
static bool verifies(const Job *job)
{
    return job->config->verify || (job->output.path && output_holds_input(&job->output));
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

    /* The cutoff of --top keeps numbers and exceptions apart, and so cannot see their ties. */
    if (config->top == UNSET || config->report || !(is_stable(&job->ordering) || config->tally))
        learn_from_input(parser, job->inputs, buffer_span(&job->preview), &job->format);
    /* Other numbers tie where their lines would not, which would change the count. */
    if (config->report && !is_bare_integers(&job->format))
        parser->format = NULL;
    if (config->report || !engine_is_vectorized(&engine))
        parser->storage = WIDE;
}

static void end(Job *job)
{
    progress_end(&job->progress);
    if (is_check(job->config->mode))
        job->effort.checking = job->effort.lines - (job->effort.lines > 0);
    job->hooks->ended(job->hooks->context, &job->effort, &job->warnings);
}

static Scan scan_of(Job *job)
{
    return (Scan){.input = job->inputs,
                  .parser = &job->parser,
                  .team = job->team,
                  .block_size = job->plan.block,
                  .progress = &job->progress};
}

static _Noreturn void exit_in_disorder(void *context, Place place, Span line)
{
    Job *job = context;
    advise_now(&job->advisor);
    if (job->config->mode == MODE_CHECK) {
        Quoted path = quoted_span(span_of(place.path), SIZE_MAX),
               text = quoted_span(line, SIZE_MAX);
        say("%.*s:%lu: disorder: %.*s", (int)strlen(path.text) - 2, path.text + 1, place.line,
            (int)strlen(text.text) - 2, text.text + 1);
    }
    end(job);
    _exit(EXIT_DISORDER);
}

static Asking asking_of(Job *job, Scan *scan)
{
    const Config *config = job->config;
    return (Asking){.program = config->compare_program,
                    .scan = scan,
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
    Scan scan = scan_of(job);
    Asking asking = asking_of(job, &scan);
    Check check = {.scan = &scan,
                   .lines = &job->effort.lines,
                   .on_disorder = exit_in_disorder,
                   .context = job};
    if (asking.program)
        check_by_asking(&asking, &check);
    else
        check_order(&check);
    check_ledger(job);
}

static void ask(Job *job, Sink sink)
{
    Scan scan = scan_of(job);
    Asking asking = asking_of(job, &scan);
    sort_by_asking(&asking, sink);
}

static void sort(Job *job, Runs *runs, Sink sink)
{
    const Config *config = job->config;
    /* Under -s without keys, identical lines need not end up side by side. */
    bool repeats_count_anywhere =
        config->tally && (config->key_count || !is_stable(&job->ordering));
    Scan scan = scan_of(job);
    Sorting sorting = {
        .scan = &scan,
        .runs = runs,
        .input_size = job->input_size,
        .demand = {.range = range_of(job),
                   .top = config->top,
                   .tallied_by = config->tally ? &job->tallied_by : NULL,
                   .repeats = repeats_count_anywhere ? &job->repeats : NULL},
        .counts = config->report ? &job->effort.counts : NULL,
    };
    Sorted sorted = sort_input(&sorting, sink);
    job->effort.lines = sorted.lines;
    job->effort.runs = sorted.runs;
}

static bool write_output(void *context, Span lines)
{
    Job *job = context;
    if (!job->header_written) {
        job->header_written = true;
        advise_now(&job->advisor);
        output_write(&job->output, buffer_span(&job->header.text));
    }
    output_write(&job->output, lines);
    return true;
}

/* --top and --before can end a merge before a decompressor has met the damage in its file. */
static void check_rest_of_replaced_inputs(Job *job)
{
    for (size_t i = 0; i < job->input_count; i++) {
        Source *source = &job->inputs[i].source;
        if (source->path && output_goes_onto(&job->output, &source->file))
            source_check_rest(source);
    }
}

/* The header is written even if no line follows it. */
static void end_output(void *job)
{
    write_output(job, span_of(""));
}

static AuditRules audit_rules(Job *job)
{
    enum { SMALL_TOP = SHRINKABLE(4096, 16) };
    const Config *config = job->config;
    const bool merges = config->mode == MODE_MERGE;
    /* Only a program knows its own order, and -m may be given unsorted files on purpose. */
    bool order_known = !config->compare_program && (config->verify || !merges);
    /* The rest of a pipe may never come. After a small --top, little is left of a sort. */
    bool takes_all = config->verify || (verifies(job) && !(merges && job->any_pipe)) ||
                     (!merges && config->top <= SMALL_TOP);
    return (AuditRules){.ledger = &job->ledger,
                        .ordering = verifies(job) && order_known ? &job->ordering : NULL,
                        .merges = merges,
                        .takes_all = takes_all};
}

/* Builds the chain from its end. */
static Sink chain_sinks(Job *job)
{
    const Config *config = job->config;
    const Framing *framing = &job->framing;
    const bool merges = config->mode == MODE_MERGE;
    const Grouping grouping = {!config->tally      ? EACH_LINE
                               : config->key_count ? TYING_LINES
                                                   : IDENTICAL_LINES,
                               &job->tallied_by};
    Sink sink = {.context = job, .write = write_output, .close = end_output};
    if (config->debug)
        sink = underline_sink(framing, &job->ordering, sink);
    if (config->tally)
        sink = tally_sink(&job->ledger, grouping, &job->repeats, sink);
    if (config->top != UNSET)
        sink = top_sink(framing, grouping, config->top, sink);
    if (merges && job->tie_breaker)
        sink = tie_break_sink(framing, &job->ordering, job->tie_breaker, sink);
    if (merges && range_of(job)) /* a sort leaves the other lines out as it reads them */
        sink = range_sink(&job->range, sink);
    return audit_sink(audit_rules(job), sink);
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
                     .comparisons = config->report ? &job->effort.merging : NULL};
    Runs runs = {.merger = &merger,
                 .spill = &spill,
                 .memory = job->plan.memory,
                 .batch_size = config->batch_size,
                 .progress = &job->progress};
    Sink sink = chain_sinks(job);

    if (config->mode == MODE_MERGE) {
        Caution caution = output_overwrites_input(&job->output) ? READ_ALL_FIRST : WRITE_AT_ONCE;
        job->effort.lines =
            merge_files(job->inputs, job->input_count, range_of(job), &runs, caution, sink);
    } else if (config->compare_program) {
        ask(job, sink);
    } else {
        sort(job, &runs, sink);
    }
    sink_close(sink);
    check_ledger(job);
    for (size_t i = 0; i < job->input_count && config->footer_lines; i++) {
        input_drain(&job->inputs[i]);
        output_write(&job->output, buffer_span(&job->inputs[i].footer));
    }
    check_rest_of_replaced_inputs(job);
    output_close(&job->output);
    spill_free(&spill);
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
    free(job->advisor.request.headings);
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
