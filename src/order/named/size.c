/* size: 512, 1.5G, 900 MB, 3 KiB and $2bn, by their value. */
#include "order/loose.h"
#include "order/named/quantity.h"

typedef struct {
    int tens, twos; /* it multiplies by ten and by two to these powers */
} Unit;

/* Words for a thousand, a million and so on. M is a million only beside a currency. */
typedef const char *const CountWords[4];
static CountWords of_money = {"k", "m mm mio", "b", "t"};
static CountWords of_anything = {"thousand", "million mn", "billion bn mrd", "trillion tn"};

static bool is_count_word(Span word, CountWords words, Unit *unit)
{
    for (int i = 0; i < (int)COUNT_OF(of_money); i++)
        if (is_among(word, words[i])) {
            *unit = (Unit){.tens = 3 * (i + 1)};
            return true;
        }
    return false;
}

/* K, Ki and kibi are 1024, but the k of kB is 1000. French counts in octets, and macOS has 0Bi. */
INLINE bool is_byte_unit(Span word, Unit *unit)
{
    static const uint8_t ranks[32] = {
        ['k' % 32] = 1, ['m' % 32] = 2, ['g' % 32] = 3, ['t' % 32] = 4, ['p' % 32] = 5,
        ['e' % 32] = 6, ['z' % 32] = 7, ['y' % 32] = 8, ['r' % 32] = 9, ['q' % 32] = 10,
    };
    assert(word.size && is_letter(*word.at));
    const int rank = ranks[(uint8_t)*word.at % 32];
    const Span prefix = {word.at, 4};
    bool binary = false;
    if (word.size >= sizeof "kilobit" - 1 &&
        is_among(prefix, "kilo mega giga tera peta kibi mebi gibi tebi pebi exbi")) {
        binary = is_word(span_after(prefix, 2), "bi");
        take(&word, prefix.size);
    } else if (take(&word, rank > 0)) {
        binary = TAKE_ANY(&word, "i", "I") || word.size == 0;
    }
    const bool bytes =
        word.size == 0 || (word.size == 1 ? is_one_of(*word.at, "BbOo")
                                          : is_among(word, "bi byte bytes octet octets"));
    *unit = (Unit){binary ? 0 : 3 * rank, (binary ? 10 * rank : 0) - (bytes ? 0 : 3)};
    return bytes || is_among(word, "bit bits bps");
}

/* Returns the unit's word. That is empty, and `unit` of no use, if no known unit follows. */
INLINE Span take_unit(const Key *key, Span *text, const LooseNumber *number, Unit *unit)
{
    Span rest = *text;
    const bool apart = take_space(&rest);
    Span word = {rest.at, 0};
    while (take(&rest, is_letter(byte_at(rest, 0))))
        word.size++;
    if (word.size == 0 || (apart && is_next_field(key, word, rest)))
        return (Span){0};

    Span after = rest;
    take_space(&after);
    const bool currency_follows = after.size && take_currency(&after);
    rest = currency_follows ? after : rest;
    const bool known =
        value_ends(key, rest) &&
        (((number->money || currency_follows) && is_count_word(word, of_money, unit)) ||
         is_byte_unit(word, unit) || is_count_word(word, of_anything, unit));
    return known && take_up_to(text, rest.at) ? word : (Span){0};
}

/* Exact for every unit. The bias keeps both shifts within their bounds. */
static double power_of_two(int exponent)
{
    assert(exponent >= -3 && exponent <= 100);
    const unsigned biased = (unsigned)(exponent + 3);
    return (double)(UINT64_C(1) << biased / 2) * (double)(UINT64_C(1) << (biased + 1) / 2) / 8;
}

/* The "2 MB" of "1 GB 2 MB": a last number with a smaller unit. In 1G 2M it is the next field. */
static Span unread_term(const Key *key, Span rest, const LooseNumber *number, Unit larger)
{
    const Span term = trimmed(first_cell(key->syntax, rest));
    Span after = span_after(term, digits_at(term, 0));
    Unit unit;
    bool is_term = (byte_at(after, 0) == ' ' || has_cells(key->syntax)) &&
                   take_unit(key, &after, number, &unit).size && after.size == 0 &&
                   unit.tens / 3 + unit.twos / 10 < larger.tens / 3 + larger.twos / 10;
    return is_term ? term : (Span){rest.at, 0};
}

Quantity read_size(const Key *key, Span text)
{
    const LooseNumber loose = loose_read(key, text);
    if (loose.kind != HAS_VALUE || loose.infinite)
        return (Quantity){{loose.kind == OTHER_CONVENTION ? OTHER_CONVENTION : NO_VALUE, text.at}};

    Span rest = span_between(loose.number.end, span_end(text));
    Unit unit;
    const Span word = take_unit(key, &rest, &loose, &unit);
    unit = word.size ? unit : (Unit){0};
    const bool negative = loose.number.negative || (loose.parenthesis && take_byte(&rest, ')'));
    double value = scaled_by_ten(&loose.number, unit.tens) * power_of_two(unit.twos);
    value = (negative ? -value : value) + loose.inequality * value * SLIGHTLY;
    if (word.size == 0)
        return bare_quantity(key, value, text, rest);

    Suffix suffix = known_unit(word, rest);
    if (starts_with_mark_and_digit(rest, " ") && loose.number.fraction.size == 0)
        suffix.unread = unread_term(key, rest, &loose, unit);
    suffix.weight = is_digit(byte_at(suffix.unread, 0)) ? CERTAIN : suffix.weight;
    return (Quantity){{HAS_VALUE, rest.at}, value, suffix};
}
