/* The time zone after a clock: a name, an offset from UTC, or both. */
#include "order/named/date.h"

enum { HOUR = 60, LONGEST_NAME = 4 };

/*
 * The abbreviations of the tz database, and a few more. CST and PST are North America's, as in
 * RFC 5322. IST, GST and SST are left out, as each is in common use for several zones.
 */
static const struct {
    char name[8]; /* padded, to be compared as one word */
    int minutes;  /* east of UTC */
    enum { CERTAIN_IN_CAPITALS, CERTAIN_IN_ANY_CASE, ALSO_A_WORD } kind;
} zones[] = {
    /* clang-format off */
    {"z", 0}, {"utc", 0, CERTAIN_IN_ANY_CASE}, {"gmt", 0, CERTAIN_IN_ANY_CASE}, {"ut", 0},
    {"est", -300}, {"edt", -240}, {"cst", -360}, {"cdt", -300}, {"mst", -420}, {"mdt", -360},
    {"pst", -480}, {"pdt", -420}, {"ast", -240}, {"adt", -180}, {"nst", -210}, {"ndt", -150},
    {"akst", -540}, {"akdt", -480}, {"hst", -600}, {"hdt", -540}, {"bst", 60}, {"cet", 60},
    {"cest", 120}, {"mest", 120}, {"mez", 60}, {"mesz", 120}, {"eet", 120}, {"eest", 180},
    {"msk", 180}, {"msd", 240}, {"idt", 180}, {"wat", 60}, {"sast", 120}, {"pkt", 300},
    {"wib", 420}, {"wita", 480}, {"hkt", 480}, {"sgt", 480}, {"jst", 540}, {"kst", 540},
    {"chst", 600}, {"awst", 480}, {"acst", 570}, {"acdt", 630}, {"aest", 600}, {"aedt", 660},
    {"nzst", 720}, {"nzdt", 780},
    {"wet", 0, ALSO_A_WORD}, {"west", 60, ALSO_A_WORD}, {"met", 60, ALSO_A_WORD},
    {"cat", 120, ALSO_A_WORD}, {"eat", 180, ALSO_A_WORD}, {"wit", 540, ALSO_A_WORD},
    /* clang-format on */
};

/* Takes IST, ET, Europe/Berlin, Pacific Time and their like, but not the GET of a web log. */
static bool take_unknown_name(Span *text)
{
    Span word = word_at(*text), after = span_after(*text, word.size);
    if (word.size < 2 || word.at[0] < 'A' || word.at[0] > 'Z')
        return false;
    if (is_in_capitals(word))
        return word.size <= 5 && span_end(word)[-1] == 'T' &&
               (word.size <= 3 || is_one_of(span_end(word)[-2], "SD")) &&
               !is_among(word, "at it get put set out not net hit post host test list lost last") &&
               take(text, word.size);
    if (byte_at(after, 0) == '/')
        return is_among(word, "africa america antarctica asia atlantic australia europe indian "
                              "pacific us canada etc") &&
               take(text, token_at(*text).size);
    TAKE_ANY(&after, " Standard", " Daylight", " Summer");
    return (take_string(&after, " Time") ||
            (after.size == 0 && is_among(word, "eastern central mountain pacific"))) &&
           take_up_to(text, after.at);
}

/* The name may be in parentheses, or in the brackets that Java puts it in. */
static Zone take_name(Span *text)
{
    Span rest = *text;
    take(&rest, span_starts_with(rest, span_of(", ")));
    take_spaces(&rest);
    const bool bracket = TAKE_ANY(&rest, "(", "[");
    const Span word = word_at(rest);
    const uint64_t lower = folded_start(word);
    size_t i = word.size && word.size <= LONGEST_NAME ? 0 : COUNT_OF(zones);
    while (i < COUNT_OF(zones) && load_little(zones[i].name) != lower)
        i++;

    Zone zone = {.weight = POSSIBLE};
    if (i < COUNT_OF(zones) && (zones[i].kind != ALSO_A_WORD || is_in_capitals(word))) {
        bool certain = zones[i].kind == CERTAIN_IN_ANY_CASE ||
                       (zones[i].kind != ALSO_A_WORD && is_in_capitals(word));
        zone = (Zone){.name = word, zones[i].minutes, .known = true, certain ? CERTAIN : POSSIBLE};
        take(&rest, word.size);
    } else if (!take_unknown_name(&rest)) {
        return (Zone){.weight = ARBITRARY};
    }
    *text = span_after(rest, bracket && is_one_of(byte_at(rest, 0), ")]"));
    return zone;
}

