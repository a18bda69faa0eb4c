#include "advice/diagnosis.h"

#include "advice/remainder.h"
#include "engine/engine.h"
#include "order/loose.h"
#include "order/named/date.h"
#include "order/take.h"
#include "record/record.h"

/* The earlier wins a tie. */
enum { CANDIDATES = 8 };
static const Order *const candidates[CANDIDATES] = {&order_loose,   &order_size,   &order_duration,
                                                    &order_ip,      &order_date,   &order_semver,
                                                    &order_general, &order_version};

static bool is_text(const Key *key)
{
    return !key->order->parse;
}

static bool reads_further(const Reading *r, const char *end)
{
    return r->own.kind != HAS_VALUE ||
           remainder_of(r->text, end).at > remainder_of(r->text, r->own.end).at;
}

/*
 * Where blanks part the fields, a value that goes on past one must fill the key, or it may be a
 * count and a word. One that is indented is a count, as from uniq -c, and so is one before a tab.
 */
static bool may_cross_blank(const Diagnosis *diagnosis, const Key *by, const Reading *r, Span rest)
{
    if (by->order == &order_loose || memchr(r->text.at, '\t', r->text.size - rest.size))
        return false;
    return r->own.kind == NO_VALUE ||
           (rest.size == 0 && !(diagnosis->key->start.field == 0 && *r->text.at == ' '));
}

/* Where that order's reading of it ends, or NULL if it does not read it as a whole. */
static const char *reading_by(const Diagnosis *diagnosis, const Key *by, const Reading *r)
{
    const Syntax *syntax = by->syntax;
    ParseResult parsed = by->order->parse(by, r->text);
    if (parsed.kind != HAS_VALUE || r->missing)
        return NULL;
    Span rest = remainder_of(r->text, parsed.end);
    if (rest.size && (is_text(diagnosis->key) || (uint8_t)*rest.at > ' '))
        return NULL;

    const char *start = skip_blanks(&syntax->locale, r->text.at, parsed.end), *blank = start;
    while (blank < parsed.end && !syntax->locale.blank[(uint8_t)*blank])
        blank++;
    bool crosses = blank < parsed.end && blank > start && !has_cells(syntax) &&
                   (r->own.kind == NO_VALUE ? is_digit(blank[-1]) : r->own.end <= blank);
    return !crosses || may_cross_blank(diagnosis, by, r, rest) ? parsed.end : NULL;
}

static Key forward_key(const Diagnosis *diagnosis, const Order *order, const Syntax *syntax)
{
    return (Key){.order = order, .syntax = syntax, .date_order = diagnosis->key->date_order};
}

typedef enum { SAME_MARK, OTHER_MARK } Mark; /* as the decimal mark in force */

static void set_candidate(const Diagnosis *diagnosis, Candidate *candidate, const Order *order,
                          Mark mark)
{
    const bool other_mark = mark == OTHER_MARK;
    Syntax *syntax = &candidate->syntax;
    *syntax = *diagnosis->key->syntax;
    if (other_mark)
        syntax->loose_point = syntax->loose_point == '.' ? ',' : '.';
    candidate->key = forward_key(diagnosis, order, syntax);
    candidate->other_mark = other_mark;
    candidate->needs_date_order = false;
    if (order != &order_date)
        return;

    bool any_other_convention = false;
    FOR_READINGS (r, diagnosis) {
        if (!candidate->key.date_order)
            candidate->key.date_order = date_order_shown(&candidate->key, r->text);
        any_other_convention |= order_date.parse(&candidate->key, r->text).kind == OTHER_CONVENTION;
    }
    if ((candidate->needs_date_order = any_other_convention && !candidate->key.date_order))
        syntax->date_order = DAY_FIRST; /* so that they can be counted */
}

typedef struct {
    size_t taken, bytes;
    bool further; /* than the key's own order, in some */
} Score;

/* All zeros as soon as it has failed on more than it may. */
static Score score_of(const Diagnosis *diagnosis, const Key *by, size_t failures_allowed)
{
    Score score = {0};
    size_t failures = 0;
    FOR_READINGS (r, diagnosis) {
        const char *end = reading_by(diagnosis, by, r);
        bool mark_harms = by->syntax->loose_point != diagnosis->key->syntax->loose_point &&
                          r->own.kind == HAS_VALUE &&
                          by->order->parse(by, r->text).kind == OTHER_CONVENTION;
        if (!end && !r->missing && (++failures > failures_allowed || mark_harms))
            return (Score){0};
        if (!end)
            continue;
        score.taken++;
        score.bytes += r->text.size - remainder_of(r->text, end).size;
        score.further |= reads_further(r, end);
    }
    return score;
}

