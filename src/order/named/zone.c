/* The time zone after a clock: a name, an offset from UTC, or both. */
#include "order/named/calendar.h"

enum { HOUR = 60 };

/*
 * The abbreviations of the tz database, and a few more. CST and PST are North America's, as in
 * RFC 5322. IST, GST and SST are left out, as each is in common use for several zones.
 */
static const struct {
    char name[5];
    short minutes;
} zones[] = {
    {"z", 0},      {"utc", 0},    {"gmt", 0},    {"ut", 0},     {"est", -300},  {"edt", -240},
    {"cst", -360}, {"cdt", -300}, {"mst", -420}, {"mdt", -360}, {"pst", -480},  {"pdt", -420},
    {"ast", -240}, {"adt", -180}, {"nst", -210}, {"ndt", -150}, {"akst", -540}, {"akdt", -480},
    {"hst", -600}, {"hdt", -540}, {"wet", 0},    {"west", 60},  {"bst", 60},    {"cet", 60},
    {"cest", 120}, {"met", 60},   {"mest", 120}, {"mez", 60},   {"mesz", 120},  {"eet", 120},
    {"eest", 180}, {"msk", 180},  {"msd", 240},  {"idt", 180},  {"wat", 60},    {"cat", 120},
    {"eat", 180},  {"sast", 120}, {"pkt", 300},  {"wib", 420},  {"wita", 480},  {"wit", 540},
    {"hkt", 480},  {"sgt", 480},  {"jst", 540},  {"kst", 540},  {"chst", 600},  {"awst", 480},
    {"acst", 570}, {"acdt", 630}, {"aest", 600}, {"aedt", 660}, {"nzst", 720},  {"nzdt", 780},
};

/* Takes IST, ET, Europe/Berlin, Pacific Time and their like, but not the GET of a web log. */
static bool take_unknown_name(Span *text)
{
    Span word = word_at(*text), after = span_after(*text, word.size);
    if (word.size < 2 || word.at[0] < 'A' || word.at[0] > 'Z')
        return false;
    if (is_in_capitals(word))
        return word.size <= 5 && span_end(word)[-1] == 'T' &&
               (word.size <= 3 || strchr("SD", span_end(word)[-2])) &&
               !is_among(word, "at it get put set out not net hit post host test list lost last") &&
               take(text, word.size);
    if (byte_at(after, 0) == '/')
        return is_among(word, "africa america antarctica asia atlantic australia europe indian "
                              "pacific us canada etc") &&
               take(text, token_at(*text).size);
    if (!take_string(&after, " Standard") && !take_string(&after, " Daylight"))
        take_string(&after, " Summer");
    return (take_string(&after, " Time") ||
            (after.size == 0 && is_among(word, "eastern central mountain pacific"))) &&
           take(text, text->size - after.size);
}

static Zone take_name(Span *text)
{
    const Span word = word_at(*text);
    uint32_t lower = 0;
    if (word.size <= sizeof lower)
        lower = (uint32_t)((load_little(word.at) | EVERY_BYTE(0x20)) & low_bits(8 * word.size));
    for (size_t i = 0; i < COUNT_OF(zones) && lower; i++) {
        if (memcmp(&lower, zones[i].name, sizeof lower) != 0)
            continue;
        bool capitals = is_in_capitals(word), english = is_among(word, "cat eat met wet west wit");
        if (english && !capitals)
            break;
        take(text, word.size);
        return (Zone){.name = word,
                      .minutes = zones[i].minutes,
                      .known = true,
                      .weight =
                          (capitals || is_among(word, "utc gmt")) && !english ? CERTAIN : POSSIBLE};
    }
    return (Zone){.weight = take_unknown_name(text) ? POSSIBLE : ARBITRARY};
}

