/* Two lines as numbers in every numeric order. */
#include "../unit/agreement.h"

#include "advice/remainder.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Syntax syntaxes[3];
    static Ordering orderings[3][5];
    static const char *const letters[] = {"n", "h", "N", "V", "g"};
    for (size_t i = 0; i < 3 && !orderings[2][0].keys; i++) {
        syntaxes[i] = syntax_of_locale();
        if (i > 0) { /* as in English and in German */
            syntaxes[i].loose_point = syntaxes[i].locale.point = ".,"[i - 1];
            syntaxes[i].locale.group = (uint8_t) ",."[i - 1];
        }
        for (size_t j = 0; j < COUNT_OF(letters); j++)
            orderings[i][j] = ordering_of(&syntaxes[i], letters[j]);
    }

    Buffer text = {0};
    buffer_append(&text, (Span){(const char *)data, size});
    buffer_append(&text, span_of("\n\n"));
    char *joint = rawmemchr(text.at, '\n');
    Span a = span_between(text.at, joint), b = span_between(joint + 1, rawmemchr(joint + 1, '\n'));

    for (size_t i = 0; i < 3; i++)
        for (size_t j = 0; j < COUNT_OF(letters) - (i == 2);
             j++) { /* strtold stays in the C locale */
            const Key *key = orderings[i][j].keys;
            check_agreement(key, a, b, 8 + size % 3 * 5);
            if (key->order->numeric)
                CHECK(differ_past_number(key, a, b) == differ_past_number(key, b, a), "%s",
                      EXCERPT(a));
        }
    buffer_free(&text);
    return 0;
}
