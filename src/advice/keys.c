/* Puts the diagnosis of a key into words. */
#include "advice/keys.h"

#include "advice/diagnosis.h"
#include "advice/typing.h"
#include "advice/values.h"
#include "order/named/date.h"
#include "order/take.h"

typedef struct {
    Advisor *advisor;
    size_t index;
    Diagnosis diagnosis;
} Case;

static KeySpec spec_of(const Case *c)
{
    const Request *request = &c->advisor->request;
    return request->key_count ? key_inherit(request->keys[c->index], &request->global)
                              : request->global;
}

/* Whether the global order would go unused once this key has its own. */
static bool alone_takes_global(const Case *c)
{
    const Request *request = &c->advisor->request;
    size_t takers = 0;
    for (size_t i = 0; i < request->key_count; i++)
        takers += is_plain_spec(&request->keys[i]);
    return is_plain_spec(&request->keys[c->index]) && takers == 1 &&
           order_of_spec(&request->global);
}

/* "use ... instead", to be freed. */
static char *remedy(const Case *c, const Order *order, const Order *second, const char *with)
{
    const Order *own = c->diagnosis.key->order;
    if (order == own)
        return string_printf("use%s", with);
    if (c->advisor->request.key_count == 0)
        return string_printf("use %s%s%s%s instead", option_of_order(order).text,
                             second ? " or " : "", second ? option_of_order(second).text : "",
                             with);

    KeySpec spec = with_order(spec_of(c), order);
    bool alone = alone_takes_global(c);
    char *key = type_key(&spec);
    char *words = string_printf("use %s%s instead%s%s", key, with, alone ? ", and leave out " : "",
                                alone ? option_of_order(own).text : "");
    free(key);
    return words;
}

static char *candidate_remedy(const Case *c)
{
    const Candidate *candidate = &c->diagnosis.candidate;
    const char *with = candidate->needs_date_order            ? " with --date-order=dmy or mdy"
                       : !candidate->other_mark               ? ""
                       : candidate->syntax.loose_point == ',' ? " --decimal-comma"
                                                              : " --decimal-point";
    return remedy(c, candidate->key.order, find_second(&c->diagnosis), with);
}

static _Noreturn void refuse_date(const Case *c, const Reading *r)
{
    DateOrder order = c->diagnosis.key->date_order;
    if (order && date_order_shown(c->diagnosis.key, r->text))
        die("%s: %s has the %s first, unlike earlier dates; correct it, or insist with "
            "--date-order=dmy or mdy",
            SUBJECT(r), order == DAY_FIRST ? "month" : "day");
    die("%s: %s may have the day or the month first, and the start of the input does not tell; "
        "say which with --date-order=dmy or mdy",
        SUBJECT(r));
}

static _Noreturn void refuse(const Case *c, const Reading *r)
{
    const Key *key = c->diagnosis.key;
    if (key->order == &order_date)
        refuse_date(c, r);
    bool comma = key->syntax->loose_point == ',';
    if (r->taken)
        die("%s: %s is no number with a decimal %s; %s", SUBJECT(r), comma ? "comma" : "point",
            candidate_remedy(c));

    Syntax other = *key->syntax;
    other.loose_point = comma ? '.' : ',';
    if (order_loose.parse(&(Key){.syntax = &other}, r->text).kind == OTHER_CONVENTION)
        die("%s: %s is no number, under --decimal-point or --decimal-comma; correct it",
            SUBJECT(r));
    die("%s: %s is no number with a decimal %s; correct it, or use --decimal-%s if all have that",
        SUBJECT(r), comma ? "comma" : "point", comma ? "point" : "comma");
}

static void say_evidence(const Case *c, Evidence evidence)
{
    Advisor *advisor = c->advisor;
    const Key *key = c->diagnosis.key;
    const Reading *r = evidence.misread, *first = evidence.first, *later = evidence.later;
    char *words = candidate_remedy(c);

    if (evidence.tie && advisor->ordering->unique && advisor->ordering->stated == 1) {
        if (first_time(advisor, FOUND_DROPPED))
            warn(advisor->warnings, "%s: %s is dropped by -u, as %s does not tell it from %s; %s",
                 SUBJECT(first > later ? first : later), name_of(key).text,
                 EXCERPT(shown(first > later ? later : first)), words);
    } else if (r) {
        bool quoted = byte_at(shown(r), 0) == '"' && !is_csv(key->syntax) && !key->order->gaps_last;
        warn(advisor->warnings, "%s: %s is misread by %s; %s%s", SUBJECT(r), name_of(key).text,
             words, quoted ? ", or --csv if this is a table" : "");
    } else {
        warn(advisor->warnings, "%s: %s goes before %s by %s%s; %s", SUBJECT(first),
             EXCERPT(shown(later)), name_of(key).text,
             evidence.by_other_columns ? ", but other columns have the other decimal mark" : "",
             words);
    }
    free(words);
}