/* These may read all of a key and still be wrong about it. */
static bool is_challenged(const Order *own, const Order *candidate)
{
    return (own == &order_human && candidate == &order_size) ||
           (own == &order_version && candidate == &order_semver);
}

typedef struct {
    size_t present, clean; /* not missing; and read in full by the key's own order */
} Census;

static Census census_of(const Diagnosis *diagnosis)
{
    Census census = {0};
    FOR_READINGS (r, diagnosis) {
        census.present += !r->missing;
        census.clean +=
            !r->missing && r->own.kind == HAS_VALUE && remainder_of(r->text, r->own.end).size == 0;
    }
    return census;
}

static bool is_candidate(const Diagnosis *diagnosis, Census census, const Order *order,
                         bool other_mark)
{
    const Order *own = diagnosis->key->order;
    bool mostly_read = 2 * census.clean >= census.present;
    if (other_mark ? order != &order_loose && order != &order_size : order == own)
        return false;
    if (is_text(diagnosis->key))
        return order != &order_version && order != &order_general;
    if (own == &order_version || census.clean == census.present)
        return is_challenged(own, order) && !other_mark;
    /* An order that was asked for by name is not doubted for a few lines. */
    return !mostly_read || (order != &order_version && (own->letter || order == own));
}

static void choose_candidate(Diagnosis *diagnosis)
{
    const Census census = census_of(diagnosis);
    const bool strict = is_text(diagnosis->key) || diagnosis->key->order == &order_version;
    size_t allowed = strict ? census.present / 10 : (census.present - (census.present > 0)) / 2;
    size_t best = 0;
    Score most = {0};
    Candidate *candidate = &diagnosis->candidate;

    for (size_t i = 0; i < 2 * CANDIDATES; i++) {
        const Order *order = candidates[i / 2];
        if (!is_candidate(diagnosis, census, order, i % 2))
            continue;
        set_candidate(diagnosis, candidate, order, i % 2 ? OTHER_MARK : SAME_MARK);
        Score score = score_of(diagnosis, &candidate->key, allowed);
        if ((score.further || is_challenged(diagnosis->key->order, order)) &&
            (score.taken != most.taken ? score.taken > most.taken : score.bytes > most.bytes)) {
            most = score;
            best = i;
        }
    }
    candidate->key.order = NULL;
    if ((candidate->taken = most.taken) == 0)
        return;
    set_candidate(diagnosis, candidate, candidates[best / 2], best % 2 ? OTHER_MARK : SAME_MARK);
    FOR_READINGS (r, diagnosis)
        r->taken = (r->candidate_end = reading_by(diagnosis, &candidate->key, r)) != NULL;
}

static Span lasting_text(Diagnosis *diagnosis, Span line)
{
    SCRATCH(scratch);
    Span text = key_filter(diagnosis->key, key_text(diagnosis->key, line), &scratch);
    if (span_holds(line, text.at) || text.size == 0)
        return text.size ? text : (Span){line.at, 0};
    char *copy = memcpy(arena_reserve(&diagnosis->texts, text.size), text.at, text.size);
    diagnosis->texts.at += text.size;
    return (Span){copy, text.size};
}

/* A short line, such as the total of ls -l, has no such field, and so none is misread. */
static bool lacks_key(const Key *key, Span line)
{
    Span text = key_text(key, line);
    if (text.at == absent_key.at ||
        (key->syntax->format->empty_rows_last && is_empty_row(key->syntax, line)))
        return true;
    return text.size == 0 && line.size && !is_aligned(key->syntax) &&
           count_fields(key->syntax, line) <= key->start.field;
}

