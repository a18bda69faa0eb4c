#include "order/ordering.h"

#include "base/message.h"

#include <stdio.h>

const Order *const worded_orders[] = {
    &order_general, &order_human,  &order_month,  &order_numeric, &order_random,
    &order_version, &order_loose,  &order_date,   &order_size,    &order_duration,
    &order_ip,      &order_semver, &order_length, &order_hex,     &order_list,
};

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

bool is_plain_spec(const KeySpec *spec)
{
    return !spec->modifiers && !spec->by_word && !spec->start.skip_blanks && !spec->end.skip_blanks;
}

KeySpec key_inherit(KeySpec spec, const KeySpec *global)
{
    if (is_plain_spec(&spec)) {
        spec.modifiers = global->modifiers;
        spec.by_word = global->by_word;
        spec.start.skip_blanks = spec.end.skip_blanks = global->start.skip_blanks;
    } else if (spec.by_word) {
        spec.modifiers |= global->modifiers & modifier_bit('r');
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

static OptionName option_of_letter(char letter)
{
    return (OptionName){{'-', letter}};
}

OptionName option_of_order(const Order *order)
{
    OptionName name = option_of_letter(order->letter);
    if (!order->letter)
        (void)snprintf(name.text, sizeof name.text, "--sort=%s", order->word);
    return name;
}

static bool find_conflict(const KeySpec *spec, OptionName culprits[2])
{
    static const char *const exclusive_groups[] = {"n", "g", "h", "M", "N", "RVdi"};
    size_t found = 0;
    if (spec->by_word && !spec->by_word->letter)
        culprits[found++] = option_of_order(spec->by_word);
    for (size_t i = 0; i < COUNT_OF(exclusive_groups) && found < 2; i++)
        if (has_modifier(spec, exclusive_groups[i]))
            culprits[found++] = option_of_letter(first_modifier(spec, exclusive_groups[i]));
    return found == 2;
}

bool modifiers_agree(const KeySpec *spec)
{
    return !find_conflict(spec, (OptionName[2]){0});
}

void check_modifiers(const KeySpec *spec)
{
    OptionName culprits[2];
    if (find_conflict(spec, culprits))
        die("%s and %s exclude each other in one key; give one", culprits[0].text,
            culprits[1].text);
}

const Order *order_of_spec(const KeySpec *spec)
{
    for (size_t i = 0; i < WORDED_ORDERS; i++)
        if (spec->modifiers & modifier_bit(worded_orders[i]->letter))
            return worded_orders[i];
    return spec->by_word;
}

static Span locate_match(const Key *key, Span line)
{
    Span match = regex_find(key->regex, without_carriage_return(line));
    if (!match.at)
        return absent_key;
    return key->start.skip_blanks ? after_blanks(&key->syntax->locale, match) : match;
}

/* Once the line's fields are counted, it is a key like any other. */
static Span locate_from_end(const Key *key, Span line)
{
    const Syntax *syntax = key->syntax;
    const size_t count = syntax->headings ? syntax->heading_count
                                          : count_fields(syntax, without_carriage_return(line));
    Key counted = *key;
    counted.start.from_end = counted.end.from_end = false;

    if (key->start.from_end && key->start.field < count)
        counted.start.field = count - 1 - key->start.field;
    else if (key->start.from_end)
        counted.start = (Position){.skip_blanks = key->start.skip_blanks};

    if (key->end.from_end && key->end.field < count)
        counted.end.field = count - 1 - key->end.field;
    else if (key->end.from_end) /* it ends before the line starts */
        return key->empty_rows_last && is_empty_row(syntax, line) ? absent_key : (Span){line.at, 0};
    return syntax->format->locator_for(&counted)(&counted, line);
}

/* The last resort sees the line as it stands, even in a table. */
typedef enum { STATED, LAST_RESORT } Role;

static Key key_of(const KeySpec *spec, const Syntax *syntax, Role role)
{
    const Conventions *locale = &syntax->locale;
    const RecordFormat *format = syntax->format;
    const bool by_fields = role == STATED && !spec->regex;
    const bool typed = by_fields && format->own_order;
    const Order *order = order_of_spec(spec);
    if (typed && !order && !has_modifier(spec, "dfi") && !spec->start.skip_blanks)
        order = format->own_order;

    Key key = {
        .start = spec->start,
        .end = spec->end,
        .regex = spec->regex,
        .path = span_of(spec->path ? spec->path + (*spec->path == '.') : ""),
        .order = order ? order : order_of_text(syntax),
        .kept = has_modifier(spec, "d")   ? locale->dictionary
                : has_modifier(spec, "i") ? locale->printable
                                          : NULL,
        .fold = has_modifier(spec, "f"),
        .reverse = has_modifier(spec, "r"),
        .syntax = syntax,
        .may_be_absent = spec->regex || typed,
    };
    key.in_cells = by_fields && format->has_cells && key.order != format->own_order;
    key.filtered = key.kept || key.fold || key.in_cells || key.may_be_absent;
    key.whole_line = has_fixed_fields(&key) && key.start.field == 0 && key.start.offset == 0 &&
                     !key.start.skip_blanks && key.end.field == LINE_END && !key.in_cells &&
                     !key.may_be_absent;
    key.plain = key.whole_line && !key.filtered && key.order == &order_bytes;
    key.locate = key.regex ? locate_match : format->locator_for(&key);
    key.locate = key.locate ? key.locate : locate_from_end;
    return key;
}

Key key_build(const KeySpec *spec, const Syntax *syntax)
{
    return key_of(spec, syntax, STATED);
}

Ordering ordering_build(const Syntax *syntax, const KeySpec *specs, size_t count,
                        const KeySpec *global, Ties ties)
{
    Ordering ordering = {.keys = allocate(count + 3, sizeof(Key)), .unique = ties == FIRST_OF_TIES};
    for (size_t i = 0; i < count; i++) {
        KeySpec spec = key_inherit(specs[i], global);
        ordering.keys[ordering.count++] = key_build(&spec, syntax);
    }

    KeySpec direction = WHOLE_LINE_SPEC, others = *global;
    direction.modifiers = global->modifiers & modifier_bit('r');
    others.modifiers ^= direction.modifiers;
    if (count == 0 && (!is_plain_spec(&others) || syntax->format->unquote))
        ordering.keys[ordering.count++] = key_build(global, syntax);

    ordering.stated = ordering.count;
    ordering.keys->empty_rows_last = syntax->format->empty_rows_last;
    ordering.keys->may_be_absent |= ordering.keys->empty_rows_last;
    if (ties == TIES_BY_WHOLE_LINE || ordering.count == 0)
        ordering.keys[ordering.count++] = key_of(&direction, syntax, LAST_RESORT);
    return ordering;
}

const Key *ordering_add_byte_order(Ordering *ordering)
{
    const Key *last_resort = &ordering->keys[ordering->count - 1];
    if (is_stable(ordering) || ordering->unique || last_resort->plain)
        return NULL;
    Key *bytes = &ordering->keys[ordering->count++];
    *bytes = *last_resort;
    bytes->order = &order_bytes;
    bytes->plain = true;
    return bytes;
}
