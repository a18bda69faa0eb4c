/* Each order's normalized key against its comparison, in the locale of the environment. */
#include "agreement.h"

#include "order/collation/weights.h"
#include "order/head.h"
#include "order/named/list.h"

#include <locale.h>
#include <wchar.h>

static const char *const number_parts[] = {
    "0", "0", "1",   "5",   "9", "000", "999", "123456", "99999999999", "00000000000", "-",
    "+", ".", ".",   ",",   " ", "e",   "e-",  "E4",     "e493",        "K",           "M",
    "Q", "x", "inf", "nan", "$", "(",   ")",   "'",      "\x80",        "\u2212",
};
static const char *const word_parts[] = {
    "a",      "A",       "b",      "c",      "h",       "H",      "l",      "\u00b7", "z",
    "d",      "s",       "'",      "\u00e9", "e\u0301", "\u00df", "\u00e5", "\u0438", "\u0306",
    "\u4e2d", "\u0e40",  "\u0e01", " ",      "-",       ".",      "~",      "0",      "1",
    "10",     "1234567", "jan",    "Mai",    "\xff",    "\xc3",   "",
};

/* The empty part stands for a NUL. */
static void add_parts(Buffer *text, bool numeric, Random *random)
{
    for (size_t parts = random_below(random, 7); parts; parts--) {
        const char *part = numeric ? number_parts[random_below(random, COUNT_OF(number_parts))]
                                   : word_parts[random_below(random, COUNT_OF(word_parts))];
        buffer_append(text, (Span){part, max_size(strlen(part), 1)});
    }
}

static void check_heads(const Ordering *ordering, Span a, Span b)
{
    Head x, y;
    head_load(&x, a);
    head_load(&y, b);
    int order = ordering_compare(ordering, 0, a, b);
    for (Reuse reuse = COMPARED_OFTEN; reuse <= COMPARED_SELDOM; reuse++) {
        Verdict verdict = head_compare(ordering, &x, &y, reuse);
        CHECK(THREE_WAY(verdict.order, 0) == THREE_WAY(order, 0) &&
                  (verdict.code == DUPLICATE_CODE) == (order == 0),
              "%s against %s", EXCERPT(a), EXCERPT(b));
    }
}

static void keys_agree(void)
{
    static const char *const modifiers[] = {"",  "f", "d",  "ir", "n", "h", "fh",
                                            "g", "N", "Nr", "M",  "V", "R"};
    CHECK(setlocale(LC_ALL, ""), "the locale is missing");
    Syntax syntax = syntax_of_locale();
    Random random = {1};
    Buffer a = {0}, b = {0};

    for (size_t i = 0; i < COUNT_OF(modifiers); i++) {
        Ordering ordering = ordering_of(&syntax, modifiers[i]);
        bool numeric = ordering.keys->order->numeric;
        for (int trial = 0; trial < SHRINKABLE(30000, 8000); trial++) {
            buffer_assign(&a, span_of(""));
            for (int shared = trial % 4; shared; shared--)
                add_parts(&a, numeric, &random);
            buffer_assign(&b, buffer_span(&a));
            add_parts(&a, numeric, &random);
            add_parts(&b, numeric, &random);
            check_agreement(ordering.keys, buffer_span(&a), buffer_span(&b),
                            trial % 3 ? 8 + random_below(&random, 9) : 200);
            check_heads(&ordering, buffer_span(&a), buffer_span(&b));
        }
        free(ordering.keys);
    }
    buffer_free(&a);
    buffer_free(&b);
    collation_free(syntax.locale.collation);
}

static const char *const value_parts[] = {
    "0",       "1",     "12",     "255",     "2024-03-05", "T10:00",
    ":30",     ".5",    "+01:00", "3/15/24", "Jan ",       " PM",
    "K",       " MiB",  "$",      "<",       "-",          "ms",
    "h",       " days", ".",      "1.2.3",   "-rc.",       "a",
    "10.0.0.", "::",    "/",      "ffff:",   "\u00e9",     "99999999999999999999",
};

