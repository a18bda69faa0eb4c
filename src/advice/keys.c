/* Puts the hearing of a key into words. */
#include "advice/advice.h"
#include "advice/hearing.h"
#include "advice/remainder.h"
#include "advice/typing.h"
#include "order/named/date.h"
#include "order/take.h"

/* Each is said once of a key. */
enum { SAID_MISREAD = 1, SAID_UNREAD = 2, SAID_MISSING = 4, SAID_CUT_SHORT = 8 };

typedef struct {
    Advisor *advisor;
    size_t index;
    Hearing hearing;
} Case;

static bool is_new(const Case *c, unsigned saying)
{
    unsigned *said = &c->advisor->said_of_keys[c->index];
    bool new = !(*said & saying);
    *said |= saying;
    return new;
}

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
    const Order *own = c->hearing.key->order;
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

static char *rival_remedy(const Case *c)
{
    const Rival *rival = &c->hearing.rival;
    const char *with = rival->needs_date_order            ? " with --date-order=dmy or mdy"
                       : !rival->other_mark               ? ""
                       : rival->syntax.loose_point == ',' ? " --decimal-comma"
                                                          : " --decimal-point";
    return remedy(c, rival->key.order, find_second(&c->hearing), with);
}

static Span shown(const Testimony *t)
{
    Span text =
        t->taken ? span_between(t->text.at, remainder_of(t->text, t->rival_end).at) : t->text;
    while (text.size && (*text.at == ' ' || *text.at == '\t'))
        take(&text, 1);
    return text;
}

#define SUBJECT(t) where((t)->witness->place).text, EXCERPT(shown(t))

static OptionName name_of(const Key *key)
{
    return key->order->word ? option_of_order(key->order) : (OptionName){"the order of text"};
}

static _Noreturn void refuse_date(const Case *c, const Testimony *t)
{
    DateOrder order = c->hearing.key->date_order;
    if (order && date_order_shown(c->hearing.key, t->text))
        die("%s: %s has the %s first, unlike earlier dates; correct it, or insist with "
            "--date-order=dmy or mdy",
            SUBJECT(t), order == DAY_FIRST ? "month" : "day");
    die("%s: %s may have the day or the month first, and the start of the input does not tell; "
        "say which with --date-order=dmy or mdy",
        SUBJECT(t));
}

static _Noreturn void refuse(const Case *c, const Testimony *t)
{
    const Key *key = c->hearing.key;
    if (key->order == &order_date)
        refuse_date(c, t);
    bool comma = key->syntax->loose_point == ',';
    if (t->taken)
        die("%s: %s is no number with a decimal %s; %s", SUBJECT(t), comma ? "comma" : "point",
            rival_remedy(c));

    Syntax other = *key->syntax;
    other.loose_point = comma ? '.' : ',';
    if (order_loose.parse(&(Key){.syntax = &other}, t->text).kind == OTHER_CONVENTION)
        die("%s: %s is no number, under --decimal-point or --decimal-comma; correct it",
            SUBJECT(t));
    die("%s: %s is no number with a decimal %s; correct it, or use --decimal-%s if all have that",
        SUBJECT(t), comma ? "comma" : "point", comma ? "point" : "comma");
}

static void say_evidence(const Case *c, Evidence evidence)
{
    Advisor *advisor = c->advisor;
    const Key *key = c->hearing.key;
    const Testimony *t = evidence.misread, *first = evidence.first, *later = evidence.later;
    char *words = rival_remedy(c);

    if (evidence.tie && advisor->ordering->unique && advisor->ordering->stated == 1) {
        if (first_time(advisor, FOUND_DROPPED))
            warn(advisor->warnings, "%s: %s is dropped by -u, as %s does not tell it from %s; %s",
                 SUBJECT(first > later ? first : later), name_of(key).text,
                 EXCERPT(shown(first > later ? later : first)), words);
    } else if (t) {
        bool quoted = byte_at(shown(t), 0) == '"' && !is_csv(key->syntax) && !key->order->gaps_last;
        warn(advisor->warnings, "%s: %s is misread by %s; %s%s", SUBJECT(t), name_of(key).text,
             words, quoted ? ", or --csv if this is a table" : "");
    } else {
        warn(advisor->warnings, "%s: %s goes before %s by %s%s; %s", SUBJECT(first),
             EXCERPT(shown(later)), name_of(key).text,
             evidence.by_other_columns ? ", but other columns have the other decimal mark" : "",
             words);
    }
    free(words);
}

