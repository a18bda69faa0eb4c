#include "advice/hearing.h"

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

#define FOR_TESTIMONY(t, hearing)                                                                  \
    for (Testimony * (t) = (hearing)->testimony; (t) < (hearing)->testimony + (hearing)->count;    \
         (t)++)

static bool is_text(const Key *key)
{
    return !key->order->parse;
}

static bool reads_further(const Testimony *t, const char *end)
{
    return t->own.kind != HAS_VALUE ||
           remainder_of(t->text, end).at > remainder_of(t->text, t->own.end).at;
}

/*
 * Where blanks part the fields, a value that goes on past one must fill the key, or it may be a
 * count and a word. One that is indented is a count, as from uniq -c, and so is one before a tab.
 */
static bool may_cross_blank(const Hearing *hearing, const Key *by, const Testimony *t, Span rest)
{
    if (by->order == &order_loose || memchr(t->text.at, '\t', t->text.size - rest.size))
        return false;
    return t->own.kind == NO_VALUE ||
           (rest.size == 0 && !(hearing->key->start.field == 0 && *t->text.at == ' '));
}

/* Where that order's reading of it ends, or NULL if it does not read it as a whole. */
static const char *reading_by(const Hearing *hearing, const Key *by, const Testimony *t)
{
    const Syntax *syntax = by->syntax;
    ParseResult parsed = by->order->parse(by, t->text);
    if (parsed.kind != HAS_VALUE || t->missing)
        return NULL;
    Span rest = remainder_of(t->text, parsed.end);
    if (rest.size && (is_text(hearing->key) || (uint8_t)*rest.at > ' '))
        return NULL;

    const char *start = skip_blanks(&syntax->locale, t->text.at, parsed.end), *blank = start;
    while (blank < parsed.end && !syntax->locale.blank[(uint8_t)*blank])
        blank++;
    bool crosses = blank < parsed.end && blank > start && !has_cells(syntax) &&
                   (t->own.kind == NO_VALUE ? is_digit(blank[-1]) : t->own.end <= blank);
    return !crosses || may_cross_blank(hearing, by, t, rest) ? parsed.end : NULL;
}

static Key forward_key(const Hearing *hearing, const Order *order, const Syntax *syntax)
{
    return (Key){.order = order, .syntax = syntax, .date_order = hearing->key->date_order};
}

typedef enum { SAME_MARK, OTHER_MARK } Mark; /* as the decimal mark in force */

static void set_rival(const Hearing *hearing, Rival *rival, const Order *order, Mark mark)
{
    const bool other_mark = mark == OTHER_MARK;
    Syntax *syntax = &rival->syntax;
    *syntax = *hearing->key->syntax;
    if (other_mark)
        syntax->loose_point = syntax->loose_point == '.' ? ',' : '.';
    rival->key = forward_key(hearing, order, syntax);
    rival->other_mark = other_mark;
    rival->needs_date_order = false;
    if (order != &order_date)
        return;

    bool any_other_convention = false;
    FOR_TESTIMONY (t, hearing) {
        if (!rival->key.date_order)
            rival->key.date_order = date_order_shown(&rival->key, t->text);
        any_other_convention |= order_date.parse(&rival->key, t->text).kind == OTHER_CONVENTION;
    }
    if ((rival->needs_date_order = any_other_convention && !rival->key.date_order))
        syntax->date_order = DAY_FIRST; /* so that they can be counted */
}

typedef struct {
    size_t taken, bytes;
    bool further; /* than the key's own order, in some */
} Score;

/* All zeros as soon as it has failed on more than it may. */
static Score score_of(const Hearing *hearing, const Key *by, size_t failures_allowed)
{
    Score score = {0};
    size_t failures = 0;
    FOR_TESTIMONY (t, hearing) {
        const char *end = reading_by(hearing, by, t);
        bool mark_harms = by->syntax->loose_point != hearing->key->syntax->loose_point &&
                          t->own.kind == HAS_VALUE &&
                          by->order->parse(by, t->text).kind == OTHER_CONVENTION;
        if (!end && !t->missing && (++failures > failures_allowed || mark_harms))
            return (Score){0};
        if (!end)
            continue;
        score.taken++;
        score.bytes += t->text.size - remainder_of(t->text, end).size;
        score.further |= reads_further(t, end);
    }
    return score;
}

