/* size: 512, 1.5G, 900 MB, 3 KiB and $2bn, by their value. */
#include "order/loose.h"
#include "order/named/quantity.h"

typedef struct {
    int tens, twos; /* the powers that it multiplies by */
} Unit;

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

/* The o is that of French octets. */
static bool is_byte_word(Span word)
{
    return word.size == 1 ? (*word.at | 0x20) == 'b' || (*word.at | 0x20) == 'o'
                          : word.size > 3 && abbreviates(word, "bytes");
}

static bool is_byte_unit(Span word, Unit *unit)
{
    static const uint8_t ranks[32] = {
        ['k' % 32] = 1, ['m' % 32] = 2, ['g' % 32] = 3, ['t' % 32] = 4, ['p' % 32] = 5,
        ['e' % 32] = 6, ['z' % 32] = 7, ['y' % 32] = 8, ['r' % 32] = 9, ['q' % 32] = 10,
    };
    int rank = ranks[(uint8_t)*word.at % 32];
    take(&word, rank > 0);
    bool binary = rank && (take(&word, (byte_at(word, 0) | 0x20) == 'i') || word.size == 0);
    if (word.size && !is_byte_word(word))
        return false;
    *unit = binary ? (Unit){.twos = 10 * rank} : (Unit){.tens = 3 * rank};
    return true;
}

static bool take_currency(Span *text)
{
    Span rest = *text;
    take_space(&rest);
    return text->size && take(&rest, currency_size(rest)) && take(text, text->size - rest.size);
}

/* False if a word that is no unit belongs to the number. */
static bool take_unit(const Key *key, Span *text, bool money, Unit *unit)
{
    Span rest = *text, word;
    bool apart = take_space(&rest);
    for (word = (Span){rest.at, 0}; is_letter(byte_at(rest, 0)); word.size++)
        take(&rest, 1);
    if (word.size == 0 || (rest.size == 0 && word.size == 3 && currency_size(word)))
        return true;

    money |= take_currency(&rest);
    if (value_ends(key, rest) && ((money && is_count_word(word, true, unit)) ||
                                  is_byte_unit(word, unit) || is_count_word(word, false, unit))) {
        *text = rest;
        return true;
    }
    return apart && !has_cells(key->syntax); /* it is the next field */
}

static Quantity read_size(const Key *key, Span text)
{
    LooseNumber loose = loose_read(key, text);
    if (loose.kind != HAS_VALUE || loose.infinite)
        return (Quantity){{loose.kind == OTHER_CONVENTION ? OTHER_CONVENTION : NO_VALUE, text.at}};

    Span rest = span_between(loose.number.end, span_end(text));
    Unit unit = {0};
    if (!take_unit(key, &rest, loose.money, &unit) || !value_ends(key, rest))
        return (Quantity){{NO_VALUE, text.at}};
    bool negative = loose.number.negative || (loose.parenthesis && take_byte(&rest, ')'));

    double root = (double)(UINT64_C(1) << unit.twos / 2);
    double value = quantity_scale(&loose.number, unit.tens) * root * root;
    value = (negative ? -value : value) + loose.lean * value * 0x1p-50;
    return (Quantity){{HAS_VALUE, rest.at}, value};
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

const Order order_size = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .word = "size",
    .noun = "size",
    .gaps_last = true,
};
