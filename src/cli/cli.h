/*
 * From the command line to a configuration, in three steps:
 *
 *   1. argp walks the arguments (arguments.c) by the table of options (table.c). Each option is
 *      noted in a Command (options.c, keys.c, values.c).
 *   2. Once all are known, they are checked against each other, and what follows from them is
 * filled in (complete.c).
 *   3. A bare -k may stay undecided until the start of the input has been read (k_rule.c).
 *
 * Every wrong call ends the program with a message. The configuration points into argv, and into
 * memory that command_free releases.
 */
#pragma once

#include "base/message.h"
#include "cli/values.h"
#include "job/config.h"
#include "record/record.h"

/* What the -k rule needs to know about the call. */
typedef struct {
    const char **bare; /* the arguments of -k that are bare integers */
    size_t bare_count;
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
    const char *random_source, *files0_from, *records;
    const char *malformed_key,
        *malformed_problem;       /* a key that is wrong unless it is a column name */
    const char *malformed_option; /* that gave it */
    Buffer file_names;
} Command;

/* arguments.c. Exits on a wrong call, and after --help or --version. */
void parse_command_line(Command *, int argc, char **argv);
void command_free(Command *);

/* options.c. False if the key is no option of ours. */
bool take_option(Command *, int key, const char *text);

/* complete.c: checks the options against each other, and fills in what follows from them. */
void complete_command(Command *);

/* results.c */

/* Makes the key that was added last the next one of --per. */
void move_key_to_per(Config *);
void add_quantiles(Config *, const char *list);
void complete_keys_of_groups(Config *);

/* keys.c */

/* These return what is wrong with the text as positions, or NULL. */
const char *parse_key(const char *text, Dialect, KeySpec *);
const char *parse_old_start(const char *text, KeySpec *);
const char *parse_old_end(const char *text, KeySpec *);

/* Leaves only its reading as positions or a regex. */
void key_without_names(KeySpec *);
/* Reads its text anew as a JSON path, unless it is a regex. */
void key_as_path(KeySpec *);
void key_free(KeySpec *);

/* k_rule.c: whether -k 5 is a field or a sample size. */

void k_rule_by_options(Command *);
void k_rule_by_input(Command *, Span preview, Warnings *);
