/*
 * -u: of lines that tie, only the first is kept. Each stage drops the duplicates that it brings
 * together, so that later stages have less to do, and all of them do it through these functions.
 *
 * They add what they drop to `dropped`. The caller books that in the ledger when its result is
 * final, as a slice of a merge may be thrown away and merged again.
 */
#pragma once

#include "parse/parser.h"

/* Drops a line that is known to tie with the one kept. */
INLINE void drop_duplicate(const Parser *parser, Span kept, Span line, Totals *dropped)
{
    const Watcher *watcher = parser->watcher;
    assert(parser->ordering->unique);
    if (watcher && watcher->drop && !same_text(kept, line))
        watcher->drop(watcher->context, kept, line);
    totals_add(dropped, totals_of_line(parser->ledger, line));
}

/* The same for a text of whole lines. */
void drop_duplicates(const Parser *, Span kept, Span whole_lines, Totals *dropped);

/* Drops the line if it ties with the one kept, whose `at` is NULL if there is none yet. */
bool drop_if_duplicate(const Parser *, Span kept, Span line, Totals *dropped);

/* Copies sorted numbers to `to`, which may be where they are, and leaves out equal neighbours. */
Numbers drop_duplicate_numbers(const Parser *, Numbers, char *to, Totals *dropped);
