#include "job/top.h"

/* So that a small N does not sort after every block. */
enum { LEAST_INTAKE = 8192 };

static size_t enough_after(size_t kept, size_t top)
{
    return 2 * max_size(kept, min_size(top, SIZE_MAX / 4)) + LEAST_INTAKE;
}

Cutoff cutoff_start(const Job *job)
{
    const Config *config = job->config;
    return (Cutoff){config->tally ? tally_ordering(job) : job->ordering, config->tally,
                    .enough = enough_after(0, config->top)};
}

size_t cutoff_filter(const Cutoff *cutoff, const Job *job, Piece *piece, Buffer *admitted)
{
    size_t count = 0;
    for (Span rest = piece_text(piece); rest.size;) {
        Head head;
        load_watched(job, &piece->findings, &head, take_line(&job->framing, &rest));
        if (!holds_head(&cutoff->last) ||
            head_compare(&cutoff->ordering, &head, &cutoff->last.head) < cutoff->admits_ties) {
            buffer_append(admitted, (Span){head.line.at, head.line.size + 1});
            count++;
        }
    }
    return count;
}

void cutoff_tighten(Cutoff *cutoff, Batch *batch)
{
    const uint64_t *words = batch_keys(batch, batch->count);
    size_t top = max_size(batch->job->config->top, 1), places = 0;
    Buffer kept = {0};
    Lines lines = {0};
    Span last = {0};

    for (size_t i = 0; i < batch->count; i++) {
        if (is_dropped(&batch->map, words[i]))
            continue;
        Span line = line_of(&batch->map, words[i]);
        bool tie = cutoff->admits_ties && last.at &&
                   ordering_compare(&cutoff->ordering, 0, last, line) == 0;
        if (!tie && places == top)
            break;
        places += !tie;
        buffer_append(&kept, (Span){line.at, line.size + 1});
        lines.count++;
        last = line;
    }
    if (places == top)
        head_keep(&cutoff->last, &cutoff->ordering, last);
    cutoff->enough = enough_after(lines.count, top);

    batch->count = batch->text_size = batch->landmark_count = 0;
    lines.text = buffer_span(&kept);
    lines_reserve(batch, &lines, (Place){0});
    lines_store(batch, &lines);
    buffer_free(&kept);
}
