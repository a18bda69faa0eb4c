/* What each option means. */
#include "cli/cli.h"
#include "cli/table.h"
#include "order/named/date.h"

static const Choice date_orders[] = {
    {"dmy", DAY_FIRST}, {"mdy", MONTH_FIRST}, {"ymd", YEAR_FIRST}, {0}};
static const Choice check_words[] = {{"diagnose-first", MODE_CHECK},
                                     {"quiet", MODE_CHECK_QUIETLY},
                                     {"silent", MODE_CHECK_QUIETLY},
                                     {0}};
const Choice method_words[] = {
    {"merge", METHOD_MERGE},          {"merge-bu", METHOD_MERGE_BU},  {"heap", METHOD_HEAP},
    {"heap-bits", METHOD_HEAP_BITS},  {"mergesort", METHOD_MERGE},    {"heapsort", METHOD_HEAP},
    {"quickmergesort", METHOD_MERGE}, {"quickheapsort", METHOD_HEAP}, {0},
};
const Choice base_words[] = {{"none", BASE_NONE},
                             {"insertion", BASE_INSERTION},
                             {"mergeinsertion", BASE_MERGEINSERTION},
                             {0}};
static const Choice tally_words[] = {{"most", true}, {0}};
static const Choice reports[] = {{"json", REPORT_JSON}, {"text", REPORT_TEXT}, {0}};

static ProgramName program_name(const Config *config)
{
    return config->as_sort ? OF_SORT : OF_QXSORT;
}

static void add_key(Command *command, const char *option, const char *text)
{
    Config *config = &command->config;
    KeySpec *key = &config->keys[config->key_count++];
    const char *problem = parse_key(text, program_name(config), key);
    if (problem && !command->malformed.key) {
        command->malformed.option = option;
        command->malformed.key = text;
        command->malformed.problem = string_printf("%s", problem);
    }
}

static void add_short_k(Command *command, const char *text)
{
    if (!command->config.as_sort && strcmp(text, "sqrt") == 0) {
        command->config.variant.k = K_SQRT;
        command->config.k_reading = "the sample size";
        command->k.has_sample = true;
        return;
    }
    if (!command->config.as_sort && all_digits(text) && !is_odd(command->k.bare))
        command->k.bare = text;
    add_key(command, "--key (-k)", text);
}

static void set_once(const char **setting, const char *text, const char *option)
{
    if (*setting && strcmp(*setting, text) != 0)
        die("%s is given as both %s and %s; give it once", option, QUOTE(*setting), QUOTE(text));
    *setting = text;
}

static void set_check(Config *config, Mode mode)
{
    exclude(is_check(config->mode) && config->mode != mode, "-c", "-C");
    config->mode = mode;
}

static void set_separator(Syntax *syntax, Span separator)
{
    const Span given = syntax->long_separator.size ? syntax->long_separator
                                                   : (Span){&(char){(char)syntax->separator}, 1};
    if (syntax->separator != BLANK_SEPARATED && !span_equals(given, separator))
        die("--field-separator (-t) is given as two different separators; give it once");
    syntax->separator = (uint8_t)*separator.at;
    syntax->long_separator = separator.size > 1 ? separator : (Span){0};
}

static void set_format(Syntax *syntax, const RecordFormat *format)
{
    exclude(syntax->format->option && syntax->format != format, syntax->format->option,
            format->option);
    syntax->format = format;
}

static void set_loose_point(Syntax *syntax, char point)
{
    exclude(syntax->loose_point && syntax->loose_point != point, "--decimal-comma",
            "--decimal-point");
    syntax->loose_point = point;
}

/* An abbreviation that fits one of GNU sort's words means that word. "l" means length, not list. */
static void take_sort_word(Config *config, const char *text)
{
    Choice words[WORDED_ORDERS + 1] = {0};
    text = !config->as_sort && strcmp(text, "l") == 0 ? order_length.word : text;
    size_t count = config->as_sort ? GNU_ORDERS : WORDED_ORDERS;
    for (size_t i = 0; i < count; i++) {
        words[i] = (Choice){worded_orders[i]->word, (unsigned)i};
        if (i < GNU_ORDERS && strncmp(text, words[i].word, strlen(text)) == 0 && *text)
            count = GNU_ORDERS;
    }
    const Order *order = worded_orders[parse_choice("--sort", text, words, EXACT_CASE)];
    KeySpec *global = &config->global;
    global->modifiers |= modifier_bit(order->letter);
    if (order->letter)
        return;
    if (global->by_word && global->by_word != order)
        die("--sort is given as both %s and %s; give it once", global->by_word->word, order->word);
    global->by_word = order;
}

/* --per is a key that goes before all but those of an earlier --per. */
static void add_per(Command *command, const char *text)
{
    Config *config = &command->config;
    add_key(command, "--per", text);
    for (size_t i = config->key_count - 1; i > config->per_count; i--)
        SWAP(config->keys[i], config->keys[i - 1]);
    for (KeySpec *key = &config->keys[config->per_count++]; key; key = key->fallback)
        key->of_per = true;
}

