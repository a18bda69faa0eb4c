/*
 * The rounds of the sorter. A round fills the words of some tying lines with the window at which
 * their normalized keys first differ, and sorts them. Each group with equal windows is a tie again,
 * and gets a further round. With windows of two bytes, for brevity, under -k1,1 -k2,2n:
 *
 *   line         round 1: key 1 at byte 0    round 2: key 1 at byte 4    round 3: key 2
 *   pear 1       "pe", last
 *   apple 10     "ap", a tie                 "e", a tie                  10, second
 *   apply 5      "ap", a tie                 "y", third
 *   apple 9      "ap", a tie                 "e", a tie                  9, first
 *
 * Round 2 skips "pl", which all three share. The second key is parsed only for the two apples.
 *
 * Where normalized keys tie to their end, sort_beyond_keys decides how to go on: with the next key,
 * with longer normalized keys if they were cut off, or with the key's own comparison (ranks.c).
 */
#include "sort/ties.h"

#include "parse/unique.h"

enum {
    /* The bytes of normalized key that a line gets at first. Lines that still tie get more. */
    FIRST_WANTED = SHRINKABLE(256, 16),
    /* After so many rounds, comparing is cheaper than splitting off a few lines at a time. */
    ROUNDS_LIMIT = SHRINKABLE(48, 9),
    POOR_SPLIT = 8, /* a round that splits off next to nothing counts as so many */
};

static void sort_from_key(Sorter *, Tie, Round);
static void sort_by_keys(Sorter *, Tie, Round);

INLINE Round next_key(Round round)
{
    return (Round){.key = round.key + 1, .number = round.number};
}

/* Puts lines that tie on every key in the order of the input. Under -u, only the first stays. */
static void finish_tie(Sorter *sorter, Tie tie)
{
    const Parser *parser = sorter->parser;
    uint64_t *words = tie.words;
    bool ascending = true;
    for (size_t i = 1; i < tie.count; i++)
        ascending &= words[i - 1] < words[i];
    if (!ascending)
        engine_sort64(&sorter->engine, words, tie.count);

    for (size_t i = 1; i < tie.count && parser->ordering->unique; i++) {
        drop_duplicate(parser, line_of(sorter, words[0]), line_of(sorter, words[i]),
                       &sorter->dropped);
        words[i] = sorter->mask;
    }
}

/*
 * Calls go_on for each group of equal windows among sorted words. Bit i of `ties` says that word i
 * ties with the next, so words that tie with none cost no branch.
 */
INLINE void for_each_tie(Sorter *sorter, Tie all, Round round, void (*go_on)(Sorter *, Tie, Round))
{
    const uint64_t mask = sorter->mask;
    uint64_t *words = all.words;

    for (size_t base = 0; base + 1 < all.count;) {
        size_t span = min_size(63, all.count - 1 - base), next = base + span;
        uint64_t ties = 0;
        for (size_t i = span; i--;)
            ties = ties * 2 + ((words[base + i] ^ words[base + i + 1]) <= mask);

        /* Abbreviated keys leave the text out of the cache. This saves 3% on a table of prices. */
        for (uint64_t rest = round.wanted == ABBREVIATION_SIZE ? ties | ties << 1 : 0; rest;
             rest &= rest - 1)
            __builtin_prefetch(line_of(sorter, words[base + (size_t)__builtin_ctzll(rest)]).at);

        /* Each step clears the lowest row of ones, which is one group. */
        for (; ties; ties &= ties + (ties & -ties)) {
            size_t first = (size_t)__builtin_ctzll(ties), start = base + first;
            size_t end = start + (size_t)__builtin_ctzll(~(ties >> first)) + 1;
            if (end > base + span) {
                while (end < all.count && (words[end] ^ words[start]) <= mask)
                    end++;
                next = end;
            }
            go_on(sorter, (Tie){words + start, end - start}, round);
        }
        base = next;
    }
}

static bool has_one_spelling(const Sorter *sorter, Tie tie, const Key *key)
{
    Span first = key_text(key, line_of(sorter, tie.words[0]));
    for (size_t i = 1; i < tie.count; i++)
        if (!same_text(first, key_text(key, line_of(sorter, tie.words[i]))))
            return false;
    return true;
}

