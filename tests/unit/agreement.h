/* The contract of order.h: a normalized key may say "tie" too often, but never contradicts the
 * comparison. */
#pragma once

#include "check.h"

#include "base/message.h"
#include "order/ordering.h"
#include "record/record.h"

INLINE int compare_padded(NormalizedKey a, NormalizedKey b, size_t size)
{
    int order = 0;
    for (size_t i = 0; i < size && order == 0; i++)
        order = (i < a.size ? (uint8_t)a.at[i] : 0) - (i < b.size ? (uint8_t)b.at[i] : 0);
    return THREE_WAY(order, 0);
}

enum { NORMALIZED_LIMIT = 4 * KIB };

/* The lines must have SLACK after them. */
INLINE void check_agreement(const Key *key, Span a, Span b, size_t wanted)
{
    static char rooms[3][NORMALIZED_LIMIT + SLACK];
    int order = key_compare(key, a, b);
    order = THREE_WAY(order, 0) * (key->reverse ? -1 : 1);

    NormalizedKey x = key_normalize(key, a, rooms[0], wanted),
                  y = key_normalize(key, b, rooms[1], wanted);
    NormalizedKey whole = key_normalize(key, a, rooms[2], NORMALIZED_LIMIT);
    int by_normalized = compare_padded(x, y, x.cut || y.cut ? wanted : max_size(x.size, y.size));
    bool final = proves_equal(x, y);

    CHECK(by_normalized == order || (by_normalized == 0 && !final),
          "%s against %s: %d, but by %zu bytes of code %d", EXCERPT(a), EXCERPT(b), order, wanted,
          by_normalized);
    CHECK(compare_padded(x, whole, x.cut ? wanted : whole.size) == 0 &&
              (!x.cut || x.size >= wanted),
          "%s: the first %zu bytes of its code are not those of the whole", EXCERPT(a), wanted);
}

INLINE Ordering ordering_of(const Syntax *syntax, const char *letters)
{
    KeySpec global = WHOLE_LINE_SPEC;
    for (; *letters; letters++)
        global.modifiers |= modifier_bit(*letters);
    return ordering_build(syntax, NULL, 0, &global, TIES_IN_INPUT_ORDER);
}

INLINE Syntax syntax_of_locale(void)
{
    Syntax syntax = {&format_lines, BLANK_SEPARATED, .loose_point = '.'};
    conventions_load(&syntax.locale);
    if (syntax.locale.collated) {
        char sample[2000], *end = stpcpy(sample, "\u4e2d");
        for (int i = 0; i < 240; i++)
            end = stpcpy(end, "\u0438\u00e9");
        syntax.locale.collation = collation_create(codec_for(isa_chosen()), span_of(sample));
    }
    return syntax;
}
