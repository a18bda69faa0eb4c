/* The first lines teach a format, and all lines are then read with it, on each instruction set. */
#include "../unit/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Syntax syntax;
    if (!syntax.loose_point)
        syntax = syntax_of_locale();
    if (size < 2)
        return 0;
    const unsigned choice = data[0], letter = modifier_bit("nghN"[data[1] % 4]);
    syntax.separator = choice & 1 ? ',' : BLANK_SEPARATED;
    KeySpec keys[COLUMNS_LIMIT];
    for (size_t i = 0; i < COLUMNS_LIMIT; i++) {
        size_t field = choice & 2 && i < 2 ? 1 - i : i;
        keys[i] = (KeySpec){.start.field = field,
                            .end.field = choice & 4 ? LINE_END : field,
                            .modifiers = letter | (data[1] >> (2 + i) & 1 ? modifier_bit('r') : 0)};
    }
    Ordering ordering = ordering_build(&syntax, keys, 1 + (choice >> 4) % COLUMNS_LIMIT,
                                       &WHOLE_LINE_SPEC, (Ties)(choice >> 3 & 1));

    Buffer text = {0};
    buffer_append(&text, (Span){(const char *)data + 2, size - 2});
    buffer_append(&text, span_of("\n\n"));
    const char *taught = rawmemchr((char *)rawmemchr(text.at, '\n') + 1, '\n');
    check_numbers(&ordering, span_between(text.at, taught + 1), buffer_span(&text));
    buffer_free(&text);
    free(ordering.keys);
    return 0;
}
