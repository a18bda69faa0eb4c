#include "io/ledger.h"

#include "base/hash.h"

void ledger_book(Ledger *ledger, Account account, Totals totals)
{
    if (!ledger || totals.bytes == 0)
        return;
    ledger->accounts[account].lines += totals.lines;
    ledger->accounts[account].bytes += totals.bytes;
    ledger->accounts[account].hash += totals.hash;
}

Totals totals_in(const Ledger *ledger, Account account)
{
    return (Totals){ledger->accounts[account].lines, ledger->accounts[account].bytes,
                    ledger->accounts[account].hash};
}

void ledger_check(const Ledger *ledger, uint64_t bytes_of_files)
{
    const Totals read = totals_in(ledger, READ), written = totals_in(ledger, WRITTEN),
                 dropped = totals_in(ledger, DROPPED);
    Totals out = written;
    totals_add(&out, dropped);
    if (ledger->ended_early && out.lines <= read.lines && out.bytes <= read.bytes)
        return;
    if (out.lines != read.lines || out.bytes != read.bytes || out.bytes != bytes_of_files)
        die_of_failed_check("%lu lines of %lu bytes were read, but %lu of %lu written and %lu of "
                            "%lu dropped on purpose",
                            read.lines, ledger->ended_early ? read.bytes : bytes_of_files,
                            written.lines, written.bytes, dropped.lines, dropped.bytes);
    if (out.hash != read.hash)
        die_of_failed_check("its lines are not those of the input");
}

static uint64_t sum_of_hashes(const Framing *framing, Span text)
{
    uint64_t sum = 0;
    for (Span lines[STRIDE_ROOM]; text.size;)
        for (size_t i = 0, count = take_lines(framing, &text, lines); i < count; i++)
            sum += hash_text(lines[i], 0);
    return sum;
}

Totals totals_of_counted(const Ledger *ledger, Span whole_lines, size_t delimiters)
{
    bool hashes = ledger && ledger->hashes;
    return (Totals){.lines = delimiters,
                    .bytes = whole_lines.size,
                    .hash = hashes ? sum_of_hashes(ledger->framing, whole_lines) : 0};
}

Totals totals_of_text(const Ledger *ledger, Span whole_lines)
{
    size_t delimiters = ledger ? count_delimiters(ledger->framing, whole_lines) : 0;
    return totals_of_counted(ledger, whole_lines, delimiters);
}

Totals totals_of_numbers(const Ledger *ledger, const Format *format, Numbers numbers)
{
    if (!ledger || numbers.count == 0)
        return (Totals){0};
    if (!ledger->hashes)
        return (Totals){.lines = numbers.count, .bytes = numbers_printed_size(format, numbers)};

    Totals totals = {0};
    Buffer text = {0};
    for (size_t start = 0; start < numbers.count; start += STRIDE) {
        Numbers some = numbers_between(numbers, start, min_size(start + STRIDE, numbers.count));
        text.size = 0;
        numbers_print(format, some, &text);
        totals_add(&totals, totals_of_counted(ledger, buffer_span(&text), some.count));
    }
    buffer_free(&text);
    return totals;
}
