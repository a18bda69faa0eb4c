/* Lines that are held as numbers, with random formats and exceptions, on each instruction set. */
#include "formats.h"

#include <locale.h>

typedef struct {
    int digits, least_decimals, most_decimals, width;
    char pad;
    bool negatives;
    uint64_t start;
} Style;

static Style random_style(Random *random, size_t columns)
{
    static const int decimals[] = {0, 0, 0, 1, 2, 6, 9, 15}, widths[] = {0, 0, 0, 4, 11, 23};
    Style style = {.digits = 1 + (int)random_below(random, columns > 1 ? 6 : 20),
                   .least_decimals = decimals[random_below(random, columns > 1 ? 5 : 8)],
                   .width = widths[random_below(random, COUNT_OF(widths))],
                   .pad = random_below(random, 3) ? ' ' : '0',
                   .negatives = random_below(random, 2),
                   .start = random_below(random, 4) || columns > 1 ? 0 : 1799999000};
    style.most_decimals = style.least_decimals + (random_below(random, 3) ? 0 : 3);
    return style;
}

static void append_cell(Buffer *text, const Style *style, char point, Random *random)
{
    char cell[64], *end = cell;
    size_t digits = random_below(random, 4) ? (size_t)style->digits : random_below(random, 3);
    uint64_t whole = style->start + (digits < 20 ? random_below(random, power_of_ten(digits))
                                                 : random_next(random));
    bool negative = style->negatives && random_below(random, 2);
    int decimals =
        style->least_decimals +
        (int)random_below(random, (size_t)(style->most_decimals - style->least_decimals) + 1);

    end += sprintf(end, "%s%lu%.*s", negative && style->pad == ' ' ? "-" : "", whole, decimals > 0,
                   &point);
    while (decimals--)
        *end++ = "00159"[random_below(random, 5)];
    bool sign_first = negative && style->pad == '0';
    buffer_append(text, span_of(sign_first ? "-" : ""));
    for (long size = end - cell + sign_first; size < style->width; size++)
        buffer_append(text, (Span){&style->pad, 1});
    buffer_append(text, span_between(cell, end));
}

/* Replaces, drops or doubles a byte. Such lines are the likeliest to be mistaken for numbers. */
static void damage(Buffer *text, size_t start, Random *random)
{
    static const char bytes[] = "0 -.,\t\r+e/:x\xb1";
    char *at = text->at + start + random_below(random, text->size - start);
    size_t after = (size_t)(text->at + text->size - at), how = random_below(random, 3);
    if (how == 0) {
        *at = bytes[random_below(random, sizeof bytes - 1)];
    } else {
        memmove(at + (how == 1), at + (how == 2), after);
        text->size += how == 1 ? 1 : (size_t)-1;
    }
}

static void make_file(Buffer *text, size_t columns, const Syntax *syntax, Random *random)
{
    Style styles[COLUMNS_LIMIT];
    for (size_t c = 0; c < columns; c++)
        styles[c] = random_style(random, columns);
    const char *separator = syntax->separator == ';' ? ";" : random_below(random, 2) ? "\t" : " ";
    const char *end = random_below(random, 3) ? "" : "\r";

    text->size = 0;
    for (size_t lines = 300 + random_below(random, 400); lines--;) {
        size_t start = text->size;
        for (size_t c = 0; c < columns; c++) {
            append_cell(text, &styles[c], syntax->locale.point, random);
            buffer_append(text, span_of(c + 1 < columns ? separator : end));
        }
        buffer_reserve(text, 2);
        if (random_below(random, 30) == 0)
            damage(text, start, random);
        buffer_append(text, span_of("\n"));
    }
}

static Ordering random_ordering(const Syntax *syntax, size_t columns, Random *random)
{
    KeySpec keys[COLUMNS_LIMIT], global = WHOLE_LINE_SPEC;
    size_t first = random_below(random, columns);
    for (size_t i = 0; i < columns; i++) {
        size_t field = (first + i) % columns;
        keys[i] = (KeySpec){.start.field = field,
                            .end.field = random_below(random, 4) ? field : LINE_END,
                            .modifiers = modifier_bit("nnghN"[random_below(random, 5)]) |
                                         (random_below(random, 3) ? 0 : modifier_bit('r'))};
    }
    global.modifiers = random_below(random, 3) ? 0 : modifier_bit('r');
    return ordering_build(syntax, keys, columns, &global, (Ties)random_below(random, 2));
}

static void random_formats(void)
{
    enum { TRIALS = 2500 };
    CHECK(setlocale(LC_ALL, ""), "the locale is missing");
    Syntax syntax = syntax_of_locale();
    Random random = {1};
    Buffer text = {0};
    size_t numbers = 0, files = 0;
    syntax.loose_point = syntax.locale.point;

    for (int trial = 0; trial < TRIALS; trial++) {
        size_t columns = trial % 2 ? 1 : 1 + random_below(&random, COLUMNS_LIMIT);
        syntax.separator = random_below(&random, 3) ? BLANK_SEPARATED : ';';
        make_file(&text, columns, &syntax, &random);
        Ordering ordering = random_ordering(&syntax, columns, &random);
        size_t held = check_numbers(&ordering, buffer_span(&text), buffer_span(&text));
        numbers += held;
        files += held > 0;
        free(ordering.keys);
    }
    CHECK(files > TRIALS / 3 && numbers > 300 * files, "%zu numbers in %zu files", numbers, files);
    buffer_free(&text);
    collation_free(syntax.locale.collation);
}

