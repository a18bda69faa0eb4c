/* Parsing, printing and packing bare integers on each instruction set, against printf. */
#include "check.h"

#include "io/codec.h"

static void append_integer(Buffer *text, uint64_t value, bool is_signed)
{
    text->size += (size_t)sprintf(buffer_reserve(text, 32), is_signed ? "%ld\n" : "%lu\n", value);
}

static size_t parse(Isa isa, const Buffer *text, uint64_t **values, IntegerRange *range)
{
    *values = reallocate(*values, text->size / 2 + 8, sizeof **values);
    return codec_for(isa)->parse_integers(buffer_span(text), '\n', *values, range);
}

static void parsing(void)
{
    Random random = {1};
    Buffer text = {0};
    uint64_t expected[1500], *values = NULL;

    for (size_t n = 1; n < COUNT_OF(expected); n++) {
        bool is_signed = n % 2;
        IntegerRange range, bounds = {0};
        text.size = 0;
        for (size_t i = 0; i < n; i++) {
            size_t shift = n / 2 % 64 + random_below(&random, 64 - n / 2 % 64) * (n % 3 > 0);
            uint64_t bits = random_next(&random);
            expected[i] = is_signed ? (uint64_t)((int64_t)bits >> shift) : bits >> shift;
            append_integer(&text, expected[i], is_signed);
            if (is_signed && (int64_t)expected[i] < 0)
                bounds.negative_bits |= ~expected[i], bounds.negatives = true;
            else
                bounds.positive_bits |= expected[i];
        }
        for (Isa isa = ISA_PORTABLE; isa <= isa_supported(); isa++)
            CHECK(parse(isa, &text, &values, &range) == n &&
                      memcmp(values, expected, n * sizeof *values) == 0 &&
                      range.positive_bits == bounds.positive_bits &&
                      range.negative_bits == bounds.negative_bits &&
                      range.negatives == bounds.negatives,
                  "%s, n %zu", isa_name(isa), n);
    }
    buffer_free(&text);
    free(values);
}

static void refusing(void)
{
    static const char *const others[] = {
        "",
        "-",
        "-0",
        "00",
        "007",
        "-01",
        "+1",
        " 1",
        "1 ",
        "1.5",
        "1-",
        "--1",
        "1-2",
        "1\r",
        "x",
        "/",
        ":",
        "1\xb1",
        "18446744073709551616",
        "18450000000000000000",
        "99999999999999999999",
        "100000000000000000000",
        "1234567890123456789012345678901234567890",
    };
    Buffer text = {0};
    uint64_t *values = NULL;

    /* At every place in a vector, and around the edge of an index span. */
    for (size_t other = 0; other < COUNT_OF(others); other++)
        for (size_t offset = 0; offset < INDEX_SPAN + 70;
             offset += offset == 140 ? INDEX_SPAN - 200 : 1) {
            buffer_assign(&text, span_of(offset % 2 ? "10\n" : ""));
            while (text.size < offset)
                buffer_append(&text, span_of("7\n"));
            buffer_append(&text, span_of(others[other]));
            buffer_append(&text, span_of(offset % 3 ? "\n12\n" : "\n"));
            for (Isa isa = ISA_PORTABLE; isa <= isa_supported(); isa++)
                CHECK(parse(isa, &text, &values, &(IntegerRange){0}) == 0, "%s took '%s' at %zu",
                      isa_name(isa), others[other], offset);
        }
    buffer_free(&text);
    free(values);
}

static void check_printing_and_packing(IntegerLayout layout, uint64_t around, size_t step,
                                       Random *random)
{
    enum { N = 700 };
    uint64_t wide[N], unpacked[N + FRAME_LIMIT], most = layout.width == 4 ? UINT32_MAX : UINT64_MAX;
    uint32_t narrow[N];
    uint64_t key = (around ^ layout_flip(layout)) & most;
    IntegerLayout widened = {8, layout.is_signed, layout.reverse};
    Buffer expected = {0}, text = {0};

    key -= min_size(key, step * N / 4);
    for (size_t i = 0; i < N; i++, key += min_size(random_below(random, step + 1), most - key)) {
        narrow[i] = (uint32_t)(wide[i] = key);
        append_integer(&expected, value_of_key(key, layout), layout.is_signed);
    }
    const void *keys = layout.width == 4 ? (void *)narrow : wide;
    for (Isa isa = ISA_PORTABLE; isa <= isa_supported(); isa++) {
        text.size = 0;
        integers_print_sorted(codec_for(isa), &text, keys, N, layout, '\n');
        CHECK(span_equals(buffer_span(&text), buffer_span(&expected)), "%s, around %ld, step %zu",
              isa_name(isa), around, step);
    }

    text.size = 0;
    integers_pack(&text, keys, N, layout);
    Span packed = buffer_span(&text);
    CHECK(packed.size < expected.size && integers_unpack(&packed, unpacked, N, widened) == N &&
              packed.size == 0,
          "around %ld", around);
    for (size_t i = 0; i < N; i++)
        CHECK(value_of_key(unpacked[i], widened) == value_of_key(wide[i], layout),
              "around %ld, key %zu", around, i);
    buffer_free(&expected);
    buffer_free(&text);
}

static void printing_and_packing(void)
{
    Random random = {3};
    for (int kind = 0; kind < 8; kind++) {
        IntegerLayout layout = {kind & 1 ? 4 : 8, kind & 2, kind & 4};
        for (size_t step = 1; step < UINT64_C(1) << 50; step *= 100) {
            for (uint64_t power = 1, i = 0; i < 20; i++, power *= 10) {
                check_printing_and_packing(layout, power, step, &random);
                check_printing_and_packing(layout, -power, step, &random);
            }
            check_printing_and_packing(layout, UINT64_C(1) << (8 * layout.width - 1), step,
                                       &random);
        }
    }
}

TESTS({"parsing", parsing}, {"refusing", refusing}, {"printing-and-packing", printing_and_packing})