/* Reads +1, -05, +0530 or -05:00, and returns how many digits that has, or 0. */
static size_t take_offset(Span *text, int *minutes_east)
{
    Span rest = *text;
    bool west = take_byte(&rest, '-') || take_string(&rest, "\u2212");
    size_t digits = west || take_byte(&rest, '+') ? digits_at(rest, 0) : 0;
    if (digits == 0 || digits == 3 || digits > 4)
        return 0;
    int hours = take_digits(&rest, min_size(digits, 2)), minutes = 0;
    if (digits == 4 || (is_digit(byte_at(rest, 1)) && take_byte(&rest, ':'))) {
        minutes = take_integer(&rest, 2, 2);
        digits = 4;
    }
    bool goes_on = is_one_of(byte_at(rest, 0), ".:") && is_digit(byte_at(rest, 1));
    if (hours > 14 || minutes < 0 || minutes >= HOUR || goes_on)
        return 0;
    *minutes_east = (west ? -1 : 1) * (hours * HOUR + minutes);
    *text = rest;
    return digits;
}

/* The name may be in parentheses, or in the brackets that Java puts it in. */
static Zone take_bracketed_name(Span *text)
{
    Span rest = *text;
    take(&rest, byte_at(rest, 0) == ',' && byte_at(rest, 1) == ' ');
    take_spaces(&rest);
    bool bracket = take(&rest, is_one_of(byte_at(rest, 0), "(["));
    Zone zone = take_name(&rest);
    take(&rest, bracket && is_one_of(byte_at(rest, 0), ")]"));
    if (zone.weight != ARBITRARY)
        *text = rest;
    return zone;
}

Zone read_zone(Span text)
{
    Span rest = text;
    Zone zone = take_bracketed_name(&rest);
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
        if (take_bracketed_name(&after).weight != ARBITRARY) /* Go and mail add the name. */
            rest = after;
    }
    zone.text = span_between(text.at, rest.at);
    return zone;
}

/*
 * 09:00-10:00 is a meeting, and 09:00-05:00 a time in New York. Where the end of a range could be
 * an offset too, the lines vote: an end after the start speaks for a range.
 */
static bool take_end_of_range(Date *date, Span *text, Zone zone)
{
    Span rest = *text;
    Clock end;
    if (!take_byte(&rest, '-') || !take_clock(&rest, &end))
        return false;
    if (zone.known && date->clock.is_stamp)
        return false;
    Weight weight = zone.known && end.seconds <= date->clock.seconds ? CERTAIN : ARBITRARY;
    const Vote *vote = &date->key->vote;
    bool offsets_win = vote->sum || vote->varied ? vote->sum >= 0 : weight == CERTAIN;
    if (offsets_win && span_end(zone.text) == rest.at)
        return false;
    date->zone = (Suffix){SUFFIX_UNRELATED, weight, span_between(text->at, rest.at)};
    *text = rest;
    return true;
}

bool take_zone(Date *date, Span *text)
{
    if (text->size == 0)
        return true;
    Span rest = *text;
    bool next_cell = (uint8_t)*rest.at == separator_in_keys(date->key->syntax) || *rest.at == '\t';
    take(&rest, next_cell && is_letter(byte_at(rest, 1)));
    Zone zone = read_zone(rest);
    if (take_end_of_range(date, text, zone))
        zone = read_zone(*text);
    if (zone.weight == ARBITRARY)
        return byte_at(*text, 0) != '+' || !is_digit(byte_at(*text, 1));

    bool clings = !next_cell && (is_letter(*text->at) || is_one_of(*text->at, "+-"));
    if (zone.known && (clings || zone.weight == CERTAIN || !is_outvoted(&date->key->vote))) {
        date->clock.seconds -= 60 * zone.minutes;
        date->zone_name = zone.name;
        *text = span_between(span_end(zone.text), span_end(*text));
        zone.text.size = 0;
    }
    date->zone = (Suffix){SUFFIX_ZONE, zone.weight, trimmed(zone.text)};
    return true;
}
