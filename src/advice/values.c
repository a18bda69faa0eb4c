#include "advice/values.h"

#include "advice/remainder.h"
#include "order/named/date.h"
#include "order/take.h"

static bool is_fraction(const Reading *r)
{
    Span rest = remainder_of(r->text, r->own.end);
    size_t digits = take_byte(&rest, '/') ? digits_at(rest, 0) : 0;
    return digits && (uint8_t)byte_at(rest, digits) <= ' ';
}

static void judge_value(Advisor *advisor, const Diagnosis *diagnosis, const Reading *r)
{
    const Order *order = diagnosis->key->order;
    const Reading *first = diagnosis->readings,
                  *other = r == first ? first + diagnosis->count - 1 : first;
    Warnings *warnings = advisor->warnings;

    if (order->numeric && is_fraction(r) &&
        !span_equals(unit_of(remainder_of(r->text, r->own.end)),
                     unit_of(remainder_of(other->text, other->own.end)))) {
        if (first_time_for_key(advisor, diagnosis->key, SAID_CUT_SHORT))
            warn(warnings, "%s: %s is read only up to its slash; write it as a decimal",
                 SUBJECT(r));
    } else if (order == &order_date && other->own.kind == HAS_VALUE &&
               date_lacks_year(diagnosis->key, r->text) !=
                   date_lacks_year(diagnosis->key, other->text)) {
        if (first_time_for_key(advisor, diagnosis->key, SAID_CUT_SHORT))
            warn(warnings, "%s: %s has no year, so it counts as before all that have; add one",
                 SUBJECT(date_lacks_year(diagnosis->key, r->text) ? r : other));
    }
}

/* A short word that ends the value's cell, or clings to it; but not the end of 1st or 2nd. */
static Span unit_word(const Key *key, const Reading *r)
{
    Span rest = remainder_of(r->text, r->own.end);
    bool apart = has_cells(key->syntax) && take_space(&rest);
    Span word = word_at(rest);
    bool ends = apart ? rest.size == word.size : (uint8_t)byte_at(rest, word.size) <= ' ';
    bool ordinal =
        is_word(word, "st") || is_word(word, "nd") || is_word(word, "rd") || is_word(word, "th");
    word.size -= word.size > 2 && span_end(word)[-1] == 's';
    return r->own.kind == HAS_VALUE && ends && !ordinal && word.size <= 4 ? word : (Span){0};
}

/* Units that no order knows. Single letters are more often those of house numbers. */
static void judge_units(Advisor *advisor, const Diagnosis *diagnosis)
{
    const Reading *first = NULL;
    for (const Reading *r = diagnosis->readings; r < diagnosis->readings + diagnosis->count; r++) {
        Span unit = unit_word(diagnosis->key, r);
        if (unit.size == 0)
            continue;
        first = first ? first : r;
        Span other = unit_word(diagnosis->key, first);
        if (!span_equals(unit, other) && unit.size + other.size > 2 &&
            first_time_for_key(advisor, diagnosis->key, SAID_CUT_SHORT))
            warn(advisor->warnings,
                 "%s: %s has another unit than %s, and %s reads neither; convert them to one",
                 SUBJECT(r), EXCERPT(shown(first)), name_of(diagnosis->key).text);
    }
}

void advise_on_values(Advisor *advisor, const Diagnosis *diagnosis)
{
    bool shifted = advisor->given[FOUND_QUOTED_SEPARATOR] || advisor->given[FOUND_RAGGED];
    FOR_READINGS (r, diagnosis)
        if (!shifted && !r->taken && r->own.kind == HAS_VALUE)
            judge_value(advisor, diagnosis, r);
    if (!diagnosis->candidate.key.order && diagnosis->key->order->numeric)
        judge_units(advisor, diagnosis);
}
