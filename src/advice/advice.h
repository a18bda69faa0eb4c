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
 *    line proves are reported now (advice.c), and some lines are copied into a sample (sample.c).
 * 3. Before the first output, and again at the end, the sample is judged: whether the keys find
 *    their columns (layout.c), and whether each is read as it is meant (diagnosis.h).
 *
 * The caller owns the Advisor. It zeroes one, sets the fields that advisor.h marks, and then calls:
 *
 *     advise_on_format, advise_on_header     as each file is opened
 *     advise_on_options, advise_on_range     once the ordering is built
 *     advisor_watch                          once, before any block is parsed
 *     advise_now                             before it writes output or exits early
 *     advise_on_parted_ties, advise_at_end   once, when all threads are done
 *
 * Some faults are errors, even under --quiet: a key that a strict order cannot read, and a binary
 * file that -o would overwrite. Any of these calls may therefore end the program.
 */
#pragma once

#include "advice/advisor.h"
#include "merge/range.h"

/* advice.c */

/* Returns NULL if there is nothing to watch for. The watcher lives in the advisor. */
const Watcher *advisor_watch(Advisor *, const Ordering *);

void advise_on_header(Advisor *, Span header, const char *path);

/* Says what is known so far, as a closed pipe or a disorder may end the program before its end. */
void advise_now(Advisor *);

/* Says the rest, and frees all that the advisor holds. The preview is the start of the input. */
void advise_at_end(Advisor *, Span preview);

/* formats.c */

/* A file is at stake if the result will replace it. One that is no text is then an error. */
typedef enum { ONLY_READ, AT_STAKE } Stake;
void advise_on_format(Advisor *, Source *, Stake);

/* For a file at stake, once it is being decoded: fails if it is binary, of whatever format. */
void refuse_binary(const Advisor *, Source *);

/* options.c warns of options that cannot have the effect that was meant. */

void advise_on_options(const Advisor *, Span preview);

/* bounds.c warns of --from and --before. */

void advise_on_range(const Advisor *, const Range *);
void advise_on_parted_ties(const Advisor *, const Range *);

/* explain.c says what --debug does about the keys. */

void explain_ordering(const Request *, const Ordering *);