/* For normalized keys that take memory, which is given back once these lines are sorted. */
static void sort_by_stored_keys(Sorter *sorter, Tie tie, Round round)
{
    const Key *key = key_of(sorter, round);
    const uint64_t mask = sorter->mask;
    const Span *lines = sorter->lines;
    const size_t most = less_or_zero(sorter->key_memory, round.wanted);
    NormalizedKey *normalized_keys = sorter->normalized_keys;
    Arena *arena = &sorter->arena, before = *arena;

    size_t i = 0;
    for (; i < tie.count && arena->size < most; i++)
        normalized_keys[tie.words[i] & mask] =
            key_normalize_into(key, lines[tie.words[i] & mask], arena, round.wanted);
    if (i < tie.count) {
        arena_rewind(arena, &before);
        use_empty_keys(sorter, tie);
    }
    sort_by_keys(sorter, tie, round);
    arena_rewind(arena, &before);
}

INLINE void sort_by_new_keys(Sorter *sorter, Tie tie, Round round)
{
    const Key *key = key_of(sorter, round);
    const uint64_t mask = sorter->mask;
    const Span *lines = sorter->lines;
    NormalizedKey *normalized_keys = sorter->normalized_keys;

    if (key->plain) {
        for (size_t i = 0; i < tie.count; i++)
            normalized_keys[tie.words[i] & mask] = bytes_as_key(lines[tie.words[i] & mask]);
    } else if (round.wanted == ABBREVIATION_SIZE) {
        for (size_t i = 0; i < tie.count; i++)
            normalized_keys[tie.words[i] & mask] =
                expand_abbreviation(&sorter->abbreviations[tie.words[i] & mask]);
    } else {
        sort_by_stored_keys(sorter, tie, round);
        return;
    }
    sort_by_keys(sorter, tie, round);
}

/* Goes on with lines whose normalized keys are equal to their end. */
static void sort_beyond_keys(Sorter *sorter, Tie tie, Round round)
{
    const NormalizedKey first = normalized_of(sorter, tie.words[0]);
    bool cut = first.cut, suffice = true;
    for (size_t i = 1; i < tie.count; i++) {
        cut |= normalized_of(sorter, tie.words[i]).cut;
        suffice &= proves_equal(first, normalized_of(sorter, tie.words[i]));
    }
    if (suffice || has_one_spelling(sorter, tie, key_of(sorter, round))) {
        sort_from_key(sorter, tie, next_key(round));
    } else if (cut && round.wanted < MOST_WANTED) {
        round.depth = round.wanted;
        round.wanted = (uint32_t)max_size((size_t)4 * round.wanted, FIRST_WANTED);
        sort_by_new_keys(sorter, tie, round);
    } else {
        rank_beyond_keys(sorter, tie, round);
        for_each_tie(sorter, tie, next_key(round), sort_from_key);
    }
}

/*
 * Where the normalized keys start to differ, or NO_DIFFERENCE. The search ends at a difference in
 * the next two bytes, as skipping so little gains nothing. It may then answer a byte too early.
 */
INLINE size_t first_difference(const Sorter *sorter, Tie tie, size_t depth)
{
    const NormalizedKey last = normalized_of(sorter, tie.words[tie.count - 1]);
    size_t at = NO_DIFFERENCE;
    for (size_t i = 0; i < tie.count - 1 && at > depth + 1;) {
        at = key_difference(normalized_of(sorter, tie.words[i++]), last, depth, at);
        if (at > min_size(depth + 32, last.size) || at <= depth + 1)
            continue;
        /* Most lines share as much as those before. Checking just that saves 6% on paths. */
        for (const uint64_t shared = low_bits(at - depth); i < tie.count - 1; i++) {
            const NormalizedKey other = normalized_of(sorter, tie.words[i]);
            if (other.size < at || differences32(other.at + depth, last.at + depth) & shared)
                break;
        }
    }
    return at == depth + 1 && tie.count > 2 ? depth : at;
}

