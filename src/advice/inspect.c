/*
 * Finding what deserves advice, at no cost to clean input. Whole blocks are only searched for rare
 * bytes. A key is looked at where parsing it has raised a doubt.
 */
#include "advice/inspect.h"

#include "advice/records.h"
#include "advice/remainder.h"
#include "base/csv.h"
#include "order/loose.h"

static bool is_wanted(const Advisor *advisor, Finding kind)
{
    return advisor->warnings->mode != WARNINGS_OFF && !advisor->given[kind];
}

static void note(Block *block, Finding kind, const char *at)
{
    if (!block->found[kind] || at < block->found[kind])
        block->found[kind] = at;
}

/* What a strict order finds may be an error. */
bool cares_for_key(void *context, const Key *key)
{
    const Advisor *advisor = context;
    return key->order->strict || (key->order->noun && advisor->warnings->mode != WARNINGS_OFF);
}

static Span text_of(const Key *key, Span line, Scratch *scratch)
{
    Span located = key_text(key, line);
    return located.at == absent_key.at ? (Span){line.at, 0} : key_filter(key, located, scratch);
}

/* The first bytes that each key leaves unread. */
uint32_t habit_of(const Advisor *advisor, Span line)
{
    enum { TELLING = 3 };
    uint32_t habit = 0;
    SCRATCH(scratch);
    for (const Key *key = advisor->ordering->keys;
         key < advisor->ordering->keys + advisor->ordering->stated; key++) {
        if (!key->order->noun)
            continue;
        Span text = text_of(key, line, &scratch);
        ParseResult parsed = key->order->parse(key, text);
        Span unread = span_between(parsed.end, span_end(text));
        unread.size = min_size(unread.size, TELLING);
        habit = (habit + pattern_of(unread) + parsed.kind) * 0x9e3779b1;
    }
    return habit / (UINT32_MAX / HABIT_BITS + 1);
}

static void note_habit(const Advisor *advisor, Block *block, Span line)
{
    const char **noted = block->found + FOUND_HABIT, *end = span_end(buffer_span(&block->text));
    if (noted[DOUBTS_A_BLOCK - 1])
        return;
    uint32_t habit = habit_of(advisor, line);
    if (is_habit_known(&advisor->sample, habit))
        return;
    for (; *noted; noted++)
        if (habit_of(advisor, first_line(advisor->framing, span_between(*noted, end))) == habit)
            return;
    *noted = line.at;
}

void inspect_key(void *context, Block *block, const Key *key, Span line)
{
    const Advisor *advisor = context;
    note(block, FOUND_DOUBT, line.at);
    if (key->order->gaps_last) { /* of these, none may slip through */
        SCRATCH(scratch);
        Span text = text_of(key, line, &scratch);
        ParseStatus kind = key->order->parse(key, text).kind;
        if (kind == OTHER_CONVENTION && key->order->strict)
            note(block, FOUND_OTHER_CONVENTION, line.at);
        else if (kind != HAS_VALUE && is_wanted(advisor, FOUND_GAP) &&
                 !is_missing(loose_field(key->syntax, text)))
            note(block, FOUND_GAP, line.at);
    }
    if (advisor->warnings->mode != WARNINGS_OFF)
        note_habit(advisor, block, line);
}

void note_disorder(void *context, Block *block, Span line)
{
    (void)context;
    note(block, FOUND_DISORDER, line.at);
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
        block->found[FOUND_LF] =
            advisor->framing->quoting ? NULL : memchr(lines.at, '\n', lines.size);
        return;
    }
    uint64_t cr_before = 0;
    for (size_t i = 0; i < lines.size; i += 64) {
        const char *at = lines.at + i;
        uint64_t inside = low_bits(lines.size - i), cr = matches64(at, '\r') & inside;
        uint64_t lf = matches64(at, '\n'), lf_next = lf >> 1 | (uint64_t)(at[64] == '\n') << 63;
        note_first_bit(block, FOUND_LONE_CR, at, cr & ~lf_next);
        if (!advisor->framing->quoting) { /* whose CRLF records often have LF inside a field */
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
        /* An exception quote must not count beyond its line. */
        for (uint64_t ends = matches64(at, advisor->framing->delimiter), exception;
             (exception = quoted & ends);)
            quoted ^= UINT64_MAX << __builtin_ctzll(exception);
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
    if (!advisor->separator_seen && find_separator(advisor->syntax, lines) < span_end(lines))
        advisor->separator_seen = true;
    if ((separator == ',' || separator == ';') && advisor->ordering->stated &&
        !is_csv(advisor->syntax) && is_wanted(advisor, FOUND_QUOTED_SEPARATOR) &&
        memchr(lines.at, '"', lines.size))
        inspect_quotes(advisor, block, lines);
}

/* Usually the first line has all that the keys need. */
static void count_most_fields(Advisor *advisor, Span lines)
{
    size_t most = 0, known = advisor->most_fields;
    while (lines.size && most < advisor->fields_needed)
        most = max_size(most, count_fields(advisor->syntax, take_line(advisor->framing, &lines)));
    while (known < most && !atomic_compare_exchange_weak(&advisor->most_fields, &known, most))
        continue;
}

/* Whether the block has just the separators that its records would have if all were whole. */
static bool separators_add_up(const Advisor *advisor, const Block *block, Span lines)
{
    const char separator = (char)advisor->syntax->separator;
    size_t separators = 0, records = 0;
    if (!has_quotes(advisor->framing, lines))
        return count_byte(lines, separator) == block->totals.lines * (advisor->header_fields - 1);

    QuoteScan scan = QUOTE_SCAN_START;
    for (size_t i = 0; i < lines.size; i += 64) {
        const char *at = lines.at + i;
        uint64_t quoted = scan_quotes(&scan, matches64(at, '"'), 0).quoted;
        uint64_t bare = ~quoted & low_bits(lines.size - i);
        separators += (size_t)__builtin_popcountll(matches64(at, separator) & bare);
        records += (size_t)__builtin_popcountll(matches64(at, advisor->framing->delimiter) & bare);
    }
    return separators == records * (advisor->header_fields - 1);
}

/* Further fields that are empty shift nothing. */
static void inspect_record_widths(const Advisor *advisor, Block *block, Span lines)
{
    if (separators_add_up(advisor, block, lines))
        return;
    const Key beyond = key_build(
        &(KeySpec){.start.field = advisor->header_fields, .end.field = LINE_END}, advisor->syntax);
    while (lines.size && !block->found[FOUND_RAGGED]) {
        Span line = take_line(advisor->framing, &lines);
        if (!is_empty_row(advisor->syntax, key_text(&beyond, line)))
            note(block, FOUND_RAGGED, line.at);
    }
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
    note_present_keys(advisor, lines);
    if (advisor->framing->delimiter == '\n')
        inspect_line_ends(advisor, block, lines);
    if (advisor->syntax->separator != BLANK_SEPARATED)
        inspect_separators(advisor, block, lines);
    if (advisor->request.absent_field && is_wanted(advisor, FOUND_ABSENT_FIELD))
        inspect_field_counts(advisor, block, lines);
    if (advisor->most_fields < advisor->fields_needed && !is_aligned(advisor->syntax))
        count_most_fields(advisor, lines);
    if (advisor->header_fields && is_wanted(advisor, FOUND_RAGGED))
        inspect_record_widths(advisor, block, lines);
}
