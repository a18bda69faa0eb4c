#include "order/named/suffix.h"

#include "base/line_table.h"
#include "order/take.h"

static uint32_t hash_of(Span unread)
{
    return unread.size ? (uint32_t)hash_text(unread, 0) : 0;
}

void vote_add(Vote *vote, Suffix suffix)
{
    if (!suffix.unread.at)
        return;
    const uint32_t hash = hash_of(suffix.unread);
    vote->first = vote->started ? vote->first : hash;
    vote->started = true;
    vote->varied |= hash != vote->first;
    /* A word that comes line after line is hardly arbitrary, so it votes only once. */
    if (suffix.weight != ARBITRARY || hash != vote->last_arbitrary)
        vote->sum += suffix.weight;
    if (suffix.weight == ARBITRARY)
        vote->last_arbitrary = hash;
}

bool is_throughout(const Vote *vote, Span unread)
{
    return vote->started && !vote->varied && hash_of(unread) == vote->first;
}

bool is_unusual(const Vote *vote, Span unread)
{
    return !is_outvoted(vote) && hash_of(unread) != vote->first;
}

Weight weight_as_unit(Span word)
{
    static const char stems[] = "kilo mega giga tera peta kibi mebi gibi milli centi byte octet "
                                "gram meter metre liter litre second sekund segund minut stund";
    static const char words[] =
        "g kg mg lb oz ton tonne m km cm mm mi mile ft feet in inch yd l ml gal w kw mw gw wh kwh "
        "mwh v mv kv ma hz khz mhz ghz bit hour hora heure day tag tage tagen jour dia week woche "
        "wochen semaine semana fortnight month monat monate mois mes year jahr jahre an decade";
    for (Span rest = span_of(stems); rest.size;) {
        Span stem = take_until(&rest, ' ');
        if (word.size >= stem.size && abbreviates((Span){word.at, stem.size}, stem.at))
            return CERTAIN;
    }
    if (!is_among(word, words) && !is_among(singular(word), words))
        return ARBITRARY;
    return word.size > 3 ? CERTAIN : POSSIBLE;
}
