#include "job/debug.h"
#include "job/job.h"

bool outlet_is_full(const Job *job)
{
    return job->outlet.lines >= job->config->top;
}

Ordering tally_ordering(const Job *job)
{
    Ordering ordering = job->ordering;
    if (job->config->key_count)
        ordering.count = ordering.stated;
    return ordering;
}

static void put_line(Job *job, Span line)
{
    Buffer *text = &job->outlet.text;
    job->outlet.lines++;
    if (job->config->debug) {
        debug_annotate(&job->ordering, line, text);
        return;
    }
    char *end = copy_text(buffer_reserve(text, line.size + 1), line, LONG_REACH);
    *end = job->framing.delimiter;
    text->size += line.size + 1;
}

/* As uniq -c prints it. */
static void put_count(Buffer *text, uint64_t count)
{
    enum { WIDTH = 7 };
    char digits[24], *end = digits + sizeof digits, *at = end;
    *--at = ' ';
    for (; count || end - at <= WIDTH; count /= 10)
        *--at = (char)(count ? '0' + count % 10 : ' ');
    buffer_append(text, span_between(at, end));
}

static void end_group(Job *job)
{
    Outlet *outlet = &job->outlet;
    if (outlet->count == 0 || outlet_is_full(job))
        return;
    put_count(&outlet->text, outlet->count);
    put_line(job, buffer_span(&outlet->counted));
    outlet->count = 0;
}

static void tally_line(Job *job, const Ordering *keys, Span line)
{
    Outlet *outlet = &job->outlet;
    Span first = buffer_span(&outlet->counted);
    if (job->config->key_count ? ordering_compare(keys, 0, first, line) != 0
                               : !span_equals(first, line))
        end_group(job);
    if (outlet->count++ == 0)
        buffer_assign(&outlet->counted, line);
}

static void flush(Outlet *outlet)
{
    output_write(&outlet->output, buffer_span(&outlet->text));
    outlet->text.size = 0;
}

static bool changes_lines(const Config *config)
{
    return config->tally || config->debug || config->top != UNSET;
}

static void write_lines(void *context, Span lines)
{
    Job *job = context;
    const Config *config = job->config;
    if (!job->outlet.begun) {
        job->outlet.begun = true;
        output_write(&job->outlet.output, buffer_span(&job->header.text));
    }
    if (!changes_lines(config)) {
        output_write(&job->outlet.output, lines);
        return;
    }
    Ordering keys = tally_ordering(job);
    while (lines.size && !outlet_is_full(job)) {
        Span line = take_line(&job->framing, &lines);
        if (config->tally)
            tally_line(job, &keys, line);
        else
            put_line(job, line);
    }
    flush(&job->outlet);
}

Sink outlet_sink(Job *job)
{
    return (Sink){write_lines, job};
}

void outlet_close(Job *job)
{
    Outlet *outlet = &job->outlet;
    write_lines(job, span_of(""));
    end_group(job);
    flush(outlet);
    output_close(&outlet->output);
    buffer_free(&outlet->text);
    buffer_free(&outlet->counted);
}
