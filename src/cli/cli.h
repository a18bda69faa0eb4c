/*
 * From the command line to a configuration, in three steps:
 *
 *   1. argp walks the arguments (arguments.c) by the table of options (table.c). Each option is
 *      noted in a Command (options.c, keys.c, values.c).
 *   2. Once all are known, they are checked against each other, and what follows from them is
 *      filled in (complete.c).
 *   3. A bare -k may stay undecided until the start of the input has been read (k_rule.c).
 *
 * Every wrong call ends the program with a message. The configuration points into argv, and into
 * memory that command_free releases.
 */
#pragma once

#include "job/job.h"
#include "record/record.h"

/* Under the name sort, only what GNU sort accepts is accepted. */
typedef enum { OF_SORT, OF_QXSORT } ProgramName;

/* What the -k rule needs to know about the call. */
typedef struct {
    const char *bare; /* an argument of -k that is a bare integer: the first odd one, if any is */
    bool has_sample;
    bool is_about_algorithm; /* it has -X, --alpha or --predict */
    size_t undecided;        /* the argument whose meaning only the input can decide, or 0 */
} KRule;

typedef struct {
    Config config;
    KRule k;
    size_t predict; /* or UNSET */

    /* What has to wait until all options are known. */
    bool alpha_given, merge;
    const char *records;
    struct {
        const char *option, *key;
        char *problem;
    } malformed; /* the first key that is wrong unless it is a column name or a path */
    Buffer file_names;
} Command;

/* arguments.c. Exits on a wrong call, and after --help or --version. */
void parse_command_line(Command *, int argc, char **argv);
void command_free(Command *);

/* values.c: the arguments of options. */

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
size_t parse_batch_size(const char *text);
Decoding parse_encoding(const char *name);
void add_quantiles(Config *, const char *list);
RecordRule parse_record_rule(const char *text); /* its regex is to be freed */

typedef struct {
    const char *word;
    unsigned value;
} Choice;

typedef enum { EXACT_CASE, ANY_CASE } Casing;

/* The list ends with a null word. The word may be abbreviated. */
unsigned parse_choice(const char *option, const char *text, const Choice *, Casing);

/* options.c. False if the key is no option of ours. */
bool take_option(Command *, int key, const char *text);
extern const Choice method_words[], base_words[]; /* the report uses the first word of each value */

/* complete.c: checks the options against each other, and fills in what follows from them. */
void complete_command(Command *);
void exclude(bool both, const char *one_option, const char *other);

/* keys.c */

/* These return what is wrong with the text as positions or as a regex, or NULL. */
const char *parse_key(const char *text, ProgramName, KeySpec *);
const char *parse_old_start(const char *text, KeySpec *);
const char *parse_old_end(const char *text, KeySpec *);

/* Drops the readings of the key as a column name, which leaves its positions or its regex. */
void key_without_names(KeySpec *);
/* Reads its text anew as a JSON path, unless it is a regex. */
void key_as_path(KeySpec *);
void key_free(KeySpec *);

/* k_rule.c: whether -k 5 is a field or a sample size. */

void k_rule_by_options(Command *);
void k_rule_by_input(Command *, Span preview, Warnings *);

/* report.c: --count writes to standard error, and --predict to standard output. */

void report_effort(const Config *, const Effort *, const Warnings *);
void report_prediction(const Config *, uint64_t n);