void diagnosis_open(Diagnosis *diagnosis, const Sample *sample)
{
    const Key *key = diagnosis->key;
    diagnosis->complete = sample->complete;
    diagnosis->readings = allocate(sample->count, sizeof(Reading));
    for (const SampleLine *w = sample->lines; w < sample->lines + sample->count; w++) {
        if (lacks_key(key, w->line))
            continue;
        Span text = lasting_text(diagnosis, w->line);
        Reading *r = &diagnosis->readings[diagnosis->count++];
        r->source = w;
        r->own = is_text(key) ? (ParseResult){NO_VALUE, text.at} : key->order->parse(key, text);
        r->text = key->syntax->format->unquote
                      ? span_between(text.at, find_byte_before(text.at, span_end(text), '\0'))
                      : loose_field(key->syntax, text);
        r->missing = r->own.kind == NO_VALUE && is_missing(r->text);
        r->crosses = r->own.end > span_end(r->text) + 1 && r->text.size;
    }
    choose_candidate(diagnosis);
}

void diagnosis_close(Diagnosis *diagnosis)
{
    free(diagnosis->readings);
    arena_free(&diagnosis->texts);
}

static int compare_by(const Key *key, const Reading *a, const Reading *b)
{
    return key->order->compare(key, a->text, b->text);
}

static int by_candidate(const void *context, uint64_t a, uint64_t b)
{
    const Diagnosis *diagnosis = context;
    int order =
        compare_by(&diagnosis->candidate.key, &diagnosis->readings[a], &diagnosis->readings[b]);
    return order ? order : THREE_WAY(a, b);
}

/* The indices of what the candidate reads, in its order. To be freed. */
static uint64_t *rank(const Diagnosis *diagnosis)
{
    uint64_t *ranked = allocate(diagnosis->candidate.taken, sizeof *ranked), *next = ranked;
    for (size_t i = 0; i < diagnosis->count; i++)
        if (diagnosis->readings[i].taken)
            *next++ = i;
    engine_sort64(
        &(Engine){.variant = DEFAULT_VARIANT, .compare = by_candidate, .context = diagnosis},
        ranked, diagnosis->candidate.taken);
    return ranked;
}

/* As the output has the two, as far as this key and those after it decide. */
static int compare_as_sorted(const Diagnosis *diagnosis, const Reading *a, const Reading *b)
{
    const Key *key = diagnosis->key;
    int order = ordering_compare(diagnosis->ordering, (size_t)(key - diagnosis->ordering->keys),
                                 a->source->line, b->source->line);
    if (order == 0 && diagnosis->ordering->unique)
        return 1; /* one of them is dropped */
    return (order ? order : THREE_WAY(a, b)) * (key->reverse ? -1 : 1);
}

/* Debian's 1.2.3-4 is rightly after 1.2.3, but not 1.2.3-rc1. */
static bool is_prerelease_of(Span prerelease, Span release)
{
    return span_starts_with(prerelease, release) && byte_at(prerelease, release.size) == '-' &&
           is_letter(byte_at(prerelease, release.size + 1));
}

static void find_inversion(const Diagnosis *diagnosis, Evidence *evidence)
{
    uint64_t *ranked = rank(diagnosis);
    for (size_t i = 1; i < diagnosis->candidate.taken && !evidence->first; i++) {
        const Reading *less = &diagnosis->readings[ranked[i - 1]],
                      *greater = &diagnosis->readings[ranked[i]];
        if (compare_by(&diagnosis->candidate.key, less, greater) == 0 ||
            compare_as_sorted(diagnosis, less, greater) < 0 ||
            (diagnosis->key->order == &order_version &&
             !is_prerelease_of(less->text, span_between(greater->text.at, greater->candidate_end))))
            continue;
        evidence->first = diagnosis->key->reverse ? less : greater;
        evidence->later = diagnosis->key->reverse ? greater : less;
        evidence->tie = key_compare(diagnosis->key, less->source->line, greater->source->line) == 0;
    }
    free(ranked);
}

/* One unit throughout, or one pattern of digits, leaves the order right. */
static bool is_uniform(const Diagnosis *diagnosis)
{
    const Reading *first = NULL;
    bool one_unit = true, one_pattern = true;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken)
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

