/* Reading the options one by one. */
#include "cli/cli.h"
#include "cli/table.h"
#include "cli/values.h"

#include <errno.h>
#include <stdio.h>
#include <sys/resource.h>

static const Choice sort_words[] = {
    {"general-numeric", 'g'},
    {"human-numeric", 'h'},
    {"month", 'M'},
    {"numeric", 'n'},
    {"random", 'R'},
    {"version", 'V'},
    {0},
};
static const Choice check_words[] = {
    {"diagnose-first", MODE_CHECK},
    {"quiet", MODE_CHECK_QUIETLY},
    {"silent", MODE_CHECK_QUIETLY},
    {0},
};
static const Choice methods[] = {
    {"merge", METHOD_MERGE},        {"merge-bu", METHOD_MERGE_BU},
    {"heap", METHOD_HEAP},          {"mergesort", METHOD_MERGE},
    {"heapsort", METHOD_HEAP},      {"quickmergesort", METHOD_MERGE},
    {"quickheapsort", METHOD_HEAP}, {0},
};
static const Choice bases[] = {
    {"none", BASE_NONE},
    {"insertion", BASE_INSERTION},
    {"mergeinsertion", BASE_MERGEINSERTION},
    {0},
};
static const Choice reports[] = {{"json", REPORT_JSON}, {"text", REPORT_TEXT}, {0}};

typedef struct {
    Command *command;

    const char *misfit_key, *misfit_problem; /* a key that is wrong unless it is a column name */
} Parse;

static bool all_digits(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

static _Noreturn void reject_key(const char *text, const char *problem, const char *hint)
{
    die("--key (-k) cannot be %s; %s%s", QUOTE(text), problem, hint);
}

static void add_key(Parse *parse, const char *text)
{
    Config *config = &parse->command->config;
    KeySpec *key = &config->keys[config->key_count++];
    const char *problem = parse_key(text, !config->as_sort, key);
    if (problem && !key->column)
        reject_key(text, problem, "");
    if (problem && !parse->misfit_key)
        parse->misfit_key = text, parse->misfit_problem = problem;
}

static void add_short_k(Parse *parse, const char *text)
{
    Command *command = parse->command;
    if (!command->config.as_sort && strcmp(text, "sqrt") == 0) {
        command->config.variant.k = K_SQRT;
        command->config.k_reading = "the sample size";
        command->k.has_sample = true;
        return;
    }
    if (!command->config.as_sort && all_digits(text))
        command->k.bare[command->k.bare_count++] = text;
    add_key(parse, text);
}

/* POSIX.1-2001 alone made +1 a file name. */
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

    /* There, the first file ends the options, but for a late -o. */
    for (; getenv("POSIXLY_CORRECT") && state->next < state->argc; state->next++) {
        const char *next = state->argv[state->next];
        if (old_keys_allowed() && !is_check(config->mode) && strncmp(next, "-o", 2) == 0 &&
            (next[2] || state->next + 1 < state->argc))
            return;
        config->paths[config->path_count++] = next;
    }
}

static void set_once(const char **setting, const char *text, const char *option)
{
    if (*setting && strcmp(*setting, text) != 0)
        die("%s is given as both %s and %s; give it once", option, QUOTE(*setting), QUOTE(text));
    *setting = text;
}

static void set_check(Config *config, Mode mode)
{
    if (is_check(config->mode) && config->mode != mode)
        die("-c and -C exclude each other; give one");
    config->mode = mode;
}

static void set_separator(Syntax *syntax, int separator)
{
    if (syntax->separator != BLANK_SEPARATED && syntax->separator != separator)
        die("--field-separator (-t) is given as two different bytes; give it once");
    syntax->separator = separator;
}

static void set_loose_point(Syntax *syntax, char point)
{
    if (syntax->loose_point && syntax->loose_point != point)
        die("--decimal-comma and --decimal-point exclude each other; give one");
    syntax->loose_point = point;
}

static size_t parse_batch_size(const char *text)
{
    struct rlimit files;
    size_t size = parse_count("--batch-size", text, 2);
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && size > files.rlim_cur - 3)
        die("--batch-size cannot be %s; ulimit -n allows at most %lu", QUOTE(text),
            files.rlim_cur - 3);
    return size;
}

