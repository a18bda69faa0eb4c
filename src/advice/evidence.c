/* Whether it does any harm that a key is read by its own order, and not by the candidate. */
#include "advice/diagnosis.h"
#include "advice/remainder.h"
#include "advice/typing.h"
#include "engine/engine.h"
#include "order/take.h"

typedef struct {
    const Reading *readings;
    const Ordering *better, *actual;
    uint64_t *abbreviations; /* of the first better key, so that few comparisons parse a line */
} Ranking;

static int compare_by(const Ranking *ranking, const Ordering *ordering, uint64_t a, uint64_t b)
{
    return ordering_compare(ordering, 0, ranking->readings[a].source->line,
                            ranking->readings[b].source->line);
}

static int compare_better(const Ranking *ranking, uint64_t a, uint64_t b)
{
    int order = THREE_WAY(ranking->abbreviations[a], ranking->abbreviations[b]);
    return order ? order : compare_by(ranking, ranking->better, a, b);
}

/* Ties go as they do in the output. If any two lines are inverted, two neighbours then are. */
static int compare_ranks(const void *ranking, uint64_t a, uint64_t b)
{
    int order = compare_better(ranking, a, b);
    order = order ? order : compare_by(ranking, ((const Ranking *)ranking)->actual, a, b);
    return order ? order : THREE_WAY(a, b);
}

/* Debian's 1.2.3-4 is rightly after 1.2.3, but 1.2.3-rc1 is not. */
static bool is_prerelease_of(const Reading *prerelease, const Reading *of)
{
    const Span release = span_between(of->text.at, of->candidate_end), text = prerelease->text;
    return span_starts_with(text, release) && byte_at(text, release.size) == '-' &&
           is_letter(byte_at(text, release.size + 1));
}

/* Compares neighbours in the better order. Under -u a tie counts too, as it drops one of them. */
static Inversion first_inversion(const Diagnosis *diagnosis, const Ranking *ranking,
                                 const uint64_t *ranked, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const uint64_t a = ranked[i - 1], b = ranked[i];
        const Reading *x = &ranking->readings[a], *y = &ranking->readings[b];
        if (diagnosis->key->order == &order_version && !is_prerelease_of(x, y) &&
            !is_prerelease_of(y, x))
            continue;
        int order = compare_by(ranking, ranking->actual, a, b);
        if ((order ? order > 0 : ranking->actual->unique || a > b) && compare_better(ranking, a, b))
            return (Inversion){y, x};
    }
    return (Inversion){0};
}

static Inversion invert(const Diagnosis *diagnosis, const Ordering *better, const Ordering *actual)
{
    Ranking ranking = {diagnosis->readings, better, actual,
                       allocate(diagnosis->count, sizeof(uint64_t))};
    uint64_t *ranked = allocate(diagnosis->count, sizeof *ranked);
    size_t count = 0;
    for (size_t i = 0; i < diagnosis->count; i++) {
        if (!diagnosis->readings[i].taken)
            continue;
        char room[8 + SLACK];
        NormalizedKey key = key_normalize(better->keys, ranking.readings[i].source->line, room, 8);
        ranking.abbreviations[i] = key_window(key, 0) ^ key_direction(better->keys);
        ranked[count++] = i;
    }
    engine_sort64(
        &(Engine){.variant = DEFAULT_VARIANT, .compare = compare_ranks, .context = &ranking},
        ranked, count);
    const Inversion found = first_inversion(diagnosis, &ranking, ranked, count);
    free(ranked);
    free(ranking.abbreviations);
    return found;
}

/* The keys before this one are left out: lines that tie on those may be anywhere in the input. */
Inversion find_inversion(const Diagnosis *diagnosis, const Ordering *better)
{
    Ordering from_key = *diagnosis->advisor->ordering;
    const size_t earlier = (size_t)(diagnosis->key - from_key.keys);
    from_key.keys += earlier;
    from_key.count -= earlier;
    return invert(diagnosis, better, &from_key);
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
        one_unit &= r->own.kind == HAS_VALUE &&
                    span_equals(unit_of(remainder_of(r->text, r->own.end)),
                                unit_of(remainder_of(first->text, first->own.end)));
        one_pattern &= pattern_of(span_between(r->text.at, r->candidate_end)) ==
                       pattern_of(span_between(first->text.at, first->candidate_end));
    }
    return one_unit || one_pattern;
}

/* A key that comes last for want of a value is the worst case, and is preferred. */
static const Reading *first_misread(const Diagnosis *diagnosis)
{
    const Order *own = diagnosis->key->order;
    const Reading *first = NULL;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken || !reads_further(r, r->candidate_end))
            continue;
        if (r->own.kind != HAS_VALUE && own->gaps_last)
            return r;
        /* -M is meant to read no more than the month. */
        if (!first && !(own == &order_month && r->own.kind == HAS_VALUE))
            first = r;
    }
    return first;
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

Evidence find_evidence(const Diagnosis *diagnosis)
{
    const Order *own = diagnosis->key->order;
    Key better = diagnosis->candidate.key;
    if (!better.order)
        return (Evidence){0};

    Evidence evidence = {.misread = own->noun ? first_misread(diagnosis) : NULL};
    if (evidence.misread || own != &order_month)
        evidence.inversion = find_inversion(diagnosis, &(Ordering){&better, 1});
    if (evidence.misread && !evidence.inversion.first &&
        !is_harmful_anyway(diagnosis, evidence.misread))
        evidence.misread = NULL;
    return evidence;
}

const Order *find_second(const Diagnosis *diagnosis)
{
    Key better = diagnosis->candidate.key;
    const Order *order = better.order == &order_loose  ? &order_general
                         : better.order == &order_size ? &order_human
                         : better.order == &order_ip   ? &order_version
                                                       : NULL;
    if (!order || order == diagnosis->key->order || diagnosis->candidate.other_mark)
        return NULL;

    KeySpec spec = with_order(spec_of(diagnosis->advisor, diagnosis->key), order);
    Key second = key_build(&spec, diagnosis->key->syntax);
    FOR_READINGS (r, diagnosis) {
        ParseResult parsed = order->parse(&second, r->text);
        if (!r->taken || parsed.kind != HAS_VALUE || parsed.end != r->candidate_end)
            return NULL;
    }
    Ordering by_second = {&second, 1, .unique = true};
    return invert(diagnosis, &(Ordering){&better, 1}, &by_second).first ? NULL : order;
}
