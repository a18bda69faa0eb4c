/*
 * --tally writes a count and a line for each class, which is a sequence of lines that count as one.
 * A class is counted until a line of the next one comes, so one class is always open.
 *
 * A thread can prepare all classes of its lines but the first, which may continue the open class,
 * and the last, which becomes the open class.
 */
#include "sinks/sinks.h"

typedef struct {
    Span first;     /* the first line of the open class */
    uint64_t count; /* how many lines that has, or 0 if no class is open */
    Buffer text;    /* the output for the classes that have ended */
} Counting;

typedef struct {
    Ledger *ledger;
    Equivalence equivalence;
    const LineTable *repeats;
    atomic_bool *_Atomic taken; /* a flag for each entry of that; see take_repeats */
    Sink next;
    Counting counting;
    Buffer first; /* a copy of the open class's first line, between writes */
} Tally;

typedef struct {
    Span first_class;
    Counting others;
} PreparedTally;

/* Prints a count as uniq -c does: in at least seven places, and then a blank. */
INLINE void put_count(Buffer *text, uint64_t count)
{
    enum { LONGEST = sizeof "18446744073709551615" };
    size_t digits = 1;
    for (uint64_t rest = count; rest >= 10; rest /= 10)
        digits++;
    size_t size = max_size(digits, 7) + 1;
    char *start = buffer_extend(text, size, 1), *at = start + size - 1;
    memset(start, ' ', LONGEST); /* a fixed size is faster, and reaches only into the SLACK */
    for (; digits--; count /= 10)
        *--at = (char)('0' + count % 10);
}

INLINE void end_class(const Tally *tally, Counting *counting)
{
    if (counting->count == 0)
        return;
    put_count(&counting->text, counting->count);
    Span line = with_delimiter(counting->first);
    copy_text(buffer_extend(&counting->text, line.size, 1), line, SHORT_REACH);
    if (tally->next.write_tallied) {
        Tallied tallied = {buffer_span(&counting->text), counting->first, counting->count};
        tally->next.write_tallied(tally->next.context, tallied);
        counting->text.size = 0;
    }
    counting->count = 0;
}

/*
 * Copies of a line may reach several threads, and the first to come takes its repeats. The flags
 * that say so are apart from the table, which other threads are reading.
 */
INLINE uint64_t take_repeats(const Tally *tally, const LineEntry *entry)
{
    if (!entry || entry->value == 0)
        return 0;
    size_t offset = (size_t)((const char *)entry - tally->repeats->entries.at);
    return atomic_exchange(&tally->taken[offset / sizeof *entry], true) ? 0 : entry->value;
}

/* The table is complete only when the first lines come. */
static void make_flags_once(Tally *tally)
{
    if (tally->taken)
        return;
    atomic_bool *none = NULL, *flags = allocate(tally->repeats->used / sizeof(LineEntry) + 1, 1);
    if (!atomic_compare_exchange_strong(&tally->taken, &none, flags))
        free(flags);
}

static void count_lines_of(Tally *tally, Counting *counting, Span text)
{
    Totals repeated = {0};
    if (text.size)
        make_flags_once(tally);
    while (text.size) {
        Span lines[STRIDE_ROOM];
        LineEntry *entries[STRIDE_ROOM];
        size_t count = take_lines(tally->ledger->framing, &text, lines);
        line_table_find_all(tally->repeats, lines, count, entries);

        for (size_t i = 0; i < count; i++) {
            if (counting->count && !in_same_class(tally->equivalence, counting->first, lines[i]))
                end_class(tally, counting);
            if (counting->count++ == 0)
                counting->first = lines[i];
            uint64_t repeats = take_repeats(tally, entries[i]);
            counting->count += repeats;
            if (repeats)
                totals_add(&repeated,
                           totals_times(totals_of_line(tally->ledger, lines[i]), repeats));
        }
    }
    ledger_book(tally->ledger, WRITTEN, repeated);
}

/* Writes the classes that have ended, and keeps what the open one needs of the caller's text. */
static bool flush(Tally *tally)
{
    Counting *counting = &tally->counting;
    if (counting->count && counting->first.at != tally->first.at) {
        buffer_assign(&tally->first, with_delimiter(counting->first));
        counting->first = kept_line(&tally->first);
    }
    bool wanted = sink_write(tally->next, buffer_span(&counting->text));
    counting->text.size = 0;
    return wanted;
}

static bool write_lines(void *context, Span text)
{
    Tally *tally = context;
    count_lines_of(tally, &tally->counting, text);
    return flush(tally);
}

static void free_prepared(void *state)
{
    buffer_free(&((PreparedTally *)state)->others.text);
}

static void prepare(void *context, Prepared *prepared)
{
    Tally *tally = context;
    const Framing *framing = tally->ledger->framing;
    PreparedTally *state = prepared_state(prepared, sizeof *state, free_prepared);
    Span rest = prepared->lines, first = rest.size ? take_line(framing, &rest) : rest;
    while (rest.size && in_same_class(tally->equivalence, first, first_line(framing, rest)))
        take_line(framing, &rest);

    state->first_class = span_between(prepared->lines.at, rest.at);
    state->others.count = state->others.text.size = 0;
    count_lines_of(tally, &state->others, rest);
}

static bool write_prepared(void *context, const Prepared *prepared)
{
    Tally *tally = context;
    const PreparedTally *state = prepared->state;
    count_lines_of(tally, &tally->counting, state->first_class);
    if (state->others.count) {
        end_class(tally, &tally->counting);
        tally->counting.first = state->others.first;
        tally->counting.count = state->others.count;
    }
    return flush(tally) && sink_write(tally->next, buffer_span(&state->others.text));
}

static void close_tally(void *context)
{
    Tally *tally = context;
    end_class(tally, &tally->counting);
    flush(tally);
    sink_close(tally->next);
    buffer_free(&tally->counting.text);
    buffer_free(&tally->first);
    free(tally->taken);
    free(tally);
}

Sink tally_sink(Ledger *ledger, Equivalence equivalence, const LineTable *repeats, Sink next)
{
    assert(equivalence.kind != EACH_LINE);
    Tally *tally = allocate(1, sizeof *tally);
    *tally =
        (Tally){.ledger = ledger, .equivalence = equivalence, .repeats = repeats, .next = next};
    return (Sink){.context = tally,
                  .write = write_lines,
                  .prepare = next.write_tallied ? NULL : prepare, /* that takes them in order */
                  .write_prepared = write_prepared,
                  .close = close_tally};
}