/* Reads +1, -05, +0530 or -05:00, and returns how many digits that has, or 0. */
static size_t take_offset(Span *text, int *minutes_east)
{
    Span rest = *text;
    bool west = TAKE_ANY(&rest, "-", "\u2212");
    size_t digits = west || take_byte(&rest, '+') ? digits_at(rest, 0) : 0;
    if (digits == 0 || digits == 3 || digits > 4)
        return 0;
    int hours = take_digits(&rest, min_size(digits, 2)), minutes = 0;
    if (digits == 4 || take_mark_before_digit(&rest, ":")) {
        minutes = take_integer(&rest, 2, 2);
        digits = 4;
    }
    if (hours > 14 || minutes < 0 || minutes >= HOUR || starts_with_mark_and_digit(rest, ".:"))
        return 0;
    *minutes_east = (west ? -1 : 1) * (hours * HOUR + minutes);
    *text = rest;
    return digits;
}

Zone read_zone(Span text)
{
    Span rest = text;
    Zone zone = take_name(&rest);
    const bool named = zone.weight != ARBITRARY, utc = zone.known && zone.minutes == 0;

    /* An offset overrules the name. After a blank, a short one may be some other number. */
    Span after = rest;
    const bool apart = take_spaces(&after);
    int minutes = 0;
    size_t digits = take_offset(&after, &minutes);
    bool certain = (digits == 4 && minutes % 15 == 0) ||
                   (digits && (utc || !named) && (!apart || (utc && after.size == 0)));
    if (certain || (digits > 1 && !named)) {
        zone = (Zone){.minutes = minutes, .known = true, .weight = certain ? CERTAIN : POSSIBLE};
        rest = after;
        if (take_name(&after).weight != ARBITRARY) /* Go and mail add the name. */
            rest = after;
    }
    zone.text = span_between(text.at, rest.at);
    return zone;
}

/*
 * 09:00-10:00 is a meeting, and 09:00-05:00 a time in New York. Where the end of a range could be
 * an offset too, the lines vote: an end after the start speaks for a range.
 */
static bool take_end_of_range(Date *date, const Zone *offset)
{
    Span rest = date->rest;
    Clock end;
    if (!take_byte(&rest, '-') || (offset->known && date->clock.is_stamp) ||
        !take_clock(&rest, &end))
        return false;
    const Weight weight = offset->known && end.seconds <= date->clock.seconds ? CERTAIN : ARBITRARY;
    const Vote *vote = &date->key->vote;
    const bool offsets_win = vote->sum || vote->varied ? vote->sum >= 0 : weight == CERTAIN;
    if (offsets_win && span_end(offset->text) == rest.at)
        return false;
    date->zone = (Suffix){SUFFIX_UNRELATED, weight, span_between(date->rest.at, rest.at)};
    return take_up_to(&date->rest, rest.at);
}

bool take_zone(Date *date)
{
    Span *text = &date->rest;
    if (text->size == 0)
        return true;
    bool next_cell =
        (uint8_t)*text->at == separator_in_keys(date->key->syntax) || *text->at == '\t';
    Zone zone = read_zone(span_after(*text, next_cell && is_letter(byte_at(*text, 1))));
    if (take_end_of_range(date, &zone))
        zone = read_zone(*text);
    if (zone.weight == ARBITRARY)
        return !starts_with_mark_and_digit(*text, "+");

    const bool touches_clock = !next_cell && (is_letter(*text->at) || is_one_of(*text->at, "+-"));
    if (zone.known && (touches_clock || zone.weight == CERTAIN || !is_outvoted(&date->key->vote))) {
        date->clock.seconds -= 60 * zone.minutes;
        date->zone_name = zone.name;
        take_up_to(text, span_end(zone.text));
        zone.text.size = 0;
    }
    date->zone = (Suffix){SUFFIX_ZONE, zone.weight, trimmed(zone.text)};
    return true;
}
