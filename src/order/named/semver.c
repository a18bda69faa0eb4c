/* semver: the precedence of semver.org 2.0.0, after an optional v. */
#include "order/named/value.h"

typedef struct {
    ParseResult parsed;
    Span core, prerelease; /* identifiers with dots between them */
} Version;

static bool is_identifier_byte(char c)
{
    return is_digit(c) || is_letter(c) || c == '-';
}

/* Takes identifiers with single dots between them, and returns them. */
static Span take_identifiers(Span *text)
{
    const char *start = text->at;
    while (is_identifier_byte(byte_at(*text, 0)))
        take(text, byte_at(*text, 1) == '.' && is_identifier_byte(byte_at(*text, 2)) ? 2 : 1);
    return span_between(start, text->at);
}

static Version read_version(const Key *key, Span text)
{
    const Version none = {{NO_VALUE, text.at}};
    Span rest = value_start(key, text), prerelease = {0};
    TAKE_ANY(&rest, "v", "V");
    const char *start = rest.at;
    for (int part = 0; part < 3; part++)
        if ((part && !take_byte(&rest, '.')) || !take(&rest, digits_at(rest, 0)))
            return none;
    const Span core = span_between(start, rest.at);
    if ((take_byte(&rest, '-') && !(prerelease = take_identifiers(&rest)).size) ||
        (take_byte(&rest, '+') && !take_identifiers(&rest).size) || !value_ends(key, rest) ||
        (byte_at(rest, 0) == '.' && is_letter(byte_at(rest, 1))) || byte_at(rest, 0) == '~')
        return none;
    return (Version){{HAS_VALUE, rest.at}, core, prerelease};
}

typedef struct {
    Span text; /* without leading zeros if it is numeric */
    bool numeric;
} Identifier;

INLINE Identifier next_identifier(Span *list)
{
    Span text = span_between(list->at, find_byte_before(list->at, span_end(*list), '.'));
    take(list, min_size(text.size + 1, list->size));
    bool numeric = digits_at(text, 0) == text.size;
    while (numeric && take_byte(&text, '0'))
        continue;
    return (Identifier){text, numeric};
}

/* Numbers compare by value and come before words. A list comes before one that continues it. */
static int compare_lists(Span a, Span b)
{
    while (a.size && b.size) {
        Identifier x = next_identifier(&a), y = next_identifier(&b);
        int by_size = THREE_WAY(x.text.size, y.text.size), order = y.numeric - x.numeric;
        if (order == 0 && x.numeric)
            order = by_size;
        if (order == 0)
            order = memcmp(x.text.at, y.text.at, min_size(x.text.size, y.text.size));
        if (order || by_size)
            return order ? order : by_size;
    }
    return THREE_WAY(a.size, b.size);
}

static int compare(const Key *key, Span a, Span b)
{
    Version x = read_version(key, a), y = read_version(key, b);
    if (x.parsed.kind != HAS_VALUE || y.parsed.kind != HAS_VALUE)
        return compare_gaps(key, x.parsed.kind != HAS_VALUE, y.parsed.kind != HAS_VALUE);
    int order = compare_lists(x.core, y.core);
    if (order == 0)
        order = !x.prerelease.size - !y.prerelease.size;
    return order ? order : compare_lists(x.prerelease, y.prerelease);
}

/*
 * The normalized key has the identifiers one after the other. A number below 100 is the byte
 * SMALL + n. A larger one is LONG + its length, and then its digits. A word stands between WORD and
 * WORD_END. A version without a prerelease ends in RELEASE, which is above all of these. The key
 * stops, and is inexact, at an identifier of LONGEST bytes or more.
 */
enum { SMALL = 3, LONG = SMALL + 100, LONGEST = 64, WORD = LONG + LONGEST + 1, WORD_END = 1 };
enum { RELEASE = WORD + 1 };

/* Appends the identifiers. False if the key has had to stop. */
static bool normalize_list(Span list, NormalizedKey *normalized, char *room, size_t wanted)
{
    while (list.size && normalized->size < wanted) {
        Identifier next = next_identifier(&list);
        size_t size = min_size(next.text.size, LONGEST);
        if (next.numeric && size <= 2) {
            room[normalized->size++] = (char)(SMALL + take_digits(&next.text, size));
            continue;
        }
        room[normalized->size++] = (char)(next.numeric ? LONG + size : WORD);
        normalized->inexact = size == LONGEST;
        if (normalized->inexact && next.numeric)
            return false;
        memcpy(room + normalized->size, next.text.at, size);
        normalized->size += (uint32_t)size;
        if (normalized->inexact)
            return false;
        if (!next.numeric)
            room[normalized->size++] = WORD_END;
    }
    normalized->cut = list.size > 0;
    return !normalized->cut;
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    Version version = read_version(key, text);
    if (version.parsed.kind != HAS_VALUE)
        return normalize_gap(key, room);
    NormalizedKey normalized = {room};
    if (normalize_list(version.core, &normalized, room, wanted) &&
        normalize_list(version.prerelease, &normalized, room, wanted) && !version.prerelease.size)
        room[normalized.size++] = (char)RELEASE;
    return normalized;
}

static ParseResult parse(const Key *key, Span text)
{
    return read_version(key, text).parsed;
}

const Order order_semver = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = parse_end,
    .parse = parse,
    .word = "semver",
    .noun = "semantic version",
    .gaps_last = true,
};
