/*
 * Finding what deserves advice, at no cost to clean input. Whole blocks are only searched for rare
 * bytes. A key is looked at where parsing it has raised a doubt.
 */
#include "advice/advice.h"
#include "base/csv.h"

static bool is_wanted(const Advisor *advisor, Finding kind)
{
    return advisor->warnings->mode != WARNINGS_OFF && !advisor->given[kind];
}

static void note(Block *block, Finding kind, const char *at)
{
    if (!block->found[kind] || at < block->found[kind])
        block->found[kind] = at;
}

/* What -N finds may be an error. */
bool cares_for_key(void *context, const Key *key)
{
    const Advisor *advisor = context;
    bool for_warnings =
        key->order == &order_numeric || (key->order->numeric && advisor->watcher.drop);
    return key->order == &order_loose || (for_warnings && advisor->warnings->mode != WARNINGS_OFF);
}

void inspect_key(void *advisor, Block *block, const Key *key, Span line)
{
    (void)advisor;
    Misread kind = misread(key, line);
    note(block, FOUND_DOUBT, line.at);
    if (kind != READ_WELL)
        note(block, (Finding)kind, key_text(key, line).at);
}

static void note_first_bit(Block *block, Finding kind, const char *at, uint64_t bits)
{
    if (bits && !block->found[kind])
        block->found[kind] = at + __builtin_ctzll(bits);
}

static void inspect_line_ends(const Advisor *advisor, Block *block, Span lines)
{
    lines.size -= block->completed;
    if (!memchr(lines.at, '\r', lines.size)) {
        block->found[FOUND_LF] = advisor->framing->csv ? NULL : memchr(lines.at, '\n', lines.size);
        return;
    }
    uint64_t cr_before = 0;
    for (size_t i = 0; i < lines.size; i += 64) {
        const char *at = lines.at + i;
        uint64_t inside = low_bits(lines.size - i), cr = matches64(at, '\r') & inside;
        uint64_t lf = matches64(at, '\n'), lf_next = lf >> 1 | (uint64_t)(at[64] == '\n') << 63;
        note_first_bit(block, FOUND_LONE_CR, at, cr & ~lf_next);
        if (!advisor->framing
                 ->csv) { /* there, CRLF records with LF inside their fields are usual */
            note_first_bit(block, FOUND_CRLF, at, cr & lf_next);
            note_first_bit(block, FOUND_LF, at, lf & inside & ~(cr << 1 | cr_before));
        }
        cr_before = cr >> 63;
    }
}

/* The quoted field that the separator at `at` stands in, if it really is one. */
static const char *quoted_field_around(const Advisor *advisor, Span lines, const char *at)
{
    const char *before = memrchr(lines.at, advisor->framing->delimiter, (size_t)(at - lines.at));
    const char *start = before ? before + 1 : lines.at,
               *end = rawmemchr(at, advisor->framing->delimiter);

    for (const char *quote = start; (quote = memchr(quote, '"', (size_t)(at - quote))); quote++) {
        const char *closing = opens_field(quote, start, *at) ? closing_quote(quote, end) : NULL;
        if (closing && closing > at)
            return quote;
        quote = closing ? closing : quote;
    }
    return NULL;
}

static void inspect_quotes(const Advisor *advisor, Block *block, Span lines)
{
    uint64_t open = 0;
    for (size_t i = 0; i < lines.size; i += 64) {
        const char *at = lines.at + i, *field;
        uint64_t quoted = running_parity(matches64(at, '"')) ^ open;
        /* A stray quote must not count beyond its line. */
        for (uint64_t ends = matches64(at, advisor->framing->delimiter), stray;
             (stray = quoted & ends);)
            quoted ^= UINT64_MAX << __builtin_ctzll(stray);
        open = -(quoted >> 63);

        quoted &= matches64(at, (char)advisor->syntax->separator) & low_bits(lines.size - i);
        if (quoted && (field = quoted_field_around(advisor, lines, at + __builtin_ctzll(quoted)))) {
            note(block, FOUND_QUOTED_SEPARATOR, field);
            return;
        }
    }
}

static void inspect_separators(Advisor *advisor, Block *block, Span lines)
{
    int separator = advisor->syntax->separator;
    if (!advisor->separator_seen && memchr(lines.at, separator, lines.size))
        advisor->separator_seen = true;
    if ((separator == ',' || separator == ';') && advisor->ordering->stated &&
        !advisor->syntax->csv && is_wanted(advisor, FOUND_QUOTED_SEPARATOR) &&
        memchr(lines.at, '"', lines.size))
        inspect_quotes(advisor, block, lines);
}

static void inspect_field_counts(const Advisor *advisor, Block *block, Span lines)
{
    if (!memchr(lines.at, ' ', lines.size) && !memchr(lines.at, '\t', lines.size))
        return;
    while (lines.size && !block->found[FOUND_ABSENT_FIELD]) {
        Span line = take_line(advisor->framing, &lines);
        if (count_fields(advisor->syntax, line) >= advisor->request.absent_field)
            note(block, FOUND_ABSENT_FIELD, line.at);
    }
}

void inspect_block(void *context, Block *block)
{
    Advisor *advisor = context;
    Span lines = buffer_span(&block->text);
    if (advisor->warnings->mode == WARNINGS_OFF)
        return;
    if (advisor->framing->delimiter == '\n')
        inspect_line_ends(advisor, block, lines);
    if (advisor->syntax->separator != BLANK_SEPARATED)
        inspect_separators(advisor, block, lines);
    if (advisor->request.absent_field && is_wanted(advisor, FOUND_ABSENT_FIELD))
        inspect_field_counts(advisor, block, lines);
}
