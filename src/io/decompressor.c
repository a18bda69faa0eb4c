#include "io/decompressor.h"

#include "io/fd.h"

#include <sys/wait.h>
#include <unistd.h>

static void rewind_file(const Decompressor *decompressor)
{
    if (lseek(decompressor->fd, decompressor->start, SEEK_SET) < 0)
        die_of_reading(decompressor->path);
}

static void start_own_program(Decompressor *decompressor)
{
    const bool seeks = decompressor->start >= 0;
    if (seeks)
        rewind_file(decompressor);
    decompressor->child =
        own_decompressor_start(decompressor->compression, SOURCE_NAME(decompressor->path),
                               seeks ? decompressor->fd : PUMPED);
}

bool decompressor_open(Decompressor *decompressor, Buffer *head)
{
    const bool seeks = decompressor->start >= 0;
    if (seeks && decompressor->threads)
        decompressor->child =
            fast_decompressor_start(decompressor->compression, decompressor->threads);
    if (!(decompressor->on_trial = decompressor->child != NULL))
        start_own_program(decompressor);

    const bool pumped = decompressor->child->input >= 0;
    if (pumped) {
        buffer_swap(&decompressor->feed, head);
        decompressor->unsent = buffer_span(&decompressor->feed);
    }
    head->size = 0;
    return pumped;
}

/* Has the next bytes ready for the program, or else ends its input. */
static void refill(Decompressor *decompressor)
{
    enum { FEED_SIZE = 256 * KIB };
    char *feed = buffer_renew(&decompressor->feed, FEED_SIZE, 1);
    ssize_t got = decompressor->fed_all ? 0 : read_some(decompressor->fd, feed, FEED_SIZE);
    if (got < 0)
        die_of_reading(decompressor->path);
    decompressor->unsent = (Span){feed, (size_t)got};
    if (got == 0 && decompressor->on_trial && !decompressor->fed_all)
        decompressor->unsent = decompressor->compression->sentinel;
    decompressor->fed_all = got == 0;
    if (decompressor->unsent.size == 0)
        child_end_input(decompressor->child);
}

/* Returns 0 once the program's output has ended. */
static size_t receive(Decompressor *decompressor, char *to, size_t size)
{
    for (Child *child = decompressor->child;;) {
        if (decompressor->unsent.size == 0 && child->input >= 0)
            refill(decompressor);
        ssize_t got = child_pump(child, &decompressor->unsent, to, size);
        if (got > 0 || (got < 0 && child->input < 0))
            return got > 0 ? (size_t)got : 0;
        if (got < 0) { /* it takes no more input, but may have more to write */
            decompressor->stopped_early = true;
            decompressor->unsent.size = 0;
            child_end_input(child);
        }
    }
}

static Span expected_tail(const Decompressor *decompressor)
{
    return span_of(decompressor->compression->sentinel.size ? SENTINEL_TEXT : "");
}

/* The same, but it holds back as many bytes as the sentinel has. */
static size_t receive_on_trial(Decompressor *decompressor, char *to, size_t size)
{
    const size_t tail = expected_tail(decompressor).size;
    Buffer *held = &decompressor->held;
    for (size_t got; (got = receive(decompressor, to + held->size, size + tail - held->size));) {
        const Span all = {memcpy(to, buffer_span(held).at, held->size), held->size + got};
        const size_t sure = less_or_zero(all.size, tail);
        buffer_assign(held, span_after(all, sure));
        decompressor->delivered += sure;
        if (sure)
            return sure;
    }
    return 0;
}

/* Returns false if the faster program has failed, and the format's own has taken its place. */
static bool end_trial(Decompressor *decompressor)
{
    Child *child = decompressor->child;
    decompressor->on_trial = false;
    if (child_wait(child) == 0 && !child->said && !decompressor->stopped_early &&
        span_equals(buffer_span(&decompressor->held), expected_tail(decompressor)))
        return true;

    compressor_free(child);
    decompressor->stopped_early = false;
    start_own_program(decompressor);
    char skipped[64 * KIB];
    for (size_t got = 1; decompressor->delivered && got; decompressor->delivered -= got)
        got = receive(decompressor, skipped, min_size(sizeof skipped, decompressor->delivered));
    return false;
}

static void check_ending(const Decompressor *decompressor)
{
    Child *child = decompressor->child;
    const char *path = decompressor->path;
    int status = child_wait(child);
    if (WIFSIGNALED(status))
        child->remedy = string_printf("%s was not read to its end", SOURCE_NAME(path));
    else if (child->said && strstr(child->said, " --")) /* as zstd asks for --long=31 */
        child->remedy =
            string_printf("give that option to %s -dc, and sort its output in place of %s",
                          child->program, SOURCE_NAME(path));
    else
        child->remedy = string_printf("%s seems damaged, cut short or followed by other data; "
                                      "%s -dc gives what can be read of it",
                                      SOURCE_NAME(path), child->program);
    child_check(child, status);
    if (decompressor->delivered || (decompressor->stopped_early && !child->said))
        die("%s stopped before the end; %s", QUOTE(child->program), child->remedy);
    if (!child->said)
        return;

    /* bzip2, for one, ignores all that follows its own data, says so, and exits with status 0. */
    if (decompressor->complaints.fatal)
        die("%s said %s; %s may not have been read whole, so nothing is overwritten; write to a "
            "new file",
            QUOTE(child->program), QUOTE(child->said), SOURCE_NAME(path));

    /* Lines may be missing from the result, which even --quiet must not hide. */
    Warnings aloud = {.mode = WARNINGS_SAID}, *warnings = decompressor->complaints.warnings;
    warn(warnings->mode == WARNINGS_OFF ? &aloud : warnings,
         "%s said %s; %s may not have been read whole", QUOTE(child->program), QUOTE(child->said),
         SOURCE_NAME(path));
}

size_t decompressor_read(Decompressor *decompressor, char *to, size_t size)
{
    size_t got = 0;
    if (!decompressor->child->pid)
        return 0;
    if (decompressor->on_trial &&
        ((got = receive_on_trial(decompressor, to, size)) || end_trial(decompressor)))
        return got;
    if (!(got = receive(decompressor, to, size)))
        check_ending(decompressor);
    return got;
}

void decompressor_close(Decompressor *decompressor)
{
    compressor_free(decompressor->child);
    buffer_free(&decompressor->feed);
    buffer_free(&decompressor->held);
}