/* These may read all of a key and still be wrong about it. */
static bool is_challenged(const Order *own, const Order *rival)
{
    return (own == &order_human && rival == &order_size) ||
           (own == &order_version && rival == &order_semver);
}

typedef struct {
    size_t present, clean; /* not missing; and read in full by the key's own order */
} Census;

static Census census_of(const Hearing *hearing)
{
    Census census = {0};
    FOR_TESTIMONY (t, hearing) {
        census.present += !t->missing;
        census.clean +=
            !t->missing && t->own.kind == HAS_VALUE && remainder_of(t->text, t->own.end).size == 0;
    }
    return census;
}

static bool may_rival(const Hearing *hearing, Census census, const Order *order, bool other_mark)
{
    const Order *own = hearing->key->order;
    bool mostly_read = 2 * census.clean >= census.present;
    if (other_mark ? order != &order_loose && order != &order_size : order == own)
        return false;
    if (is_text(hearing->key))
        return order != &order_version && order != &order_general;
    if (own == &order_version || census.clean == census.present)
        return is_challenged(own, order) && !other_mark;
    /* An order that was asked for by name is not doubted for a few lines. */
    return !mostly_read || (order != &order_version && (own->letter || order == own));
}

static void choose_rival(Hearing *hearing)
{
    const Census census = census_of(hearing);
    const bool strict = is_text(hearing->key) || hearing->key->order == &order_version;
    size_t allowed = strict ? census.present / 10 : (census.present - (census.present > 0)) / 2;
    size_t best = 0;
    Score most = {0};
    Rival *rival = &hearing->rival;

    for (size_t i = 0; i < 2 * CANDIDATES; i++) {
        const Order *order = candidates[i / 2];
        if (!may_rival(hearing, census, order, i % 2))
            continue;
        set_rival(hearing, rival, order, i % 2 ? OTHER_MARK : SAME_MARK);
        Score score = score_of(hearing, &rival->key, allowed);
        if ((score.further || is_challenged(hearing->key->order, order)) &&
            (score.taken != most.taken ? score.taken > most.taken : score.bytes > most.bytes)) {
            most = score;
            best = i;
        }
    }
    rival->key.order = NULL;
    if ((rival->taken = most.taken) == 0)
        return;
    set_rival(hearing, rival, candidates[best / 2], best % 2 ? OTHER_MARK : SAME_MARK);
    FOR_TESTIMONY (t, hearing)
        t->taken = (t->rival_end = reading_by(hearing, &rival->key, t)) != NULL;
}

static Span lasting_text(Hearing *hearing, Span line)
{
    SCRATCH(scratch);
    Span text = key_filter(hearing->key, key_text(hearing->key, line), &scratch);
    if (span_holds(line, text.at) || text.size == 0)
        return text.size ? text : (Span){line.at, 0};
    char *copy = memcpy(arena_reserve(&hearing->texts, text.size), text.at, text.size);
    hearing->texts.at += text.size;
    return (Span){copy, text.size};
}

/* A short line, such as the total of ls -l, has no such field, and so none is misread. */
static bool lacks_key(const Key *key, Span line)
{
    Span text = key_text(key, line);
    if (is_csv(key->syntax) && is_empty_row(key->syntax, line))
        return true;
    return text.size == 0 && line.size && !is_aligned(key->syntax) &&
           count_fields(key->syntax, line) <= key->start.field;
}

