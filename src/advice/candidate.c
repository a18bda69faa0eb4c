/* Chooses the order that reads a key best, and decides whether it may be recommended. */
#include "advice/diagnosis.h"
#include "advice/remainder.h"
#include "advice/typing.h"
#include "order/named/date.h"
#include "order/take.h"

/* An order, and the options that go with it. */
typedef struct {
    const Order *order;
    enum { SAME_MARK, OTHER_MARK } mark; /* as the decimal mark in force */
} Proposal;

/* Of two that read equally much, the earlier wins. */
static const Proposal proposals[] = {
    {&order_loose},
    {&order_ip},
    {&order_loose, OTHER_MARK},
    {&order_size},
    {&order_size, OTHER_MARK},
    {&order_duration},
    {&order_date},
    {&order_semver},
    {&order_hex},
    {&order_general},
    {&order_version},
};

/* -h takes 3M for more than 5000000K, and -V puts 1.0.0 before 1.0.0-rc1, having read them all. */
static bool corrects(const Order *order, const Order *own)
{
    return (own == &order_human && order == &order_size) ||
           (own == &order_version && order == &order_semver);
}

/* It counts only the lines that show what is common. */
typedef struct {
    size_t present;  /* keys that are not missing */
    size_t numbered; /* keys that have a digit */
    size_t valued;   /* keys in which their own order finds a value */
    size_t to_blank; /* keys that it reads up to a blank or their end */
    size_t clean;    /* keys that it reads to the end */
} Census;

static Census census_of(const Diagnosis *diagnosis)
{
    Census census = {0};
    FOR_READINGS (r, diagnosis) {
        if (r->source->unusual)
            continue;
        census.present += !r->missing;
        census.numbered += has_digit(r->text);
        if (r->own.kind != HAS_VALUE)
            continue;
        const Span rest = remainder_of(r->text, r->own.end);
        census.valued++;
        census.to_blank += (uint8_t)byte_at(rest, 0) <= ' ';
        census.clean += rest.size == 0;
    }
    return census;
}

/* The order that the user chose tells what the keys are meant to be, and rules out some others. */
static bool is_worth_trying(const Key *key, Census census, Proposal proposal)
{
    const Order *own = key->order, *order = proposal.order;
    const bool mostly_read = 2 * census.to_blank >= census.present;
    if (order == own) /* Only another decimal mark could make a difference. */
        return proposal.mark == OTHER_MARK && census.clean < census.present;
    if (is_text(key)) /* -V and -g would also read codes and names, such as B12 and Infinity. */
        return 2 * census.numbered >= census.present && order != &order_version &&
               order != &order_general;
    if (own == &order_version || census.clean == census.present)
        return corrects(order, own) && proposal.mark == SAME_MARK;
    if (order == &order_version)
        return (!mostly_read || census.valued == census.present) &&
               (own->numeric || own == &order_semver);
    /* 09.14 as a date and 1.10 as a version are not the numbers that they look like. */
    return own->letter || (!mostly_read && (own == &order_size || own == &order_duration));
}

static void propose(Diagnosis *diagnosis, Proposal proposal)
{
    Candidate *candidate = &diagnosis->candidate;
    *candidate =
        (Candidate){.syntax = *diagnosis->key->syntax, .other_mark = proposal.mark == OTHER_MARK};
    Syntax *syntax = &candidate->syntax;
    if (candidate->other_mark)
        syntax->loose_point = syntax->loose_point == '.' ? ',' : '.';
    KeySpec spec = with_order(spec_of(diagnosis->advisor, diagnosis->key), proposal.order);
    Key *key = &candidate->key;
    *key = key_build(&spec, syntax);
    /* It learns from the first lines which words are units, as it would if it were used. */
    for (size_t i = 0; i < min_size(diagnosis->count, STRIDE) && key->order->suffix; i++)
        ordering_settle(&(Ordering){key, 1, .stated = 1}, diagnosis->readings[i].source->line);
    if (key->order != &order_date)
        return;

    FOR_READINGS (r, diagnosis) {
        if (key->date_order || (key->date_order = date_order_shown(key, r->text)))
            break;
        candidate->needs_date_order |= order_date.parse(key, r->text).kind == OTHER_CONVENTION;
    }
    candidate->needs_date_order &= !key->date_order;
    if (candidate->needs_date_order)
        syntax->date_order = DAY_FIRST; /* either will do to count them */
}

/*
 * The part of the key that follows a value and still belongs to it. That is the rest of a cell,
 * but only the rest of the word where the key runs on into other fields.
 */
