/* Puts the diagnosis of a key into words. */
#include "advice/diagnosis.h"
#include "advice/remainder.h"
#include "advice/typing.h"
#include "order/named/date.h"
#include "order/take.h"

/* Whether the global order would go unused once this key has its own. */
static bool alone_takes_global(const Diagnosis *diagnosis)
{
    const Request *request = &diagnosis->advisor->request;
    const KeySpec *own = &request->keys[diagnosis->key - diagnosis->advisor->ordering->keys];
    size_t takers = 0;
    for (size_t i = 0; i < request->key_count; i++)
        takers += is_plain_spec(&request->keys[i]);
    return is_plain_spec(own) && takers == 1 && order_of_spec(&request->global);
}

/* "use ... instead", in the form of the user's command. */
static Phrase remedy(const Diagnosis *diagnosis, const Order *order, const char *with)
{
    const Key *key = diagnosis->key;
    if (order == key->order)
        return phrase("use%s", with);
    if (diagnosis->advisor->request.key_count == 0) {
        const Order *second =
            order == diagnosis->candidate.key.order ? find_second(diagnosis) : NULL;
        return phrase("use %s%s%s%s instead", option_of_order(order).text, second ? " or " : "",
                      second ? option_of_order(second).text : "", with);
    }

    /* A value is read from one cell. Further cells of a text key must still be compared. */
    const KeySpec spec = spec_of(diagnosis->advisor, key);
    KeySpec specs[2] = {with_order(spec, order), spec};
    bool split = is_text(key) && names_several_fields(key);
    if (split) {
        specs[0].end = (Position){key->start.field};
        specs[1].start = (Position){key->start.field + 1};
    }
    bool alone = alone_takes_global(diagnosis);
    return phrase("use %s%s instead%s%s", type_keys(specs, 1 + split).text, with,
                  alone ? ", and leave out " : "", alone ? option_of_order(key->order).text : "");
}

/* The candidate as advice, or why there is none. */
static Phrase candidate_remedy(const Diagnosis *diagnosis)
{
    const Candidate *candidate = &diagnosis->candidate;
    assert(candidate->key.order);
    if (candidate->obstacle)
        return phrase("write all keys alike, as no order reads both these and %s",
                      EXCERPT(trimmed(candidate->obstacle->text)));
    const char *with = candidate->needs_date_order            ? " with --date-order=dmy or mdy"
                       : !candidate->other_mark               ? ""
                       : candidate->syntax.loose_point == ',' ? " --decimal-comma"
                                                              : " --decimal-point";
    return remedy(diagnosis, candidate->key.order, with);
}

static _Noreturn void refuse(const Diagnosis *diagnosis, const Reading *r)
{
    const Key *key = diagnosis->key;
    if (key->order != &order_date)
        die("%s: %s is no number with a decimal %s; %s", SUBJECT(r),
            key->syntax->loose_point == ',' ? "comma" : "point",
            r->taken ? candidate_remedy(diagnosis).text
                     : "correct it, as no option reads every key");
    if (key->date_order && date_order_shown(key, r->text))
        die("%s: %s has the %s first, unlike earlier dates; correct it, or insist with "
            "--date-order=dmy or mdy",
            SUBJECT(r), key->date_order == DAY_FIRST ? "month" : "day");
    die("%s: %s may have the day or the month first, and the start of the input does not tell; "
        "say which with --date-order=dmy or mdy%s",
        SUBJECT(r), read_date(key, r->text).short_year ? ", or ymd if the year is first" : "");
}

/* Whether --csv would find the same key, and take its quotes off. */
static bool csv_would_unquote(const Diagnosis *diagnosis, const Reading *r)
{
    const Key *key = diagnosis->key;
    return byte_at(shown(r), 0) == '"' && !key->in_cells && !key->order->gaps_last &&
           (key->start.field == 0 || has_cells(key->syntax)) && !diagnosis->candidate.obstacle &&
           is_digit(byte_at(shown(r), 1));
}

