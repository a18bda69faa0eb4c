/*
 * Scanning many bytes at a time finds what a loop over single bytes finds. The build compiles this
 * a second time as bytes_generic, with the primitives that CPUs without SSE or NEON get.
 */
#ifdef GENERIC
#undef __SSE2__
#undef __SSE4_2__
#undef __AARCH64EL__
#endif

#include "check.h"

#include "io/codec/codec.h"

/* Half of the bytes are the ones that are looked for, or their neighbours. */
static Span random_text(Buffer *text, size_t size, Random *random)
{
    static const char edges[] = "\0\b\t\n\v\x1f !/09:\x7f\x80\x89\xb0\xff";
    text->size = 0;
    char *at = buffer_extend(text, size + 64, 1);
    for (size_t i = 0; i < size + 64; i++)
        at[i] = (char)(random_below(random, 2) ? edges[random_below(random, sizeof edges - 1)]
                                               : (char)random_next(random));
    return (Span){at, size};
}

static void masks(void)
{
    Random random = {1};
    Buffer text = {0};
    for (int trial = 0; trial < 5000; trial++) {
        const char *at = random_text(&text, 64, &random).at + trial % 16, byte = at[trial % 64];
        uint64_t matches = 0, blanks = 0, digits = 0, differences = 0;
        for (int i = 0; i < 64; i++) {
            matches |= (uint64_t)(at[i] == byte) << i;
            blanks |= (uint64_t)(at[i] == ' ' || at[i] == '\t' || at[i] == '\n') << i;
            digits |= (uint64_t)is_digit(at[i]) << i;
            differences |= (uint64_t)(at[i] != at[i + 1]) << i;
        }
        CHECK(matches64(at, byte) == matches && matches32(at, byte) == (uint32_t)matches &&
                  matches16(at, byte) == (uint16_t)matches,
              "trial %d", trial);
        CHECK(blanks16(at) == (uint16_t)blanks && digits16(at) == (uint16_t)digits, "trial %d",
              trial);
        CHECK(differences32(at, at + 1) == (uint32_t)differences, "trial %d", trial);
    }
    buffer_free(&text);
}

static void common_starts(void)
{
    enum { SIZE = 1200 };
    Random random = {2};
    Buffer text = {0}, copy = {0};
    buffer_append(&copy, random_text(&text, SIZE, &random));
    for (size_t same = 0; same < SIZE; same++) {
        copy.at[same] ^= 1;
        size_t most = random_below(&random, SIZE);
        CHECK(common_size(text.at, copy.at, SIZE) == same &&
                  common_size(text.at, copy.at, most) == min_size(same, most),
              "%zu of at most %zu", same, most);
        copy.at[same] ^= 1;
    }
    buffer_free(&text);
    buffer_free(&copy);
}

static void check_delimiters(Isa isa, Span text)
{
    const Codec *codec = codec_for(isa);
    int16_t ends[STRIDE_ROOM];
    size_t indexed = codec->index_lines(text, '\n', ends), count = 0;
    for (size_t i = 0; i < text.size; i++)
        if (text.at[i] == '\n') {
            CHECK(count < indexed ? (size_t)ends[count] == i : count >= STRIDE || i >= STRIDE_SPAN,
                  "%s, line %zu of %zu bytes", isa_name(isa), count, text.size);
            count++;
        }
    CHECK(indexed <= count && codec->count_byte(text, '\n') == count, "%s, %zu bytes",
          isa_name(isa), text.size);
}

/* Text of nothing but delimiters fills the counters and the room of a stride. */
static void delimiters(void)
{
    Random random = {3};
    Buffer text = {0};
    for (size_t size = 0; size < 40000; size += 1 + size / 64)
        for (Isa isa = ISA_PORTABLE; isa <= isa_supported(); isa++) {
            check_delimiters(isa, random_text(&text, size, &random));
            memset(text.at, '\n', text.size);
            check_delimiters(isa, (Span){text.at, size});
        }
    buffer_free(&text);
}

TESTS({"masks", masks}, {"common-starts", common_starts}, {"delimiters", delimiters})