void hearing_open(Hearing *hearing, const Witnesses *witnesses)
{
    const Key *key = hearing->key;
    hearing->complete = witnesses->complete;
    hearing->testimony = allocate(witnesses->count, sizeof(Testimony));
    for (const Witness *w = witnesses->all; w < witnesses->all + witnesses->count; w++) {
        if (lacks_key(key, w->line))
            continue;
        Span text = lasting_text(hearing, w->line);
        Testimony *t = &hearing->testimony[hearing->count++];
        t->witness = w;
        t->own = is_text(key) ? (ParseResult){NO_VALUE, text.at} : key->order->parse(key, text);
        t->text = is_csv(key->syntax)
                      ? span_between(text.at, find_byte_before(text.at, span_end(text), '\0'))
                      : loose_field(key->syntax, text);
        t->missing = t->own.kind == NO_VALUE && is_missing(t->text);
        t->crosses = t->own.end > span_end(t->text) + 1 && t->text.size;
    }
    choose_rival(hearing);
}

void hearing_close(Hearing *hearing)
{
    free(hearing->testimony);
    arena_free(&hearing->texts);
}

static int compare_by(const Key *key, const Testimony *a, const Testimony *b)
{
    return key->order->compare(key, a->text, b->text);
}

static int by_rival(const void *context, uint64_t a, uint64_t b)
{
    const Hearing *hearing = context;
    int order = compare_by(&hearing->rival.key, &hearing->testimony[a], &hearing->testimony[b]);
    return order ? order : THREE_WAY(a, b);
}

/* The indices of what the rival reads, in its order. To be freed. */
static uint64_t *rank(const Hearing *hearing)
{
    uint64_t *ranked = allocate(hearing->rival.taken, sizeof *ranked), *next = ranked;
    for (size_t i = 0; i < hearing->count; i++)
        if (hearing->testimony[i].taken)
            *next++ = i;
    engine_sort64(&(Engine){.variant = DEFAULT_VARIANT, .compare = by_rival, .context = hearing},
                  ranked, hearing->rival.taken);
    return ranked;
}

/* As the output has the two, as far as this key and those after it decide. */
static int compare_as_sorted(const Hearing *hearing, const Testimony *a, const Testimony *b)
{
    const Key *key = hearing->key;
    int order = ordering_compare(hearing->ordering, (size_t)(key - hearing->ordering->keys),
                                 a->witness->line, b->witness->line);
    if (order == 0 && hearing->ordering->unique)
        return 1; /* one of them is dropped */
    return (order ? order : THREE_WAY(a, b)) * (key->reverse ? -1 : 1);
}

/* Debian's 1.2.3-4 is rightly after 1.2.3, but not 1.2.3-rc1. */
static bool is_prerelease_of(Span prerelease, Span release)
{
    return span_starts_with(prerelease, release) && byte_at(prerelease, release.size) == '-' &&
           is_letter(byte_at(prerelease, release.size + 1));
}

static void find_inversion(const Hearing *hearing, Evidence *evidence)
{
    uint64_t *ranked = rank(hearing);
    for (size_t i = 1; i < hearing->rival.taken && !evidence->first; i++) {
        const Testimony *less = &hearing->testimony[ranked[i - 1]],
                        *greater = &hearing->testimony[ranked[i]];
        if (compare_by(&hearing->rival.key, less, greater) == 0 ||
            compare_as_sorted(hearing, less, greater) < 0 ||
            (hearing->key->order == &order_version &&
             !is_prerelease_of(less->text, span_between(greater->text.at, greater->rival_end))))
            continue;
        evidence->first = hearing->key->reverse ? less : greater;
        evidence->later = hearing->key->reverse ? greater : less;
        evidence->tie = key_compare(hearing->key, less->witness->line, greater->witness->line) == 0;
    }
    free(ranked);
}

/* One unit throughout, or one pattern of digits, leaves the order right. */
static bool is_uniform(const Hearing *hearing)
{
    const Testimony *first = NULL;
    bool one_unit = true, one_pattern = true;
    FOR_TESTIMONY (t, hearing) {
        if (!t->taken)
            continue;
        first = first ? first : t;
        one_unit &= t->own.kind == HAS_VALUE &&
                    span_equals(unit_of(remainder_of(t->text, t->own.end)),
                                unit_of(remainder_of(first->text, first->own.end)));
        one_pattern &= pattern_of(span_between(t->text.at, t->rival_end)) ==
                       pattern_of(span_between(first->text.at, first->rival_end));
    }
    return one_unit || one_pattern;
}

