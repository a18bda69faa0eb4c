#include "advice/advice.h"

#include <stdio.h>

/* Each follows "FILE, line N: 'text' ". */
static const char *const sayings[FOUND_KINDS] = {
    [MISREAD_EXPONENT] = "has an exponent, which -n does not read; use -g or -N",
    [MISREAD_PLUS] = "has a plus sign, so -n reads it as zero; use -N or -g",
    [MISREAD_GROUPS] = "has digit groups or a decimal mark at which -n stops in this locale; use "
                       "-N, with --decimal-comma or --decimal-point if need be",
    [MISREAD_DECIMAL_COMMA] = "has a comma that is no decimal mark in this locale; use -N "
                              "--decimal-comma, or -t, and --key if it separates columns",
    [MISREAD_DECIMAL_POINT] =
        "has a point that is no decimal mark in this locale; use -N --decimal-point",
    [MISREAD_QUOTES] = "is in quotes, so -n reads it as zero; use --csv or -N",
    [MISREAD_CURRENCY] = "has a currency sign, which -n does not know; use -N",
    [MISREAD_SUFFIX] = "has a size suffix, which -n and -N do not read; use -h",
    [MISREAD_OUT_OF_REACH] = "does not start with a number that -N can read, so it comes last; "
                             "correct it, or point --key at the number",
    [MISREAD_NEGATIVE] = "is negative in a way that -n does not know; use -N",
    [MISREAD_NO_NUMBER] = "has no number, so -n reads it as zero; use --header if it is one, or -N "
                          "to put such lines last",
    [MISREAD_ACROSS_FIELDS] = "is read by -n as one number across the separator; end the key at "
                              "its field, as in --key=1,1n",
    [FOUND_DROPPED] =
        "is dropped by -u, though it differs from the line kept past where the number "
        "was read; use -V or -N, or leave out -u and use uniq",
    [FOUND_QUOTED_SEPARATOR] = "has the separator inside quotes, where -t splits it too; use --csv",
    [FOUND_LONE_CR] =
        "has a CR without LF, which ends no line; convert the file with tr '\\r' '\\n'",
    [FOUND_MIXED_ENDS] = "ends otherwise than earlier lines: CRLF is mixed with LF, and the CR "
                         "counts as text; use --csv, or remove it with tr -d '\\r'",
    [FOUND_UNMARKED_UTF16] = "looks like UTF-16 without a byte-order mark; use --encoding=",
};

typedef struct {
    char text[sizeof(Quoted) + 32];
} Where;

static Where where(Place place)
{
    Where where = {"a line"};
    if (place.path)
        (void)snprintf(where.text, sizeof where.text, "%s, line %lu", SOURCE_NAME(place.path),
                       place.line);
    return where;
}

static bool first_time(Advisor *advisor, Finding kind)
{
    return !atomic_exchange(&advisor->given[kind], true);
}

/* The line around `at`; of a number, just the part from there on to the end of its field. */
static Span excerpt(const Advisor *advisor, Finding kind, Span text, const char *at)
{
    const char delimiter = advisor->framing->delimiter;
    const char *end = memchr(at, delimiter, (size_t)(span_end(text) - at));
    end = end ? end : span_end(text);
    Span rest = span_between(at, end);
    if (kind == FOUND_QUOTED_SEPARATOR || kind == (Finding)MISREAD_ACROSS_FIELDS)
        return rest;
    if (kind < (Finding)MISREAD_KINDS)
        return advisor->syntax->separator == BLANK_SEPARATED ? rest
                                                             : next_field(advisor->syntax, &rest);
    const char *before = memrchr(text.at, delimiter, (size_t)(at - text.at));
    return span_between(before ? before + 1 : text.at, end + (kind == FOUND_MIXED_ENDS));
}

