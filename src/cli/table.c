#include "cli/table.h"

#include "base/memory.h"

#include <limits.h>

/* clang-format off */
static const struct argp_option options[] = {
    {0, 0, 0, 0, "Common options:", 1},
    {"numeric-sort", 'n', 0, 0, "order by the number at the start, exactly"},
    {"reverse", 'r', 0, 0, "reverse the order"},
    {"unique", 'u', 0, 0, "keep only the first of equal lines"},
    {"stable", 's', 0, 0, "keep lines with equal keys in their order"},
    {"output", 'o', "FILE", 0, "write to FILE, which may be an input"},
    {"field-separator", 't', "SEP", 0, "fields end at SEP, not at blanks"},
    {"key", OPTION_KEY, "KEYDEF", 0, "order by this part of the line; repeatable"},
    {0, 'k', "ARG", 0, "--key or --sample, whichever ARG means (see below)"},

    {0, 0, 0, 0, "Other orders:", 2},
    {"general-numeric-sort", 'g', 0, 0, "floating-point numbers, such as 1e-9"},
    {"human-numeric-sort", 'h', 0, 0, "sizes, such as 2K and 1G"},
    {"loose-numbers", 'N', 0, 0, "numbers as people write them, such as $1,200.50"},
    {"month-sort", 'M', 0, 0, "month names, JAN to DEC"},
    {"version-sort", 'V', 0, 0, "text with numbers in it, such as v1.10"},
    {"random-sort", 'R', 0, 0, "shuffle, keeping equal keys together"},
    {"random-source", OPTION_RANDOM_SOURCE, "FILE", 0, "seed -R from FILE"},
    {"sort", OPTION_SORT, "WORD", 0, "the order of that name (see below)"},
    {"list", OPTION_LIST, "A,B,...", 0, "the values of the order list, from first to last"},
    {"list-from", OPTION_LIST_FROM, "FILE", 0, "take that list from the first field of each line of FILE"},
    {"compare-program", OPTION_COMPARE_PROGRAM, "PROG", 0,
     "ask PROG, which answers two lines with <, = or >"},

    {0, 0, 0, 0, "What counts in a key:", 3},
    {"ignore-leading-blanks", 'b', 0, 0, "skip blanks at its start"},
    {"dictionary-order", 'd', 0, 0, "only letters, digits and blanks"},
    {"ignore-case", 'f', 0, 0, "lower case counts as upper case"},
    {"ignore-nonprinting", 'i', 0, 0, "only printable characters"},

    {0, 0, 0, 0, "Tables and records:", 4},
    {"csv", OPTION_CSV, 0, 0, "read CSV records, and find their separator"},
    {"aligned", OPTION_ALIGNED, 0, 0, "read columns that stand below their names"},
    {"json", OPTION_JSON, 0, 0, "read JSON Lines; a key is a path, as in a.b.0"},
    {"records", OPTION_RECORDS, "RULE", 0, "sort records of N lines, paragraphs, or from each /REGEX/ on"},
    {"header", OPTION_HEADER, "N", OPTION_ARG_OPTIONAL, "keep the first line, or N lines, on top"},
    {"drop-header", OPTION_DROP_HEADER, 0, 0, "do not write the header or comments"},
    {"comments", OPTION_COMMENTS, "PREFIX", OPTION_ARG_OPTIONAL, "keep leading # lines on top"},
    {"footer", OPTION_FOOTER, "N", OPTION_ARG_OPTIONAL, "keep the last line, or N lines, below"},
    {"decimal-comma", OPTION_DECIMAL_COMMA, 0, 0, "numbers and sizes are written 1.234,5"},
    {"decimal-point", OPTION_DECIMAL_POINT, 0, 0, "numbers and sizes are written 1,234.5"},
    {"date-order", OPTION_DATE_ORDER, "ORDER", 0, "3/4/05 is dmy, mdy or ymd"},
    {"date-format", OPTION_DATE_FORMAT, "FORMAT", 0, "read dates by FORMAT, such as '%y%m%d %H%M%S'"},

    {0, 0, 0, 0, "Input:", 5},
    {"encoding", OPTION_ENCODING, "NAME", 0, "decode input from NAME; raw leaves it alone"},
    {"zero-terminated", 'z', 0, 0, "lines end with NUL, not newline"},
    {"piece", OPTION_PIECE, "K/N", 0, "read only the Kth of N pieces of each file"},
    {"files0-from", OPTION_FILES0_FROM, "FILE", 0, "read NUL-terminated input names from FILE"},

    {0, 0, 0, 0, "Other results:", 6},
    {"top", OPTION_TOP, "N", 0, "only the first N lines, in little memory"},
    {"from", OPTION_FROM, "LINE", 0, "only the lines that do not sort before LINE"},
    {"before", OPTION_BEFORE, "LINE", 0, "only the lines that sort before LINE"},
    {"tally", OPTION_TALLY, "most", OPTION_ARG_OPTIONAL,
     "each distinct line or key once, with its count; most puts the commonest first"},
    {"quantiles", OPTION_QUANTILES, "LIST", 0, "only the lines at these ranks, such as 0.5,99%"},
    {"per", OPTION_PER, "KEYDEF", 0,
     "order by this key first, and apply --top and --quantiles to each of its groups; repeatable"},
    {"merge", 'm', 0, 0, "merge files that are sorted already"},
    {"check", OPTION_CHECK, "WORD", OPTION_ARG_OPTIONAL,
     "only check the order; WORD is diagnose-first, quiet or silent"},
    {0, 'c', 0, 0, "--check: name the first line out of order"},
    {0, 'C', 0, 0, "--check=quiet: answer by exit status alone"},
    {"verify", OPTION_VERIFY, 0, 0, "fail unless the result is in order and has the input's lines"},
    {"manifest", OPTION_MANIFEST, "FILE", 0, "verify, and write the input's totals to FILE"},
    {"index", OPTION_INDEX, "N", 0, "add the result's line at every Nth byte to --manifest"},

    {0, 0, 0, 0, "Resources:", 7},
    {"buffer-size", 'S', "SIZE", 0, "use at most SIZE of memory, such as 500M or 30%"},
    {"temporary-directory", 'T', "DIR", 0, "spill to DIR, not $TMPDIR; repeatable"},
    {"parallel", OPTION_PARALLEL, "N", 0, "use N threads"},
    {"batch-size", OPTION_BATCH_SIZE, "N", 0, "merge at most N files or runs at once"},
    {"compress-program", OPTION_COMPRESS_PROGRAM, "PROG", 0,
     "compress spilled runs with PROG, and undo that with PROG -d"},

    {0, 0, 0, 0, "The algorithm (changes the work, never the output):", 8},
    {"method", 'X', "X", 0, "merge (default), merge-bu, heap or heap-bits"},
    {"sample", OPTION_SAMPLE, "K", 0, "pivot sample size: odd, or sqrt (default)"},
    {"alpha", OPTION_ALPHA, "A", 0, "X's buffer as a share of what it sorts: 0.01 to 1 (default 1/2)"},
    {"skew", OPTION_SKEW, "Q", 0, "the sample quantile taken as pivot (default 1/2)"},
    {"base", OPTION_BASE, "BASE", 0, "base case: none, insertion or mergeinsertion"},
    {"seed", OPTION_SEED, "N", 0, "seed for pivot sampling"},
    {"count", OPTION_COUNT, "json", OPTION_ARG_OPTIONAL, "report comparisons on standard error"},
    {"predict", OPTION_PREDICT, "N", 0, "print the predicted comparisons for N lines"},

    {0, 0, 0, 0, "Messages:", 9},
    {"debug", OPTION_DEBUG, 0, 0, "underline what each key reads"},
    {"progress", OPTION_PROGRESS, 0, 0, "show progress on standard error"},
    {"quiet", OPTION_QUIET, 0, 0, "give no warnings"},
    {"help", OPTION_HELP, 0, 0, "print this help"},
    {"version", OPTION_VERSION, 0, 0, "print the version"},
    {0, 'y', "IGNORED", OPTION_HIDDEN},

    /* Abbreviations that scripts may use, though later options start the same. */
    {"a", OPTION_ALPHA, "A", OPTION_HIDDEN},
    {"al", OPTION_ALPHA, "A", OPTION_HIDDEN},
    {"re", 'r', 0, OPTION_HIDDEN},
    {"com", OPTION_COMPRESS_PROGRAM, "PROG", OPTION_HIDDEN},
    {"comp", OPTION_COMPRESS_PROGRAM, "PROG", OPTION_HIDDEN},
    {"da", OPTION_DATE_ORDER, "ORDER", OPTION_HIDDEN},
    {"dat", OPTION_DATE_ORDER, "ORDER", OPTION_HIDDEN},
    {"date", OPTION_DATE_ORDER, "ORDER", OPTION_HIDDEN},
    {"date-", OPTION_DATE_ORDER, "ORDER", OPTION_HIDDEN},
    {"l", 'N', 0, OPTION_HIDDEN},
    {"q", OPTION_QUIET, 0, OPTION_HIDDEN},
    {"qu", OPTION_QUIET, 0, OPTION_HIDDEN},
};

