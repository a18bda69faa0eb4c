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
static const char *word_for(const Choice *choices, unsigned value)
{
    const Choice *choice = choices;
    while (choice->word && choice->value != value)
        choice++;
    return choice->word ? choice->word : choices->word;
}

/* Write errors are checked once, at the end. */
#define put(report, ...) ((void)fprintf((report)->out, __VA_ARGS__))

static void put_name(Report *report, const char *name)
{
    if (report->json)
        put(report, "%s\"%s\": ", report->entries ? ", " : "{", name);
    else
        put(report, "%s%s: ", report->entries ? "\n" : "", name);
    report->entries++;
}

PRINTF_LIKE(3) static void number(Report *report, const char *name, const char *format, ...)
{
    va_list arguments;
    put_name(report, name);
    va_start(arguments, format);
    (void)vfprintf(report->out, format, arguments);
    va_end(arguments);
}

/* Only quotes and backslashes need escapes, as messages have no control characters. */
static void put_string(const Report *report, const char *text)
{
    put(report, "%s", report->json ? "\"" : "");
    for (size_t size; *text; text += size) {
        size = 1 + strcspn(text + 1, "\"\\");
        put(report, "%s%.*s", report->json && strchr("\"\\", *text) ? "\\" : "", (int)size, text);
    }
    put(report, "%s", report->json ? "\"" : "");
}

static void text(Report *report, const char *name, const char *value)
{
    put_name(report, name);
    put_string(report, value);
}

static Report begin(const Config *config, FILE *out, uint64_t n)
{
    (void)setlocale(LC_NUMERIC, "C");
    Report report = {out, config->report == REPORT_JSON};
    number(&report, "n", "%lu", n);
    return report;
}

static void end(Report *report)
{
    put(report, "%s\n", report->json ? "}" : "");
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
        number(report, "predicted", "%lu", comparisons_for(prediction.b, n));
    }
    number(report, "lower bound", "%lu", lower_bound(n));
    if (prediction.unavailable)
        return;
    number(report, "predicted b", "%.4f", prediction.b);
    if (!isnan(prediction.deviation))
        number(report, "predicted deviation", "%lu", (uint64_t)(prediction.deviation * (double)n));
}

static void put_variant(Report *report, const Config *config)
{
    const Variant *variant = &config->variant;
    text(report, "method", word_for(method_words, variant->method));
    if (variant->k == K_SQRT)
        text(report, "k", "sqrt");
    else
        number(report, "k", "%lu", variant->k);
    number(report, "alpha", "%g", variant->alpha);
    number(report, "skew", "%g", variant->skew);
    text(report, "base", word_for(base_words, variant->base));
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

    number(&report, "comparisons", "%lu", total);
    put_prediction(&report, prediction, n);
    if (n)
        number(&report, "b", "%.4f", linear_term(total, n));
    put_variant(&report, config);
    number(&report, "sampling", "%lu", effort->counts.sampling);
    number(&report, "partitioning", "%lu", effort->counts.partitioning);
    number(&report, "X", "%lu", effort->counts.x);
    if (effort->runs || config->mode == MODE_MERGE)
        number(&report, "merging", "%lu", effort->merging);
    if (effort->runs)
        number(&report, "runs", "%lu", effort->runs);
    if (config->compare_program)
        number(&report, "spared", "%lu", effort->spared);
    number(&report, "swaps", "%lu", effort->counts.swaps);
    number(&report, "rounds", "%lu", effort->counts.rounds);
    if (effort->counts.guarded)
        number(&report, "guarded", "%lu", effort->counts.guarded);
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
