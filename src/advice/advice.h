/*
 * Warnings about input that sorts differently from how it looks. Each kind is given once, and what
 * it advises must work.
 */
#pragma once

#include "advice/advisor.h"
#include "merge/range.h"

/* advice.c follows the input, and has each finding put into words. */

/* NULL if there is nothing to watch for. */
const Watcher *advisor_watch(Advisor *, const Ordering *);

void advise_on_header(Advisor *, Span header, const char *path);

/* Says what is known so far, lest a closed pipe or a disorder end the program first. */
void advise_now(Advisor *);

/* The preview is the start of the input. */
void advise_at_end(Advisor *, Span preview);

/* formats.c */

/* Fails if a file that is no text is at stake: if the result would go onto it. */
typedef enum { ONLY_READ, AT_STAKE } Stake;
void advise_on_format(Advisor *, Source *, Stake);

/* For a file at stake, once it is being decoded: fails if it is binary, of whatever format. */
void refuse_binary(const Advisor *, Source *);

/* options.c */

void advise_on_options(const Advisor *); /* that no key takes */

/* bounds.c */

void advise_on_range(const Advisor *, const Range *);
void advise_on_parted_ties(const Advisor *, const Range *); /* once the input is read */

/* explain.c: --debug */

void explain_ordering(const Request *, const Ordering *);