static void say_evidence(Advisor *advisor, const Diagnosis *diagnosis, Evidence evidence)
{
    const Key *key = diagnosis->key;
    const Candidate *candidate = &diagnosis->candidate;
    const Reading *first = evidence.inversion.first, *later = evidence.inversion.later;
    const Phrase advice = candidate_remedy(diagnosis);

    if (first && advisor->ordering->unique && advisor->ordering->stated == 1 &&
        key_compare(key, first->source->line, later->source->line) == 0) {
        if (first_time(advisor, FOUND_DROPPED))
            warn(advisor->warnings, "%s: %s is dropped by -u, as %s does not tell it from %s; %s",
                 SUBJECT(first > later ? first : later), name_of(key).text,
                 EXCERPT(shown(first > later ? later : first)), advice.text);
    } else if (evidence.misread) {
        warn(advisor->warnings, "%s: %s is misread by %s; %s%s", SUBJECT(evidence.misread),
             name_of(key).text, advice.text,
             csv_would_unquote(diagnosis, evidence.misread) ? ", or --csv if this is a table" : "");
    } else {
        const Reading *word = is_text(key) && !candidate->obstacle ? candidate->word : NULL;
        warn(advisor->warnings, "%s: %s goes before %s by %s%s; %s%s%s", SUBJECT(first),
             EXCERPT(shown(later)), name_of(key).text,
             candidate->by_other_columns ? ", but other columns have the other decimal mark" : "",
             advice.text, word ? ", which puts last such keys as " : "",
             word ? EXCERPT(shown(word)) : "");
    }
}

static bool has_value(const Reading *r)
{
    return r->taken || r->own.kind == HAS_VALUE;
}

/* The option that would set aside all lines without a value. It is empty if there is none. */
static Phrase option_for_top_lines(const Diagnosis *diagnosis)
{
    const Request *request = &diagnosis->advisor->request;
    uint64_t last_without = 0, first_with = UINT64_MAX;
    bool comments = *diagnosis->advisor->sample.lines->line.at == '#', names = true;
    FOR_READINGS (r, diagnosis) {
        const uint64_t line = r->source->place.line;
        if (has_value(r)) {
            first_with = line < first_with ? line : first_with;
        } else if (!r->missing) {
            last_without = line > last_without ? line : last_without;
            comments &= *r->source->line.at == '#';
            names &= starts_as_name(r->text);
        }
    }
    if (first_with == UINT64_MAX || last_without >= first_with || request->header ||
        request->comments || diagnosis->candidate.obstacle)
        return (Phrase){""};
    if (comments)
        return phrase("use --comments to keep such lines on top");
    if (!names || last_without > FIRST_LINES_SAMPLED)
        return (Phrase){""};
    return last_without == 1 ? phrase("use --header if it is one")
                             : phrase("use --header=%lu if it is part of one", last_without);
}

/* Whether -N would read every value just as the key's order does, and put only the gaps last. */
static bool loose_would_do(const Diagnosis *diagnosis)
{
    const Key loose = {.order = &order_loose, .syntax = diagnosis->key->syntax};
    bool any = false;
    FOR_READINGS (r, diagnosis) {
        ParseResult parsed = order_loose.parse(&loose, r->text);
        if (parsed.kind != r->own.kind || (parsed.kind == HAS_VALUE && parsed.end != r->own.end))
            return false;
        any |= parsed.kind == HAS_VALUE;
    }
    return any;
}

/* No new layout helps with a word, nor with a day that does not exist among dates of its look. */
static bool layout_might_help(const Diagnosis *diagnosis, const Reading *unread)
{
    const uint32_t pattern = pattern_of(unread->text);
    size_t alike = 0;
    FOR_READINGS (r, diagnosis)
        alike += r->own.kind == HAS_VALUE && pattern_of(r->text) == pattern;
    return has_digit(unread->text) &&
           (2 * alike < diagnosis->count || diagnosis->key->syntax->date_format_count);
}

/* What to do about a key that has no value in any order. */
static Phrase remedy_for_unread(const Diagnosis *diagnosis, const Reading *r)
{
    if (span_starts_with(shown(r), span_of("\33[")))
        return phrase("it starts with a colour code, so have the input written without those");
    if (r->missing && loose_would_do(diagnosis))
        return phrase("%s, to put such lines last", remedy(diagnosis, &order_loose, "").text);
    const Phrase option = option_for_top_lines(diagnosis);
    if (!r->missing && *option.text)
        return option;
    const Order *order = diagnosis->key->order;
    const bool helps = order->remedy && (order != &order_date || layout_might_help(diagnosis, r));
    return phrase("%s", helps ? order->remedy : "correct it, or let the key start at the value");
}