#define SUMMARY "Sort the lines of the FILEs, or of standard input, to standard output.\v"
#define KEYDEF \
    "KEYDEF is F[.C][OPTS][,F[.C][OPTS]]: from field F, character C, to the second position or " \
    "the end of the line. OPTS are letters of the options above, for this key alone."
#define STATUS "Exit status: 0 done, 1 out of order under -c or -C, 2 trouble. See qxsort(1)."

#define GNU_WORDS "general-numeric, human-numeric, month, numeric, random or version.\n\n"

static const char sort_doc[] = SUMMARY KEYDEF "\n\nWORD is " GNU_WORDS STATUS;
static const char qxsort_doc[] = SUMMARY KEYDEF
    " Field -1 is the last. KEYDEF may also be /REGEX/[:OPTS], with --header NAME[:OPTS], and with "
    "--json PATH[:OPTS]. Each form may have :WORD[:OPTS] for its order.\n\n"
    "WORD is date, duration, hex, ip, length, list, number (-N), semver or size; or " GNU_WORDS
    "Input may be compressed with gzip, zstd, xz or bzip2.\n\n"
    "-k with a bare odd number is the sample size, as in the QuickXsort paper, unless the call "
    "or the input shows that a field is meant. In scripts, write --key or --sample.\n\n"
    "Examples:\n"
    "  qxsort -n numbers.txt\n"
    "  qxsort -t, --key=3,3nr --top=10 sales.csv\n"
    "  qxsort --csv --header --key=price:Nr sales.csv\n"
    "  qxsort --csv --header --key=sold:date sales.csv\n"
    "  qxsort --tally=most --top=10 words.txt\n"
    "  qxsort -n -X heap -k 3 --count numbers.txt\n\n"
    STATUS;