static void say_finding(Advisor *advisor, Finding kind, Span text, Place place, const char *at)
{
    place.line += count_byte(span_between(text.at, at), advisor->framing->delimiter);
    Span shown = excerpt(advisor, kind, text, at);
    size_t field = advisor->request.absent_field;
    bool comma = advisor->syntax->loose_point == ',';

    if (kind == (Finding)MISREAD_UNFIT)
        die("%s: %s is no number with a decimal %s; use --decimal-%s if that is what it has, or "
            "correct it",
            where(place).text, EXCERPT(shown), comma ? "comma" : "point",
            comma ? "point" : "comma");
    if (kind == FOUND_ABSENT_FIELD)
        warn(advisor->warnings,
             "%s: %s has a field %zu, but -k %zu was taken as the sample size, as "
             "no early line had one; use --key=%zu or --sample=%zu",
             where(place).text, EXCERPT(shown), field, field, field, field);
    else
        warn(advisor->warnings, "%s: %s %s", where(place).text, EXCERPT(shown), sayings[kind]);
}

/* Where the second kind of line end first occurs, if both have been seen by now. */
static const char *mixed_ends(Advisor *advisor, Block *block)
{
    const char *crlf = block->found[FOUND_CRLF], *lf = block->found[FOUND_LF];
    block->found[FOUND_CRLF] = block->found[FOUND_LF] = NULL;
    bool crlf_is_new = crlf && first_time(advisor, FOUND_CRLF),
         lf_is_new = lf && first_time(advisor, FOUND_LF);
    if (!advisor->given[FOUND_CRLF] || !advisor->given[FOUND_LF])
        return NULL;
    return crlf_is_new && (!lf_is_new || crlf > lf) ? crlf : lf_is_new ? lf : NULL;
}

static void advise_on_block(void *context, Block *block)
{
    Advisor *advisor = context;
    const char **found = block->found;
    if (!advisor->first_place.path)
        advisor->first_place = block->place;
    if (advisor->watcher.drop)
        note_places(advisor, block);
    found[FOUND_DOUBT] = NULL;
    found[FOUND_MIXED_ENDS] = mixed_ends(advisor, block);
    bool garbled = advisor->given[FOUND_BINARY] || advisor->given[FOUND_UNMARKED_UTF16];

    for (;;) { /* in the order of the text */
        Finding next = FOUND_KINDS;
        for (Finding kind = 0; kind < FOUND_KINDS; kind++)
            if (found[kind] && (next == FOUND_KINDS || found[kind] < found[next]))
                next = kind;
        if (next == FOUND_KINDS)
            return;
        if (first_time(advisor, next) && (!garbled || next == (Finding)MISREAD_UNFIT))
            say_finding(advisor, next, buffer_span(&block->text), block->place, found[next]);
        found[next] = NULL;
    }
}

const Watcher *advisor_watch(Advisor *advisor, const Ordering *ordering)
{
    bool warns = advisor->warnings->mode != WARNINGS_OFF, needed = warns, numeric = false;
    advisor->ordering = ordering;
    for (size_t i = 0; i < ordering->stated; i++) {
        needed |= cares_for_key(advisor, &ordering->keys[i]);
        numeric |= ordering->keys[i].order->numeric;
    }
    advisor->drops = (Drops){.lock = PTHREAD_MUTEX_INITIALIZER};
    advisor->watcher = (Watcher){.context = advisor,
                                 .inspect = inspect_block,
                                 .cares_for = cares_for_key,
                                 .doubt = inspect_key,
                                 .arrive = advise_on_block,
                                 .drop = warns && numeric && ordering->unique ? note_drop : NULL};
    return needed ? &advisor->watcher : NULL;
}

void advise_on_drops(Advisor *advisor)
{
    Buffer line = {0};
    Place place;
    if (advisor->watcher.drop && take_drop(&advisor->drops, &line, &place) &&
        first_time(advisor, FOUND_DROPPED))
        say_finding(advisor, FOUND_DROPPED, buffer_span(&line), place, line.at);
    buffer_free(&line);
}

/* Text in Latin letters has a NUL in every other byte, and none in between. */
static const char *unmarked_utf16(Span head)
{
    size_t pairs = head.size / 2, nuls[2] = {0, 0};
    for (size_t i = 0; i < 2 * pairs; i++)
        nuls[i % 2] += head.at[i] == '\0';
    bool little = nuls[1] > nuls[0];
    const char *newline = little ? "\n\0" : "\0\n";
    bool plausible = nuls[little] > pairs / 2 || memmem(head.at, head.size, newline, 2);
    if (pairs < 2 || !plausible || nuls[little] < max_size(2, pairs / 16) ||
        nuls[!little] > nuls[little] / 8)
        return NULL;
    return little ? "UTF-16LE" : "UTF-16BE";
}

