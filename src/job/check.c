/* -c and -C. Each thread checks within its block; the joints are checked in order. */
#include "job/scan.h"

#include <unistd.h>

typedef struct {
    Job *job;
    KeptHead previous;
} Check;

typedef struct {
    Piece piece;
    Span last, disorder; /* disorder.at is NULL if there is none */
    size_t records;      /* up to that */
} Checked;

static bool in_order(const Job *job, const Head *a, const Head *b)
{
    return head_compare(&job->ordering, a, b) < !job->config->unique;
}

static void check_block(void *context, Piece *piece)
{
    Job *job = ((Check *)context)->job;
    Checked *checked = (Checked *)piece;
    Head heads[2];
    Span rest = piece_text(piece), disorder = {0};
    size_t n = 0;

    piece_inspect(job, piece);
    do {
        Head *head = &heads[n % 2];
        load_watched(job, &piece->findings, head, take_line(&job->framing, &rest));
        if (n++ && !in_order(job, &heads[n % 2], head))
            disorder = head->line;
    } while (rest.size && !disorder.at);
    checked->last = heads[(n - 1) % 2].line;
    checked->disorder = disorder;
    checked->records = n;
}

/* At once, for other threads may be waiting on input that is slow to come. */
static _Noreturn void exit_in_disorder(Job *job, const Piece *piece, Span line)
{
    progress_end(&job->progress);
    if (job->config->mode == MODE_CHECK) {
        Span before = span_between(piece->block.text.at, line.at);
        Quoted path = quoted_span(span_of(piece->place.path), SIZE_MAX),
               text = quoted_span(line, SIZE_MAX);
        say("%.*s:%lu: disorder: %.*s", (int)strlen(path.text) - 2, path.text + 1,
            piece->place.line + count_byte(before, job->framing.delimiter),
            (int)strlen(text.text) - 2, text.text + 1);
    }
    job->effort.checking = job->effort.lines - 1;
    report_effort(job);
    _exit(EXIT_DISORDER);
}

static bool check_joint(void *context, Piece *piece)
{
    Check *check = context;
    Job *job = check->job;
    const Checked *checked = (Checked *)piece;
    Head first;

    head_load(&first, &job->ordering, first_line(&job->framing, piece_text(piece)));
    bool joined = !holds_head(&check->previous) || in_order(job, &check->previous.head, &first);
    job->effort.lines += joined ? checked->records : 1;
    if (!joined || checked->disorder.at)
        exit_in_disorder(job, piece, joined ? checked->disorder : first.line);
    head_keep(&check->previous, &job->ordering, checked->last);
    return true;
}

void check_order(Job *job)
{
    Check check = {job};
    scan(job, &(Consumer){sizeof(Checked), check_block, check_joint}, &check);
    job->effort.checking = job->effort.lines - (job->effort.lines > 0);
    buffer_free(&check.previous.text);
}