static void set_encoding(Decoding *decoding, const char *name)
{
    bool raw = strcasecmp(name, "raw") == 0;
    if (!raw && !encoding_is_known(name))
        die("--encoding cannot be %s; give raw or a name from iconv -l, such as CP1252",
            QUOTE(name));
    *decoding = (Decoding){raw, raw ? NULL : name};
}

static _Noreturn void exit_after_printing(void)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        die("cannot write standard output: %m");
    exit(EXIT_SUCCESS);
}

static bool take_algorithm_option(Command *command, int key, const char *text)
{
    Variant *variant = &command->config.variant;
    command->k.has_method_or_alpha |= key == 'X' || key == OPTION_ALPHA;
    command->k.has_sample |= key == OPTION_SAMPLE;
    command->alpha_given |= key == OPTION_ALPHA;

    switch (key) {
    case 'X': variant->method = (Method)parse_choice("--method (-X)", text, methods, true); break;
    case OPTION_SAMPLE: variant->k = parse_sample("--sample", text); break;
    case OPTION_ALPHA: variant->alpha = parse_alpha(text); break;
    case OPTION_SKEW: variant->skew = parse_skew(text); break;
    case OPTION_BASE: variant->base = (Base)parse_choice("--base", text, bases, true); break;
    case OPTION_SEED: variant->seed = parse_seed(text); break;
    case OPTION_PREDICT: command->predict = parse_count("--predict", text, 0); break;
    case OPTION_COUNT:
        command->config.report =
            text ? (ReportFormat)parse_choice("--count", text, reports, true) : REPORT_TEXT;
        break;
    default: return false;
    }
    return true;
}

static bool take_resource_option(Config *config, int key, const char *text)
{
    switch (key) {
    case 'S': /* the largest wins */
        config->memory = max_size(parse_size(text), config->memory == UNSET ? 0 : config->memory);
        break;
    case 'T': config->temporary_directories[config->temporary_count++] = text; break;
    case OPTION_PARALLEL: config->threads = parse_count("--parallel", text, 1); break;
    case OPTION_BATCH_SIZE: config->batch_size = parse_batch_size(text); break;
    case OPTION_COMPRESS_PROGRAM:
        set_once(&config->compress_program, text, "--compress-program");
        break;
    default: return false;
    }
    return true;
}

static bool take_ordering_option(Parse *parse, int key, const char *text)
{
    Config *config = &parse->command->config;
    if (key == OPTION_SORT)
        key = parse_choice("--sort", text, sort_words, false);

    switch (key) {
    case 'k': add_short_k(parse, text); break;
    case OPTION_KEY: add_key(parse, text); break;
    case 't': set_separator(&config->syntax, parse_separator(text)); break;
    case 'b': config->global.start.skip_blanks = true; break;
    case 's': config->stable = true; break;
    case 'u': config->unique = true; break;
    case OPTION_DECIMAL_COMMA: set_loose_point(&config->syntax, ','); break;
    case OPTION_DECIMAL_POINT: set_loose_point(&config->syntax, '.'); break;
    case OPTION_RANDOM_SOURCE:
        set_once(&parse->command->random_source, text, "--random-source");
        break;
    default:
        if (key >= OPTION_KEY || !modifier_bit((char)key))
            return false;
        config->global.modifiers |= modifier_bit((char)key);
    }
    return true;
}

static bool take_job_option(Command *command, int key, const char *text)
{
    Config *config = &command->config;
    switch (key) {
    case 'o': set_once(&config->output, text, "--output (-o)"); break;
    case 'z': config->delimiter = '\0'; break;
    case 'm': command->merge = true; break;
    case 'c': set_check(config, MODE_CHECK); break;
    case 'C': set_check(config, MODE_CHECK_QUIETLY); break;
    case OPTION_CHECK:
        set_check(config,
                  text ? (Mode)parse_choice("--check", text, check_words, false) : MODE_CHECK);
        break;
    case OPTION_FILES0_FROM: command->files0_from = text; break;
    case OPTION_ENCODING: set_encoding(&config->decoding, text); break;
    case OPTION_CSV: config->syntax.csv = true; break;
    case OPTION_HEADER:
        config->header_lines = text ? parse_count("--header", text, 0) : 1;
        config->header_counted = text != NULL;
        break;
    case OPTION_TOP: config->top = parse_count("--top", text, 0); break;
    case OPTION_TALLY: config->tally = true; break;
    case OPTION_DEBUG: config->debug = true; break;
    case OPTION_QUIET: config->quiet = true; break;
    case OPTION_PROGRESS: config->progress = true; break;
    default: return false;
    }
    return true;
}

