#include "parse/parser.h"

/* The first key that has to be parsed, unless it comes so late that few comparisons reach it. */
const Key *key_to_abbreviate(const Ordering *ordering)
{
    enum { LIKELY_NEEDED = 2 };
    for (size_t i = 0; i < min_size(ordering->stated, LIKELY_NEEDED); i++)
        if (ordering->keys[i].order->reading_end)
            return &ordering->keys[i];
    return NULL;
}

static const RecordFormat *record_format(const Parser *parser)
{
    return parser->ordering->keys->syntax->format;
}

static bool is_watched(const Parser *parser, const Key *key)
{
    const Watcher *watcher = parser->watcher;
    return watcher && watcher->cares_for(watcher->context, key);
}

static bool reads_keys(const Parser *parser)
{
    bool any = parser->abbreviated != NULL;
    for (size_t i = 0; i < parser->ordering->stated; i++)
        any |= is_watched(parser, &parser->ordering->keys[i]);
    return any;
}

/*
 * Abbreviates and checks the keys of a stride of text lines. If the block is NULL, the watcher is
 * not told of them.
 */
static void read_keys(const Parser *parser, Block *block, const Span *lines, size_t count,
                      Parsed *parsed)
{
    const Ordering *ordering = parser->ordering;
    parsed->count += count;

    for (const Key *key = ordering->keys; key < ordering->keys + ordering->stated; key++) {
        bool watched = is_watched(parser, key), abbreviated = key == parser->abbreviated;
        AbbreviatedKey *abbreviations =
            abbreviated ? buffer_extend(&parsed->abbreviations, count, sizeof(AbbreviatedKey))
                        : NULL;

        if (!watched && !abbreviated)
            continue;

        /* Locating and reading are two loops, as the CPU overlaps more lines in a short loop. */
        Span located[STRIDE_ROOM];
        for (size_t i = 0; i < count; i++)
            located[i] = key_text(key, lines[i]);
        if (abbreviated && !key->regex && record_format(parser)->problem_of)
            for (size_t i = 0; i < count; i++)
                parsed->well_formed += located[i].at != absent_key.at;
        for (size_t i = 0; i < count; i++) {
            char room[8 + SLACK];
            NormalizedKey normalized = key_normalize_text(key, located[i], room, 8);
            if (abbreviated)
                abbreviate(&abbreviations[i], normalized);
            if (UNLIKELY(normalized.doubtful) && watched) {
                parsed->doubtful = true;
                if (block)
                    parser->watcher->doubt(parser->watcher->context, block, key, lines[i]);
            }
        }
    }
}

static void keep_exception(Parsed *parsed, Span line, size_t position)
{
    *(Exception *)buffer_extend(&parsed->exceptions, 1, sizeof(Exception)) =
        (Exception){line, position};
    copy_text(buffer_extend(&parsed->copy, line.size + 1, 1), with_delimiter(line), SHORT_REACH);
}

/* Takes a stride off the text, and returns how many of its lines are exceptions. */
static size_t read_numbers(const Parser *parser, Span *text, Parsed *parsed,
                           Span exceptions[STRIDE_ROOM])
{
    const Framing *framing = &parser->framing;
    const size_t before = parsed_numbers(parsed).count;
    int16_t ends[STRIDE_ROOM];
    size_t count = framing->codec->index_lines(*text, framing->delimiter, ends), fitting = count;
    if (count == 0) {
        keep_exception(parsed, *exceptions = take_line(framing, text), before);
        return 1;
    }

    uint64_t *numbers = (void *)buffer_reserve(&parsed->numbers, STRIDE_ROOM * sizeof *numbers);
    if (framing->codec->read_numbers(parser->format, parser->storage, text->at, ends, count,
                                     numbers)) {
        fitting = 0;
        for (size_t i = 0; i < count; i++) {
            if (numbers[i] != EXCEPTION) {
                numbers[fitting++] = numbers[i];
                continue;
            }
            exceptions[i - fitting] =
                span_between(text->at + (i ? ends[i - 1] + 1 : 0), text->at + ends[i]);
            keep_exception(parsed, exceptions[i - fitting], before + fitting);
        }
    }
    parsed->numbers.size += fitting * sizeof *numbers;
    *text = span_after(*text, (size_t)ends[count - 1] + 1);
    return count - fitting;
}

