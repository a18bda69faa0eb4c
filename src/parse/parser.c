#include "parse/parser.h"

#include "order/decimal.h"
#include "order/take.h"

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

/* Whether a plain number that is located for the key reaches -n as it stands. */
static bool reads_plain_numbers(const Key *key)
{
    const bool one_cell = key->in_cells && has_fixed_fields(key) && !key->kept && !key->fold &&
                          key->start.field == key->end.field && !key->start.offset &&
                          !key->end.offset;
    /* Where the point also separates fields, any number with decimals is doubtful. */
    return key->order == &order_numeric && (one_cell || !key->filtered) &&
           key->syntax->separator != key->syntax->locale.point;
}

/* The letters that follow a number and end the text, as in 12ms, or else nothing. */
static Span unit_of(const Syntax *syntax, Span text)
{
    const Decimal number = decimal_read(&syntax->locale, text);
    const Span rest = span_between(number.end, span_end(text));
    size_t letters = 0;
    while (letters < sizeof(uint64_t) && is_letter(byte_at(rest, letters)))
        letters++;
    return (Span){rest.at,
                  number.has_digits && !number.grouped && letters == rest.size ? letters : 0};
}

/*
 * Abbreviates the short and plain numbers of a stride. For a column of prices that takes 0.4 of the
 * time of normalizing each with AVX-512, and 0.6 with AVX2. Lists the indices of all other texts,
 * among them all that are doubtful, and returns how many they are. Numbers with the unit of the
 * first are the exception: they would only repeat its doubt, and double the time of -c.
 */
static size_t abbreviate_numbers(const Codec *codec, const Syntax *syntax, const Span *texts,
                                 size_t count, AbbreviatedKey *abbreviations, uint16_t *others)
{
    static const uint64_t ones_then_zeros[4] = {UINT64_MAX, UINT64_MAX};
    ShortField fields[STRIDE_ROOM];
    const Span unit = count ? unit_of(syntax, *texts) : (Span){0};
    for (size_t i = 0; i < count; i++) {
        size_t size = texts[i].size;
        if (unit.size && i > 0 && size > unit.size &&
            (load_little(span_end(texts[i]) - unit.size) ^ load_little(unit.at))
                    << (64 - 8 * unit.size) ==
                0)
            size -= unit.size;
        const char *mask = (const char *)ones_then_zeros + 16 - min_size(size, 16);
        const U8x16 field = load16(texts[i].at) & load16(mask);
        memcpy(&fields[i], &field, sizeof field);
    }

    /* A digit ends no number, so it can stand for the lack of a group separator. */
    const Packing packing = {
        .point = syntax->locale.point,
        .separator = (char)(syntax->separator == BLANK_SEPARATED ? ' ' : syntax->separator),
        .group = (char)(syntax->locale.group == NO_GROUPS ? '0' : syntax->locale.group),
        .bias = EXPONENT_BIAS};
    uint64_t packed[STRIDE_ROOM];
    codec->pack_decimals(packing, fields, count, packed);

    size_t other_count = 0;
    for (size_t i = 0; i < count; i++) {
        char head[8];
        store_big(head, packed[i] ^ SIGN_BYTE);
        if (UNLIKELY(packed[i] == EXCEPTION))
            others[other_count++] = (uint16_t)i;
        else
            abbreviate(&abbreviations[i], (NormalizedKey){head, sizeof head});
    }
    return other_count;
}

/*
 * Abbreviates and checks the keys of a stride of text lines. If the block is NULL, the watcher is
 * not told of them.
 */
static void read_keys(const Parser *parser, Block *block, const Span *lines, size_t count,
                      Parsed *parsed)
{
    const Ordering *ordering = parser->ordering;
    const Codec *codec = parser->framing.codec;
    parsed->count += count;

    for (const Key *key = ordering->keys; key < ordering->keys + ordering->stated; key++) {
        bool watched = is_watched(parser, key), abbreviated = key == parser->abbreviated;
        if (!watched && !abbreviated)
            continue;
        AbbreviatedKey unkept[STRIDE_ROOM];
        AbbreviatedKey *abbreviations =
            abbreviated ? buffer_extend(&parsed->abbreviations, count, sizeof *unkept) : unkept;

        /* Locating and reading are two loops, as the CPU overlaps more lines in a short loop. */
        Span located[STRIDE_ROOM];
        for (size_t i = 0; i < count; i++)
            located[i] = key_text(key, lines[i]);
        if (abbreviated && !key->regex && record_format(parser)->problem_of)
            for (size_t i = 0; i < count; i++)
                parsed->well_formed += located[i].at != absent_key.at;

        uint16_t others[STRIDE_ROOM];
        const bool packs = codec->pack_decimals && reads_plain_numbers(key);
        const size_t left =
            packs ? abbreviate_numbers(codec, key->syntax, located, count, abbreviations, others)
                  : count;
        for (size_t n = 0; n < left; n++) {
            const size_t i = packs ? others[n] : n;
            /* Sorted files repeat their keys, and a repeat has nothing new for the watcher. */
            if (i && same_text(located[i - 1], located[i])) {
                abbreviations[i] = abbreviations[i - 1];
                continue;
            }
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
    const bool much_larger = text.size > 2 * parsed->size; /* than the text before */
    parsed->numbers.size = parsed->abbreviations.size = parsed->exceptions.size =
        parsed->copy.size = 0;
    parsed->count = parsed->well_formed = 0;
    parsed->text = text;
    parsed->size = text.size;
    parsed->doubtful = false;

    /* Quotes may join lines into one record. */
    if (parser->format && !has_quotes(&parser->framing, text)) {
        if (much_larger) { /* Growing step by step took 180 more page faults in a run of -c -n. */
            const size_t count = count_delimiters(&parser->framing, text);
            buffer_free(&parsed->numbers);
            buffer_expect(&parsed->numbers, (count + count / 8 + STRIDE_ROOM) * sizeof(uint64_t));
        }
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

Parser parser_for_sorted(const Parser *parser, Span text)
{
    const Framing framing = ignoring_quotes(&parser->framing);
    Parser suited = *parser;
    suited.storage = WIDE;
    if (parser->format && format_read(parser->format, first_line(&framing, text)) == EXCEPTION &&
        format_read(parser->format, last_line(&framing, text)) == EXCEPTION)
        suited.format = NULL;
    return suited;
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