/* -y is of Solaris and ignored. Its argument is optional and a number. */
static void take_y(const char *text, struct argp_state *state)
{
    state->next -= text == state->argv[state->next - 1] && *text && !all_digits(text);
}

static error_t take_option(int key, char *text, struct argp_state *state)
{
    Parse *parse = state->input;
    Command *command = parse->command;

    switch (key) {
    case ARGP_KEY_ARG: take_operand(&command->config, text, state); return 0;
    case 'y': take_y(text, state); return 0;
    case OPTION_HELP:
        argp_help(state->root_argp, stdout, ARGP_HELP_STD_HELP, program_invocation_short_name);
        exit_after_printing();
    case OPTION_VERSION:
        (void)puts(command->config.as_sort ? "sort (qxsort) " VERSION : "qxsort " VERSION);
        exit_after_printing();
    default:
        return take_ordering_option(parse, key, text) || take_job_option(command, key, text) ||
                       take_resource_option(&command->config, key, text) ||
                       take_algorithm_option(command, key, text)
                   ? 0
                   : ARGP_ERR_UNKNOWN;
    }
}

/* Walks the arguments as take_option does, but to no effect. */
static error_t skip_option(int key, char *text, struct argp_state *state)
{
    KeySpec unused;
    state->err_stream = NULL;
    if (key == ARGP_KEY_ARG)
        take_old_key(text, state, &unused);
    if (key == 'y')
        take_y(text, state);
    return 0;
}

enum { PARSE_FLAGS = ARGP_IN_ORDER | ARGP_NO_HELP | ARGP_NO_EXIT };

/* getopt only prints its complaint, so a second pass catches that, to make one line with advice. */
static _Noreturn void die_of_usage(struct argp argp, int argc, char **argv)
{
    char complaint[1024] = "";
    FILE *real_stderr = stderr, *captured = fmemopen(complaint, sizeof complaint - 1, "w");
    if (!captured)
        out_of_memory();

    stderr = captured;
    argv[0] = "";
    argp.parser = skip_option;
    error_t error = argp_parse(&argp, argc, argv, PARSE_FLAGS, NULL, NULL);
    stderr = real_stderr;
    const char *text =
        fclose(captured) == 0 && *complaint ? complaint + strspn(complaint, ": ") : strerror(error);
    die("%.*s; see %s --help", (int)strcspn(text, "\n"), text, program_invocation_short_name);
}

void parse_command_line(Command *command, int argc, char **argv)
{
    bool as_sort = strcmp(program_invocation_short_name, "sort") == 0;
    size_t most = (size_t)argc + 1;
    *command = (Command){
        .config =
            {
                .as_sort = as_sort,
                .paths = allocate(most, sizeof(char *)),
                .decoding.raw = as_sort,
                .delimiter = '\n',
                .syntax.separator = BLANK_SEPARATED,
                .global = WHOLE_LINE_SPEC,
                .keys = allocate(most, sizeof(KeySpec)),
                .top = UNSET,
                .memory = UNSET,
                .threads = UNSET,
                .batch_size = UNSET,
                .temporary_directories = allocate(most, sizeof(char *)),
                .variant = DEFAULT_VARIANT,
            },
        .k.bare = allocate(most, sizeof(char *)),
        .predict = UNSET,
    };
    Parse parse = {command};
    struct argp argp = describe_options(as_sort);
    argp.parser = take_option;
    if (argp_parse(&argp, argc, argv, PARSE_FLAGS | ARGP_NO_ERRS, NULL, &parse) != 0)
        die_of_usage(argp, argc, argv);
    free((void *)argp.options);

    k_rule_by_options(command);
    if (parse.misfit_key && !command->config.header_lines)
        reject_key(parse.misfit_key, parse.misfit_problem, "; a column name needs --header");
    complete_command(command);
}

void command_free(Command *command)
{
    for (size_t i = 0; i < command->config.key_count; i++)
        free((char *)command->config.keys[i].column);
    free(command->config.keys);
    free(command->config.paths);
    free(command->config.temporary_directories);
    free(command->k.bare);
    buffer_free(&command->file_names);
}
