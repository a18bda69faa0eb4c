/* The options, as argp wants them. */
#pragma once

#include <argp.h>
#include <stdbool.h>

/* The keys of options that have no letter. */
enum {
    OPTION_KEY = 256,
    OPTION_SORT,
    OPTION_RANDOM_SOURCE,
    OPTION_CHECK,
    OPTION_DEBUG,
    OPTION_FILES0_FROM,
    OPTION_PARALLEL,
    OPTION_BATCH_SIZE,
    OPTION_COMPRESS_PROGRAM,
    OPTION_HELP,
    OPTION_VERSION,

    FIRST_OWN_OPTION, /* GNU sort has none of these */
    OPTION_HEADER = FIRST_OWN_OPTION,
    OPTION_CSV,
    OPTION_ALIGNED,
    OPTION_JSON,
    OPTION_RECORDS,
    OPTION_COMMENTS,
    OPTION_FOOTER,
    OPTION_DATE_ORDER,
    OPTION_DATE_FORMAT,
    OPTION_LIST,
    OPTION_LIST_FROM,
    OPTION_COMPARE_PROGRAM,
    OPTION_DECIMAL_COMMA,
    OPTION_DECIMAL_POINT,
    OPTION_ENCODING,
    OPTION_FROM,
    OPTION_BEFORE,
    OPTION_TOP,
    OPTION_TALLY,
    OPTION_PER,
    OPTION_QUANTILES,
    OPTION_VERIFY,
    OPTION_PIECE,
    OPTION_DROP_HEADER,
    OPTION_MANIFEST,
    OPTION_INDEX,
    OPTION_QUIET,
    OPTION_PROGRESS,
    OPTION_SAMPLE,
    OPTION_ALPHA,
    OPTION_SKEW,
    OPTION_BASE,
    OPTION_SEED,
    OPTION_COUNT,
    OPTION_PREDICT,
};

/*
 * argp compares each long name with all the others, which would be a third of the instructions in a
 * sort of ten lines. So this leaves out the names that none of the arguments can mean, unless
 * `arguments` is NULL. The caller sets the parser, and frees the options.
 */
struct argp describe_options(bool as_sort, char *const *arguments);
