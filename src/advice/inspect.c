/*
 * Searches whole blocks for faults that a single line proves: in line ends, separators and numbers
 * of fields. Clean input costs little, as most searches are for a rare byte, and none passes over
 * a line more than twice.
 */
#include "advice/advice.h"
#include "base/csv.h"

void note(Block *block, Finding kind, const char *at)
{
    if (!block->found[kind] || at < block->found[kind])
        block->found[kind] = at;
}

/* The bits stand for the 64 bytes from `at` on. */
static void note_first_bit(Block *block, Finding kind, const char *at, uint64_t bits)
{
    if (bits && !block->found[kind])
        block->found[kind] = at + __builtin_ctzll(bits);
}

/* Notes the first CRLF, the first LF without a CR, and the first CR without an LF. */
static void inspect_line_ends(const Advisor *advisor, Block *block, Span lines)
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
 * might, and so passes over the strings of JSON, which a closer look would slow by a third:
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
    const Key beyond = key_build(
        &(KeySpec){.start.field = advisor->header_fields, .end.field = LINE_END}, advisor->syntax);
    while (lines.size && !block->found[FOUND_RAGGED]) {
        Span line = take_line(advisor->framing, &lines);
        if (!is_empty_row(advisor->syntax, key_text(&beyond, line)))
            note(block, FOUND_RAGGED, line.at);
    }
}

/*
 * Counts fields up to the first line that has as many as are `wanted`, which is usually the very
 * first. Returns that line, or NULL.
 */
static const char *find_line_with_fields(Advisor *advisor, Span lines, size_t wanted)
{
    while (lines.size) {
        const Span line = take_line(advisor->framing, &lines);
        const size_t fields = count_fields(advisor->syntax, line);
        for (size_t most = advisor->most_fields; most < fields;)
            atomic_compare_exchange_weak(&advisor->most_fields, &most, fields);
        if (fields >= wanted)
            return line.at;
    }
    return NULL;
}