static void say_unread(const Case *c, const Testimony *t)
{
    const Advisor *advisor = c->advisor;
    const Order *order = c->hearing.key->order;
    const Witness *first = advisor->witnesses.all;
    bool commented = *first->line.at == '#' && *t->witness->line.at == '#';
    bool heads = t->witness == first && !advisor->request.header && !commented &&
                 !is_digit(byte_at(shown(t), 0));

    if (t->missing && !order->numeric)
        return;
    char *words = t->missing
                      ? remedy(c, &order_loose, NULL, "")
                      : string_printf("%s", commented && !advisor->request.comments
                                                ? "use --comments to keep such lines on top"
                                            : heads ? "use --header if it is one"
                                                    : "correct it, or point --key at the value");
    if (is_new(c, t->missing ? SAID_MISSING : SAID_UNREAD))
        warn(advisor->warnings, "%s: %s is no %s, so it %s; %s%s", SUBJECT(t), order->noun,
             order->gaps_last                                   ? "comes last"
             : order == &order_numeric || order == &order_human ? "counts as zero"
                                                                : "counts as the least",
             words, t->missing ? ", to put such lines last" : "");
    free(words);
}

static void say_crossing(const Case *c, const Testimony *t)
{
    KeySpec spec = spec_of(c);
    spec.end = (Position){spec.start.field};
    char *key = type_key(&spec);
    warn(c->advisor->warnings,
         "%s: %s is read by %s as one number across the separator; use %s instead",
         where(t->witness->place).text, EXCERPT(span_between(t->text.at, t->own.end)),
         name_of(c->hearing.key).text, key);
    free(key);
}

static bool is_fraction(const Testimony *t)
{
    Span rest = remainder_of(t->text, t->own.end);
    size_t digits = take_byte(&rest, '/') ? digits_at(rest, 0) : 0;
    return digits && (uint8_t)byte_at(rest, digits) <= ' ';
}

/* What no other order would mend. */
static void judge_alone(const Case *c, const Testimony *t)
{
    const Hearing *hearing = &c->hearing;
    const Order *order = hearing->key->order;
    const Testimony *first = hearing->testimony,
                    *other = t == first ? first + hearing->count - 1 : first;
    Warnings *warnings = c->advisor->warnings;

    if (t->crosses && order->numeric) {
        if (is_new(c, SAID_CUT_SHORT))
            say_crossing(c, t);
    } else if (t->own.kind == NO_VALUE || (t->own.kind == OTHER_CONVENTION && order->gaps_last)) {
        if (!t->missing || !order->gaps_last)
            say_unread(c, t);
    } else if (t->own.kind == OTHER_CONVENTION) {
        if (is_new(c, SAID_CUT_SHORT))
            warn(warnings,
                 "%s: %s is read by %s as one number, as the locale groups digits with %s; use "
                 "--csv if that parts columns",
                 SUBJECT(t), name_of(hearing->key).text,
                 EXCERPT(((Span){&(char){(char)hearing->key->syntax->locale.group}, 1})));
    } else if (order->numeric && is_fraction(t) &&
               !span_equals(unit_of(remainder_of(t->text, t->own.end)),
                            unit_of(remainder_of(other->text, other->own.end)))) {
        if (is_new(c, SAID_CUT_SHORT))
            warn(warnings, "%s: %s is read only up to its slash; write it as a decimal",
                 SUBJECT(t));
    } else if (order == &order_date && other->own.kind == HAS_VALUE &&
               date_lacks_year(hearing->key, t->text) !=
                   date_lacks_year(hearing->key, other->text)) {
        if (is_new(c, SAID_CUT_SHORT))
            warn(warnings, "%s: %s has no year, so it counts as before all that have; add one",
                 SUBJECT(date_lacks_year(hearing->key, t->text) ? t : other));
    }
}

/* A short word that ends the value's cell, or clings to it; but not the end of 1st or 2nd. */
static Span unit_word(const Key *key, const Testimony *t)
{
    Span rest = remainder_of(t->text, t->own.end);
    bool apart = has_cells(key->syntax) && take_space(&rest);
    Span word = word_at(rest);
    bool ends = apart ? rest.size == word.size : (uint8_t)byte_at(rest, word.size) <= ' ';
    bool ordinal =
        is_word(word, "st") || is_word(word, "nd") || is_word(word, "rd") || is_word(word, "th");
    word.size -= word.size > 2 && span_end(word)[-1] == 's';
    return t->own.kind == HAS_VALUE && ends && !ordinal && word.size <= 4 ? word : (Span){0};
}