static void parse(const Parser *parser, Span text, Block *block, Parsed *parsed)
{
    Span lines[STRIDE_ROOM];
    parsed->numbers.size = parsed->abbreviations.size = parsed->exceptions.size =
        parsed->copy.size = 0;
    parsed->count = parsed->well_formed = 0;
    parsed->text = text;
    parsed->size = text.size;
    parsed->doubtful = false;

    /* Quotes may join lines into one record. */
    if (parser->format && !has_quotes(&parser->framing, text)) {
        /* Saves growing it step by step. */
        buffer_reserve(&parsed->numbers, min_size(text.size, 256 * KIB));
        while (text.size) {
            size_t exceptions = read_numbers(parser, &text, parsed, lines);
            if (exceptions)
                read_keys(parser, block, lines, exceptions, parsed);
        }
        parsed->text = buffer_span(&parsed->copy);
    } else if (reads_keys(parser)) {
        while (text.size)
            read_keys(parser, block, lines, take_lines(&parser->framing, &text, lines), parsed);
    } else {
        parsed->count = count_lines(&parser->framing, text);
    }
}

void parse_text(const Parser *parser, Span text, Parsed *parsed)
{
    parse(parser, text, NULL, parsed);
}

static const char *find_malformed(const Parser *parser, Span text)
{
    const RecordFormat *format = record_format(parser);
    for (Span lines[STRIDE_ROOM]; text.size && format->problem_of;)
        for (size_t i = 0, count = take_lines(&parser->framing, &text, lines); i < count; i++)
            if (format->problem_of(lines[i]))
                return lines[i].at;
    return NULL;
}

/* This waits until the block has its place, so that the error is about the first such line. */
static _Noreturn void die_of_malformed(const Parser *parser, const Block *block)
{
    const Span text = buffer_span(&block->text);
    const Span line = first_line(&parser->framing, span_between(block->malformed, span_end(text)));
    Place place = block->place;
    place.line += count_delimiters(&parser->framing, span_between(text.at, line.at));
    die("%s: %s %s", where(place).text, EXCERPT(line), record_format(parser)->problem_of(line));
}

static void show_block(const Parser *parser, Block *block, size_t newlines)
{
    block->totals = totals_of_counted(parser->ledger, buffer_span(&block->text), newlines);
    if (parser->watcher)
        parser->watcher->inspect(parser->watcher->context, block);
}

void skim_block(const Parser *parser, Block *block)
{
    block->malformed = find_malformed(parser, buffer_span(&block->text));
    show_block(parser, block, count_delimiters(&parser->framing, buffer_span(&block->text)));
}

void parse_block(const Parser *parser, Block *block, Parsed *parsed)
{
    const Span text = buffer_span(&block->text);
    parse(parser, text, block, parsed);
    const size_t lines = parsed->count + parsed_numbers(parsed).count;
    if (parsed->well_formed < lines)
        block->malformed = find_malformed(parser, text);
    show_block(parser, block,
               parser->framing.quoting ? count_delimiters(&parser->framing, text) : lines);
}

void parser_pass(const Parser *parser, Block *block, Place *next)
{
    block_arrive(block, next);
    if (block->malformed)
        die_of_malformed(parser, block);
    ledger_book(parser->ledger, READ, block->totals);
    if (parser->watcher)
        parser->watcher->arrive(parser->watcher->context, block);
}

bool needs_wide_storage(const Parser *parser, const Parsed *parsed)
{
    enum { STEP = SHRINKABLE(16, 2) };
    const Exception *exceptions = (const void *)parsed->exceptions.at;
    size_t fitting = 0;
    for (size_t i = STEP - 1;
         i < parsed->exceptions.size / sizeof *exceptions && is_narrow(parser->storage); i += STEP)
        fitting += format_read(parser->format, exceptions[i].line) != EXCEPTION;
    return fitting * STEP > (parsed->count + parsed_numbers(parsed).count) / 32;
}

void parsed_free(Parsed *parsed)
{
    buffer_free(&parsed->numbers);
    buffer_free(&parsed->abbreviations);
    buffer_free(&parsed->exceptions);
    buffer_free(&parsed->copy);
}
