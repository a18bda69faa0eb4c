/*
 * The control totals of a run. Every line that is read must be written or dropped on purpose, so in
 * the end
 *
 *     read = written + dropped
 *
 * holds for the number of lines and of bytes, and under --verify for the sum of the lines' hashes.
 * A sum does not depend on the order, so any thread can add to it at any time.
 *
 * Whoever drops lines (-u, --top, --from, --before) gathers their totals in a variable of its own,
 * and books those once it is sure that the lines will not come up again.
 */
#pragma once

#include "base/message.h"
#include "io/framing.h"

#include <stdatomic.h>

typedef struct {
    uint64_t lines; /* delimiters, so a CSV record may count for several */
    uint64_t bytes, hash;
} Totals;

/*
 * OUT_OF_RANGE is no part of the balance. It repeats what --from and --before have dropped, which
 * --manifest subtracts from READ.
 */
typedef enum { READ, WRITTEN, DROPPED, OUT_OF_RANGE, ACCOUNTS } Account;

/* Set the first two members, and the rest to zeros. The functions do nothing for a null ledger. */
typedef struct {
    const Framing *framing;
    bool hashes;
    bool ended_early; /* the output wanted no more, so lines were left on their way */
    struct {
        _Atomic uint64_t lines, bytes, hash;
    } accounts[ACCOUNTS];
} Ledger;

void ledger_book(Ledger *, Account, Totals);
Totals totals_in(const Ledger *, Account);

/*
 * Fails unless the accounts balance, and the blocks that were booked as read add up to the bytes
 * that the files gave. Of a run that ended early, no more may have come out than went in.
 */
void ledger_check(const Ledger *, uint64_t bytes_of_files);

Totals totals_of_text(const Ledger *, Span whole_lines);

/* The same for a text whose delimiters have been counted. */
Totals totals_of_counted(const Ledger *, Span whole_lines, size_t delimiters);

/* Of the lines that these numbers stand for. */
Totals totals_of_numbers(const Ledger *, const Format *, Numbers);

/* For one line, which must be followed by its delimiter. */
INLINE Totals totals_of_line(const Ledger *ledger, Span line)
{
    if (ledger && (ledger->hashes || ledger->framing->quoting))
        return totals_of_text(ledger, with_delimiter(line));
    return (Totals){.lines = 1, .bytes = line.size + 1};
}

INLINE void totals_add(Totals *sum, Totals more)
{
    *sum = (Totals){sum->lines + more.lines, sum->bytes + more.bytes, sum->hash + more.hash};
}

INLINE Totals totals_without(Totals all, Totals part)
{
    return (Totals){all.lines - part.lines, all.bytes - part.bytes, all.hash - part.hash};
}

INLINE Totals totals_times(Totals one, uint64_t count)
{
    return (Totals){one.lines * count, one.bytes * count, one.hash * count};
}

/* Ends the program, for a result that has failed one of its own checks. */
#define die_of_failed_check(...)                                                                   \
    die("the result is wrong, and replaces no file: %s; check any --compress-program and the "     \
        "disk of -T, or else report this as a fault of qxsort",                                    \
        string_printf(__VA_ARGS__))