static Span left_over(const Diagnosis *diagnosis, const Reading *r, const char *end)
{
    const Order *own = diagnosis->key->order, *order = diagnosis->candidate.key.order;
    const Span rest = remainder_of(r->text, end);
    /* A number may be the start of anything, such as a date, unless the user asked for numbers. */
    const bool ends_at_blank = !has_cells(diagnosis->key->syntax) &&
                               (own->numeric || order == own || order == &order_date ||
                                order == &order_ip || order == &order_semver);
    size_t size = 0;
    while (size < rest.size && rest.at[size] != '\t' && !(ends_at_blank && rest.at[size] == ' '))
        size++;
    return (Span){rest.at, size};
}

/* A unit that the candidate leaves over in every key, which then changes nothing; or none. */
static Span common_unit(const Diagnosis *diagnosis)
{
    const Key *key = &diagnosis->candidate.key;
    Span unit = {"", 0};
    FOR_READINGS (r, diagnosis) {
        ParseResult parsed = key->order->parse(key, r->text);
        if (parsed.kind != HAS_VALUE)
            continue;
        Span rest = left_over(diagnosis, r, parsed.end);
        if (rest.size == 0 || has_digit(rest) || (unit.size && !span_equals(unit, rest)))
            return (Span){"", 0};
        unit = rest;
    }
    return unit;
}

/*
 * Where blanks part the fields, "3 days" or "12 200" may be one value, or a count and a word as
 * from uniq -c. It is one value if it has no tab and is not indented like a count, and either fills
 * the key or ends in a word that the lines vote to be a unit, as in "10 MB notes.txt".
 */
static bool joins_two_fields(const Diagnosis *diagnosis, const Reading *r, const char *end)
{
    const Syntax *syntax = diagnosis->key->syntax;
    const char *start = skip_blanks(&syntax->locale, r->text.at, end), *blank = start;
    while (blank < end && !syntax->locale.blank[(uint8_t)*blank])
        blank++;
    if (has_cells(syntax) || blank == end || blank == start ||
        (r->own.kind == NO_VALUE ? !is_digit(blank[-1]) : r->own.end > blank))
        return false;

    const Span rest = remainder_of(r->text, end);
    if (diagnosis->candidate.key.order == &order_loose ||
        memchr(r->text.at, '\t', r->text.size - rest.size))
        return true;
    bool indented = diagnosis->key->start.field == 0 && *r->text.at == ' ';
    bool is_unit = diagnosis->candidate.key.vote.sum >= CERTAIN;
    return r->own.kind != NO_VALUE && (indented || (rest.size && !is_unit));
}

/* Where the candidate's value ends, or NULL if there is none or it ends amid a word. */
static const char *value_end(const Diagnosis *diagnosis, const Reading *r, Span unit)
{
    const Key *key = &diagnosis->candidate.key;
    const ParseResult parsed = key->order->parse(key, r->text);
    if (parsed.kind != HAS_VALUE)
        return NULL;
    const Span rest = left_over(diagnosis, r, parsed.end);
    bool ends = span_equals(rest, unit) || (*rest.at == ' ' && !is_text(diagnosis->key));
    return ends && !joins_two_fields(diagnosis, r, parsed.end) ? parsed.end : NULL;
}

/* A remark such as "ask", a header or a comment has no value in any order, and bars none. */
static bool is_stray_word(const Key *key, const Reading *r)
{
    const Span text = has_cells(key->syntax) ? r->text : token_at(trimmed(r->text));
    const bool above_data = r->source->place.line == 1 || *r->source->line.at == '#';
    return r->own.kind == NO_VALUE && (!has_digit(text) || (above_data && starts_as_name(r->text)));
}

typedef struct {
    bool advisable;
    size_t taken, bytes;
    bool further; /* than the key's own order, in some key */
} Score;

/*
 * Has the proposal read all keys, and marks those that it takes. Its score is zero if it fails on
 * more than half of them, or if they speak against it. Keys that were not given as values may well
 * be codes or names, so there it may fail on only a tenth, stray words apart.
 */
