#include "order/ordering.h"

unsigned modifier_bit(char letter)
{
    static const char letters[] = MODIFIER_LETTERS;
    const char *found = letter ? strchr(letters, letter) : NULL;
    return found ? 1U << (found - letters) : 0;
}

/* The first of the letters that the key has, or NUL. */
static char first_modifier(const KeySpec *spec, const char *letters)
{
    while (*letters && !(spec->modifiers & modifier_bit(*letters)))
        letters++;
    return *letters;
}

bool has_modifier(const KeySpec *spec, const char *any_of_these_letters)
{
    return first_modifier(spec, any_of_these_letters) != '\0';
}

static bool is_plain(const KeySpec *spec)
{
    return !spec->modifiers && !spec->start.skip_blanks && !spec->end.skip_blanks;
}

KeySpec key_inherit(KeySpec spec, const KeySpec *global)
{
    if (is_plain(&spec)) {
        spec.modifiers = global->modifiers;
        spec.start.skip_blanks = spec.end.skip_blanks = global->start.skip_blanks;
    }
    return spec;
}

void unused_modifiers(const KeySpec *specs, size_t count, const KeySpec *global,
                      char letters[MODIFIERS_LIMIT])
{
    unsigned unused = count ? global->modifiers : 0;
    bool blanks_unused = count && global->start.skip_blanks;
    for (size_t i = 0; i < count; i++) {
        KeySpec key = key_inherit(specs[i], global);
        unused &= ~key.modifiers;
        blanks_unused &= !key.start.skip_blanks && !key.end.skip_blanks;
    }
    if (blanks_unused)
        *letters++ = 'b';
    for (const char *letter = MODIFIER_LETTERS; *letter; letter++)
        if (unused & modifier_bit(*letter))
            *letters++ = *letter;
    *letters = '\0';
}

bool modifiers_agree(const KeySpec *spec, char culprits[2])
{
    static const char *const rivals[] = {"n", "g", "h", "M", "N", "RVdi"};
    size_t found = 0;
    for (size_t i = 0; i < COUNT_OF(rivals) && found < 2; i++)
        found += (culprits[found] = first_modifier(spec, rivals[i])) != '\0';
    return found < 2;
}

static const Order *order_of(const KeySpec *spec, const Conventions *locale)
{
    switch (first_modifier(spec, "nghMNRV")) {
    case 'n': return &order_numeric;
    case 'g': return &order_general;
    case 'h': return &order_human;
    case 'M': return &order_month;
    case 'N': return &order_loose;
    case 'R': return &order_random;
    case 'V': return &order_version;
    default: return locale->collated ? &order_collated : &order_bytes;
    }
}

static Key key_of(const KeySpec *spec, const Syntax *syntax, bool csv)
{
    const Conventions *locale = &syntax->locale;
    Key key = {
        .start = spec->start,
        .end = spec->end,
        .order = order_of(spec, locale),
        .kept = has_modifier(spec, "d")   ? locale->dictionary
                : has_modifier(spec, "i") ? locale->printable
                                          : NULL,
        .fold = has_modifier(spec, "f"),
        .reverse = has_modifier(spec, "r"),
        .syntax = syntax,
    };
    key.whole_line = key.start.field == 0 && key.start.offset == 0 && !key.start.skip_blanks &&
                     key.end.field == LINE_END && !csv;
    key.whole_fields = is_whole_fields(&key);
    key.filtered = key.kept || key.fold || csv;
    key.plain = key.whole_line && !key.filtered && key.order == &order_bytes;
    return key;
}

Ordering ordering_build(const Syntax *syntax, const KeySpec *specs, size_t count,
                        const KeySpec *global, Ties ties)
{
    Ordering ordering = {.keys = allocate(count + 2, sizeof(Key)), .unique = ties == FIRST_OF_TIES};
    for (size_t i = 0; i < count; i++) {
        KeySpec spec = key_inherit(specs[i], global);
        ordering.keys[ordering.count++] = key_of(&spec, syntax, syntax->csv);
    }

    KeySpec direction = WHOLE_LINE_SPEC, others = *global;
    direction.modifiers = global->modifiers & modifier_bit('r');
    others.modifiers ^= direction.modifiers;
    if (count == 0 && (!is_plain(&others) || syntax->csv))
        ordering.keys[ordering.count++] = key_of(global, syntax, syntax->csv);

    ordering.stated = ordering.count;
    if (ties == TIES_BY_WHOLE_LINE || ordering.count == 0)
        ordering.keys[ordering.count++] = key_of(&direction, syntax, false);
    return ordering;
}
