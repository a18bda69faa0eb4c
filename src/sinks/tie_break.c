/*
 * For -m with --tally. A locale may collate different lines as equal, and sorted files then have
 * them in any order: a, b, a. Counting needs the identical ones side by side. So lines that tie are
 * held back, each distinct one once with its count, and passed on in the order of their bytes.
 */
#include "sinks/outbox.h"
#include "sinks/sinks.h"

#include "engine/engine.h"
#include "order/head.h"

typedef struct {
    const Framing *framing;
    const Ordering *ordering;
    const Key *tie_breaker;
    Outbox out;

    Head heads[2];
    size_t latest;     /* which of the two heads has the latest line */
    Buffer line;       /* a copy of that line, between writes */
    uint64_t count;    /* how often it has come in a row */
    LineTable earlier; /* the other lines that tie with it, with their counts */
} TieBreak;

static void put_copies(TieBreak *ties, Span line, uint64_t count)
{
    for (; count && ties->out.wanted; count--) {
        buffer_append(&ties->out.text, line);
        outbox_put(&ties->out, (Span){&ties->framing->delimiter, 1});
    }
}

static Span line_of(uint64_t word)
{
    const LineEntry *entry = (const LineEntry *)(uintptr_t)word;
    return (Span){entry->text, entry->size};
}

static int compare_entries(const void *key, uint64_t a, uint64_t b)
{
    return key_compare(key, line_of(a), line_of(b));
}

static void put_in_order(TieBreak *ties)
{
    const size_t count = ties->earlier.count;
    uint64_t *words = allocate(count, sizeof *words), *word = words;
    for (const LineEntry *entry = NULL; (entry = line_table_next(&ties->earlier, entry));)
        *word++ = (uintptr_t)entry;
    Engine engine = {DEFAULT_VARIANT, .compare = compare_entries, .context = ties->tie_breaker};
    engine_sort64(&engine, words, count);
    for (size_t i = 0; i < count; i++)
        put_copies(ties, line_of(words[i]), ((const LineEntry *)(uintptr_t)words[i])->value);
    free(words);
    line_table_free(&ties->earlier);
}

static void hold_latest(TieBreak *ties)
{
    line_table_enter(&ties->earlier, ties->heads[ties->latest].line)->value += ties->count;
}

static void end_tie(TieBreak *ties)
{
    if (ties->earlier.count) {
        hold_latest(ties);
        put_in_order(ties);
    } else {
        put_copies(ties, ties->heads[ties->latest].line, ties->count);
    }
}

static void take_in(TieBreak *ties, Span line)
{
    Head *latest = &ties->heads[ties->latest], *head = &ties->heads[!ties->latest];
    if (ties->count && same_text(latest->line, line)) {
        ties->count++;
        return;
    }
    head_load(head, line);
    if (ties->count && head_compare(ties->ordering, latest, head, COMPARED_SELDOM).order == 0)
        hold_latest(ties);
    else
        end_tie(ties);
    ties->latest = !ties->latest;
    ties->count = 1;
}

static bool write_lines(void *context, Span text)
{
    TieBreak *ties = context;
    while (text.size && ties->out.wanted)
        take_in(ties, take_line(ties->framing, &text));

    Head *latest = &ties->heads[ties->latest];
    if (ties->count && latest->line.at != ties->line.at) {
        buffer_assign(&ties->line, with_delimiter(latest->line));
        head_load(latest, kept_line(&ties->line));
    }
    return outbox_flush(&ties->out);
}

static void close_tie_break(void *context)
{
    TieBreak *ties = context;
    end_tie(ties);
    outbox_close(&ties->out);
    buffer_free(&ties->line);
    free(ties);
}

Sink tie_break_sink(const Framing *framing, const Ordering *ordering, const Key *tie_breaker,
                    Sink next)
{
    TieBreak *ties = allocate(1, sizeof *ties);
    ties->framing = framing;
    ties->ordering = ordering;
    ties->tie_breaker = tie_breaker;
    ties->out = outbox_for(next);
    return (Sink){.context = ties, .write = write_lines, .close = close_tie_break};
}