static void worded_keys_agree(void)
{
    Syntax syntax = syntax_of_locale();
    syntax.date_order = MONTH_FIRST;
    syntax.list = list_from_option(&syntax, "ms,12,1 PM,a,1");
    Random random = {3};
    Buffer texts[2] = {0};
    for (size_t trial = 0; trial < SHRINKABLE(400000, 100000); trial++) {
        const Order *order = worded_orders[GNU_ORDERS + trial % (WORDED_ORDERS - GNU_ORDERS)];
        Key key = key_build(&(KeySpec){.end.field = LINE_END, .by_word = order}, &syntax);
        key.reverse = trial % 2;
        for (size_t i = 0; i < 2; i++) { /* the second starts as the first */
            buffer_assign(&texts[i], (Span){buffer_span(texts).at,
                                            i * random_below(&random, texts->size + 1)});
            for (size_t parts = random_below(&random, 4); parts; parts--)
                buffer_append(&texts[i],
                              span_of(value_parts[random_below(&random, COUNT_OF(value_parts))]));
        }
        check_agreement(&key, buffer_span(&texts[0]), buffer_span(&texts[1]), 8 + trial % 3 * 9);
    }
    buffer_free(&texts[0]);
    buffer_free(&texts[1]);
    list_free(syntax.list);
    collation_free(syntax.locale.collation);
}

/* Numbers of 19 to 22 digits that are a few steps of a long double apart. */
static void floats_near_ties(void)
{
    Syntax syntax = syntax_of_locale();
    Ordering ordering = ordering_of(&syntax, "g");
    Random random = {2};
    for (int trial = 0; trial < 200000; trial++) {
        char text[2][64 + SLACK] = {""};
        uint64_t start = trial % 4 ? random_next(&random) % 100000000000000000 : 99999999999999999;
        for (int i = 0; i < 2; i++)
            (void)sprintf(text[i], "%lu%0*zue%d", start, 1 + trial % 5,
                          random_below(&random, 1 + trial % 5 > 2 ? 1000 : 10),
                          trial % 7 * 11 - 40);
        check_agreement(ordering.keys, span_of(text[0]), span_of(text[1]), trial % 2 ? 8 : 16);
    }
    free(ordering.keys);
    collation_free(syntax.locale.collation);
}

static void weights_are_strxfrms(void)
{
    CHECK(setlocale(LC_ALL, ""), "the locale is missing");
    Syntax syntax = syntax_of_locale();
    Ordering ordering = ordering_of(&syntax, "");
    Weights weights;
    CHECK(weights_load(&weights), "the tables were not understood");
    char before[16 + SLACK] = "l";

    for (wchar_t c = 2; c < 0x20000; c++) {
        char text[16 + SLACK] = "l", ours[1024], *end = ours, theirs[1024];
        if (wcrtomb(text + 1, c, &(mbstate_t){0}) == (size_t)-1)
            continue;
        for (Span rest = span_of(text); rest.size;) {
            Span some = take_element(&weights, &rest);
            end = mempcpy(end, some.at, some.size);
        }
        size_t size = (size_t)(end - ours);
        CHECK(strxfrm(theirs, text, sizeof theirs) >= size && memcmp(ours, theirs, size) == 0 &&
                  (uint8_t)theirs[size] <= 1,
              "U+%04X", (unsigned)c);
        check_agreement(ordering.keys, span_of(before), span_of(text), 64);
        memcpy(before, text, sizeof text);
    }
    free(ordering.keys);
    collation_free(syntax.locale.collation);
}

TESTS({"keys-agree", keys_agree}, {"worded-keys-agree", worded_keys_agree},
      {"floats-near-ties", floats_near_ties}, {"weights-are-strxfrms", weights_are_strxfrms})
