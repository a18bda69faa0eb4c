/*
 * Warnings about input that sorts otherwise than it looks, such as "1M" before "900K" under -n.
 * They never change the output. Three rules hold for all of them. Ordinary input gets none. Each
 * kind is given once, with the file and line of an example. An option is named only if the sample
 * shows that it would work; otherwise the warning just says what is wrong.
 *
 * The advisor makes no pass of its own. It is the parser's Watcher, and works in three stages.
 *
 * 1. While blocks are parsed, on all threads, it notes places in them: bad line ends and quoted
 *    separators (inspect.c), and keys that their order found doubtful (sample.c).
 * 2. As blocks arrive in the order of the input, their line numbers are known. Faults that a single
 *    line proves are reported now (inspect.c), and some lines are copied into a sample (sample.c).
 * 3. Before the first output, and again at the end, the sample is judged: whether the keys find
 *    their columns (layout.c), and whether each is read as it is meant (diagnosis.h).
 *
 * The caller owns the Advisor. It zeroes one, sets the fields that advisor.h marks, and then calls
 * the functions below in their order. Any of them may end the program, even under --quiet, for a
 * key that a strict order cannot read, or for a binary file that -o would overwrite.
 */
#pragma once

#include "advice/advisor.h"
#include "merge/range.h"

/*
 * These are for each file as it is opened. A file is at stake if the result will replace it, and it
 * is then an error if it is no text. refuse_binary checks that again once it is being decoded.
 */
typedef enum { ONLY_READ, AT_STAKE } Stake;
void advise_on_format(Advisor *, Source *, Stake);
void refuse_binary(const Advisor *, Source *);
void advise_on_header(Advisor *, Span header, const char *path);

/* These come once the ordering is built. The preview is the start of the input. */
void explain_ordering(const Request *, const Ordering *); /* for --debug */
void advise_on_options(const Advisor *, Span preview);
void advise_on_range(const Advisor *, const Range *);
void advise_on_records(const Advisor *, Span preview);

/* Returns NULL if there is nothing to watch for. The watcher lives in the advisor. */
const Watcher *advisor_watch(Advisor *, const Ordering *);

/* Says what is known so far, as a closed pipe or a disorder may end the program before its end. */
void advise_now(Advisor *);

/* These say the rest when all threads are done. The last frees all that the advisor holds. */
void advise_on_parted_ties(const Advisor *, const Range *);
void advise_at_end(Advisor *, Span preview);
