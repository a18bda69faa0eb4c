/* What the user asked for. The jobs only read it. */
#pragma once

#include "engine/engine.h"
#include "io/input.h"
#include "order/ordering.h"
#include "sort/select.h"

typedef enum { MODE_SORT, MODE_MERGE, MODE_CHECK, MODE_CHECK_QUIETLY } Mode;
typedef enum { REPORT_NONE, REPORT_TEXT, REPORT_JSON } ReportFormat;

#define UNSET SIZE_MAX

typedef struct {
    bool as_sort; /* started under that name, so it must be GNU sort and nothing more */
    Mode mode;
    const char **paths;
    size_t path_count;
    Piece piece;
    const char *output, *manifest;
    const char *files0_from, *random_source; /* or NULL; both have been read already */
    size_t index_step;                       /* in bytes, or 0 */
    Decoding decoding;
    char delimiter; /* NUL under --records, as that is what records end in once they are read */
    RecordRule records;

    Syntax syntax; /* under --csv, BLANK_SEPARATED asks for the separator to be found */
    KeySpec global, *keys;
    size_t key_count;
    size_t per_count; /* how many of the first keys are those of --per */
    bool keyed;       /* there are keys besides those */
    bool stable, unique, point_given;
    const char *compare_program;
    const char *list, *list_from; /* or NULL */

    size_t header_lines;
    bool header_counted;  /* the user gave that number */
    const char *comments; /* what they start with, or NULL */
    size_t footer_lines;
    const char *from, *before; /* or NULL */
    size_t top;                /* or UNSET */
    Quantile *quantiles;
    size_t quantile_count;
    bool most_first; /* --tally=most */
    bool drop_header, tally, verify, debug, quiet, progress;

    size_t memory, threads, batch_size; /* or UNSET */
    const char **temporary_directories;
    size_t temporary_count;
    const char *compress_program;

    Variant variant;
    Isa isa;
    ReportFormat report;

    const char *k_reading; /* how a bare -k was read, if there was one */
    size_t absent_field;   /* if -k N is the sample size because no line had a field N: that N */
} Config;

INLINE bool is_check(Mode mode)
{
    return mode == MODE_CHECK || mode == MODE_CHECK_QUIETLY;
}
