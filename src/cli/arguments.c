/* Walking the command line with argp: options, files, and the old +POS -POS between them. */
#include "cli/cli.h"
#include "cli/table.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>

/* Of all versions of POSIX, only that of 2001 takes +1 as a file name and not as a key. */
static bool old_keys_allowed(void)
{
    const char *version = getenv("_POSIX2_VERSION");
    return !version || !all_digits(version) || strtol(version, NULL, 10) < 200112 ||
           strtol(version, NULL, 10) >= 200809;
}

static bool take_old_key(const char *text, struct argp_state *state, KeySpec *key)
{
    const char *next = state->next < state->argc ? state->argv[state->next] : "";
    bool has_end = next[0] == '-' && is_digit(next[1]);
    if (*text != '+' || (state->quoted && state->next > state->quoted) ||
        !(old_keys_allowed() || (has_end && !getenv("POSIXLY_CORRECT"))) ||
        parse_old_start(text + 1, key))
        return false;

    const char *problem = has_end ? parse_old_end(next + 1, key) : NULL;
    if (problem)
        die("%s is no end of a key; %s", QUOTE(next), problem);
    state->next += has_end;
    return true;
}

static void take_operand(Config *config, char *text, struct argp_state *state)
{
    if (take_old_key(text, state, &config->keys[config->key_count])) {
        config->key_count++;
        return;
    }
    config->paths[config->path_count++] = text;

    /* Under POSIXLY_CORRECT the first file ends the options, but a later -o still counts. */
    for (; getenv("POSIXLY_CORRECT") && state->next < state->argc; state->next++) {
        const char *next = state->argv[state->next];
        if (old_keys_allowed() && !is_check(config->mode) && strncmp(next, "-o", 2) == 0 &&
            (next[2] || state->next + 1 < state->argc))
            return;
        config->paths[config->path_count++] = next;
    }
}

static _Noreturn void exit_after_printing(void)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        die("cannot write standard output: %m");
    exit(EXIT_SUCCESS);
}

/* -y comes from Solaris and is ignored. It takes the next argument only if that is a number. */
static void take_y(const char *text, struct argp_state *state)
{
    state->next -= text == state->argv[state->next - 1] && *text && !all_digits(text);
}

static error_t take_argument(int key, char *text, struct argp_state *state)
{
    Command *command = state->input;

    switch (key) {
    case ARGP_KEY_ARG: take_operand(&command->config, text, state); return 0;
    case 'y': take_y(text, state); return 0;
    case OPTION_HELP: {
        const struct argp all = describe_options(command->config.as_sort, NULL);
        argp_help(&all, stdout, ARGP_HELP_STD_HELP, program_invocation_short_name);
        free((void *)all.options);
        exit_after_printing();
    }
    case OPTION_VERSION:
        (void)puts(command->config.as_sort ? "sort (qxsort) " VERSION : "qxsort " VERSION);
        exit_after_printing();
    default: return take_option(command, key, text) ? 0 : ARGP_ERR_UNKNOWN;
    }
}

/* False if getopt finds a wrong option, which it describes on stderr unless `flags` forbid that. */
static bool walk_arguments(Command *command, int argc, char **argv, unsigned flags)
{
    bool as_sort = strcmp(program_invocation_short_name, "sort") == 0;
    size_t most = (size_t)argc + 1;
    *command = (Command){.predict = UNSET};
    command->config = (Config){
        .as_sort = as_sort,
        .paths = allocate(most, sizeof(char *)),
        .decoding.raw = as_sort,
        .delimiter = '\n',
        .syntax = {&format_lines, BLANK_SEPARATED},
        .syntax.date_formats = allocate(most, sizeof(char *)),
        .global = WHOLE_LINE_SPEC,
        .keys = allocate(most, sizeof(KeySpec)),
        .top = UNSET,
        .memory = UNSET,
        .threads = UNSET,
        .batch_size = UNSET,
        .temporary_directories = allocate(most, sizeof(char *)),
        .variant = DEFAULT_VARIANT,
    };
    struct argp argp = describe_options(as_sort, argv);
    argp.parser = take_argument;
    flags |= ARGP_IN_ORDER | ARGP_NO_HELP | ARGP_NO_EXIT;
    const error_t error = argp_parse(&argp, argc, argv, flags, NULL, command);
    free((void *)argp.options);
    if (error == ENOMEM)
        out_of_memory();
    return !error;
}

/* getopt only prints its complaint, so a second walk catches that, to make one line with advice. */
static _Noreturn void die_of_usage(Command *command, int argc, char **argv)
{
    char complaint[1024] = "";
    FILE *real_stderr = stderr, *captured = fmemopen(complaint, sizeof complaint - 1, "w");
    if (!captured)
        out_of_memory();
    command_free(command);
    (void)setlocale(LC_MESSAGES, "C"); /* as the rest of the line is English */
    stderr = captured;
    argv[0] = "";
    walk_arguments(command, argc, argv, 0);
    stderr = real_stderr;
    (void)fflush(captured);
    const char *text = complaint + strspn(complaint, ": ");
    die("%.*s; see %s --help", (int)strcspn(text, "\n"), text, program_invocation_short_name);
}

void parse_command_line(Command *command, int argc, char **argv)
{
    if (!walk_arguments(command, argc, argv, ARGP_NO_ERRS))
        die_of_usage(command, argc, argv);
    k_rule_by_options(command);
    complete_command(command);
}

void command_free(Command *command)
{
    for (size_t i = 0; i < command->config.key_count; i++)
        key_free(&command->config.keys[i]);
    free(command->config.keys);
    free(command->config.quantiles);
    regex_free(command->config.records.regex);
    free(command->config.paths);
    free(command->config.syntax.date_formats);
    free(command->config.temporary_directories);
    free(command->malformed.problem);
    buffer_free(&command->file_names);
}
