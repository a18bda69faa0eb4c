/* The chain of sinks through which a job's sorted lines reach its output. */
#include "job/stages.h"

#include "sinks/sinks.h"

/* --index: copies to the manifest each line that holds byte 0, N, 2N, ... of the sorted lines. */
static void add_to_index(Job *job, Span lines)
{
    const size_t step = job->config->index_step;
    while (job->until_indexed < lines.size) {
        const size_t start = whole_lines(&job->framing, (Span){lines.at, job->until_indexed});
        lines = span_after(lines, start);
        const Span line = with_delimiter(take_line(&job->framing, &lines));
        (void)fwrite(line.at, 1, line.size, job->manifest); /* An error shows when it is closed. */
        job->until_indexed = step - 1 - (start + line.size - 1 - job->until_indexed) % step;
    }
    job->until_indexed -= lines.size;
}

static bool write_output(void *context, Span lines)
{
    Job *job = context;
    if (!job->header_written) {
        job->header_written = true;
        advise_now(&job->advisor);
        if (!job->config->drop_header)
            output_write(&job->output, buffer_span(&job->header.text));
    }
    if (job->config->index_step)
        add_to_index(job, lines);
    output_write(&job->output, lines);
    return true;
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
    /*
     * When --top wants no more lines, the rest can still be taken, to complete the checks. That is
     * cheap in a sort with a small --top, which has dropped most lines. It is not done unasked in a
     * merge of pipes, which may never end.
     */
    bool takes_all = config->verify || (verifies(job) && !(merges && job->any_pipe)) ||
                     (!merges && sorted_top(config) <= SMALL_TOP);
    return (AuditRules){.ledger = &job->ledger,
                        .ordering = verifies(job) && order_known ? &job->ordering : NULL,
                        .merges = merges,
                        .takes_all = takes_all};
}

static RankingRules ranking_rules(Job *job, Ordering per, size_t *memory)
{
    enum { SHARE = 8, LEAST_MEMORY = SHRINKABLE(128 * KIB, 256) };
    const Config *config = job->config;
    const size_t share = *memory / SHARE;
    *memory -= share;
    return (RankingRules){.framing = &job->framing,
                          .per = per,
                          .most_first = config->most_first,
                          .top = config->top,
                          .ranks = &job->ranks,
                          .memory = max_size(share, LEAST_MEMORY),
                          .spill =
                              spill_start(config->temporary_directories, config->temporary_count)};
}

Sink chain_sinks(Job *job, size_t *memory)
{
    const Config *config = job->config;
    const Framing *framing = &job->framing;
    const bool merges = config->mode == MODE_MERGE;
    const Ordering per = {.keys = job->ordering.keys, .count = config->per_count};
    const Equivalence equivalence = {!config->tally  ? EACH_LINE
                                     : config->keyed ? TYING_LINES
                                                     : IDENTICAL_LINES,
                                     &job->tallied_by};
    Sink sink = {.context = job, .write = write_output, .close = end_output};
    if (config->debug)
        sink = underline_sink(framing, &job->ordering, sink);
    else if (config->records.kind)
        sink = unjoin_sink(&job->multiline, sink);
    if (config->most_first || config->quantile_count)
        sink = ranking_sink(ranking_rules(job, per, memory), sink);
    if (config->tally)
        sink = tally_sink(&job->ledger, equivalence, &job->repeats, sink);
    if (sorted_top(config) != UNSET)
        sink = top_sink(framing, per, equivalence, config->top, sink);
    if (merges && job->tie_breaker)
        sink = tie_break_sink(framing, &job->ordering, job->tie_breaker, sink);
    if (merges && range_of(job)) /* a sort leaves the other lines out as it reads them */
        sink = range_sink(&job->range, sink);
    return audit_sink(audit_rules(job), sink);
}
