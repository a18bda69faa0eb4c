#include "advice/inspect.h"

#include "advice/records.h"
#include "base/csv.h"

static bool is_wanted(const Advisor *advisor, Finding kind)
{
    return advisor->warnings->mode != WARNINGS_OFF && !advisor->given[kind];
}

static void note_first_bit(Block *block, Finding kind, const char *at, uint64_t bits)
{
    if (bits && !block->found[kind])
        block->found[kind] = at + __builtin_ctzll(bits);
}

void inspect_line_ends(const Advisor *advisor, Block *block, Span lines)
{
    if (advisor->framing->delimiter != '\n')
        return;
    lines.size -= block->completed;
    if (!memchr(lines.at, '\r', lines.size)) {
        block->found[FOUND_LF] =
            advisor->framing->quoting ? NULL : memchr(lines.at, '\n', lines.size);
        return;
    }
    uint64_t cr_before = 0;
    QuoteScan scan = QUOTE_SCAN_START;
    for (size_t i = 0; i < lines.size; i += 64) {
        const char *at = lines.at + i;
        uint64_t inside = low_bits(lines.size - i), cr = matches64(at, '\r') & inside;
        uint64_t lf = matches64(at, '\n'), lf_next = lf >> 1 | (uint64_t)(at[64] == '\n') << 63;
        if (advisor->syntax->format->quoting) /* where a CR inside quotes is part of a cell */
            cr &= ~scan_quotes(&scan, matches64(at, '"'), 0).quoted;
        note_first_bit(block, FOUND_LONE_CR, at, cr & ~lf_next);
        if (!advisor->framing->quoting) { /* CSV with CRLF often has LF inside a field */
            note_first_bit(block, FOUND_CRLF, at, cr & lf_next);
            note_first_bit(block, FOUND_LF, at, lf & inside & ~(cr << 1 | cr_before));
        }
        cr_before = cr >> 63;
    }
}

/* The first field of the line that is quoted and holds the separator, or NULL. */
static const char *quoted_field_with(Span line, char separator)
{
    const char *end = span_end(line);
    for (const char *at = line.at; (at = find_byte_before(at, end, '"')) < end; at++) {
        if (!opens_field(at, line.at, separator))
            continue;
        const char *closing = closing_quote(at, end);
        if (!closing || find_byte_before(at, closing, separator) < closing)
            return closing ? at : NULL;
        at = closing;
    }
    return NULL;
}

/*
 * Returns a separator that seems to stand in a quoted field, or NULL. The text starts with a line.
 * It is taken 64 bytes at a time, with a bit for each byte. Quoted text is a run of set bits, and
 * adding 1 at the start of a run clears it. That picks out the runs which start where a field
 * might, and so passes over the strings of JSON:
 *
 *     text      1,"a,b",x:"c,d"
 *     runs      001111100011111
 *     cleared   001111100000000
 */
static const char *seemingly_quoted(Span text, char separator, char delimiter)
{
    uint64_t open = 0, edge_before = 1, carry = 0;
    for (size_t i = 0; i < text.size; i += 64) {
        const char *at = text.at + i;
        const uint64_t quotes = matches64(at, '"'), ends = matches64(at, delimiter),
                       separators = matches64(at, separator),
                       edges = separators | ends | matches64(at, ' ');
        uint64_t quoted = running_parity(quotes) ^ open;
        /* A quote that is not closed must not count beyond its line. */
        for (uint64_t unclosed; (unclosed = quoted & ends);)
            quoted ^= UINT64_MAX << __builtin_ctzll(unclosed);

        const uint64_t runs = quoted | quotes,
                       starts = (quotes & quoted & (edges << 1 | edge_before)) | carry;
        uint64_t sum;
        carry = __builtin_add_overflow(runs, starts & runs, &sum);
        const uint64_t found = runs & ~sum & separators & low_bits(text.size - i);
        if (found)
            return at + __builtin_ctzll(found);
        open = -(quoted >> 63);
        edge_before = edges >> 63;
    }
    return NULL;
}

static void inspect_quotes(const Advisor *advisor, Block *block, Span lines)
{
    const char separator = (char)advisor->syntax->separator,
               delimiter = advisor->framing->delimiter;
    for (const char *at; !block->found[FOUND_QUOTED_SEPARATOR] &&
                         (at = seemingly_quoted(lines, separator, delimiter));) {
        const char *before = memrchr(lines.at, delimiter, (size_t)(at - lines.at));
        lines = span_between(before ? before + 1 : lines.at, span_end(lines));
        block->found[FOUND_QUOTED_SEPARATOR] =
            quoted_field_with(take_line(advisor->framing, &lines), separator);
    }
}

static void inspect_separators(Advisor *advisor, Block *block, Span lines)
{
    int separator = advisor->syntax->separator;
    if (!advisor->separator_seen && find_separator(advisor->syntax, lines) < span_end(lines))
        advisor->separator_seen = true;
    if ((separator == ',' || separator == ';') && advisor->ordering->stated &&
        !advisor->framing->quoting && is_wanted(advisor, FOUND_QUOTED_SEPARATOR) &&
        memchr(lines.at, '"', lines.size))
        inspect_quotes(advisor, block, lines);
}

/* Stops at a line that has all the fields that the keys need, which is usually the first. */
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

/* Finds a record with more fields than the header. Empty ones at its end shift nothing. */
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

/* Finds a line that has the field whose absence made a bare -k the sample size. */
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

/* Fields are counted for a key that may lie beyond them all, and for a header that may be short. */
void inspect_plan(Advisor *advisor)
{
    const Request *request = &advisor->request;
    const Syntax *syntax = advisor->syntax;
    bool by_k_rule = request->k_reading && request->key_count == 1 && !has_cells(syntax) &&
                     is_plain_spec(request->keys) && request->keys->end.field == LINE_END;
    for (size_t i = 0; i < request->key_count && !by_k_rule; i++)
        if (request->keys[i].start.field)
            advisor->fields_needed =
                max_size(advisor->fields_needed, request->keys[i].start.field + 1);
    if (is_aligned(syntax))
        advisor->most_fields = syntax->heading_count;
    else if (request->names.size && request->key_count && has_cells(syntax) &&
             count_fields(syntax, request->names) > 1)
        advisor->header_fields = count_fields(syntax, request->names);
}

void inspect_block(void *context, Block *block)
{
    Advisor *advisor = context;
    Span lines = buffer_span(&block->text);
    if (advisor->warnings->mode == WARNINGS_OFF)
        return;
    note_present_keys(advisor, lines);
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
