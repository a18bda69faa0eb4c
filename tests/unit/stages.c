/* The sort, merge and table stages, each run alone, against qsort() and the plain comparison. */
#include "formats.h"

#include "merge/merge.h"
#include "sort/splitters.h"
#include "sort/writers.h"
#include "table/header.h"

#include <locale.h>

typedef enum { WORDS, DEEP_PATHS, FEW_VALUES, ONE_FREQUENT, PRICES, LONG_NUMBERS, SHAPES } Shape;

static void append_line(Buffer *text, Shape shape, Random *random)
{
    static const char *const words[] = {"a",    "A",      "ab",  "\u00e4b", "chr1",
                                        "Chr1", "\u0438", "z z", ""};
    const char *word = words[random_below(random, COUNT_OF(words))];
    size_t small = random_below(random, 40), large = random_below(random, 100000);
    char *out = buffer_reserve(text, 4000);
    int size = 0;
    switch (shape) {
    case WORDS: size = sprintf(out, "%s%zx %zu\n", word, large, small); break;
    case DEEP_PATHS:
        size = sprintf(out, "/usr/%0*d/%s %zu\n", small ? (int)small * 3 : 3000, 0, word, large);
        break;
    case FEW_VALUES: size = sprintf(out, "%s %zu %zu\n", word, small, large); break;
    case ONE_FREQUENT: size = sprintf(out, "%zu x\n", small % 2 ? 7 : large); break;
    case PRICES:
        size = small ? sprintf(out, "%zu.%02zu\n", large % 500, small)
                     : sprintf(out, "%zu.1%s\n", large % 500, word);
        break;
    default: size = sprintf(out, "170000000000000000000%zu %s\n", large, word); break;
    }
    text->size += (size_t)size;
}

static int by_order_and_place(const void *a, const void *b, void *ordering)
{
    const Span *x = a, *y = b;
    int order = ordering_compare(ordering, 0, *x, *y);
    return order ? order : THREE_WAY(x->at, y->at);
}

static void sort_plainly(const Parser *parser, Span text, Buffer *sorted)
{
    size_t count = count_lines(&parser->framing, text);
    Span *lines = allocate(count, sizeof *lines);
    for (size_t i = 0; i < count; i++)
        lines[i] = take_line(&parser->framing, &text);
    qsort_r(lines, count, sizeof *lines, by_order_and_place, (void *)parser->ordering);
    sorted->size = 0;
    for (size_t i = 0; i < count; i++)
        if (i == 0 || !parser->ordering->unique ||
            ordering_compare(parser->ordering, 0, lines[i - 1], lines[i]) != 0)
            buffer_append(sorted, with_delimiter(lines[i]));
    free(lines);
}

typedef void Stage(const Merger *, Span text, Buffer *out);

static void sort_stage(const Merger *merger, Span text, Buffer *out)
{
    const Parser *parser = merger->parser;
    Batch batch = {.parser = parser,
                   .budget = SIZE_MAX,
                   .grain = 16 * KIB,
                   .coarsest_grain = 16 * KIB,
                   .keeps_positions = is_stable(parser->ordering),
                   .storage = parser->storage};
    Parsed parsed = {0};
    while (text.size) {
        Reservation reservation;
        parse_text(parser, take_whole_lines(&parser->framing, &text, LEAST_BLOCK), &parsed);
        CHECK(batch_reserve(&batch, &parsed, parser->storage, &reservation), "no room");
        batch_store(&batch, &parsed, reservation);
    }
    write_batch(&batch, merger, buffer_sink(out), NULL);
    parsed_free(&parsed);
    batch_free(&batch);
}

static void merge_stage(const Merger *merger, Span text, Buffer *out)
{
    enum { STREAMS = 5 };
    Buffer runs[STREAMS] = {0};
    Stream streams[STREAMS];
    for (size_t i = 0; i < STREAMS; i++) {
        size_t size =
            whole_lines(&merger->parser->framing, (Span){text.at, text.size / (STREAMS - i)});
        sort_plainly(merger->parser, (Span){text.at, size}, &runs[i]);
        streams[i] = stream_of_lines(buffer_span(&runs[i]));
        text = span_after(text, size);
    }
    merge_streams(merger, streams, STREAMS, KNOWN_SORTED, KIB, buffer_sink(out));
    for (size_t i = 0; i < STREAMS; i++)
        buffer_free(&runs[i]);
}

