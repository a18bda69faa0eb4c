/* The files of a job: what is done to each input as it is opened, and what guards the output. */
#include "job/stages.h"

#include "base/machine.h"
#include "io/fd.h"

/* The decompressors of many merged files keep all cores busy without threads of their own. */
static size_t threads_for_decompressor(const Job *job)
{
    enum { FEW_INPUTS = 4 };
    return job->input_count > FEW_INPUTS ? 0 : min_size(job->config->threads, usable_cpus());
}

static uint64_t on_open(void *context, Source *source)
{
    Job *job = context;
    Output *output = &job->output;
    Decoding decoding = job->config->decoding;
    decoding.reversible = output->path && output_holds_input(output);

    Stake stake = output_goes_onto(output, &source->file) ? AT_STAKE : ONLY_READ;
    Complaints complaints = {output_may_replace(output, &source->file), &job->warnings};
    /* A file that standard output goes onto stays as it is, as only -o would compress it again. */
    if (!decoding.raw && (output->path || stake == ONLY_READ) && is_compressed(source))
        source_decompress(source, threads_for_decompressor(job), complaints);
    output_suit_compression(output, source);
    job->input_size = source->compression && !job->team ? 0 : job->input_size;
    advise_on_format(&job->advisor, source, stake);
    source_decode(source, decoding);
    if (stake == AT_STAKE)
        refuse_binary(&job->advisor, source);
    output_suit_encoding(output, source->encoding, &source->file);

    Span header = header_find(&job->header, source);
    if (header.size == 0)
        return 0;
    uint64_t lines = count_delimiters(file_framing(job), header);
    advise_on_header(&job->advisor, header, source->path);
    buffer_drop_front(&source->pending, header.size);
    return lines;
}

/* Whether the open manifest is the file of the output, which may have been empty or absent. */
static bool manifest_is_output(const Job *job)
{
    const char *path = job->config->output;
    struct stat manifest, output = job->output.before;
    if (fstat(fileno(job->manifest), &manifest) != 0 || (path && stat(path, &output) != 0))
        return false;
    return S_ISREG(output.st_mode) && manifest.st_dev == output.st_dev &&
           manifest.st_ino == output.st_ino;
}

static void open_manifest(Job *job, const struct stat *inputs)
{
    const Config *config = job->config;
    struct stat old;
    bool exists = stat(config->manifest, &old) == 0;
    for (size_t i = 0; exists && i <= config->path_count; i++)
        if (is_same_nonempty_file(&old, i < config->path_count ? &inputs[i] : &job->output.before))
            die("--manifest would overwrite an input or the output; name another file");
    const char *also_read[] = {config->list_from, config->files0_from, config->random_source};
    for (size_t i = 0; exists && i < COUNT_OF(also_read); i++) {
        struct stat file;
        if (also_read[i] && stat(also_read[i], &file) == 0 && is_same_nonempty_file(&old, &file))
            die("--manifest would overwrite %s, which another option reads; name another file",
                QUOTE(also_read[i]));
    }
    if (!(job->manifest = fopen(config->manifest, "we")))
        die("cannot write %s: %m; check --manifest", QUOTE(config->manifest));
    if (manifest_is_output(job))
        die("--manifest would overwrite the output; name another file");
}

static void finish_manifest(Job *job)
{
    const Ledger *ledger = &job->ledger;
    Totals taken = totals_without(totals_in(ledger, READ), totals_in(ledger, OUT_OF_RANGE));
    (void)fprintf(job->manifest, "%lu %lu %016lx %lu%c", taken.lines, taken.bytes, taken.hash,
                  job->output.written, file_framing(job)->delimiter);
    if (ferror(job->manifest) || fclose(job->manifest) != 0)
        die("cannot write %s: %m; check --manifest", QUOTE(job->config->manifest));
}

void check_inputs_and_open_output(Job *job)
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
        if (config->piece.count > 1 && output_goes_onto(&job->output, &files[i]))
            die("--piece would overwrite the other pieces of %s; name another output",
                SOURCE_NAME(config->paths[i]));
        job->any_pipe |= !S_ISREG(files[i].st_mode);
        sizes_known &= S_ISREG(files[i].st_mode) && !compression_by_name(config->paths[i]);
        job->input_size = sizes_known ? job->input_size + (uint64_t)files[i].st_size : 0;
    }
    if (config->manifest)
        open_manifest(job, files);
    free(files);
}

void open_inputs(Job *job)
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
                    .framing = file_framing(job),
                    .multiline = config->records.kind ? &job->multiline : NULL,
                    .piece = config->piece,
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

void finish_output(Job *job)
{
    for (size_t i = 0; i < job->input_count && has_footer(job->inputs); i++) {
        input_drain(&job->inputs[i]);
        set_off_footer(&job->inputs[i].joiner, &job->inputs[i].footer);
        if (job->config->footer_lines || i + 1 == job->input_count) /* else it is just a rule */
            output_write(&job->output, buffer_span(&job->inputs[i].footer));
    }
    /* --top and --before can end a merge before a decompressor has met the damage in its file. */
    for (size_t i = 0; i < job->input_count; i++) {
        Source *source = &job->inputs[i].source;
        if (source->path && output_goes_onto(&job->output, &source->file))
            source_check_rest(source);
    }
    output_close(&job->output);
    if (job->manifest)
        finish_manifest(job);
}