static void say_unread(const Case *c, const Reading *r)
{
    const Advisor *advisor = c->advisor;
    const Order *order = c->diagnosis.key->order;
    const SampleLine *first = advisor->sample.lines;
    bool commented = *first->line.at == '#' && *r->source->line.at == '#';
    bool heads = r->source == first && !advisor->request.header && !commented &&
                 !is_digit(byte_at(shown(r), 0));

    if (r->missing && !order->numeric)
        return;
    char *words = r->missing
                      ? remedy(c, &order_loose, NULL, "")
                      : string_printf("%s", commented && !advisor->request.comments
                                                ? "use --comments to keep such lines on top"
                                            : heads ? "use --header if it is one"
                                                    : "correct it, or point --key at the value");
    if (first_time_for_key(c->advisor, c->diagnosis.key, r->missing ? SAID_MISSING : SAID_UNREAD))
        warn(advisor->warnings, "%s: %s is no %s, so it %s; %s%s", SUBJECT(r), order->noun,
             order->gaps_last                                   ? "comes last"
             : order == &order_numeric || order == &order_human ? "counts as zero"
                                                                : "counts as the least",
             words, r->missing ? ", to put such lines last" : "");
    free(words);
}

static void say_crossing(const Case *c, const Reading *r)
{
    KeySpec spec = spec_of(c);
    spec.end = (Position){spec.start.field};
    char *key = type_key(&spec);
    warn(c->advisor->warnings,
         "%s: %s is read by %s as one number across the separator; use %s instead",
         where(r->source->place).text, EXCERPT(span_between(r->text.at, r->own.end)),
         name_of(c->diagnosis.key).text, key);
    free(key);
}

/* What no other order would mend. */
static void judge_alone(const Case *c, const Reading *r)
{
    const Diagnosis *diagnosis = &c->diagnosis;
    const Order *order = diagnosis->key->order;
    Warnings *warnings = c->advisor->warnings;

    if (r->crosses && order->numeric) {
        if (first_time_for_key(c->advisor, c->diagnosis.key, SAID_CUT_SHORT))
            say_crossing(c, r);
    } else if (r->own.kind == NO_VALUE || (r->own.kind == OTHER_CONVENTION && order->gaps_last)) {
        if (!r->missing || !order->gaps_last)
            say_unread(c, r);
    } else if (r->own.kind == OTHER_CONVENTION) {
        if (first_time_for_key(c->advisor, c->diagnosis.key, SAID_CUT_SHORT))
            warn(warnings,
                 "%s: %s is read by %s as one number, as the locale groups digits with %s; use "
                 "--csv if that parts columns",
                 SUBJECT(r), name_of(diagnosis->key).text,
                 EXCERPT(((Span){&(char){(char)diagnosis->key->syntax->locale.group}, 1})));
    }
}

void advise_on_key(Advisor *advisor, size_t index)
{
    const Key *key = &advisor->ordering->keys[index];
    Case c = {.advisor = advisor,
              .index = index,
              .diagnosis = {.ordering = advisor->ordering,
                            .key = key,
                            .mark_is_open = !advisor->request.point_given}};
    Diagnosis *diagnosis = &c.diagnosis;
    diagnosis_open(diagnosis, &advisor->sample);
    const Reading *end = diagnosis->readings + diagnosis->count;

    for (const Reading *r = diagnosis->readings; r < end && key->order->strict; r++)
        if (r->own.kind == OTHER_CONVENTION)
            refuse(&c, r);

    if (advisor->warnings->mode != WARNINGS_OFF && !is_garbled(advisor)) {
        Evidence evidence = find_evidence(diagnosis);
        bool misread = evidence.misread || evidence.first;
        bool shifted = advisor->given[FOUND_QUOTED_SEPARATOR] || advisor->given[FOUND_RAGGED];
        for (const Reading *r = diagnosis->readings; r < end && key->order->noun && !shifted; r++)
            if ((!r->taken || r->crosses) && !(misread && r->missing))
                judge_alone(&c, r);
        if (key->order->noun)
            advise_on_values(advisor, diagnosis);
        if (misread && !(advisor->said_of_keys[index] & SAID_CUT_SHORT) &&
            first_time_for_key(advisor, key, SAID_MISREAD))
            say_evidence(&c, evidence);
    }
    diagnosis_close(diagnosis);
}
