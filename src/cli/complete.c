/* Checks the options against each other, and fills in what follows from them. */
#include "cli/cli.h"

#include <errno.h>
#include <sys/random.h>
#include <unistd.h>

void exclude(bool both, const char *one_option, const char *other)
{
    if (both)
        die("%s and %s exclude each other; give one", one_option, other);
}

/* What the keys make use of, in any of their readings. */
typedef struct {
    bool salt, decimal_mark, date, list;
} Needs;

static void note_needs(KeySpec key, Needs *needs)
{
    const Order *order = order_of_spec(&key);
    needs->salt |= has_modifier(&key, "R");
    needs->decimal_mark |=
        order == &order_loose || order == &order_size || order == &order_duration;
    needs->date |= order == &order_date;
    needs->list |= order == &order_list;
}

/* A later reading of a key is checked only if the header makes it the one that counts. */
static Needs check_keys(const Config *config)
{
    Needs needs = {0};
    for (size_t i = 0; i < max_size(config->key_count, 1); i++) {
        const KeySpec *key = config->key_count ? &config->keys[i] : &config->global;
        const KeySpec first = key_inherit(*key, &config->global);
        check_modifiers(&first);
        for (; key; key = key->fallback)
            note_needs(key_inherit(*key, &config->global), &needs);
    }
    return needs;
}

/* The program is given all keys at once and decides alone, so no key may have an order. */
static void check_compare_program(const Config *config)
{
    const char *option = "--compare-program";
    exclude(config->mode == MODE_MERGE, option, "-m");
    exclude(config->tally, option, "--tally");
    exclude(config->per_count > 0, option, "--per");
    exclude(config->debug, option, "--debug");
    size_t reversed = 0;
    for (size_t i = 0; i < max_size(config->key_count, 1); i++) {
        KeySpec key = config->key_count ? config->keys[i] : config->global;
        while (key.fallback)
            key = *key.fallback;
        key = key_inherit(key, &config->global);
        const Order *order = order_of_spec(&key);
        exclude(order != NULL, option, order ? option_of_order(order).text : "");
        reversed += has_modifier(&key, "r");
    }
    if (reversed && reversed < config->key_count)
        die("%s gets all keys at once, so it cannot reverse some of them; use -r", option);
}

static void check_mode(const Config *config)
{
    if (is_check(config->mode)) {
        const char *check = config->mode == MODE_CHECK ? "-c" : "-C";
        exclude(config->output != NULL, check, "-o");
        exclude(config->debug, check, "--debug");
        exclude(config->top != UNSET, check, "--top");
        exclude(config->tally, check, "--tally");
        exclude(config->quantile_count > 0, check, "--quantiles");
        exclude(config->verify, check, config->manifest ? "--manifest" : "--verify");
        if (config->path_count > 1)
            die("%s checks one file, so %s is one too many; check each apart", check,
                QUOTE(config->paths[1]));
    }
    exclude(config->debug && config->output, "-o", "--debug");
    exclude(config->debug && config->tally, "--tally", "--debug");
    exclude(config->index_step && config->records.kind, "--index", "--records");
    if (config->index_step && !config->manifest)
        die("--index writes to the file of --manifest; add that");
    if (config->piece.count &&
        (config->syntax.format->quoting || config->records.kind || config->footer_lines))
        die("--csv, --records and --footer must read a file from its start; leave out --piece");
}

static void complete_records(Command *command)
{
    Config *config = &command->config;
    const Syntax *syntax = &config->syntax;
    const int separator = syntax->separator;
    const bool csv = is_csv(syntax), aligned = is_aligned(syntax);
    if (aligned && !config->header_counted)
        config->header_lines = 1;
    exclude(aligned && !config->header_lines, "--aligned", "--header=0");
    exclude(syntax->format->option && !csv && separator != BLANK_SEPARATED, syntax->format->option,
            "-t");
    if (csv && (separator == '"' || separator == '\r' || separator == config->delimiter))
        die("--csv cannot have a quote or a line end as its separator; change -t");
    if (csv && syntax->long_separator.size)
        die("--csv needs a separator of one byte; leave out --csv, or change -t");

    if (!command->records)
        return;
    exclude(csv || aligned, syntax->format->option, "--records");
    exclude(config->delimiter == '\0', "-z", "--records");
    config->records = parse_record_rule(command->records);
    config->delimiter = '\0';
}

/* Only now is it known whether a key may be a column name or a path; see keys.c. */
static void complete_keys(Command *command)
{
    Config *config = &command->config;
    const char *malformed = command->malformed.key;
    const bool json = config->syntax.format == &format_json;
    if (malformed && (!*malformed || !(config->header_lines || json)))
        die("%s cannot be %s; %s%s", command->malformed.option, QUOTE(malformed),
            command->malformed.problem,
            config->as_sort || *malformed == '/'
                ? ""
                : "; a column name needs --header, and a path --json");
    for (size_t i = 0; i < config->key_count; i++)
        if (json)
            key_as_path(&config->keys[i]);
        else if (!config->header_lines)
            key_without_names(&config->keys[i]);
}

/*
 * Without --key, a group of --per is sorted as a whole file would be, so the whole line becomes a
 * key after those of --per. That is not needed where the last resort does the same, nor under -s
 * without an order, which keeps each group in the order of the input.
 */