static Ordering ordering_number(const Syntax *syntax, size_t number)
{
    const unsigned n = modifier_bit('n'), r = modifier_bit('r');
    const KeySpec choices[][2] = {
        {{.end.field = LINE_END}},
        {{.end.field = LINE_END, .modifiers = n}},
        {{.modifiers = r}, {.start.field = 1, .end.field = 1, .modifiers = n}},
        {{.modifiers = n | r},
         {.start.field = 1, .end.field = LINE_END, .modifiers = modifier_bit('f')}},
    };
    size_t keys = number / 3;
    return ordering_build(syntax, choices[keys], min_size(keys, 2), &WHOLE_LINE_SPEC,
                          (Ties)(number % 3));
}

static void try_stage(Stage *stage)
{
    CHECK(setlocale(LC_ALL, ""), "the locale is missing");
    Syntax syntax = syntax_of_locale();
    Team *team = team_create(5);
    Random random = {1};
    Buffer text = {0}, expected = {0}, out = {0};

    for (Shape shape = 0; shape < SHAPES; shape++) {
        text.size = 0;
        for (size_t i = 0;
             i < (shape == DEEP_PATHS && syntax.locale.collated ? 0 : SHRINKABLE(6000, 500)); i++)
            append_line(&text, shape, &random);
        for (size_t number = 0; number < 12 && text.size; number++) {
            Ordering ordering = ordering_number(&syntax, number);
            Format format;
            Parser parser = parser_for(&ordering, isa_supported());
            learn_format(&parser, buffer_span(&text), &format);
            Merger merger = {.parser = &parser,
                             .engine = {DEFAULT_VARIANT, isa_supported(), team},
                             .block_size = LEAST_BLOCK,
                             .workspace.size = 64 * MIB};
            out.size = 0;
            stage(&merger, buffer_span(&text), &out);
            sort_plainly(&parser, buffer_span(&text), &expected);
            CHECK(span_equals(buffer_span(&out), buffer_span(&expected)), "shape %d, ordering %zu",
                  shape, number);
            free(ordering.keys);
        }
    }
    buffer_free(&text);
    buffer_free(&expected);
    buffer_free(&out);
    team_destroy(team);
    collation_free(syntax.locale.collation);
}

static void sort(void)
{
    try_stage(sort_stage);
}

static void merge(void)
{
    try_stage(merge_stage);
}

/* No bucket takes much more than its share, unless all its lines tie. */
static void even_buckets(void)
{
    enum { BUCKETS = 40, SAMPLED = BUCKETS * SAMPLED_A_BUCKET, LINES = 20 * SAMPLED };
    CHECK(setlocale(LC_ALL, ""), "the locale is missing");
    Syntax syntax = syntax_of_locale();
    Ordering ordering = ordering_number(&syntax, 6);
    Parser parser = parser_for(&ordering, isa_supported());
    Random random = {2};

    for (Shape shape = 0; shape < SHAPES; shape++) {
        Buffer sample = {0}, line = {0};
        Arena scratch = {0};
        for (size_t i = 0; i < SAMPLED; i++)
            append_line(&sample, shape == DEEP_PATHS && syntax.locale.collated ? WORDS : shape,
                        &random);
        Sorter sorter = {.parser = &parser, .engine = {DEFAULT_VARIANT}, .key_memory = SIZE_MAX};
        sorter_begin(&sorter, SAMPLED);
        sorter_add(&sorter, buffer_span(&sample), NULL);
        sorter_sort(&sorter, (Shared){0});
        Splitters splitters = splitters_choose(&sorter, 0);

        size_t *sizes = allocate(splitters.bucket_count, sizeof *sizes);
        for (size_t i = 0; i < LINES; i++) {
            uint16_t bucket;
            line.size = 0;
            append_line(&line, shape == DEEP_PATHS && syntax.locale.collated ? WORDS : shape,
                        &random);
            AbbreviatedKey abbreviations[1 + SLACK / sizeof(AbbreviatedKey)] = {
                key_abbreviate(parser.abbreviated, (Span){line.at, line.size - 1})};
            find_buckets(&splitters, &(Span){line.at, line.size - 1}, abbreviations, 1, &bucket,
                         &scratch);
            CHECK(++sizes[bucket] < 3 * LINES / BUCKETS ||
                      splitters.shared[bucket].key == ordering.count,
                  "shape %d, bucket %u", shape, bucket);
        }
        free(sizes);
        splitters_free(&splitters);
        sorter_free(&sorter);
        arena_free(&scratch);
        buffer_free(&sample);
        buffer_free(&line);
    }
    free(ordering.keys);
    collation_free(syntax.locale.collation);
}

static size_t packed_count;
static const Codec *packing_codec;

static void pack_and_count(Packing packing, ShortField fields[STRIDE_ROOM], size_t count,
                           uint64_t packed[STRIDE_ROOM])
{
    packing_codec->pack_decimals(packing, fields, count, packed);
    for (size_t i = 0; i < count; i++)
        packed_count += packed[i] != EXCEPTION;
}

