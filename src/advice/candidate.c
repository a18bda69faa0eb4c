/* Chooses the order that reads a key best, and decides whether it may be recommended. */
#include "advice/diagnosis.h"
#include "order/named/date.h"

/* An order, and whether it comes with the decimal mark that is in force. */
typedef struct {
    const Order *order;
    enum { SAME_MARK, OTHER_MARK } mark;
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

/* How the key's own order fares. It counts only the lines that show what is common. */
typedef struct {
    size_t present;  /* keys that are not missing */
    size_t numbered; /* keys that have a digit */
    size_t valued;   /* keys in which it finds a value */
    size_t to_blank; /* keys that it reads up to a blank or their end */
    size_t clean;    /* keys that it reads to the end */
} Census;

static Census census_of(const Diagnosis *diagnosis)
{
    Census census = {0};
    FOR_READINGS (r, diagnosis) {
        const bool common = !r->source->unusual, valued = common && r->own.kind == HAS_VALUE;
        census.present += common && !r->missing;
        census.numbered += common && has_digit(r->text);
        census.valued += valued;
        census.to_blank += valued && token_at(r->own.rest).size == 0;
        census.clean += valued && r->own.rest.size == 0;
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

/* Makes the proposal the candidate. Its key learns from the first lines, as if it were in use. */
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
    for (size_t i = 0; i < min_size(diagnosis->count, STRIDE) && key->order->suffix; i++)
        ordering_settle(&(Ordering){key, 1, .stated = 1}, diagnosis->readings[i].source->line);

    FOR_READINGS (r, diagnosis) {
        if (key->order != &order_date || key->date_order ||
            (key->date_order = date_order_shown(key, r->text)))
            break;
        candidate->needs_date_order |= order_date.parse(key, r->text).kind == OTHER_CONVENTION;
    }
    candidate->needs_date_order &= !key->date_order;
    if (candidate->needs_date_order)
        syntax->date_order = DAY_FIRST; /* either will do to count them */
}

/*
 * The part of the key that follows the candidate's value and still belongs to it. That is the rest
 * of a cell, but only the rest of the word where the key runs on into other fields.
 */
static Span left_over(const Diagnosis *diagnosis, Parse parse)
{
    const Order *own = diagnosis->key->order, *order = diagnosis->candidate.key.order;
    /* A number may be the start of anything, such as a date, unless the user asked for numbers. */
    const bool ends_at_blank = !has_cells(diagnosis->key->syntax) &&
                               (own->numeric || order == own || order == &order_date ||
                                order == &order_ip || order == &order_semver);
    Span cell = take_until(&parse.rest, '\t');
    return ends_at_blank ? take_until(&cell, ' ') : cell;
}

/* A unit that the candidate leaves over in every key, which then changes nothing; or none. */
static Span common_unit(const Diagnosis *diagnosis)
{
    Span unit = {"", 0};
    FOR_READINGS (r, diagnosis) {
        const Parse parse = parse_with_rest(&diagnosis->candidate.key, r->text);
        if (parse.kind != HAS_VALUE)
            continue;
        const Span rest = left_over(diagnosis, parse);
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
static bool joins_two_fields(const Diagnosis *diagnosis, const Reading *r)
{
    const Syntax *syntax = diagnosis->key->syntax;
    const Key *better = &diagnosis->candidate.key;
    const char *end = r->better.end;
    const char *start = skip_blanks(&syntax->locale, r->text.at, end), *blank = start;
    while (blank < end && !syntax->locale.blank[(uint8_t)*blank])
        blank++;
    if (has_cells(syntax) || blank == end || blank == start ||
        (r->own.kind == NO_VALUE ? !is_digit(blank[-1]) : r->own.end > blank))
        return false;
    if (better->order == &order_loose ||
        count_byte(span_between(r->text.at, r->better.rest.at), '\t'))
        return true;
    const bool indented = diagnosis->key->start.field == 0 && *r->text.at == ' ';
    const bool is_unit = better->vote.sum >= CERTAIN;
    return r->own.kind != NO_VALUE && (indented || (r->better.rest.size && !is_unit));
}

/* Has the candidate read the key, and returns whether it leaves nothing over but the unit. */
static bool read_by_candidate(const Diagnosis *diagnosis, Reading *r, Span unit)
{
    r->better = parse_with_rest(&diagnosis->candidate.key, r->text);
    const Span rest = left_over(diagnosis, r->better);
    const bool to_end = span_equals(rest, unit);
    r->taken = !r->missing && r->better.kind == HAS_VALUE && !joins_two_fields(diagnosis, r) &&
               (to_end || (*rest.at == ' ' && !is_text(diagnosis->key)));
    return to_end;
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
    const size_t half = census.present / 2, tenth = max_size(census.present / 10, 1);
    propose(diagnosis, proposal);
    const Span unit = common_unit(diagnosis);
    const Reading *failed = NULL, *read_in_part = NULL;
    size_t words = 0, failures = 0;
    Score score = {0};

    FOR_READINGS (r, diagnosis) {
        const bool to_end = read_by_candidate(diagnosis, r, unit);
        if (r->taken) {
            score.taken++;
            score.bytes += r->text.size - r->better.rest.size;
            score.further |= reads_further(r);
            read_in_part = read_in_part || to_end ? read_in_part : r;
        } else if (!r->missing && is_stray_word(diagnosis->key, r)) {
            candidate->word = candidate->word ? candidate->word : r;
            words += !r->source->unusual;
        } else if (!r->missing) {
            failed = failed ? failed : r;
            failures += !r->source->unusual;
        }
        if (words + failures > half || (failures > tenth && !diagnosis->key->order->noun))
            return (Score){0};
    }
    candidate->obstacle = failed ? failed : read_in_part;
    score.advisable = !candidate->obstacle;
    return score.taken && !keys_speak_against(diagnosis, proposal.order) ? score : (Score){0};
}

static bool beats(Score a, Score b)
{
    if (a.advisable != b.advisable)
        return a.advisable;
    return a.taken != b.taken ? a.taken > b.taken : a.bytes > b.bytes;
}

/* 1.234 fits either decimal mark, but another cell such as 1,5 may show which one the table has. */
static bool ask_other_columns(Diagnosis *diagnosis, Census census)
{
    const Key own = {.order = &order_loose, .syntax = diagnosis->key->syntax};
    if (!diagnosis->key->order->numeric || diagnosis->advisor->request.point_given ||
        own.syntax->separator == BLANK_SEPARATED ||
        !try_proposal(diagnosis, census, (Proposal){&order_loose, OTHER_MARK}).advisable)
        return false;
    FOR_READINGS (r, diagnosis)
        for (Span line = r->source->line; r->taken && line.at;) {
            const Span cell = next_field(own.syntax, &line);
            if (is_all_value(&diagnosis->candidate.key, cell) &&
                order_loose.parse(&own, cell).kind == OTHER_CONVENTION)
                return diagnosis->candidate.by_other_columns = true;
        }
    return false;
}

void choose_candidate(Diagnosis *diagnosis)
{
    const Key *key = diagnosis->key;
    Candidate *candidate = &diagnosis->candidate;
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

    /* Advice is of no use if following it would earn the warning of values.c. */
    FOR_READINGS (r, diagnosis)
        if (r->taken && r->better.rest.size)
            r->suffix = suffix_of_value(&candidate->key, r->text);
    if (!candidate->obstacle)
        candidate->obstacle = first_unread_suffix(diagnosis);

    /* Where no order can be recommended, a key without a value is reported as just that. */
    FOR_READINGS (r, diagnosis)
        r->taken &= !candidate->obstacle || r->own.kind == HAS_VALUE || is_text(key);
}

void drop_candidate(Diagnosis *diagnosis)
{
    diagnosis->candidate = (Candidate){0};
    FOR_READINGS (r, diagnosis)
        r->taken = false;
}