static Score try_proposal(Diagnosis *diagnosis, Census census, Proposal proposal)
{
    Candidate *candidate = &diagnosis->candidate;
    const size_t most_failures = census.present / 2,
                 most_obstacles =
                     diagnosis->key->order->noun ? most_failures : max_size(census.present / 10, 1);
    propose(diagnosis, proposal);
    const Span unit = common_unit(diagnosis);
    Score score = {0};
    size_t words = 0, obstacles = 0;
    bool has_failed =
        false; /* on a key, which makes a better example than one that it cuts short */

    FOR_READINGS (r, diagnosis) {
        r->candidate_end = r->missing ? NULL : value_end(diagnosis, r, unit);
        if ((r->taken = r->candidate_end != NULL)) {
            score.taken++;
            score.bytes += r->text.size - remainder_of(r->text, r->candidate_end).size;
            score.further = score.further || reads_further(r, r->candidate_end);
            if (!candidate->obstacle &&
                !span_equals(left_over(diagnosis, r, r->candidate_end), unit))
                candidate->obstacle = r;
        } else if (!r->missing && is_stray_word(diagnosis->key, r)) {
            candidate->word = candidate->word ? candidate->word : r;
            words += !r->source->unusual;
        } else if (!r->missing) {
            candidate->obstacle = has_failed ? candidate->obstacle : r;
            has_failed = true;
            obstacles += !r->source->unusual;
        }
        if (words + obstacles > most_failures || obstacles > most_obstacles)
            return (Score){0};
    }
    score.advisable = !candidate->obstacle;
    return score.taken && !keys_speak_against(diagnosis, proposal.order) ? score : (Score){0};
}

static bool beats(Score a, Score b)
{
    if (a.advisable != b.advisable)
        return a.advisable;
    return a.taken != b.taken ? a.taken > b.taken : a.bytes > b.bytes;
}

/* Whether a cell of the line is a number by the candidate's decimal mark, and by no other. */
static bool shows_mark(const Diagnosis *diagnosis, Span line)
{
    const Key own = {.order = &order_loose, .syntax = diagnosis->key->syntax};
    while (line.at) {
        Span cell = next_field(own.syntax, &line);
        ParseResult theirs = order_loose.parse(&diagnosis->candidate.key, cell);
        if (theirs.kind == HAS_VALUE && remainder_of(cell, theirs.end).size == 0 &&
            order_loose.parse(&own, cell).kind == OTHER_CONVENTION)
            return true;
    }
    return false;
}

/* 1.234 fits either decimal mark, but the other columns may show which one the table has. */
static bool ask_other_columns(Diagnosis *diagnosis, Census census)
{
    const Key *key = diagnosis->key;
    if (!key->order->numeric || diagnosis->advisor->request.point_given ||
        key->syntax->separator == BLANK_SEPARATED ||
        !try_proposal(diagnosis, census, (Proposal){&order_loose, OTHER_MARK}).advisable)
        return false;
    FOR_READINGS (r, diagnosis)
        if (r->taken && shows_mark(diagnosis, r->source->line))
            return diagnosis->candidate.by_other_columns = true;
    return false;
}

/* A key of which the candidate would leave a part unread that earns a warning in values.c. */
static const Reading *first_cut_short(const Diagnosis *diagnosis)
{
    const Reading *first = NULL;
    Vote vote = {0};
    FOR_READINGS (r, diagnosis) {
        if (!r->taken || remainder_of(r->text, r->candidate_end).size == 0)
            continue;
        const Suffix suffix = suffix_of_value(&diagnosis->candidate.key, r->text);
        vote_add(&vote, suffix);
        if (!first && suffix.kind != SUFFIX_UNRELATED && suffix.unread.size)
            first = r;
    }
    return vote.varied && vote.sum > 0 ? first : NULL;
}

void choose_candidate(Diagnosis *diagnosis)
{
    const Key *key = diagnosis->key;
    const Census census = census_of(diagnosis);
    const Proposal *best = NULL;
    Score best_score = {0};
    for (const Proposal *next = proposals; next < proposals + COUNT_OF(proposals); next++) {
        if (!is_worth_trying(key, census, *next))
            continue;
        const Score score = try_proposal(diagnosis, census, *next);
        if ((score.further || corrects(next->order, key->order)) && beats(score, best_score)) {
            best_score = score;
            best = next;
        }
    }
    if (best)
        try_proposal(diagnosis, census, *best); /* again, for its marks on the readings */
    else if (!ask_other_columns(diagnosis, census))
        drop_candidate(diagnosis);
    if (!diagnosis->candidate.obstacle)
        diagnosis->candidate.obstacle = first_cut_short(diagnosis);

    /* Where no order can be recommended, a key without a value is reported as just that. */
    FOR_READINGS (r, diagnosis)
        r->taken &= !diagnosis->candidate.obstacle || r->own.kind == HAS_VALUE || is_text(key);
}

void drop_candidate(Diagnosis *diagnosis)
{
    diagnosis->candidate = (Candidate){0};
    FOR_READINGS (r, diagnosis)
        r->taken = false;
}
