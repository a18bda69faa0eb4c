/* Whether it does any harm that a key is read by its own order, and not by the candidate. */
#include "advice/diagnosis.h"
#include "engine/engine.h"

typedef struct {
    const Reading *readings;
    const Ordering *first, *then;
    uint64_t *abbreviations; /* of the very first key, so that few comparisons parse a line */
} Ranking;

static int compare_ranks(const void *context, uint64_t a, uint64_t b)
{
    const Ranking *ranking = context;
    const Span x = ranking->readings[a].source->line, y = ranking->readings[b].source->line;
    int order = THREE_WAY(ranking->abbreviations[a], ranking->abbreviations[b]);
    order = order ? order : ordering_compare(ranking->first, 0, x, y);
    order = order ? order : ordering_compare(ranking->then, 0, x, y);
    return order ? order : THREE_WAY(a, b);
}

void sort_readings(const Diagnosis *diagnosis, uint64_t *indices, size_t count,
                   const Ordering *first, const Ordering *then)
{
    const Ranking ranking = {diagnosis->readings, first, then,
                             allocate(diagnosis->count, sizeof(uint64_t))};
    for (size_t i = 0; i < count; i++) {
        char room[8 + SLACK];
        const Span line = diagnosis->readings[indices[i]].source->line;
        ranking.abbreviations[indices[i]] =
            key_window(key_normalize(first->keys, line, room, 8), 0) ^ key_direction(first->keys);
    }
    engine_sort64(
        &(Engine){.variant = DEFAULT_VARIANT, .compare = compare_ranks, .context = &ranking},
        indices, count);
    free(ranking.abbreviations);
}

/* Debian's 1.2.3-4 is rightly after 1.2.3, but 1.2.3-rc1 is not. */
static bool is_prerelease_of(const Reading *prerelease, const Reading *of)
{
    const Span release = span_between(of->text.at, of->better.end), text = prerelease->text;
    return span_starts_with(text, release) && byte_at(text, release.size) == '-' &&
           is_letter(byte_at(text, release.size + 1));
}

/*
 * Sorts by the better keys, with ties as they are in the output. If any two lines are inverted, two
 * neighbours then are. Under -u a tie counts too, as it drops one of them.
 */
static Evidence compare_orderings(const Diagnosis *diagnosis, const Ordering *better,
                                  const Ordering *actual)
{
    uint64_t *ranked = allocate(diagnosis->count, sizeof *ranked);
    size_t count = 0;
    for (size_t i = 0; i < diagnosis->count; i++)
        if (diagnosis->readings[i].taken)
            ranked[count++] = i;
    sort_readings(diagnosis, ranked, count, better, actual);

    Evidence found = {0};
    for (size_t i = 1; i < count && !found.first; i++) {
        const Reading *a = &diagnosis->readings[ranked[i - 1]],
                      *b = &diagnosis->readings[ranked[i]];
        if (diagnosis->key->order == &order_version && !is_prerelease_of(a, b) &&
            !is_prerelease_of(b, a))
            continue;
        const int order = ordering_compare(actual, 0, a->source->line, b->source->line);
        if ((order ? order > 0 : actual->unique || a > b) &&
            ordering_compare(better, 0, a->source->line, b->source->line))
            found = (Evidence){b, a};
    }
    free(ranked);
    return found;
}

/* The keys before this one are left out: lines that tie on those may be anywhere in the input. */
Evidence find_inversion(const Diagnosis *diagnosis, const Ordering *better)
{
    Ordering from_key = *diagnosis->advisor->ordering;
    from_key.keys += index_of(diagnosis->advisor, diagnosis->key);
    from_key.count -= index_of(diagnosis->advisor, diagnosis->key);
    return compare_orderings(diagnosis, better, &from_key);
}

/* One unit throughout, or one pattern of digits, leaves the order right. Zero needs no unit. */
static bool is_uniform(const Diagnosis *diagnosis)
{
    const Reading *first = NULL;
    bool one_unit = true, one_pattern = true;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken || span_equals(shown(r), span_of("0")))
            continue;
        first = first ? first : r;
        one_unit &=
            r->own.kind == HAS_VALUE && span_equals(unit_of(r->own.rest), unit_of(first->own.rest));
        one_pattern &= pattern_of(span_between(r->text.at, r->better.end)) ==
                       pattern_of(span_between(first->text.at, first->better.end));
    }
    return one_unit || one_pattern;
}

/* Whether a misread key deserves a warning though no two sample lines are inverted. */
static bool is_harmful_anyway(const Diagnosis *diagnosis, const Reading *misread)
{
    const Order *order = diagnosis->candidate.key.order;
    if (misread->own.kind != HAS_VALUE && diagnosis->key->order->gaps_last)
        return true;
    if (order == &order_version && misread->own.kind == HAS_VALUE)
        return false; /* what follows a number is a label, until two lines show that it counts */
    if (diagnosis->candidate.obstacle || is_uniform(diagnosis))
        return false;
    /* A number that is misread is wrong in itself. Anything else may have been shown harmless. */
    return order->numeric || order == &order_size || order == &order_hex ||
           !diagnosis->advisor->sample.complete;
}

/* A key that comes last for want of a value is the worst case, and is preferred. */
static const Reading *first_misread(const Diagnosis *diagnosis)
{
    const Order *own = diagnosis->key->order;
    const Reading *first = NULL;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken || !reads_further(r))
            continue;
        if (r->own.kind != HAS_VALUE && own->gaps_last)
            return r;
        /* -M is meant to read no more than the month. */
        if (!first && !(own == &order_month && r->own.kind == HAS_VALUE))
            first = r;
    }
    return first;
}

Evidence find_evidence(const Diagnosis *diagnosis)
{
    const Order *own = diagnosis->key->order;
    Key better = diagnosis->candidate.key;
    const Reading *misread = own->noun ? first_misread(diagnosis) : NULL;
    if (!better.order || (own == &order_month && !misread))
        return (Evidence){0};
    Evidence evidence = find_inversion(diagnosis, &(Ordering){&better, 1});
    if (misread && (evidence.first || is_harmful_anyway(diagnosis, misread)))
        evidence.misread = misread;
    return evidence;
}

const Order *find_gnu_equivalent(const Diagnosis *diagnosis)
{
    Key better = diagnosis->candidate.key;
    const Order *order = better.order == &order_loose  ? &order_general
                         : better.order == &order_size ? &order_human
                         : better.order == &order_ip   ? &order_version
                                                       : NULL;
    if (!order || order == diagnosis->key->order || diagnosis->candidate.other_mark)
        return NULL;

    KeySpec spec = with_order(spec_of(diagnosis->advisor, diagnosis->key), order);
    Key gnu = key_build(&spec, diagnosis->key->syntax);
    FOR_READINGS (r, diagnosis) {
        ParseResult parsed = order->parse(&gnu, r->text);
        if (!r->taken || parsed.kind != HAS_VALUE || parsed.end != r->better.end)
            return NULL;
    }
    const Ordering by_gnu = {&gnu, 1, .unique = true};
    return compare_orderings(diagnosis, &(Ordering){&better, 1}, &by_gnu).first ? NULL : order;
}
