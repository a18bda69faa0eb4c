/*
 * The first sink of the chain, which sees the result as the sort or merge delivers it. The order is
 * checked by the plain comparison alone, so that no fast path vouches for itself. Each thread
 * checks the lines that it prepares, and the write checks the first of them against the line
 * before.
 */
#include "sinks/sinks.h"

typedef struct {
    AuditRules rules;
    Sink next;
    bool next_is_full;
    Buffer last; /* a copy of the latest line, with its delimiter */
} Audit;

typedef struct {
    Totals totals;
    Span last; /* the last line, whose `at` is NULL if the order is not checked */
} Checked;

typedef struct {
    Checked checked;
    Prepared for_next;
} PreparedAudit;

static void check_pair(const Audit *audit, Span before, Span line)
{
    const Ordering *ordering = audit->rules.ordering;
    int order = before.at ? ordering_compare(ordering, 0, before, line) : -1;
    if (order < 0 || (order == 0 && !ordering->unique))
        return;
    if (audit->rules.merges)
        die("--verify finds %s after %s, as an input of -m is not sorted; leave out -m",
            EXCERPT(line), EXCERPT(before));
    die_of_failed_check("%s is out of order after %s", EXCERPT(line), EXCERPT(before));
}

static Checked check_lines(const Audit *audit, Span text)
{
    const Ledger *ledger = audit->rules.ledger;
    Checked checked = {.totals = totals_of_text(ledger, text)};
    for (Span lines[STRIDE_ROOM]; text.size && audit->rules.ordering;) {
        size_t count = take_lines(ledger->framing, &text, lines);
        for (size_t i = 0; i < count; checked.last = lines[i++])
            check_pair(audit, checked.last, lines[i]);
    }
    return checked;
}

static void accept_lines(Audit *audit, Span text, Checked checked)
{
    Ledger *ledger = audit->rules.ledger;
    ledger_book(ledger, WRITTEN, checked.totals);
    if (!checked.last.at)
        return;
    check_pair(audit, kept_line(&audit->last), first_line(ledger->framing, text));
    buffer_assign(&audit->last, with_delimiter(checked.last));
}

static bool wants_more(const Audit *audit)
{
    audit->rules.ledger->ended_early = audit->next_is_full && !audit->rules.takes_all;
    return !audit->rules.ledger->ended_early;
}

static bool write_lines(void *context, Span text)
{
    Audit *audit = context;
    accept_lines(audit, text, check_lines(audit, text));
    audit->next_is_full = audit->next_is_full || !sink_write(audit->next, text);
    return wants_more(audit);
}

static void free_prepared(void *state)
{
    prepared_free(&((PreparedAudit *)state)->for_next);
}

static void prepare(void *context, Prepared *prepared)
{
    const Audit *audit = context;
    PreparedAudit *state = prepared_state(prepared, sizeof *state, free_prepared);
    state->checked = check_lines(audit, prepared->lines);
    sink_prepare(audit->next, prepared->lines, &state->for_next);
}

static bool write_prepared(void *context, const Prepared *prepared)
{
    Audit *audit = context;
    const PreparedAudit *state = prepared->state;
    accept_lines(audit, prepared->lines, state->checked);
    audit->next_is_full =
        audit->next_is_full || !sink_write_prepared(audit->next, &state->for_next);
    return wants_more(audit);
}

static void close_audit(void *context)
{
    Audit *audit = context;
    sink_close(audit->next);
    buffer_free(&audit->last);
    free(audit);
}

Sink audit_sink(AuditRules rules, Sink next)
{
    Audit *audit = allocate(1, sizeof *audit);
    *audit = (Audit){.rules = rules, .next = next};
    return (Sink){.context = audit,
                  .write = write_lines,
                  .prepare = prepare,
                  .write_prepared = write_prepared,
                  .close = close_audit};
}
