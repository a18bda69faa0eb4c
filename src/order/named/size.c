/* size: 512, 1.5G, 900 MB, 3 KiB and $2bn, by their value. */
#include "order/loose.h"
#include "order/named/quantity.h"

typedef struct {
    int tens, twos; /* it multiplies by ten and by two to these powers */
} Unit;

/* M is a million only beside a currency, and bn a billion anywhere. */
static bool is_count_word(Span word, bool money, Unit *unit)
{
    static const struct {
        const char *word;
        int tens;
        bool only_money;
    } counts[] = {
        {"k", 3, true},  {"m", 6, true},   {"b", 9, true}, {"t", 12, true},  {"mm", 6, true},
        {"mn", 6},       {"mio", 6, true}, {"bn", 9},      {"mrd", 9},       {"tn", 12},
        {"thousand", 3}, {"million", 6},   {"billion", 9}, {"trillion", 12},
    };
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        if ((money || !counts[i].only_money) && is_word(word, counts[i].word)) {
            *unit = (Unit){.tens = counts[i].tens};
            return true;
        }
    return false;
}

/* Takes kilo or kibi, or else k or ki, and so on. Returns the power of 1000 or 1024, or 0. */
static int take_prefix(Span *word, bool *binary)
{
    static const uint8_t ranks[32] = {
        ['k' % 32] = 1, ['m' % 32] = 2, ['g' % 32] = 3, ['t' % 32] = 4, ['p' % 32] = 5,
        ['e' % 32] = 6, ['z' % 32] = 7, ['y' % 32] = 8, ['r' % 32] = 9, ['q' % 32] = 10,
    };
    assert(word->size && is_letter(*word->at));
    const int rank = ranks[(uint8_t)*word->at % 32];
    const Span start = {word->at, 4};
    if (word->size >= sizeof "kilobit" - 1 &&
        is_among(start, "kilo mega giga tera peta kibi mebi gibi tebi pebi exbi")) {
        *binary = is_word((Span){word->at + 2, 2}, "bi");
        take(word, start.size);
    } else if (take(word, rank > 0)) {
        *binary = take(word, (byte_at(*word, 0) | 0x20) == 'i') || word->size == 0;
    }
    return rank;
}

/* French counts in octets, and the df of macOS writes 0Bi. */
static bool is_byte_unit(Span word, Unit *unit)
{
    bool binary = false;
    const int rank = take_prefix(&word, &binary);
    const bool bytes =
        word.size == 0 || is_word(word, "b") || is_among(word, "o bi byte bytes octet octets");
    if (!bytes && !is_among(word, "bit bits bps"))
        return false;
    *unit = binary ? (Unit){.twos = 10 * rank} : (Unit){.tens = 3 * rank};
    unit->twos -= bytes ? 0 : 3;
    return true;
}

static bool take_currency(Span *text)
{
    Span rest = *text;
    take_space(&rest);
    return text->size && take(&rest, currency_size(rest)) && take(text, text->size - rest.size);
}

/* Returns the unit's word, which is empty if no known unit follows. */
static Span take_unit(const Key *key, Span *text, bool money, Unit *unit)
{
    Span rest = *text, word;
    bool apart = take_space(&rest);
    for (word = (Span){rest.at, 0}; is_letter(byte_at(rest, 0)); word.size++)
        take(&rest, 1);
    if (word.size == 0 || (apart && !is_unit_apart(key, word, rest)))
        return (Span){0};

    money |= take_currency(&rest);
    bool known =
        value_ends(key, rest) && ((money && is_count_word(word, true, unit)) ||
                                  is_byte_unit(word, unit) || is_count_word(word, false, unit));
    *text = known ? rest : *text;
    return known ? word : (Span){0};
}

static double power_of_two(int exponent)
{
    assert(exponent >= -3 && exponent <= 100);
    const unsigned of_bits = (unsigned)(exponent + 3); /* which two shifts can hold */
    return (double)(UINT64_C(1) << of_bits / 2) * (double)(UINT64_C(1) << (of_bits + 1) / 2) / 8;
}

static Quantity read_size(const Key *key, Span text)
{
    LooseNumber loose = loose_read(key, text);
    if (loose.kind != HAS_VALUE || loose.infinite)
        return (Quantity){{loose.kind == OTHER_CONVENTION ? OTHER_CONVENTION : NO_VALUE, text.at}};

    Span rest = span_between(loose.number.end, span_end(text));
    Unit unit = {0};
    const Span word = take_unit(key, &rest, loose.money, &unit);
    bool negative = loose.number.negative || (loose.parenthesis && take_byte(&rest, ')'));

    double value = quantity_scale(&loose.number, unit.tens) * power_of_two(unit.twos);
    value = (negative ? -value : value) + loose.lean * value * NUDGE;
    return word.size ? (Quantity){{HAS_VALUE, rest.at}, value, known_unit(word, rest)}
                     : bare_quantity(key, value, text, rest);
}

static int compare(const Key *key, Span a, Span b)
{
    return quantity_compare(key, read_size(key, a), read_size(key, b));
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    return quantity_normalize(key, read_size(key, text), room);
}

static ParseResult parse(const Key *key, Span text)
{
    return read_size(key, text).parsed;
}

static Suffix suffix(const Key *key, Span text)
{
    return quantity_suffix(read_size(key, text));
}

const Order order_size = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .suffix = suffix,
    .word = "size",
    .noun = "size",
    .gaps_last = true,
};
