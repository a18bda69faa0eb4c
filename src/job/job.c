#include "job/job.h"

#include "io/fd.h"
#include "job/debug.h"

#include <unistd.h>

static uint64_t on_open(void *context, Source *source)
{
    Job *job = context;
    Output *output = &job->outlet.output;
    Decoding decoding = job->config->decoding;
    decoding.reversible = output->path && output_holds_input(output);

    advise_on_format(job, source, output_goes_onto(output, &source->file));
    source_decode(source, decoding);
    output_suit_encoding(output, source->encoding, &source->file);
    return header_take(job, source);
}

static void open_readers(Job *job)
{
    const Config *config = job->config;
    job->reader_count = config->mode == MODE_MERGE ? config->path_count : 1;
    job->readers = allocate(job->reader_count, sizeof(Reader));
    for (size_t i = 0; i < job->reader_count; i++)
        job->readers[i].input = (Input){
            .paths = config->paths + i,
            .count = config->path_count / job->reader_count,
            .framing = &job->framing,
            .on_open = on_open,
            .context = job,
        };
}

/* One process may feed several FIFOs, and writes to none until it has opened them all. */
static void open_all_at_once(Job *job)
{
    enum { SPARE_DESCRIPTORS = 4 };
    size_t wanted = job->reader_count + SPARE_DESCRIPTORS;
    if (free_descriptors(wanted) < wanted)
        return;
    for (size_t i = 0; i < job->reader_count; i++)
        if (!is_standard_input(job->config->paths[i]))
            input_open_next(&job->readers[i].input);
}

/* Before anything takes long, and in this order, so that a wrong name creates no file. */
static void check_inputs_and_open_output(Job *job)
{
    const Config *config = job->config;
    struct stat *files = allocate(config->path_count, sizeof *files);
    for (size_t i = 0; i < config->path_count; i++)
        files[i] = source_check(config->paths[i]);
    output_open(&job->outlet.output, config->output, config->temporary_directories[0]);

    bool sizes_known = true;
    for (size_t i = 0; i < config->path_count; i++) {
        output_beware_of(&job->outlet.output, &files[i]);
        sizes_known &= S_ISREG(files[i].st_mode);
        job->input_size = sizes_known ? job->input_size + (uint64_t)files[i].st_size : 0;
    }
    free(files);
}

static void read_preview(Job *job)
{
    Buffer *preview = &job->preview;

    for (size_t i = 0; i < job->reader_count; i++) {
        Input *input = &job->readers[i].input;
        Block block = {0};
        while (preview->size < PREVIEW_SIZE && input_claim(input, &block, LEAST_BLOCK)) {
            block_load(&block);
            size_t size = min_size(block.text.size, PREVIEW_SIZE - preview->size);
            buffer_append(preview, (Span){block.text.at, size});
            input_give_back(input, &block);
        }
        buffer_free(&block.text);
        input_rewind(input);
    }
    job->previewed_all = preview->size < PREVIEW_SIZE;
}

static void show_progress(Job *job, double delay)
{
    Mode mode = job->config->mode;
    const char *phase = is_check(mode) ? "checking" : mode == MODE_MERGE ? "merging" : "reading";
    progress_show(&job->progress, delay);
    progress_phase(&job->progress, phase, UNIT_BYTES, 0, job->input_size);
}

void job_open(Job *job, const Config *config)
{
    *job = (Job){
        .config = config,
        .syntax = config->syntax,
        .framing = {config->delimiter, config->syntax.csv},
        .codec = codec_for(config->isa),
        .warnings.mode = config->quiet || config->as_sort ? WARNINGS_OFF
                         : config->report == REPORT_JSON  ? WARNINGS_KEPT
                                                          : WARNINGS_SAID,
    };
    check_inputs_and_open_output(job);
    if (config->progress)
        show_progress(job, 0);
    open_readers(job);
    if (job->reader_count > 1 && job->input_size == 0)
        open_all_at_once(job);
    read_preview(job);
}

Engine job_engine(const Job *job)
{
    return (Engine){job->config->variant, job->config->isa, job->team};
}

static void prepare(Job *job)
{
    const Config *config = job->config;
    KeySpec *keys = allocate(config->key_count, sizeof *keys);
    for (size_t i = 0; i < config->key_count; i++)
        keys[i] = header_resolve(job, config->keys[i]);
    job->ordering = ordering_build(&job->syntax, keys, config->key_count, &config->global,
                                   !config->stable && !config->unique);
    free(keys);

    job->plan = plan_for(config, job->input_size, job->previewed_all);
    job->team = team_create(job->plan.threads);
    spill_init(&job->spill, config->temporary_directories, config->temporary_count,
               config->compress_program);
    job->spill.quiet = config->quiet;

    enum { SECONDS_BEFORE_PROGRESS = 2 };
    if (!config->progress && !config->as_sort && !config->quiet && !job->previewed_all &&
        !is_check(config->mode) && isatty(STDERR_FILENO) && output_is_file())
        show_progress(job, SECONDS_BEFORE_PROGRESS);
    if (config->debug)
        debug_explain(job);
}

static void release(Job *job)
{
    team_destroy(job->team);
    spill_free(&job->spill);
    for (size_t i = 0; i < job->reader_count; i++)
        input_abandon(&job->readers[i].input);
    free(job->readers);
    free(job->ordering.keys);
    buffer_free(&job->preview);
    header_free(&job->header);
    warnings_free(&job->warnings);
}

void job_run(Job *job)
{
    prepare(job);
    if (is_check(job->config->mode)) {
        check_order(job);
    } else {
        (job->config->mode == MODE_MERGE ? merge_files : sort_files)(job);
        outlet_close(job);
    }
    advise_at_end(job);
    progress_end(&job->progress);
    report_effort(job);
    release(job);
}