/* Notes what advise_on_absent_keys must know. Each search ends for good at its first success. */
static void note_present_keys(Advisor *advisor, Span lines)
{
    const Syntax *syntax = advisor->syntax;
    if (syntax->separator != BLANK_SEPARATED && !advisor->separator_seen &&
        find_separator(syntax, lines) < span_end(lines))
        advisor->separator_seen = true;
    if (advisor->most_fields < advisor->fields_needed && !is_aligned(syntax))
        find_line_with_fields(advisor, lines, advisor->fields_needed);
    FOR_KEYS (key, advisor) {
        atomic_bool *present = &advisor->key_notes[index_of(advisor, key)].present;
        for (Span rest = lines; rest.size && (key->regex || key->path.size) && !*present;)
            if (key_text(key, take_line(advisor->framing, &rest)).at != absent_key.at)
                *present = true;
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
    const Span lines = buffer_span(&block->text);
    const int separator = advisor->syntax->separator;
    if (!warns(advisor))
        return;
    note_present_keys(advisor, lines);
    inspect_line_ends(advisor, block, lines);
    if ((separator == ',' || separator == ';') && advisor->ordering->stated &&
        !advisor->framing->quoting && !advisor->given[FOUND_QUOTED_SEPARATOR] &&
        memchr(lines.at, '"', lines.size))
        inspect_quotes(advisor, block, lines);
    if (advisor->request.absent_field && !advisor->given[FOUND_ABSENT_FIELD] &&
        (memchr(lines.at, ' ', lines.size) || memchr(lines.at, '\t', lines.size)))
        block->found[FOUND_ABSENT_FIELD] =
            find_line_with_fields(advisor, lines, advisor->request.absent_field);
    if (advisor->header_fields && !advisor->given[FOUND_RAGGED] &&
        !separators_add_up(advisor, block, lines))
        inspect_record_widths(advisor, block, lines);
}

static Phrase saying_of(const Advisor *advisor, Finding kind)
{
    switch (kind) {
    case FOUND_DISORDER: return phrase("is out of order, which -m does not mend; leave out -m");
    case FOUND_QUOTED_SEPARATOR:
        return phrase("has the separator inside quotes, where -t splits it too; use --csv");
    case FOUND_RAGGED:
        return phrase("has more fields than the header, so columns may be shifted; give the header "
                      "a name for each, or quote the cells that hold the separator");
    case FOUND_ABSENT_FIELD:
        return phrase("has a field %1$zu, but -k %1$zu was taken as the sample size, as no early "
                      "line had one; use --key=%1$zu or --sample=%1$zu",
                      advisor->request.absent_field);
    case FOUND_LONE_CR:
        return phrase(
            "has a CR without LF, which ends no line; convert the file with tr '\\r' '\\n'");
    case FOUND_LAST_WITHOUT_CR:
        return phrase("lacks the CR of earlier lines, so it repeats none of them; remove the "
                      "others with tr -d '\\r'");
    default:
        assert(kind == FOUND_CRLF || kind == FOUND_LF);
        return phrase("ends otherwise than earlier lines: CRLF is mixed with LF, and the CR counts "
                      "as text; remove it with tr -d '\\r'");
    }
}

/* The text starts at that place. The warning shows the line around `at`, or its quoted field. */
static void say_finding(Advisor *advisor, Finding kind, Span text, Place place, const char *at)
{
    const char delimiter = advisor->framing->delimiter;
    const bool is_line_end = kind == FOUND_CRLF || kind == FOUND_LF;
    if (is_line_end && !advisor->given[kind == FOUND_LF ? FOUND_CRLF : FOUND_LF])
        advisor->given[kind] = true; /* the kind that comes first is no fault */
    if (advisor->given[kind])
        return;
    const char *before = memrchr(text.at, delimiter, (size_t)(at - text.at));
    const char *start = kind == FOUND_QUOTED_SEPARATOR ? at : before ? before + 1 : text.at;
    const char *end = find_byte_before(at, span_end(text), delimiter) + is_line_end;
    place.line += count_byte(span_between(text.at, at), delimiter);
    warn_once(advisor, kind, place, span_between(start, end), saying_of(advisor, kind).text);
}

/* The last line of a CRLF file, if it lacks its line end, and so fails to repeat another line. */
static const char *last_without_cr(const Advisor *advisor, const Block *block)
{
    const Ordering *ordering = advisor->ordering;
    if (!block->completed || !advisor->given[FOUND_CRLF] || advisor->given[FOUND_LF] ||
        !(ordering->unique || advisor->request.tally))
        return NULL;
    Span line = last_line(advisor->framing, buffer_span(&block->text));
    Ordering by_keys = *ordering;
    by_keys.count = ordering->unique || advisor->request.key_count ? max_size(ordering->stated, 1)
                                                                   : ordering->count;
    Buffer twin = {0};
    buffer_append(&twin, line);
    buffer_append(&twin, span_of("\r"));
    bool matters = ordering_compare(&by_keys, 0, line, buffer_span(&twin)) != 0;
    buffer_free(&twin);
    return matters && span_end(line)[-1] != '\r' ? line.at : NULL;
}

/* The warnings come in the order of the text. */
void say_findings(Advisor *advisor, Block *block)
{
    const Span text = buffer_span(&block->text);
    const char **found = block->found;
    if (found[FOUND_QUOTED_SEPARATOR] || advisor->given[FOUND_QUOTED_SEPARATOR])
        found[FOUND_RAGGED] = NULL; /* the quoted separator explains the extra field */
    for (;;) {
        Finding next = FOUND_DISORDER;
        for (Finding kind = next; kind < FOUND_KINDS; kind++)
            if (found[kind] && (!found[next] || found[kind] < found[next]))
                next = kind;
        if (!found[next])
            break;
        say_finding(advisor, next, text, block->place, found[next]);
        found[next] = NULL;
    }
    const char *last = last_without_cr(advisor, block);
    if (last)
        say_finding(advisor, FOUND_LAST_WITHOUT_CR, text, block->place, last);
}

void note_disorder(void *context, Block *block, Span line)
{
    note(block, FOUND_DISORDER, line.at);
    say_findings(context, block);
}

void advise_on_header(Advisor *advisor, Span header, const char *path)
{
    Block block = {0};
    inspect_line_ends(advisor, &block, header);
    if (block.found[FOUND_LONE_CR] && block.found[FOUND_LONE_CR] + 1 < span_end(header))
        say_finding(advisor, FOUND_LONE_CR, header, (Place){path, 1}, block.found[FOUND_LONE_CR]);
}