/* Mostly a number, of any length, with now and then a byte that does not belong there. */
static void append_field(Buffer *text, Random *random)
{
    static const char *const starts[] = {"", "", "-", " ", " \t-", "0", "-00"};
    static const char others[] = "..,,- \t\r;5e/:\xb0\xff";
    buffer_append(text, span_of(starts[random_below(random, COUNT_OF(starts))]));
    for (size_t size = random_below(random, 19); size; size--) {
        const char *byte = random_below(random, 9) ? &"0000123456789"[random_below(random, 13)]
                                                   : &others[random_below(random, sizeof others)];
        buffer_append(text, (Span){byte, 1});
    }
}

static void check_abbreviations(const Ordering *ordering, Isa isa, Span text)
{
    Parser parser = parser_for(ordering, isa);
    Codec counting = *(packing_codec = parser.framing.codec);
    counting.pack_decimals = counting.pack_decimals ? pack_and_count : NULL;
    parser.framing.codec = &counting;
    packed_count = 0;
    Parsed parsed = {0};
    parse_text(&parser, text, &parsed);

    size_t undoubted = 0;
    for (size_t i = 0; text.size; i++) {
        char room[8 + SLACK];
        const Span line = take_line(&parser.framing, &text);
        const AbbreviatedKey expected = key_abbreviate(ordering->keys, line);
        CHECK(memcmp(&expected, parsed_abbreviations(&parsed) + i, sizeof expected) == 0, "%s, %s",
              isa_name(isa), EXCERPT(line));
        undoubted += !key_normalize(ordering->keys, line, room, 8).doubtful;
    }
    CHECK(!counting.pack_decimals || (packed_count > undoubted / 2 && packed_count <= undoubted),
          "%s packed %zu of %zu", isa_name(isa), packed_count, undoubted);
    parsed_free(&parsed);
}

/* A stride of numeric keys gets the abbreviated keys that each would get alone. */
static void columns(void)
{
    Syntax syntax = {&format_lines, .loose_point = '.'};
    conventions_load(&syntax.locale);
    Random random = {1};
    Buffer text = {0};
    for (size_t i = 0; i < 12000; i++) {
        append_field(&text, &random);
        buffer_append(&text, span_of(i % 3 == 2 ? "\n" : i % 5 ? ";" : " "));
    }
    for (size_t n = 0; n < 24; n++) {
        const KeySpec spec = {.start.field = n % 3,
                              .end.field = n / 3 % 2 ? LINE_END : n % 3,
                              .modifiers = modifier_bit('n')};
        syntax.separator = n / 6 % 2 ? ';' : BLANK_SEPARATED;
        syntax.locale.point = n / 12 ? ',' : '.';
        syntax.locale.group = n / 12 ? '.' : NO_GROUPS;
        Ordering ordering =
            ordering_build(&syntax, &spec, 1, &WHOLE_LINE_SPEC, TIES_IN_INPUT_ORDER);
        for (Isa isa = ISA_PORTABLE; isa <= isa_supported(); isa++)
            check_abbreviations(&ordering, isa, buffer_span(&text));
        free(ordering.keys);
    }
    buffer_free(&text);
}

static void table(void)
{
    Syntax syntax = syntax_of_locale();
    Framing framing = {
        .codec = codec_for(ISA_PORTABLE), .delimiter = '\n', .quoting = format_csv.quoting};
    Warnings warnings = {WARNINGS_KEPT};
    KeySpec key = {.column = "PRICE"};
    Header header = {.lines = 1,
                     .separator = BLANK_SEPARATED,
                     .keys = &key,
                     .key_count = 1,
                     .syntax = &syntax,
                     .framing = &framing,
                     .warnings = &warnings};
    Source source = {.path = "memory", .ended = true};
    syntax.format = &format_csv;
    buffer_append(&source.pending, span_of("Report\n\n\"a\nb\";Price\r\n1,5;2\r\n3;4\r\n"));

    Span found = header_find(&header, &source);
    CHECK(span_equals(found, span_of("Report\n\n\"a\nb\";Price\r\n")), "%s", EXCERPT(found));
    CHECK(syntax.separator == ';' && framing.separator == ';', "%c", syntax.separator);
    CHECK(header_resolve(&header, key).start.field == 1 && warnings.count == 0, "%zu warnings",
          warnings.count);
    header_free(&header);
    buffer_free(&source.pending);
    collation_free(syntax.locale.collation);
}

TESTS({"sort", sort}, {"merge", merge}, {"even-buckets", even_buckets}, {"columns", columns},
      {"table", table})
