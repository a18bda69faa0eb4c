/*
 * The paper's -k 5 is a sample size, and sort's -k5 is a field. A bare integer first goes into the
 * list of keys, and the rule, which qxsort(1) gives as a table, may take it out again.
 */
#include "cli/cli.h"

static void take_as_sample(Command *command, size_t k)
{
    command->config.key_count = 0;
    command->config.variant.k = k;
    command->config.k_reading = "the sample size";
}

void k_rule_by_options(Command *command)
{
    Config *config = &command->config;
    KRule *rule = &command->k;
    if (!rule->bare)
        return;
    config->k_reading = "a field";
    if (rule->has_sample)
        return;

    if (has_cells(&config->syntax) || config->key_count > 1) {
        if (rule->is_about_algorithm && is_odd(rule->bare))
            die("-k %1$s could be a field or the sample size here; write --key=%1$s or "
                "--sample=%1$s",
                rule->bare);
        return;
    }

    size_t k;
    scan_count(rule->bare, &k);
    if (rule->is_about_algorithm && !is_odd(rule->bare))
        die("-k %1$s is the sample size here, which must be odd; for a field, write --key=%1$s",
            rule->bare);
    if (rule->is_about_algorithm || k == 1)
        take_as_sample(command, k);
    else
        rule->undecided = k;
}

static bool some_line_has(const Config *config, Span text, size_t fields)
{
    while (text.size)
        if (count_fields(&config->syntax, take_until(&text, config->delimiter)) >= fields)
            return true;
    return false;
}

void k_rule_by_input(Command *command, Span preview, Warnings *warnings)
{
    size_t k = command->k.undecided;
    if (k == 0)
        return;
    bool present = some_line_has(&command->config, preview, k);

    if (k % 2 == 0) {
        if (!present && preview.size)
            warn(warnings,
                 "-k %1$zu is a field, yet no line in the first 64 KiB has a field %1$zu; "
                 "sample sizes are odd, as in --sample=%2$zu",
                 k, k + 1);
    } else if (!present) {
        take_as_sample(command, k);
        command->config.absent_field = k;
    } else if (!has_modifier(&command->config.global, "nghN")) {
        take_as_sample(command, k);
        warn(warnings,
             "-k %1$zu is taken as the sample size, though lines have a field %1$zu; "
             "write --key=%1$zu or --sample=%1$zu",
             k);
    }
}