/* Whether a cell of the line is a number by the candidate's decimal mark, and by no other. */
static bool shows_mark(const Diagnosis *diagnosis, Span line)
{
    const Key *candidate = &diagnosis->candidate.key,
              own = forward_key(diagnosis, &order_loose, diagnosis->key->syntax);
    while (line.at) {
        Span cell = next_field(own.syntax, &line);
        ParseResult theirs = order_loose.parse(candidate, cell);
        if (theirs.kind == HAS_VALUE && remainder_of(cell, theirs.end).size == 0 &&
            order_loose.parse(&own, cell).kind == OTHER_CONVENTION)
            return true;
    }
    return false;
}

/* 1.234 fits either mark, but the other columns may know. */
static Evidence ask_other_columns(Diagnosis *diagnosis)
{
    const Key *key = diagnosis->key;
    Evidence evidence = {0};
    bool marked = false, shown = false;
    FOR_READINGS (r, diagnosis)
        marked |= r->text.size > 4 &&
                  (memchr(r->text.at, '.', r->text.size) || memchr(r->text.at, ',', r->text.size));
    if (!marked || !key->order->numeric || !diagnosis->mark_is_open ||
        key->syntax->separator == BLANK_SEPARATED)
        return evidence;

    Candidate *candidate = &diagnosis->candidate;
    set_candidate(diagnosis, candidate, &order_loose, OTHER_MARK);
    candidate->taken = score_of(diagnosis, &candidate->key, 0).taken;
    FOR_READINGS (r, diagnosis) {
        r->taken =
            candidate->taken && (r->candidate_end = reading_by(diagnosis, &candidate->key, r));
        shown = shown || (r->taken && shows_mark(diagnosis, r->source->line));
    }
    if (shown)
        find_inversion(diagnosis, &evidence);
    evidence.by_other_columns = evidence.first != NULL;
    return evidence;
}

Evidence find_evidence(Diagnosis *diagnosis)
{
    const Order *own = diagnosis->key->order, *candidate = diagnosis->candidate.key.order;
    if (!candidate)
        return ask_other_columns(diagnosis);

    Evidence evidence = {0};
    bool by_inversion_alone = is_text(diagnosis->key) || own == &order_version, unread = false;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken || by_inversion_alone || !reads_further(r, r->candidate_end) ||
            (own == &order_month && r->own.kind == HAS_VALUE))
            continue;
        bool lost = r->own.kind != HAS_VALUE && own->gaps_last;
        if (!evidence.misread || (lost && !unread))
            evidence.misread = r;
        unread |= lost;
    }
    if (!evidence.misread && !by_inversion_alone && !is_challenged(own, candidate))
        return evidence;

    find_inversion(diagnosis, &evidence);
    /* A number that is misread is wrong in itself. Anything else may have been shown harmless. */
    bool harmless = diagnosis->complete && !candidate->numeric && candidate != &order_size;
    if (!evidence.first && !unread && (harmless || is_uniform(diagnosis)))
        evidence.misread = NULL;
    return evidence;
}

const Order *find_second(const Diagnosis *diagnosis)
{
    static const Order *const seconds[][2] = {
        {&order_loose, &order_general}, {&order_size, &order_human}, {&order_ip, &order_version}};
    const Order *second = NULL;
    for (size_t i = 0; i < COUNT_OF(seconds); i++)
        if (diagnosis->candidate.key.order == seconds[i][0] && !diagnosis->candidate.other_mark)
            second = seconds[i][1];
    if (!second || second == diagnosis->key->order)
        return NULL;

    Key key = forward_key(diagnosis, second, diagnosis->key->syntax);
    uint64_t *ranked = rank(diagnosis);
    bool agrees = diagnosis->candidate.taken == diagnosis->count;
    for (size_t i = 0; i < diagnosis->candidate.taken && agrees; i++) {
        const Reading *r = &diagnosis->readings[ranked[i]];
        agrees = reading_by(diagnosis, &key, r) == r->candidate_end &&
                 (i == 0 || compare_by(&key, &diagnosis->readings[ranked[i - 1]], r) <= 0);
    }
    free(ranked);
    return agrees ? second : NULL;
}

Span shown(const Reading *r)
{
    Span text =
        r->taken ? span_between(r->text.at, remainder_of(r->text, r->candidate_end).at) : r->text;
    while (text.size && (*text.at == ' ' || *text.at == '\t'))
        take(&text, 1);
    return text;
}

OptionName name_of(const Key *key)
{
    return key->order->word ? option_of_order(key->order) : (OptionName){"the order of text"};
}