#define MAGIC(bytes)                                                                               \
    {                                                                                              \
        bytes, sizeof(bytes) - 1                                                                   \
    }

/* What the file is and what to do about it, if its first bytes show that it is no text. */
static const char *binary_format(Span head)
{
    static const struct {
        Span magic;
        const char *saying;
    } formats[] = {
        {MAGIC("\37\213\10"), "gzip; unpack it with zcat"},
        {MAGIC("(\265/\375"), "zstd; unpack it with zstdcat"},
        {MAGIC("\3757zXZ"), "xz; unpack it with xzcat"},
        {MAGIC("BZh91AY&SY"), "bzip2; unpack it with bzcat"},
        {MAGIC("\4\"M\30"), "lz4; unpack it with lz4cat"},
        {MAGIC("7z\274\257"), "7z; unpack it"},
        {MAGIC("PK\3\4"), "xlsx or zip; save or unpack it as CSV and use --csv"},
        {MAGIC("\320\317\21\340"), "xls; save it as CSV and use --csv"},
        {MAGIC("PAR1\25"), "Parquet; export it as CSV and use --csv"},
        {MAGIC("SQLite format 3\0"), "SQLite; export a table as CSV and use --csv"},
        {MAGIC("\223NUMPY"), "a NumPy array; export it with savetxt"},
    };
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (span_starts_with(head, formats[i].magic))
            return formats[i].saying;
    return NULL;
}

void advise_on_format(Advisor *advisor, Source *source, Stake stake)
{
    const bool raw = advisor->request.decoding.raw;
    const bool at_stake = stake == AT_STAKE && !raw;
    if (advisor->warnings->mode == WARNINGS_OFF && !at_stake)
        return;
    Span head = source_peek(source, KIB);
    head.size = min_size(head.size, KIB);
    bool decoded = advisor->request.decoding.name || marked_encoding(head).name;
    bool nuls_expected = advisor->framing->delimiter == '\0' || advisor->syntax->separator == '\0';
    const char *format = binary_format(head);
    const char *utf16 = nuls_expected || raw || decoded ? NULL : unmarked_utf16(head);
    if (!format && !utf16)
        return;

    char *saying = string_printf("%s: %s %s%s", where((Place){source->path, 1}).text,
                                 EXCERPT(((Span){head.at, min_size(head.size, 8)})),
                                 format ? "is no text but " : sayings[FOUND_UNMARKED_UTF16],
                                 format ? format : utf16);
    if (at_stake)
        die("%s; it is not overwritten, unless --encoding=raw insists", saying);
    if (first_time(advisor, format ? FOUND_BINARY : FOUND_UNMARKED_UTF16))
        warn(advisor->warnings, "%s", saying);
    free(saying);
}

void advise_on_header(Advisor *advisor, Span header, const char *path)
{
    for (const char *at = header.at; (at = memchr(at, '\r', (size_t)(span_end(header) - at))); at++)
        if (at + 1 < span_end(header) && at[1] != '\n' && advisor->framing->delimiter == '\n' &&
            first_time(advisor, FOUND_LONE_CR))
            say_finding(advisor, FOUND_LONE_CR, header, (Place){path, 1}, at);
}

void advise_at_end(Advisor *advisor, Span preview)
{
    advise_on_drops(advisor);
    drops_free(&advisor->drops);

    int separator = advisor->request.separator;
    if (separator == BLANK_SEPARATED || advisor->separator_seen || preview.size == 0)
        return;
    Span text = preview, shown = {&(char){(char)separator}, 1};
    const char *end = memchr(text.at, advisor->framing->delimiter, text.size);
    warn(advisor->warnings,
         "%s: %s lacks the separator %s, as all lines do; check -t, or let --csv find it",
         where(advisor->first_place).text, EXCERPT(end ? span_between(text.at, end) : text),
         EXCERPT(shown));
}