/* The usual files must lose no line to the exceptions, and small values take four bytes. */
static void usual_formats(void)
{
    static const struct {
        const char *format;
        double scale, offset;
        size_t width;
    } files[] = {
        {"%.0f\n", 4294967295, 0, 4}, {"%.0f\r\n", 4e9, -2e9, 4}, {"%10.0f\n", 1e8, 0, 4},
        {"%08.0f\n", 1e6, -1e5, 4},   {"%.2f\n", 1e5, 0, 4},      {"%.6f\n", 3e6, 1.7e9, 8},
        {"%.0f\n", 1e9, 1.7e12, 4},   {"%.0f\n", 1.8e19, 0, 8},   {"%.0f\n", 1.8e19, -9e18, 8},
    };
    Syntax syntax = syntax_of_locale();
    Ordering ordering = ordering_of(&syntax, "n");
    Random random = {2};
    Buffer text = {0};

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        text.size = 0;
        for (int line = 0; line < 1000; line++) {
            double value =
                files[i].offset + files[i].scale * ((double)random_next(&random) / 0x1p64);
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
            text.size += (size_t)sprintf(buffer_reserve(&text, 40), files[i].format, value);
        }
        Format format;
        Parser parser = parser_for(&ordering, ISA_PORTABLE);
        learn_format(&parser, buffer_span(&text), &format);
        CHECK(check_numbers(&ordering, buffer_span(&text), buffer_span(&text)) == 1000 &&
                  parser.storage.width == files[i].width,
              "file %zu", i);
    }
    buffer_free(&text);
    free(ordering.keys);
    collation_free(syntax.locale.collation);
}

/* Close neighbours print through stencils, which must end where sign or length change. */
static void check_neighbours(const Format *format, uint64_t around, size_t step, Random *random)
{
    enum { N = 700 };
    uint64_t wide[N], number = (format->columns->zero + around) ^ format->flip;
    Buffer expected = {0}, text = {0}, unpacked = {0};
    number -= min_size(number, step * N / 4);
    for (size_t i = 0; i < N;
         i++, number += min_size(random_below(random, step + 1), EXCEPTION - number))
        wide[i] = number;
    Numbers numbers = {(const char *)wide, N, WIDE};
    numbers_print(format, numbers, &expected);

    uint32_t narrow[N];
    if (wide[N - 1] - wide[0] <= UINT32_MAX) {
        numbers_store(numbers, (Storage){sizeof *narrow, wide[0]}, narrow);
        numbers = (Numbers){(const char *)narrow, N, {sizeof *narrow, wide[0]}};
    }
    for (Isa isa = ISA_PORTABLE; isa <= isa_supported(); isa++) {
        text.size = 0;
        numbers_print_sorted(codec_for(isa), format, numbers, &text);
        CHECK(span_equals(buffer_span(&text), buffer_span(&expected)), "%s, around %ld, step %zu",
              isa_name(isa), around, step);
    }
    text.size = 0;
    numbers_pack(numbers, &text);
    Span packed = buffer_span(&text);
    numbers_unpack(&packed, &unpacked, SIZE_MAX);
    CHECK(text.size < expected.size && packed.size == 0 &&
              span_equals(buffer_span(&unpacked), (Span){(const char *)wide, sizeof wide}),
          "around %ld", around);
    buffer_free(&expected);
    buffer_free(&text);
    buffer_free(&unpacked);
}

static void neighbours(void)
{
    Random random = {3};
    for (size_t kind = 0; kind < 48; kind++) {
        size_t decimals = kind / 12 * 3;
        Format format = {.count = 1,
                         .point = '.',
                         .delimiter = '\n',
                         .crlf = kind & 1,
                         .flip = kind & 2 ? UINT64_MAX : 0};
        format.columns[0] = (Column){.pad = "\0 0"[kind / 4 % 3],
                                     .width = kind / 4 % 3 ? 13 : 0,
                                     .least_decimals = decimals,
                                     .most_decimals = decimals,
                                     .scale = power_of_ten(decimals),
                                     .bits = 64,
                                     .zero = UINT64_C(1) << 63};
        for (size_t step = 1; step < UINT64_C(1) << 40; step *= 1000)
            for (size_t exponent = 0; exponent < 19; exponent++) {
                check_neighbours(&format, power_of_ten(exponent), step, &random);
                check_neighbours(&format, -power_of_ten(exponent), step, &random);
            }
    }
}

TESTS({"random-formats", random_formats}, {"usual-formats", usual_formats},
      {"neighbours", neighbours})
