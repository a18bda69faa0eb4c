/* The arguments of options. A wrong one ends the program with a message that names the option. */
#include "cli/cli.h"

#include "base/machine.h"

#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <sys/resource.h>

static _Noreturn void reject(const char *option, const char *text, const char *allowed)
{
    die("%s cannot be %s; give %s", option, QUOTE(text), allowed);
}

bool all_digits(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

bool is_odd(const char *digits)
{
    return digits && (digits[strlen(digits) - 1] - '0') % 2;
}

const char *scan_count(const char *text, size_t *count)
{
    while (isspace((uint8_t)*text))
        text++;
    text += *text == '+';
    if (!is_digit(*text))
        return NULL;
    char *end;
    errno = 0;
    *count = strtoul(text, &end, 10);
    return end;
}

size_t parse_count(const char *option, const char *text, size_t least)
{
    size_t count;
    const char *end = scan_count(text, &count);
    if (!end || *end || count < least)
        reject(option, text, string_printf("a whole number from %zu up", least));
    return min_size(count, UNSET - 1);
}

Piece parse_piece(const char *text)
{
    size_t number, count;
    const char *end = scan_count(text, &number);
    end = end && *end == '/' ? scan_count(end + 1, &count) : NULL;
    if (!end || *end || number < 1 || number > count || count > INT32_MAX)
        reject("--piece", text, "K/N with K from 1 to N, and N below 2^31, such as 3/10");
    return (Piece){(uint32_t)number, (uint32_t)count};
}

uint64_t parse_seed(const char *text)
{
    size_t seed;
    const char *end = scan_count(text, &seed);
    if (!end || *end || errno == ERANGE)
        reject("--seed", text, "a whole number from 0 to 2^64 - 1");
    return seed;
}

size_t parse_size(const char *text)
{
    static const char upper[] = "bKMGTPEZY", lower[] = "bkmgt"; /* by their power of 1024 */
    size_t size = 1;
    const char *suffix = scan_count(text, &size);
    bool valid = suffix ? errno != ERANGE : *text && *text != 'b' && *text != '%';
    suffix = suffix ? suffix : text; /* -S M means -S 1M */
    valid &= strlen(suffix) <= 1;

    const char *letters = strchr(lower, *suffix) ? lower : upper;
    const char *letter = strchr(letters, *suffix ? *suffix : 'k');
    if (*suffix == '%')
        valid &= !__builtin_mul_overflow(size, physical_memory() / 100, &size);
    for (const char *power = letters; letter && power < letter; power++)
        valid &= !__builtin_mul_overflow(size, KIB, &size);
    if (!valid || !(letter || *suffix == '%'))
        reject("--buffer-size (-S)", text,
               "a number of KiB, or a number and one of b, K, M, G, T, P, E or %, below 16E");
    return min_size(size, UNSET - 1);
}

size_t parse_sample(const char *text)
{
    if (strcmp(text, "sqrt") == 0)
        return K_SQRT;
    size_t k;
    const char *end = scan_count(text, &k);
    if (!end || *end || !is_odd(text))
        reject("--sample", text, "an odd number, such as 1, 3 or 21, or sqrt");
    return k;
}

/* A decimal fraction or a quotient, with a point in every locale. NaN if it is neither. */
static double parse_ratio(const char *text)
{
    locale_t c = newlocale(LC_ALL_MASK, "C", NULL);
    if (!c)
        out_of_memory();
    char *end;
    double value = strtod_l(text, &end, c);
    if (end > text && *end == '/' && end[1])
        value /= strtod_l(end + 1, &end, c);
    freelocale(c);
    return end > text && !*end ? value : __builtin_nan("");
}

double parse_alpha(const char *text)
{
    double alpha = parse_ratio(text);
    if (!(alpha >= 0.01 && alpha <= 1))
        reject("--alpha", text, "a number from 0.01 to 1, such as 0.5 or 1/2");
    return alpha;
}

double parse_skew(const char *text)
{
    double skew = parse_ratio(text);
    if (!(skew > 0 && skew < 1))
        reject("--skew", text, "a number between 0 and 1, such as 0.4 or 2/3");
    return skew;
}

Span parse_separator(const char *text, ProgramName name)
{
    if (strcmp(text, "\\0") == 0)
        return (Span){"", 1};
    if (name == OF_QXSORT && (strcmp(text, "\\t") == 0 || strcmp(text, "\\n") == 0))
        return span_of(text[1] == 't' ? "\t" : "\n");
    if (!*text || (name == OF_SORT && text[1]))
        reject("--field-separator (-t)", text,
               "one byte, such as , or $'\\t' for a tab, or \\0 for NUL");
    return span_of(text);
}

RecordRule parse_record_rule(const char *text)
{
    if (is_digit(*text))
        return (RecordRule){BY_COUNT, .count = parse_count("--records", text, 1)};
    if (*text && strncmp(text, "paragraphs", strlen(text)) == 0)
        return (RecordRule){PARAGRAPHS};
    if (*text != '/')
        reject("--records", text,
               "a number of lines, paragraphs, or a /REGEX/ for their first lines");
    const char *problem;
    Regex *regex = regex_create(text, &problem);
    if (!regex)
        die("--records cannot be %s; %s", QUOTE(text), problem);
    return (RecordRule){BY_REGEX, .regex = regex};
}

size_t parse_batch_size(const char *text)
{
    struct rlimit files;
    size_t size = parse_count("--batch-size", text, 2);
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && size > files.rlim_cur - 3)
        die("--batch-size cannot be %s; ulimit -n allows at most %lu", QUOTE(text),
            files.rlim_cur - 3);
    return size;
}