/* The cases are in the order of --help. */
bool take_option(Command *command, int key, const char *text)
{
    Config *config = &command->config;
    Syntax *syntax = &config->syntax;
    Variant *variant = &config->variant;
    command->k.is_about_algorithm |= key == 'X' || key == OPTION_ALPHA || key == OPTION_PREDICT;
    command->k.has_sample |= key == OPTION_SAMPLE;
    command->alpha_given |= key == OPTION_ALPHA;

    switch (key) {
    case 'u': config->unique = true; break;
    case 's': config->stable = true; break;
    case 'o': set_once(&config->output, text, "--output (-o)"); break;
    case 't': set_separator(syntax, parse_separator(text, program_name(config))); break;
    case OPTION_KEY: add_key(command, "--key (-k)", text); break;
    case 'k': add_short_k(command, text); break;

    case OPTION_RANDOM_SOURCE: set_once(&config->random_source, text, "--random-source"); break;
    case OPTION_SORT: take_sort_word(config, text); break;
    case OPTION_LIST: set_once(&config->list, text, "--list"); break;
    case OPTION_LIST_FROM: set_once(&config->list_from, text, "--list-from"); break;
    case OPTION_COMPARE_PROGRAM:
        set_once(&config->compare_program, text, "--compare-program");
        break;
    case 'b': config->global.start.skip_blanks = true; break;

    case OPTION_CSV: set_format(syntax, &format_csv); break;
    case OPTION_ALIGNED: set_format(syntax, &format_aligned); break;
    case OPTION_JSON: set_format(syntax, &format_json); break;
    case OPTION_RECORDS: set_once(&command->records, text, "--records"); break;
    case OPTION_HEADER:
        config->header_lines = text ? parse_count("--header", text, 0) : 1;
        config->header_counted = text != NULL;
        break;
    case OPTION_DROP_HEADER: config->drop_header = true; break;
    case OPTION_COMMENTS:
        if (text && !*text)
            die("--comments cannot be empty; give what comment lines start with, such as # or //");
        set_once(&config->comments, text ? text : "#", "--comments");
        break;
    case OPTION_FOOTER: config->footer_lines = text ? parse_count("--footer", text, 0) : 1; break;
    case OPTION_DECIMAL_COMMA: set_loose_point(syntax, ','); break;
    case OPTION_DECIMAL_POINT: set_loose_point(syntax, '.'); break;
    case OPTION_DATE_ORDER:
        syntax->date_order = parse_choice("--date-order", text, date_orders, ANY_CASE);
        break;
    case OPTION_DATE_FORMAT:
        date_format_check(text);
        syntax->date_formats[syntax->date_format_count++] = text;
        break;

    case OPTION_ENCODING: config->decoding = parse_encoding(text); break;
    case 'z': config->delimiter = '\0'; break;
    case OPTION_PIECE: config->piece = parse_piece(text); break;
    case OPTION_FILES0_FROM: config->files0_from = text; break;

    case OPTION_TOP: config->top = parse_count("--top", text, 0); break;
    case OPTION_FROM: set_once(&config->from, text, "--from"); break;
    case OPTION_BEFORE: set_once(&config->before, text, "--before"); break;
    case OPTION_TALLY:
        config->tally = true;
        config->most_first = text && parse_choice("--tally", text, tally_words, ANY_CASE);
        break;
    case OPTION_QUANTILES: add_quantiles(config, text); break;
    case OPTION_PER: add_per(command, text); break;
    case 'm': command->merge = true; break;
    case OPTION_CHECK:
    case 'c':
        set_check(config,
                  text ? parse_choice("--check", text, check_words, EXACT_CASE) : MODE_CHECK);
        break;
    case 'C': set_check(config, MODE_CHECK_QUIETLY); break;
    case OPTION_VERIFY: config->verify = true; break;
    case OPTION_MANIFEST: set_once(&config->manifest, text, "--manifest"); break;
    case OPTION_INDEX: config->index_step = parse_count("--index", text, 1); break;

    case 'S': /* the largest wins */
        config->memory = max_size(parse_size(text), config->memory == UNSET ? 0 : config->memory);
        break;
    case 'T': config->temporary_directories[config->temporary_count++] = text; break;
    case OPTION_PARALLEL: config->threads = parse_count("--parallel", text, 1); break;
    case OPTION_BATCH_SIZE: config->batch_size = parse_batch_size(text); break;
    case OPTION_COMPRESS_PROGRAM:
        set_once(&config->compress_program, text, "--compress-program");
        break;

    case 'X': variant->method = parse_choice("--method (-X)", text, method_words, ANY_CASE); break;
    case OPTION_SAMPLE: variant->k = parse_sample(text); break;
    case OPTION_ALPHA: variant->alpha = parse_alpha(text); break;
    case OPTION_SKEW: variant->skew = parse_skew(text); break;
    case OPTION_BASE: variant->base = parse_choice("--base", text, base_words, ANY_CASE); break;
    case OPTION_SEED: variant->seed = parse_seed(text); break;
    case OPTION_COUNT:
        config->report = parse_choice("--count", text ? text : "text", reports, ANY_CASE);
        break;
    case OPTION_PREDICT: command->predict = parse_count("--predict", text, 0); break;

    case OPTION_DEBUG: config->debug = true; break;
    case OPTION_PROGRESS: config->progress = true; break;
    case OPTION_QUIET: config->quiet = true; break;
    default: /* the letters that a key may have too */
        if (key >= OPTION_KEY || !modifier_bit((char)key))
            return false;
        config->global.modifiers |= modifier_bit((char)key);
    }
    return true;
}
