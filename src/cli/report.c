/* The reports of --count and --predict, as lines of "name: value" or as one JSON object. */
#include "cli/cli.h"

#include "engine/model.h"

#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

typedef struct {
    FILE *out;
    bool json;
    size_t entries;
} Report;

/* A value without a word, which only BASE_FASTEST is, gets the first word of all. */
static const char *word_for(const Choice *choices, int value)
{
    const Choice *choice = choices;
    while (choice->word && choice->value != value)
        choice++;
    return choice->word ? choice->word : choices->word;
}

/* Write errors are checked once, at the end. */
PRINTF_LIKE(2) static void put(const Report *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(report->out, format, arguments);
    va_end(arguments);
}

/* Only quotes and backslashes need escapes, as messages have no control characters. */
static void put_string(const Report *report, const char *text)
{
    put(report, "\"");
    for (size_t plain; *text; text += plain + (text[plain] != '\0')) {
        plain = strcspn(text, "\"\\");
        put(report, "%.*s%s%.1s", (int)plain, text, text[plain] ? "\\" : "", text + plain);
    }
    put(report, "\"");
}

static void put_name(Report *report, const char *name)
{
    if (report->json)
        put(report, "%s\"%s\": ", report->entries ? ", " : "{", name);
    else
        put(report, "%s%s: ", report->entries ? "\n" : "", name);
    report->entries++;
}

static void integer(Report *report, const char *name, uint64_t value)
{
    put_name(report, name);
    put(report, "%lu", value);
}

typedef enum { FOUR_DECIMALS, SHORTEST } Precision;

static void real(Report *report, const char *name, double value, Precision precision)
{
    put_name(report, name);
    put(report, precision == FOUR_DECIMALS ? "%.4f" : "%g", value);
}

static void text(Report *report, const char *name, const char *value)
{
    put_name(report, name);
    if (report->json)
        put_string(report, value);
    else
        put(report, "%s", value);
}

static Report begin(const Config *config, FILE *out, uint64_t n)
{
    (void)setlocale(LC_NUMERIC, "C");
    Report report = {out, config->report == REPORT_JSON};
    integer(&report, "n", n);
    return report;
}

static void end(Report *report)
{
    put(report, report->json ? "}\n" : "\n");
    if (fflush(report->out) != 0 || ferror(report->out))
        die("cannot write the report: %m");
}

static void put_prediction(Report *report, Prediction prediction, uint64_t n)
{
    if (prediction.unavailable) {
        char *why = string_printf("none, as %s", prediction.unavailable);
        text(report, "predicted", why);
        free(why);
    } else {
        integer(report, "predicted", comparisons_for(prediction.b, n));
    }
    integer(report, "lower bound", lower_bound(n));
    if (prediction.unavailable)
        return;
    real(report, "predicted b", prediction.b, FOUR_DECIMALS);
    if (!isnan(prediction.deviation))
        integer(report, "predicted deviation", (uint64_t)(prediction.deviation * (double)n));
}

static void put_variant(Report *report, const Config *config)
{
    const Variant *variant = &config->variant;
    text(report, "method", word_for(method_words, (int)variant->method));
    if (variant->k == K_SQRT)
        text(report, "k", "sqrt");
    else
        integer(report, "k", variant->k);
    real(report, "alpha", variant->alpha, SHORTEST);
    real(report, "skew", variant->skew, SHORTEST);
    text(report, "base", word_for(base_words, (int)variant->base));
    if (config->k_reading)
        text(report, "-k read as", config->k_reading);
}

static void put_note(Report *report, Prediction prediction)
{
    if (!prediction.unavailable)
        text(report, "note",
             "predicted is an upper bound on the average over random distinct keys, "
             "for large n");
}

static Prediction prediction_for(const Config *config, const Effort *effort)
{
    if (config->mode != MODE_SORT)
        return (Prediction){0, "nothing is sorted under -c or -m"};
    if (config->compare_program && config->top != UNSET)
        return (Prediction){0, "only the first lines are asked about"};
    if (effort->runs)
        return (Prediction){0, "the input was sorted in several runs"};
    return predict(&config->variant, effort->lines);
}

void report_effort(const Config *config, const Effort *effort, const Warnings *warnings)
{
    uint64_t n = effort->lines;
    uint64_t total =
        counts_comparisons(&effort->counts) + effort->merging + effort->checking - effort->spared;
    Prediction prediction = prediction_for(config, effort);
    Report report = begin(config, stderr, n);

    integer(&report, "comparisons", total);
    put_prediction(&report, prediction, n);
    if (n)
        real(&report, "b", linear_term(total, n), FOUR_DECIMALS);
    put_variant(&report, config);
    integer(&report, "sampling", effort->counts.sampling);
    integer(&report, "partitioning", effort->counts.partitioning);
    integer(&report, "X", effort->counts.x);
    if (effort->runs || config->mode == MODE_MERGE)
        integer(&report, "merging", effort->merging);
    if (effort->runs)
        integer(&report, "runs", effort->runs);
    if (config->compare_program)
        integer(&report, "spared", effort->spared);
    integer(&report, "swaps", effort->counts.swaps);
    integer(&report, "rounds", effort->counts.rounds);
    if (effort->counts.guarded)
        integer(&report, "guarded", effort->counts.guarded);
    put_note(&report, prediction);

    if (report.json) {
        put_name(&report, "warnings");
        put(&report, "[");
        for (size_t i = 0; i < warnings->count; i++) {
            put(&report, "%s", i ? ", " : "");
            put_string(&report, warnings->kept[i]);
        }
        put(&report, "]");
    }
    end(&report);
}

void report_prediction(const Config *config, uint64_t n)
{
    Prediction prediction = predict(&config->variant, n);
    Report report = begin(config, stdout, n);
    put_prediction(&report, prediction, n);
    put_variant(&report, config);
    put_note(&report, prediction);
    end(&report);
}