Decoding parse_encoding(const char *name)
{
    bool raw = strcasecmp(name, "raw") == 0;
    if (!raw && !encoding_is_known(name))
        reject("--encoding", name, "raw or a name from iconv -l, such as CP1252");
    return (Decoding){raw, raw ? NULL : name};
}

/* Reads 0.99, .99 or 99%, with a point in every locale. Returns false for anything else. */
static bool parse_quantile(Span text, Quantile *quantile)
{
    static const char digits[] = "0123456789";
    const size_t places = strspn(text.at, digits);
    const char *at = text.at + places + (text.at[places] == '.');
    const Span decimals = {at, strspn(at, digits)};
    const bool percent = *span_end(decimals) == '%';
    *quantile = (Quantile){places ? strtoul(text.at, NULL, 10) : 0, percent ? 100 : 1, decimals};
    return places + decimals.size && span_end(decimals) + percent == span_end(text) &&
           quantile->whole <= quantile->divisor && quantile_rank(*quantile, 1) == 1;
}

void add_quantiles(Config *config, const char *list)
{
    for (Span rest = {list, strlen(list) + 1}; rest.size;) { /* the NUL ends the last one */
        const Span text = span_between(rest.at, strchrnul(rest.at, ','));
        rest = span_after(rest, text.size + 1);
        config->quantiles = grow(config->quantiles, config->quantile_count, sizeof(Quantile));
        if (!parse_quantile(text, &config->quantiles[config->quantile_count++]))
            die("--quantiles cannot have %s; give numbers from 0 to 1 or from 0%% to 100%%, "
                "such as 0.5,99.9%%",
                EXCERPT(text));
    }
}

unsigned parse_choice(const char *option, const char *text, const Choice *choices, Casing casing)
{
    const Choice *found = NULL;
    bool ambiguous = false;
    for (const Choice *choice = choices; choice->word; choice++) {
        size_t size = 0; /* strncasecmp() would not take I for i in Turkish */
        while (text[size] &&
               (text[size] | (casing == ANY_CASE && text[size] >= 'A') << 5) == choice->word[size])
            size++;
        bool matches = !text[size];
        if (matches && !choice->word[size])
            return choice->value;
        if (!matches || (found && strncmp(choice->word, found->word, strlen(found->word)) == 0))
            continue; /* "he" means "heap", though it also starts "heap-bits" */
        ambiguous |= found && found->value != choice->value;
        found = choice;
    }
    if (found && !ambiguous)
        return found->value;

    char *allowed = string_printf("%s", choices->word);
    while ((++choices)->word)
        allowed = string_printf("%s%s%s", allowed, choices[1].word ? ", " : " or ", choices->word);
    reject(option, text, allowed);
}
