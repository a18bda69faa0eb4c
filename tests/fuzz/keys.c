/* The first line is a key definition, and the next two are lines to compare by it. */
#include "../unit/agreement.h"

#include "cli/cli.h"
#include "order/named/list.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Syntax syntax;
    if (!syntax.loose_point) {
        syntax = syntax_of_locale();
        syntax.list = list_from_option(&syntax, "b,1,a");
    }
    syntax.separator = size % 3 ? BLANK_SEPARATED : ',';
    syntax.format = size % 6 ? &format_lines : &format_csv;

    Buffer text = {0};
    buffer_append(&text, (Span){(const char *)data, size});
    buffer_append(&text, (Span){"\n\n\n", 4});
    char *definition = text.at, *a = rawmemchr(definition, '\n'), *b = rawmemchr(a + 1, '\n');
    Span x = span_between(a + 1, b), y = span_between(b + 1, rawmemchr(b + 1, '\n'));
    *a = '\0';
    if (*definition == '/') /* glibc takes exponential memory to compile nested repetitions */
        definition[strcspn(definition, "+{")] = '\0';

    KeySpec spec;
    char *end = *definition == '+' ? strchr(definition, '-') : NULL;
    if (end)
        *end++ = '\0';
    const char *problem = *definition == '+' ? parse_old_start(definition + 1, &spec)
                                             : parse_key(definition, OF_QXSORT, &spec);
    if (!problem && end)
        problem = parse_old_end(end, &spec);
    key_without_names(&spec);

    if (!problem && !spec.regex /* glibc may take any time for one */ && modifiers_agree(&spec)) {
        Ordering ordering =
            ordering_build(&syntax, &spec, 1, &WHOLE_LINE_SPEC, TIES_IN_INPUT_ORDER);
        Span key = key_text(ordering.keys, x);
        CHECK(key.at == absent_key.at || (key.at >= x.at && span_end(key) <= span_end(x)),
              "key %s leaves its line", definition);
        check_agreement(ordering.keys, x, y, 8);
        free(ordering.keys);
    }
    key_free(&spec);
    buffer_free(&text);
    return 0;
}