static void say_unread(const Advisor *advisor, const Diagnosis *diagnosis, const Reading *r)
{
    const Order *order = diagnosis->key->order;
    warn(advisor->warnings, "%s: %s is no %s, so it %s; %s", SUBJECT(r), order->noun,
         order->gaps_last                                   ? "comes last"
         : order == &order_numeric || order == &order_human ? "counts as zero"
                                                            : "counts as the least",
         remedy_for_unread(diagnosis, r).text);
}

/* -n skips the locale's separator of digit groups wherever it stands, even if it is that of -t. */
static void say_joined(const Advisor *advisor, const Diagnosis *diagnosis, const Reading *r)
{
    const Key *key = diagnosis->key;
    if (r->crosses) {
        KeySpec spec = spec_of(advisor, key);
        spec.end = (Position){spec.start.field};
        warn(advisor->warnings,
             "%s: %s is read by %s as one number across the separator; use %s instead",
             where(r->source->place).text, EXCERPT(span_between(r->text.at, r->own.end)),
             name_of(key).text, type_key(&spec).text);
        return;
    }
    const char group = (char)key->syntax->locale.group;
    bool columns = group == ',' && !has_cells(key->syntax) && key->start.field == 0;
    FOR_READINGS (other, diagnosis)
        columns &= count_byte(other->source->line, ',') == count_byte(r->source->line, ',');
    warn(advisor->warnings,
         "%s: %s is read by %s as one number, as the locale groups digits with %s; %s", SUBJECT(r),
         name_of(key).text, EXCERPT(((Span){&group, 1})),
         columns ? "use --csv if that parts columns" : "correct it");
}

/* Reports what no other order would mend. Most orders put missing values last, as is fitting. */
static void judge_alone(Advisor *advisor, const Diagnosis *diagnosis, const Reading *r)
{
    const Key *key = diagnosis->key;
    const Order *order = key->order;
    if ((r->crosses && order->numeric) || (r->own.kind == OTHER_CONVENTION && !order->gaps_last)) {
        if (first_time_for_key(advisor, key, SAID_CUT_SHORT))
            say_joined(advisor, diagnosis, r);
    } else if (r->own.kind != HAS_VALUE && (!r->missing || (order->numeric && !order->gaps_last))) {
        if (first_time_for_key(advisor, key, r->missing ? SAID_MISSING : SAID_UNREAD))
            say_unread(advisor, diagnosis, r);
    }
}

static void warn_of_key(Advisor *advisor, Diagnosis *diagnosis)
{
    const Key *key = diagnosis->key;
    const Evidence evidence = find_evidence(diagnosis);
    const bool misread = evidence.misread || evidence.inversion.first;
    /* Where columns are shifted, that is why keys look wrong, and it has been said. */
    const bool shifted = advisor->given[FOUND_QUOTED_SEPARATOR] || advisor->given[FOUND_RAGGED];
    const unsigned *said = &advisor->said_of_keys[key - advisor->ordering->keys];

    if (!misread && diagnosis->candidate.obstacle)
        drop_candidate(diagnosis);
    FOR_READINGS (r, diagnosis)
        if (key->order->noun && !shifted && (!r->taken || r->crosses) && !(misread && r->missing))
            judge_alone(advisor, diagnosis, r);
    if (key->order->noun && !shifted)
        advise_on_values(advisor, diagnosis);
    if (misread && !(*said & SAID_CUT_SHORT) && first_time_for_key(advisor, key, SAID_MISREAD))
        say_evidence(advisor, diagnosis, evidence);
    if (!*said && !shifted && reads_first_of_fields(key))
        advise_on_span(advisor, diagnosis);
}

void advise_on_key(Advisor *advisor, const Key *key)
{
    Diagnosis diagnosis;
    diagnosis_open(&diagnosis, advisor, key);
    choose_candidate(&diagnosis);
    FOR_READINGS (r, &diagnosis)
        if (key->order->strict && r->own.kind == OTHER_CONVENTION)
            refuse(&diagnosis, r);
    if (advisor->warnings->mode != WARNINGS_OFF && !is_garbled(advisor))
        warn_of_key(advisor, &diagnosis);
    diagnosis_close(&diagnosis);
}
