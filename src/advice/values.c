/*
 * The warning about the part of a value that was not read. There is one rule for all orders.
 *
 * 1. Does it look like more of the value? The sample lines vote on that (order/named/suffix.h).
 * 2. Could it change the order? Only if two lines differ in it, so one unknown unit throughout is
 *    harmless. A zone matters only between instants about a day apart, and a detail such as the
 *    time of day only between keys that tie. Where the sample is all of the input, that is checked.
 *
 * A key such as -k2,3n is read in part too: it looks like two numbers, and is read as one.
 */
#include "advice/diagnosis.h"
#include "order/named/date.h"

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

/* The 30 of "1 h 30" stands where a number and its unit are expected. */
static bool lacks_unit(const Key *key, Suffix suffix)
{
    return key->order == &order_duration && suffix.kind == SUFFIX_UNIT &&
           digits_at(suffix.unread, 0) == suffix.unread.size;
}

static void say_missing_unit(const Diagnosis *diagnosis, const Reading *value)
{
    const Phrase saying = phrase("has a number without a unit, so %s does not read %s; "
                                 "add the unit, as in 1 h 30 min",
                                 name_of(diagnosis->key).text, EXCERPT(value->suffix.unread));
    warn_of_key(diagnosis, SAID_READ_IN_PART, value, saying.text);
}

static void say_suffix(const Diagnosis *diagnosis, const Reading *value, const Reading *other)
{
    const Key *key = diagnosis->key;
    const SuffixKind kind = value->suffix.kind;
    const char *remedy =
        key->order == &order_date && key->syntax->date_format_count ? "add it to --date-format"
        : kind == SUFFIX_UNIT                                       ? "convert them to one unit"
        : kind == SUFFIX_FRACTION                                   ? "write it as a decimal"
        : kind == SUFFIX_ZONE       ? "if that is a zone, write its offset instead, such as +0530"
        : key->order == &order_date ? "give the layout with --date-format"
                                    : "give that part a key of its own";
    const Phrase saying = phrase("has another %s than %s, but %s does not read %s; %s",
                                 kind == SUFFIX_UNIT ? "unit" : "ending", EXCERPT(shown(other)),
                                 name_of(key).text, EXCERPT(value->suffix.unread), remedy);
    warn_of_key(diagnosis, SAID_READ_IN_PART, value, saying.text);
}

/*
 * Trying all pairs would take quadratic time, and is not needed. If any two lines differ, one of
 * them differs from the first that has a suffix. If two close values differ, so do two neighbours.
 */
static void find_pair(const Diagnosis *values, const Reading *first)
{
    const bool by_neighbours =
        first->suffix.kind == SUFFIX_ZONE || first->suffix.kind == SUFFIX_DETAIL;
    Key rising = *values->key;
    rising.reverse = false;
    uint64_t *ranked = allocate(values->count, sizeof *ranked);
    for (size_t i = 0; i < values->count; i++)
        ranked[i] = i;
    if (by_neighbours)
        sort_readings(values, ranked, values->count, &(Ordering){&rising, 1}, &(Ordering){0});

    for (size_t i = by_neighbours; i < values->count; i++) {
        const Reading *a = &values->readings[ranked[i]];
        const Reading *b = by_neighbours ? &values->readings[ranked[i - 1]] : first;
        if (!could_change_order(values, a, b))
            SWAP(a, b);
        if (could_change_order(values, a, b)) {
            if (lacks_unit(values->key, a->suffix))
                say_missing_unit(values, a);
            else
                say_suffix(values, a, b);
            break;
        }
    }
    free(ranked);
}

const Reading *first_unread_suffix(const Diagnosis *diagnosis)
{
    Vote vote = {0};
    const Reading *first = NULL;
    FOR_READINGS (r, diagnosis) {
        if (r->suffix.unread.at)
            vote_add(&vote, r->suffix);
        first = !first && unread_of(r).size ? r : first;
    }
    return vote.varied && vote.sum > 0 ? first : NULL;
}

