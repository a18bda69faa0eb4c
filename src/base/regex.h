/* POSIX extended regular expressions, which any number of threads may use at once. */
#pragma once

#include "base/basics.h"

typedef struct Regex Regex;

/*
 * Takes the expression between its slashes, as in /a+/. If that is wrong, it returns NULL and sets
 * `problem`, which lasts until the next call.
 */
Regex *regex_create(const char *between_slashes, const char **problem);

/* Only once all other threads that used it have ended. */
void regex_free(Regex *);

/* As it was given, with its slashes. */
const char *regex_text(const Regex *);

/*
 * Searches a line or record, in which ^ and $ match at each line and a dot matches no newline.
 * Returns the first group if the expression has one, or else the whole match. Its `at` is NULL if
 * there is no match, or the group takes no part in it.
 */
Span regex_find(const Regex *, Span text);

/* Whether it matches anywhere. That is faster to find out than where. */
bool regex_matches(const Regex *, Span text);
