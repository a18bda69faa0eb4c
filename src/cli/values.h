/* The arguments of options. A wrong one ends the program with a message that names the option. */
#pragma once

#include "io/input.h"

/* Under the name sort, only what GNU sort accepts is accepted. */
typedef enum { OF_SORT, OF_QXSORT } ProgramName;

bool all_digits(const char *text);
bool is_odd(const char *digits); /* false for NULL */

/* Reads a count as strtoul does, saturating. Returns where it ends, or NULL if there is none. */
const char *scan_count(const char *text, size_t *count);

size_t parse_count(const char *option, const char *text, size_t least);
Piece parse_piece(const char *text);
uint64_t parse_seed(const char *text);
size_t parse_size(const char *text);
size_t parse_sample(const char *text);
double parse_alpha(const char *text);
double parse_skew(const char *text);
Span parse_separator(const char *text, ProgramName);
RecordRule parse_record_rule(const char *text); /* its regex is to be freed */

typedef struct {
    const char *word;
    int value;
} Choice;

typedef enum { EXACT_CASE, ANY_CASE } Casing;

/* The list ends with a null word. The word may be abbreviated. */
int parse_choice(const char *option, const char *text, const Choice *, Casing);