/* clang-format on */

static bool is_own(const struct argp_option *option)
{
    return option->key >= FIRST_OWN_OPTION || option->key == 'N' || option->key == 'X' ||
           option->key == 'k';
}

struct argp describe_options(bool as_sort, char *const *arguments)
{
    /* The letters that long options start with. --=TEXT abbreviates them all. */
    bool initials[UCHAR_MAX + 1] = {['='] = !arguments};
    for (; arguments && *arguments; arguments++)
        if (strncmp(*arguments, "--", 2) == 0)
            initials[(uint8_t)(*arguments)[2]] = true;

    struct argp_option *chosen = allocate(COUNT_OF(options) + 1, sizeof *chosen), *out = chosen;
    for (const struct argp_option *option = options; option < options + COUNT_OF(options);
         option++) {
        if (as_sort && is_own(option))
            continue;
        if (out > chosen && !option->key && !out[-1].key) /* a heading with nothing under it */
            out--;
        *out = *option;
        if (as_sort && option->key == OPTION_KEY)
            out->key = 'k';
        if (option->name && !initials['='] && !initials[(uint8_t)*option->name])
            out->name = NULL;
        out += out->name || out->key < OPTION_KEY; /* without a name, it needs a letter to stay */
    }
    *out = (struct argp_option){0};
    return (struct argp){
        .options = chosen, .args_doc = "[FILE]...", .doc = as_sort ? sort_doc : qxsort_doc};
}
