/*
 * The warning about the part of a value that was not read. There is one rule for all orders.
 *
 * 1. Does it look like more of the value? The sample lines vote on that (order/named/suffix.h).
 * 2. Could it change the order? Only if two lines differ in it, so one unknown unit throughout is
 *    harmless. A zone matters only between instants about a day apart, and a detail such as the
 *    time of day only between keys that tie. Where the sample is all of the input, that is checked.
 */
#include "advice/diagnosis.h"
#include "advice/remainder.h"
#include "engine/engine.h"
#include "order/named/date.h"
#include "order/take.h"

/* The readings that have a value, in the order of the input. */
typedef struct {
    const Diagnosis *diagnosis;
    Reading *values;
    size_t count;
} Values;

static Span unread_of(const Reading *value)
{
    return value->suffix.kind == SUFFIX_UNRELATED ? span_of("") : value->suffix.unread;
}

/* "lb" and "lbs" are one unit, and so are "inch" and "inches". */
static bool is_same_unit(Span a, Span b)
{
    if (a.size > b.size)
        SWAP(a, b);
    return span_equals(a, singular(b)) ||
           (span_starts_with(b, a) && (a.size == b.size || (a.size > 3 && b.size - a.size <= 2)));
}

/* The last resort compares bytes, which is right for 09:00 and 10:00 at the start of a line. */
static bool last_resort_suffices(const Diagnosis *diagnosis, const Reading *a, const Reading *b)
{
    const Ordering *ordering = diagnosis->advisor->ordering;
    const Key *key = diagnosis->key;
    const Span x = unread_of(a), y = unread_of(b);
    bool is_next = !is_stable(ordering) && key == ordering->keys + ordering->stated - 1 &&
                   key->reverse == key[1].reverse && key->start.field + key->start.offset == 0;
    bool alike = x.size && x.size == y.size && x.at - a->whole.at == y.at - b->whole.at;
    for (size_t i = 0; i < x.size && alike; i++) /* AM and PM, say, do not sort as bytes. */
        alike = x.at[i] == y.at[i] || key->order == &order_hex ||
                (is_digit(x.at[i]) && is_digit(y.at[i]));
    return is_next && alike;
}

/* `a` has a suffix that was not read. */
static bool could_change_order(const Diagnosis *diagnosis, const Reading *a, const Reading *b)
{
    enum { ZONES_APART = 26 * 60 * 60 }; /* from UTC-12 to UTC+14 */
    const Key *key = diagnosis->key;
    const Span unread = unread_of(a), other = unread_of(b);
    if (unread.size == 0 || a->taken || span_equals(unread, other))
        return false;
    switch (a->suffix.kind) {
    case SUFFIX_UNIT: /* To -n, a bare number among others has their unit, but 2 is not 2m. */
        if (other.size == 0 && key->order->numeric)
            return is_milli(unread) && !span_equals(token_at(trimmed(b->whole)), span_of("0"));
        return !is_same_unit(unread, other);
    case SUFFIX_YEAR: return b->suffix.kind == SUFFIX_YEAR;
    case SUFFIX_ZONE: {
        Date x = read_date(key, a->whole), y = read_date(key, b->whole);
        return !diagnosis->advisor->sample.complete ||
               llabs(seconds_of(&x) - seconds_of(&y)) <= ZONES_APART;
    }
    case SUFFIX_DETAIL: {
        /* Days repeat in any long file, whether the sample shows it or not. */
        bool may_tie = (!diagnosis->advisor->sample.complete && key->order == &order_date) ||
                       key->order->compare(key, a->whole, b->whole) == 0;
        return may_tie && !last_resort_suffices(diagnosis, a, b);
    }
    default: return true;
    }
}

static void warn_of(Advisor *advisor, const Key *key, const Reading *value, const Reading *other)
{
    const SuffixKind kind = value->suffix.kind;
    const char *remedy =
        key->order == &order_date && key->syntax->date_format_count ? "add it to --date-format"
        : kind == SUFFIX_UNIT                                       ? "convert them to one unit"
        : kind == SUFFIX_FRACTION                                   ? "write it as a decimal"
        : kind == SUFFIX_ZONE       ? "if that is a zone, write its offset instead, such as +0530"
        : key->order == &order_date ? "give the layout with --date-format"
                                    : "give that part a key of its own";
    if (first_time_for_key(advisor, key, SAID_CUT_SHORT))
        warn(advisor->warnings, "%s: %s has another %s than %s, but %s does not read %s; %s",
             SUBJECT(value), kind == SUFFIX_UNIT ? "unit" : "ending", EXCERPT(shown(other)),
             name_of(key).text, EXCERPT(value->suffix.unread), remedy);
}

static int by_value(const void *context, uint64_t a, uint64_t b)
{
    const Values *all = context;
    const Key *key = all->diagnosis->key;
    int order = key->order->compare(key, all->values[a].whole, all->values[b].whole);
    return order ? order : THREE_WAY(a, b);
}

/*
 * Trying all pairs would take quadratic time, and is not needed. If any two lines differ, one of
 * them differs from the first that has a suffix. If two close values differ, so do two neighbours.
 */
static void find_pair(Advisor *advisor, const Values *all, const Reading *first)
{
    const Diagnosis *diagnosis = all->diagnosis;
    const bool by_neighbours =
        first->suffix.kind == SUFFIX_ZONE || first->suffix.kind == SUFFIX_DETAIL;
    uint64_t *ranked = allocate(all->count, sizeof *ranked);
    for (size_t i = 0; i < all->count; i++)
        ranked[i] = i;
    if (by_neighbours)
        engine_sort64(&(Engine){.variant = DEFAULT_VARIANT, .compare = by_value, .context = all},
                      ranked, all->count);

    for (size_t i = by_neighbours; i < all->count; i++) {
        const Reading *a = &all->values[ranked[i]];
        const Reading *b = by_neighbours ? &all->values[ranked[i - 1]] : first;
        if (!could_change_order(diagnosis, a, b))
            SWAP(a, b);
        if (could_change_order(diagnosis, a, b)) {
            warn_of(advisor, diagnosis->key, a, b);
            break;
        }
    }
    free(ranked);
}

static void advise_on_suffixes(Advisor *advisor, const Values *all)
{
    Vote vote = {0};
    const Reading *first = NULL;
    for (const Reading *value = all->values; value < all->values + all->count; value++) {
        vote_add(&vote, value->suffix);
        if (!first && unread_of(value).size)
            first = value;
    }
    if (first && vote.varied && vote.sum > 0)
        find_pair(advisor, all, first);
}

void advise_on_values(Advisor *advisor, Diagnosis *diagnosis)
{
    const Key *key = diagnosis->key;
    Values all = {diagnosis, allocate(diagnosis->count, sizeof(Reading))};
    FOR_READINGS (r, diagnosis) {
        r->suffix = r->own.kind == HAS_VALUE ? suffix_of_value(key, r->whole) : (Suffix){0};
        if (r->suffix.unread.at)
            all.values[all.count++] = *r;
    }
    advise_on_suffixes(advisor, &all);
    advise_on_guesses(advisor, key, all.values, all.count);
    free(all.values);
}