INLINE void sort_by_windows(Sorter *sorter, Tie tie, Round round)
{
    const uint64_t mask = sorter->mask, direction = key_direction(key_of(sorter, round));
    const NormalizedKey *normalized_keys = sorter->normalized_keys;
    uint64_t *words = tie.words;
    for (size_t i = 0; i < tie.count; i++) {
        size_t index = words[i] & mask;
        words[i] = ((key_window(normalized_keys[index], round.depth) ^ direction) & ~mask) | index;
    }

    /* Windows that are in order already, or in reverse, need no sorting. */
    enum { WORTH_A_LOOK = SHRINKABLE(64, 6) };
    size_t rising = 1, falling = 1;
    if (tie.count >= WORTH_A_LOOK) {
        while (rising < tie.count && words[rising - 1] <= (words[rising] | mask))
            rising++;
        while (falling < tie.count && (words[falling - 1] | mask) >= words[falling])
            falling++;
    }
    if (rising == tie.count)
        return;
    if (falling < tie.count)
        engine_sort64(&sorter->engine, words, tie.count);
    else
        for (size_t i = 0; i < tie.count / 2; i++)
            SWAP(words[i], words[tie.count - 1 - i]);
}

/* Whether nearly all of the sorted words still tie. */
INLINE bool barely_split(const Sorter *sorter, Tie tie)
{
    size_t few = tie.count / 32;
    return few && (tie.words[few] ^ tie.words[tie.count - 1 - few]) <= sorter->mask;
}

__attribute__((noinline)) static void sort_many(Sorter *sorter, Tie tie, Round round)
{
    if (round.number >= ROUNDS_LIMIT) {
        rank_by_comparison(sorter, tie, round);
        for_each_tie(sorter, tie, next_key(round), sort_from_key);
        return;
    }
    sort_by_windows(sorter, tie, round);
    round.depth += (uint32_t)__builtin_clzll(sorter->mask) / 8;
    round.number += barely_split(sorter, tie) ? POOR_SPLIT : 1;
    for_each_tie(sorter, tie, round, sort_by_keys);
}

static void sort_by_keys(Sorter *sorter, Tie tie, Round round)
{
    size_t depth = first_difference(sorter, tie, round.depth);
    if (depth == NO_DIFFERENCE) {
        sort_beyond_keys(sorter, tie, round);
    } else if (tie.count > 2) {
        round.depth = (uint32_t)depth;
        sort_many(sorter, tie, round);
    } else {
        uint64_t a = tie.words[0], b = tie.words[1];
        bool swapped =
            (key_window(normalized_of(sorter, a), depth) >
             key_window(normalized_of(sorter, b), depth)) != key_of(sorter, round)->reverse;
        uint64_t change = (a ^ b) & -(uint64_t)swapped;
        tie.words[0] = a ^ change;
        tie.words[1] = b ^ change;
    }
}

static void sort_from_key(Sorter *sorter, Tie tie, Round round)
{
    /* There may be any number of keys, so later ones that all lines share are skipped in a loop. */
    enum { KEYS_BY_RECURSION = SHRINKABLE(8, 2) };
    const Parser *parser = sorter->parser;
    while (round.key >= KEYS_BY_RECURSION && round.key < parser->ordering->count &&
           has_one_spelling(sorter, tie, key_of(sorter, round)))
        round = next_key(round);
    if (round.key == parser->ordering->count) {
        finish_tie(sorter, tie);
        return;
    }
    round.wanted = key_of(sorter, round) == parser->abbreviated ? ABBREVIATION_SIZE : FIRST_WANTED;
    round.depth = (uint32_t)min_size(round.depth, round.wanted);
    sort_by_new_keys(sorter, tie, round);
}

void sorter_sort(Sorter *sorter, Shared shared)
{
    assert(shared.key <= sorter->parser->ordering->count);
    Tie all = {sorter->words, sorter->count};
    for (size_t i = 0; i < all.count; i++)
        all.words[i] = i;
    if (all.count > 1)
        sort_from_key(sorter, all, (Round){.key = shared.key, .depth = shared.depth});
}