static void complete_keys_of_groups(Config *config)
{
    KeySpec without_r = config->global;
    without_r.modifiers &= ~modifier_bit('r');
    config->keyed = config->key_count > config->per_count;
    bool last_resort_serves = is_plain_spec(&without_r) && !config->unique &&
                              (config->stable || !config->syntax.format->unquote);
    if (config->per_count && !config->keyed && !last_resort_serves)
        config->keys[config->key_count++] = WHOLE_LINE_SPEC;
}

static void check_bound(const Config *config, const char *option, const char *line)
{
    if (!line)
        return;
    exclude(is_check(config->mode), config->mode == MODE_CHECK ? "-c" : "-C", option);
    exclude(config->compare_program != NULL, "--compare-program", option);
    if (config->delimiter && !config->syntax.format->quoting && strchr(line, config->delimiter))
        die("%s cannot be %s; give one line, without its end", option, QUOTE(line));
}

static void complete_variant(Command *command)
{
    Variant *variant = &command->config.variant;
    if (is_heap(variant->method)) {
        if (command->alpha_given && variant->alpha != 1)
            die("-X heap and heap-bits need a buffer as large as what they sort; give --alpha=1 or "
                "leave it out");
        variant->alpha = 1;
    }
    if (command->config.compare_program && variant->base == BASE_FASTEST)
        variant->base = BASE_MERGEINSERTION;
    if (command->predict != UNSET && command->predict > (size_t)1 << 56)
        die("--predict is too large; give a number up to 2^56");
}

static void read_file_names(Command *command)
{
    Config *config = &command->config;
    const char *list = config->files0_from;
    if (config->path_count)
        die("%s cannot be named beside --files0-from; put it in that list",
            QUOTE(config->paths[0]));

    Source source;
    source_open(&source, list);
    source_peek_all(&source);
    Buffer *names = &command->file_names;
    buffer_swap(names, &source.pending);
    source_close(&source);
    if (names->size == 0)
        die("%s names no file; give --files0-from a list of NUL-terminated names",
            SOURCE_NAME(list));
    if (names->at[names->size - 1])
        buffer_append(names, (Span){"", 1});

    config->paths = reallocate(config->paths, count_byte(buffer_span(names), '\0'), sizeof(char *));
    for (const char *name = names->at; name < names->at + names->size; name += strlen(name) + 1) {
        config->paths[config->path_count++] = name;
        if (!*name || is_standard_input(name))
            die("%s, name %zu: %s is no file name; --files0-from takes real files only",
                SOURCE_NAME(list), config->path_count, QUOTE(name));
    }
}

static void draw_salt(Syntax *syntax, const char *path)
{
    size_t size = sizeof syntax->salt;
    if (!path) {
        if (TEMP_FAILURE_RETRY(getrandom(syntax->salt, size, 0)) != (ssize_t)size)
            die("cannot get random bytes for -R: %m; name a --random-source");
        return;
    }
    Source source;
    source_open(&source, is_standard_input(path) ? "./-" : path);
    if (source_peek(&source, size).size < size)
        die("--random-source %s is too short; it needs %zu bytes", QUOTE(path), size);
    memcpy(syntax->salt, source.pending.at, size);
    source_close(&source);
}

static void check_list(const Config *config, Needs needs)
{
    exclude(config->list && config->list_from, "--list", "--list-from");
    if ((config->list || config->list_from) && !needs.list)
        die("--list%s is for the order list; add --sort=list, or :list to a key",
            config->list ? "" : "-from");
    if (config->list && !*config->list)
        die("--list cannot be empty; give the values in their order, as in --list=low,medium,high");
    for (size_t i = 0; i < config->path_count && config->list_from; i++)
        if (is_standard_input(config->list_from) && is_standard_input(config->paths[i]))
            die("--list-from and the input cannot both be standard input; name a file for one");
}

static void complete_syntax(Command *command)
{
    Syntax *syntax = &command->config.syntax;
    Needs needs = check_keys(&command->config);

    conventions_load(&syntax->locale);
    if (needs.salt)
        draw_salt(syntax, command->config.random_source);
    if (syntax->loose_point && !needs.decimal_mark)
        die("--decimal-%s is for -N and the orders number, size and duration; add one",
            syntax->loose_point == ',' ? "comma" : "point");
    exclude(syntax->date_order && syntax->date_format_count, "--date-order", "--date-format");
    if ((syntax->date_order || syntax->date_format_count) && !needs.date)
        die("--date-%s is for the order date; add --sort=date, or :date to a key",
            syntax->date_order ? "order" : "format");
    check_list(&command->config, needs);
    command->config.point_given = syntax->loose_point != '\0';
    if (!syntax->loose_point)
        syntax->loose_point = syntax->locale.point == ',' ? ',' : '.';
}

void complete_command(Command *command)
{
    Config *config = &command->config;
    complete_records(command);
    complete_keys(command);
    complete_keys_of_groups(config);
    if (command->merge && !is_check(config->mode))
        config->mode = MODE_MERGE;
    if (config->files0_from)
        read_file_names(command);
    if (config->path_count == 0)
        config->paths[config->path_count++] = "-";

    const char *directory = getenv("TMPDIR");
    if (config->temporary_count == 0)
        config->temporary_directories[config->temporary_count++] =
            directory && *directory ? directory : "/tmp";

    config->isa = isa_chosen();
    config->verify |= config->manifest != NULL;
    check_mode(config);
    check_bound(config, "--from", config->from);
    check_bound(config, "--before", config->before);
    if (config->compare_program)
        check_compare_program(config);
    complete_variant(command);
    complete_syntax(command);
}