/* Units that no order knows. Single letters are more often those of house numbers. */
static void judge_units(const Case *c)
{
    const Hearing *hearing = &c->hearing;
    const Testimony *first = NULL;
    for (const Testimony *t = hearing->testimony; t < hearing->testimony + hearing->count; t++) {
        Span unit = unit_word(hearing->key, t);
        if (unit.size == 0)
            continue;
        first = first ? first : t;
        Span other = unit_word(hearing->key, first);
        if (!span_equals(unit, other) && unit.size + other.size > 2 && is_new(c, SAID_CUT_SHORT))
            warn(c->advisor->warnings,
                 "%s: %s has another unit than %s, and %s reads neither; convert them to one",
                 SUBJECT(t), EXCERPT(shown(first)), name_of(hearing->key).text);
    }
}

void advise_on_key(Advisor *advisor, size_t index)
{
    const Key *key = &advisor->ordering->keys[index];
    Case c = {.advisor = advisor,
              .index = index,
              .hearing = {.ordering = advisor->ordering,
                          .key = key,
                          .mark_is_open = !advisor->request.point_given}};
    Hearing *hearing = &c.hearing;
    hearing_open(hearing, &advisor->witnesses);
    const Testimony *end = hearing->testimony + hearing->count;

    for (const Testimony *t = hearing->testimony; t < end && key->order->strict; t++)
        if (t->own.kind == OTHER_CONVENTION)
            refuse(&c, t);

    if (advisor->warnings->mode != WARNINGS_OFF && !is_garbled(advisor)) {
        Evidence evidence = find_evidence(hearing);
        bool misread = evidence.misread || evidence.first;
        bool shifted = advisor->given[FOUND_QUOTED_SEPARATOR] || advisor->given[FOUND_RAGGED];
        for (const Testimony *t = hearing->testimony; t < end && key->order->noun && !shifted; t++)
            if ((!t->taken || t->crosses) && !(misread && t->missing))
                judge_alone(&c, t);
        if (misread && !(advisor->said_of_keys[index] & SAID_CUT_SHORT) && is_new(&c, SAID_MISREAD))
            say_evidence(&c, evidence);
        else if (!hearing->rival.key.order && key->order->numeric)
            judge_units(&c);
    }
    hearing_close(hearing);
}

static bool has_text_key(const Ordering *ordering)
{
    bool any = false;
    for (size_t i = 0; i < ordering->stated; i++)
        any |= !ordering->keys[i].order->reading_end;
    return any;
}

/* The first key that could have the letter as well, or NULL. To be freed. */
static char *key_with_letter(const Request *request, char letter)
{
    for (size_t i = 0; i < request->key_count; i++) {
        KeySpec key = request->keys[i];
        key.modifiers |= modifier_bit(letter);
        key.start.skip_blanks |= letter == 'b';
        if (modifiers_agree(&key, (OptionName[2]){0}))
            return type_key(&key);
    }
    return NULL;
}

void advise_on_options(const Advisor *advisor)
{
    const Request *request = &advisor->request;
    char unused[MODIFIERS_LIMIT];
    unused_modifiers(request->keys, request->key_count, &request->global, unused);
    for (const char *letter = unused; *letter; letter++) {
        if (strchr("bdfi", *letter) && !has_text_key(advisor->ordering))
            continue; /* it would change nothing */
        char *key = key_with_letter(request, *letter);
        warn(advisor->warnings,
             "-%c reaches no key, as each has letters of its own; %s%s%sleave it out", *letter,
             key ? "write " : "", key ? key : "", key ? ", or " : "");
        free(key);
    }

    const Order *order = request->global.by_word;
    for (size_t i = 0; i < request->key_count && order; i++)
        if (key_inherit(request->keys[i], &request->global).by_word == order)
            return;
    if (!order || request->key_count == 0)
        return;
    KeySpec spec = with_order(request->keys[0], order);
    char *key = type_key(&spec);
    warn(advisor->warnings,
         "%s reaches no key, as each has letters of its own; write %s, or leave it out",
         option_of_order(order).text, key);
    free(key);
}