/* Whether a cell of the line is a number by the rival's decimal mark, and by no other. */
static bool shows_mark(const Hearing *hearing, Span line)
{
    const Key *rival = &hearing->rival.key,
              own = forward_key(hearing, &order_loose, hearing->key->syntax);
    while (line.at) {
        Span cell = next_field(own.syntax, &line);
        ParseResult theirs = order_loose.parse(rival, cell);
        if (theirs.kind == HAS_VALUE && remainder_of(cell, theirs.end).size == 0 &&
            order_loose.parse(&own, cell).kind == OTHER_CONVENTION)
            return true;
    }
    return false;
}

/* 1.234 fits either mark, but the other columns may know. */
static Evidence ask_other_columns(Hearing *hearing)
{
    const Key *key = hearing->key;
    Evidence evidence = {0};
    bool marked = false, shown = false;
    FOR_TESTIMONY (t, hearing)
        marked |= t->text.size > 4 &&
                  (memchr(t->text.at, '.', t->text.size) || memchr(t->text.at, ',', t->text.size));
    if (!marked || !key->order->numeric || !hearing->mark_is_open ||
        key->syntax->separator == BLANK_SEPARATED)
        return evidence;

    Rival *rival = &hearing->rival;
    set_rival(hearing, rival, &order_loose, OTHER_MARK);
    rival->taken = score_of(hearing, &rival->key, 0).taken;
    FOR_TESTIMONY (t, hearing) {
        t->taken = rival->taken && (t->rival_end = reading_by(hearing, &rival->key, t));
        shown = shown || (t->taken && shows_mark(hearing, t->witness->line));
    }
    if (shown)
        find_inversion(hearing, &evidence);
    evidence.by_other_columns = evidence.first != NULL;
    return evidence;
}

Evidence find_evidence(Hearing *hearing)
{
    const Order *own = hearing->key->order, *rival = hearing->rival.key.order;
    if (!rival)
        return ask_other_columns(hearing);

    Evidence evidence = {0};
    bool by_inversion_alone = is_text(hearing->key) || own == &order_version, unread = false;
    FOR_TESTIMONY (t, hearing) {
        if (!t->taken || by_inversion_alone || !reads_further(t, t->rival_end) ||
            (own == &order_month && t->own.kind == HAS_VALUE))
            continue;
        bool lost = t->own.kind != HAS_VALUE && own->gaps_last;
        if (!evidence.misread || (lost && !unread))
            evidence.misread = t;
        unread |= lost;
    }
    if (!evidence.misread && !by_inversion_alone && !is_challenged(own, rival))
        return evidence;

    find_inversion(hearing, &evidence);
    /* A number that is misread is wrong in itself. Anything else may have been shown harmless. */
    bool harmless = hearing->complete && !rival->numeric && rival != &order_size;
    if (!evidence.first && !unread && (harmless || is_uniform(hearing)))
        evidence.misread = NULL;
    return evidence;
}

const Order *find_second(const Hearing *hearing)
{
    static const Order *const seconds[][2] = {
        {&order_loose, &order_general}, {&order_size, &order_human}, {&order_ip, &order_version}};
    const Order *second = NULL;
    for (size_t i = 0; i < COUNT_OF(seconds); i++)
        if (hearing->rival.key.order == seconds[i][0] && !hearing->rival.other_mark)
            second = seconds[i][1];
    if (!second || second == hearing->key->order)
        return NULL;

    Key key = forward_key(hearing, second, hearing->key->syntax);
    uint64_t *ranked = rank(hearing);
    bool agrees = hearing->rival.taken == hearing->count;
    for (size_t i = 0; i < hearing->rival.taken && agrees; i++) {
        const Testimony *t = &hearing->testimony[ranked[i]];
        agrees = reading_by(hearing, &key, t) == t->rival_end &&
                 (i == 0 || compare_by(&key, &hearing->testimony[ranked[i - 1]], t) <= 0);
    }
    free(ranked);
    return agrees ? second : NULL;
}
