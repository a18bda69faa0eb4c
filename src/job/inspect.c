/*
 * Finding what deserves advice, at no cost to clean input. Whole blocks are only searched for rare
 * bytes. Numbers are looked at where parsing their key raised a doubt, and at the start of a file.
 */
#include "base/csv.h"
#include "job/job.h"

static bool is_wanted(const Job *job, Finding kind)
{
    return job->warnings.mode != WARNINGS_OFF && !job->advice.given[kind];
}

static void note(Findings *findings, Finding kind, const char *at)
{
    const char *first = findings->at[kind];
    while ((!first || at < first) && !atomic_compare_exchange_weak(&findings->at[kind], &first, at))
        continue;
}

void inspect_number(const Job *job, Findings *findings, const Key *key, Span line)
{
    if (job->warnings.mode == WARNINGS_OFF && key->order != &order_loose)
        return;
    Misread kind = misread(key, line);
    if (kind != READ_WELL)
        note(findings, (Finding)kind, key_text(key, line).at);
}

void inspect_repeat(const Job *job, Findings *findings, Span kept, Span dropped)
{
    if (!is_wanted(job, FOUND_DROPPED))
        return;
    const Ordering *ordering = &job->ordering;
    for (const Key *key = ordering->keys; key < ordering->keys + ordering->stated; key++)
        if (key->order->numeric && differ_past_number(key, kept, dropped))
            note(findings, FOUND_DROPPED, dropped.at);
}

static void inspect_numbers(const Job *job, Findings *findings, Span lines, uint64_t offset)
{
    const Ordering *ordering = &job->ordering;
    size_t early =
        job->warnings.mode == WARNINGS_OFF ? 0 : PREVIEW_SIZE - min_size(offset, PREVIEW_SIZE);

    for (const Key *key = ordering->keys; key < ordering->keys + ordering->stated; key++) {
        /* What -N finds may be an error, so it gets every line. */
        size_t wanted = key->order == &order_loose     ? lines.size
                        : key->order == &order_numeric ? early
                                                       : 0;
        for (Span rest = lines; rest.size && lines.size - rest.size < wanted;)
            inspect_number(job, findings, key, take_line(&job->framing, &rest));
    }
}

static void note_first_bit(Findings *findings, Finding kind, const char *at, uint64_t bits)
{
    if (bits && !findings->at[kind])
        findings->at[kind] = at + __builtin_ctzll(bits);
}

static void inspect_line_ends(const Job *job, Findings *findings, Span lines, bool completed)
{
    lines.size -= completed;
    if (!memchr(lines.at, '\r', lines.size)) {
        findings->at[FOUND_LF] = job->framing.csv ? NULL : memchr(lines.at, '\n', lines.size);
        return;
    }
    uint64_t cr_before = 0;
    for (size_t i = 0; i < lines.size; i += 64) {
        const char *at = lines.at + i;
        uint64_t inside = low_bits(lines.size - i), cr = matches64(at, '\r') & inside;
        uint64_t lf = matches64(at, '\n'), lf_next = lf >> 1 | (uint64_t)(at[64] == '\n') << 63;
        note_first_bit(findings, FOUND_LONE_CR, at, cr & ~lf_next);
        if (!job->framing.csv) { /* there, CRLF records with LF inside their fields are usual */
            note_first_bit(findings, FOUND_CRLF, at, cr & lf_next);
            note_first_bit(findings, FOUND_LF, at, lf & inside & ~(cr << 1 | cr_before));
        }
        cr_before = cr >> 63;
    }
}

/* Bit i of the result is the parity of bits 0 to i. */
static uint64_t running_parity(uint64_t bits)
{
    FOR_UNROLLED (int shift = 1; shift < 64; shift *= 2)
        bits ^= bits << shift;
    return bits;
}

/* The quoted field that the separator at `at` stands in, if it really is one. */
static const char *quoted_field_around(const Job *job, Span lines, const char *at)
{
    const char *before = memrchr(lines.at, job->framing.delimiter, (size_t)(at - lines.at));
    const char *start = before ? before + 1 : lines.at,
               *end = rawmemchr(at, job->framing.delimiter);

    for (const char *quote = start; (quote = memchr(quote, '"', (size_t)(at - quote))); quote++) {
        const char *closing = opens_field(quote, start, *at) ? closing_quote(quote, end) : NULL;
        if (closing && closing > at)
            return quote;
        quote = closing ? closing : quote;
    }
    return NULL;
}

static void inspect_quotes(const Job *job, Findings *findings, Span lines)
{
    uint64_t open = 0;
    for (size_t i = 0; i < lines.size; i += 64) {
        const char *at = lines.at + i, *field;
        uint64_t quoted = running_parity(matches64(at, '"')) ^ open;
        /* A stray quote must not count beyond its line. */
        for (uint64_t ends = matches64(at, job->framing.delimiter), stray; (stray = quoted & ends);)
            quoted ^= UINT64_MAX << __builtin_ctzll(stray);
        open = -(quoted >> 63);

        quoted &= matches64(at, (char)job->syntax.separator) & low_bits(lines.size - i);
        if (quoted && (field = quoted_field_around(job, lines, at + __builtin_ctzll(quoted)))) {
            note(findings, FOUND_QUOTED_SEPARATOR, field);
            return;
        }
    }
}

static void inspect_separators(Job *job, Findings *findings, Span lines)
{
    int separator = job->syntax.separator;
    if (!job->advice.separator_seen && memchr(lines.at, separator, lines.size))
        job->advice.separator_seen = true;
    if ((separator == ',' || separator == ';') && job->ordering.stated && !job->syntax.csv &&
        is_wanted(job, FOUND_QUOTED_SEPARATOR) && memchr(lines.at, '"', lines.size))
        inspect_quotes(job, findings, lines);
}

static void inspect_field_counts(const Job *job, Findings *findings, Span lines)
{
    if (!memchr(lines.at, ' ', lines.size) && !memchr(lines.at, '\t', lines.size))
        return;
    while (lines.size && !findings->at[FOUND_ABSENT_FIELD]) {
        Span line = take_line(&job->framing, &lines);
        if (count_fields(&job->syntax, line) >= job->config->absent_field)
            note(findings, FOUND_ABSENT_FIELD, line.at);
    }
}

void inspect_block(Job *job, Findings *findings, Span lines, uint64_t offset, bool completed)
{
    inspect_numbers(job, findings, lines, offset);
    if (job->warnings.mode == WARNINGS_OFF)
        return;
    if (job->framing.delimiter == '\n')
        inspect_line_ends(job, findings, lines, completed);
    if (job->syntax.separator != BLANK_SEPARATED)
        inspect_separators(job, findings, lines);
    if (job->config->absent_field && is_wanted(job, FOUND_ABSENT_FIELD))
        inspect_field_counts(job, findings, lines);
}
