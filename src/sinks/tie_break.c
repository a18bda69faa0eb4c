/*
 * For -m with --tally. A locale may collate different lines as equal, and sorted files then have
 * them in any order: a, b, a. Counting needs the identical ones side by side. So lines that tie are
 * held back, each distinct one once with its count, and passed on in the order of their bytes.
 */
#include "sinks/stage.h"

#include "engine/engine.h"
#include "order/head.h"

typedef struct {
    Stage stage;
    const Ordering *ordering;
    const Key *tie_breaker;
    uint64_t count;    /* how often the previous line has come in a row */
    LineTable earlier; /* the other lines that tie with it, with their counts */
    Head heads[2];     /* of that line and the next, so that each is normalized only once */
    size_t latest;     /* which of the two has the previous line */
} TieBreak;

static void put_copies(Stage *stage, Span line, uint64_t count)
{
    for (; count && !stage->full; count--) {
        buffer_append(&stage->out, line);
        stage_put(stage, (Span){&stage->framing->delimiter, 1});
    }
}

/* The engine sorts the addresses of the entries. */
static const LineEntry *entry_at(uint64_t word)
{
    return (const LineEntry *)(uintptr_t)word;
}

static int compare_entries(const void *key, uint64_t a, uint64_t b)
{
    return key_compare(key, entry_line(entry_at(a)), entry_line(entry_at(b)));
}

static void end_tie(Stage *stage)
{
    TieBreak *ties = (TieBreak *)stage;
    if (ties->earlier.count == 0) {
        put_copies(stage, stage->previous, ties->count);
        return;
    }
    line_table_enter(&ties->earlier, stage->previous)->value += ties->count;
    const size_t count = ties->earlier.count;
    uint64_t *words = allocate(count, sizeof *words), *word = words;
    for (const LineEntry *entry = NULL; (entry = line_table_next(&ties->earlier, entry));)
        *word++ = (uintptr_t)entry;
    Engine engine = {DEFAULT_VARIANT, .compare = compare_entries, .context = ties->tie_breaker};
    engine_sort64(&engine, words, count);
    for (size_t i = 0; i < count; i++)
        put_copies(stage, entry_line(entry_at(words[i])), entry_at(words[i])->value);
    free(words);
    line_table_free(&ties->earlier);
}

static void take_and_hold(Stage *stage, Span line)
{
    TieBreak *ties = (TieBreak *)stage;
    Head *latest = &ties->heads[ties->latest], *head = &ties->heads[!ties->latest];
    if (stage->previous.at == stage->copy.at) /* the text of the last write is gone */
        head_load(latest, stage->previous);
    if (ties->count && same_text(stage->previous, line)) {
        ties->count++;
        return;
    }
    head_load(head, line);
    if (ties->count && head_compare(ties->ordering, latest, head, COMPARED_SELDOM).order == 0)
        line_table_enter(&ties->earlier, stage->previous)->value += ties->count;
    else
        end_tie(stage);
    ties->latest = !ties->latest;
    ties->count = 1;
}

Sink tie_break_sink(const Framing *framing, const Ordering *ordering, const Key *tie_breaker,
                    Sink next)
{
    const TieBreak ties = {
        {framing, next, take_and_hold, end_tie, .looks_back = true}, ordering, tie_breaker};
    return stage_sink(&ties.stage, sizeof ties);
}