void advise_on_values(const Diagnosis *diagnosis)
{
    Diagnosis values = {diagnosis->advisor, diagnosis->key,
                        allocate(diagnosis->count, sizeof(Reading))};
    FOR_READINGS (r, diagnosis) {
        r->suffix = r->own.kind == HAS_VALUE ? suffix_of_value(values.key, r->whole) : (Suffix){0};
        if (r->suffix.unread.at)
            values.readings[values.count++] = *r;
    }
    const Reading *first = first_unread_suffix(&values);
    if (first)
        find_pair(&values, first);
    advise_on_guesses(&values);
    free(values.readings);
}

/* Whether the key has a value in some line that is taken, and nothing else in any. */
static bool reads_all(const Diagnosis *diagnosis, KeySpec spec)
{
    const Key key = key_build(&spec, diagnosis->key->syntax);
    size_t present = 0, values = 0;
    SCRATCH(scratch);
    FOR_READINGS (r, diagnosis) {
        const Span text = text_of(&key, r->source->line, &scratch);
        const bool counts = r->taken && !is_missing(text);
        present += counts;
        values += counts && is_all_value(&key, text);
    }
    return present && values == present;
}

/* A key for one of the later fields: in the same order, or else as a number, or else as text. */
static KeySpec spec_for_field(const Diagnosis *diagnosis, KeySpec spec, size_t field)
{
    spec.start = spec.end = (Position){field};
    if (reads_all(diagnosis, spec))
        return spec;
    if (reads_all(diagnosis, with_order(spec, &order_loose)))
        return with_order(spec, &order_loose);
    spec.modifiers &= modifier_bit('r');
    spec.by_word = NULL;
    /* A key without letters would take the global ones, so it gets a harmless b. */
    spec.start.skip_blanks =
        is_plain_spec(&spec) && !is_plain_spec(&diagnosis->advisor->request.global);
    return spec;
}

void advise_on_several_fields(Diagnosis *diagnosis)
{
    enum { FIELDS_LIMIT = 8 }; /* that are compared and given keys of their own */
    const Advisor *advisor = diagnosis->advisor;
    const Key *key = diagnosis->key;
    assert(reads_first_of_fields(key));
    KeySpec first = spec_of(advisor, key);
    first.end = (Position){key->start.field};
    Key keys[FIELDS_LIMIT];
    keys[0] = key_build(&first, key->syntax);

    size_t fields = 0;
    FOR_READINGS (r, diagnosis) {
        r->taken = r->own.kind == HAS_VALUE;
        fields = max_size(fields, count_fields(key->syntax, r->source->line));
        if (r->taken && !key->filtered && !has_cells(key->syntax) &&
            r->own.end > span_end(key_text(keys, r->source->line)))
            return; /* the number does go on, as 1 234 may */
    }
    fields = less_or_zero(min_size(fields, key->end.field + 1), key->start.field);
    if (fields < 2)
        return;

    bool ties_matter = advisor->ordering->unique;
    Phrase typed = type_key(first);
    const size_t count = min_size(fields, FIELDS_LIMIT);
    for (size_t i = 1; i < count; i++) {
        const KeySpec spec = spec_for_field(diagnosis, first, key->start.field + i);
        keys[i] = key_build(&spec, key->syntax);
        typed = phrase("%s %s", typed.text, type_key(spec).text);
        ties_matter |= !is_text(&keys[i]);
    }
    const Reading *r = find_inversion(diagnosis, &(Ordering){keys, count}).first;
    if (!r && ties_matter && !advisor->sample.complete)
        r = diagnosis->readings; /* such ties must be expected among the lines that are not known */
    if (!r)
        return;
    const Reading all_fields = {r->source, .text = trimmed(key_text(key, r->source->line))};
    const Phrase saying = phrase(
        "is several fields, of which %s reads only the first; %s", name_of(key).text,
        count < fields ? "give each a key of its own" : phrase("use %s instead", typed.text).text);
    warn_of_key(diagnosis, SAID_READ_IN_PART, &all_fields, saying.text);
}
