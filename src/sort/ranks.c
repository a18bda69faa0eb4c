/*
 * Sorting tying lines by their key's own comparison, where windows cannot tell them apart or split
 * off too few. Each word then gets its rank as its window. Lines that are equal on the key share a
 * rank, so ties.c goes on with them as after any other round.
 */
#include "sort/ties.h"

enum { SPELLINGS_LIMIT = SHRINKABLE(16, 4) };

typedef struct {
    const Sorter *sorter;
    Round round;
} Comparing;

static int compare_by_key(const void *context, uint64_t a, uint64_t b)
{
    const Comparing *comparing = context;
    const Sorter *sorter = comparing->sorter;
    const Key *key = key_of(sorter, comparing->round);
    NormalizedKey x = normalized_of(sorter, a), y = normalized_of(sorter, b);

    size_t at = key_difference(x, y, comparing->round.depth, NO_DIFFERENCE);
    if (at != NO_DIFFERENCE)
        return (key_window(x, at) < key_window(y, at)) != key->reverse ? -1 : 1;
    return proves_equal(x, y) ? 0 : key_compare(key, line_of(sorter, a), line_of(sorter, b));
}

void rank_by_comparison(Sorter *sorter, Tie tie, Round round)
{
    const Comparing comparing = {sorter, round};
    if (tie.count == 2) {
        int order = compare_by_key(&comparing, tie.words[0], tie.words[1]);
        if (order > 0)
            SWAP(tie.words[0], tie.words[1]);
        tie.words[0] &= sorter->mask;
        tie.words[1] = (order ? sorter->mask + 1 : 0) | (tie.words[1] & sorter->mask);
        return;
    }
    Engine engine = sorter->engine;
    engine.compare = compare_by_key;
    engine.context = &comparing;
    engine_sort64(&engine, tie.words, tie.count);

    for (uint64_t i = 0, rank = 0; i < tie.count; i++) {
        if (i > 0 && compare_by_key(&comparing, tie.words[i - 1], tie.words[i]) != 0)
            rank += sorter->mask + 1;
        tie.words[i] = rank | (tie.words[i] & sorter->mask);
    }
}

/*
 * Keys that differ though their normalized keys tie are mostly a few spellings of one word, such as
 * "polish" and "Polish", each many times over. Then only one line of each spelling is compared.
 * Returns false, with the indices intact, if there are too many spellings.
 */
static bool rank_by_spelling(Sorter *sorter, Tie tie, Round round)
{
    const Key *key = key_of(sorter, round);
    const uint64_t mask = sorter->mask;
    Span texts[SPELLINGS_LIMIT];
    uint64_t firsts[SPELLINGS_LIMIT], ranks[SPELLINGS_LIMIT] = {0}, sorted[SPELLINGS_LIMIT];
    size_t count = 0;

    for (size_t i = 0; i < tie.count; i++) {
        Span text = key_text(key, line_of(sorter, tie.words[i]));
        size_t spelling = 0;
        while (spelling < count && !same_text(texts[spelling], text))
            spelling++;
        if (spelling == SPELLINGS_LIMIT)
            return false;
        if (spelling == count) {
            texts[count] = text;
            firsts[count] = sorted[count] = tie.words[i] & mask;
            count++;
        }
        tie.words[i] = spelling * (mask + 1) | (tie.words[i] & mask);
    }

    rank_by_comparison(sorter, (Tie){sorted, count}, round);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            if ((sorted[j] & mask) == firsts[i])
                ranks[i] = sorted[j] & ~mask;
    for (size_t i = 0; i < tie.count; i++)
        tie.words[i] = ranks[tie.words[i] >> bit_width(mask)] | (tie.words[i] & mask);
    engine_sort64(&sorter->engine, tie.words, tie.count);
    return true;
}

void use_empty_keys(Sorter *sorter, Tie tie)
{
    for (size_t i = 0; i < tie.count; i++)
        sorter->normalized_keys[tie.words[i] & sorter->mask] =
            (NormalizedKey){line_of(sorter, tie.words[i]).at, .inexact = true};
}

/* The line's transformed key, in the free room of the arena. `at` is NULL if it is too long. */
static Span transformed_key(Sorter *sorter, const Key *key, uint64_t word)
{
    SCRATCH(scratch);
    const Span text = key_filter(key, key_text(key, line_of(sorter, word)), &scratch);
    const size_t most = min_size(less_or_zero(sorter->key_memory, sorter->arena.size), MOST_WANTED);
    size_t room = 0, size = min_size(16 * text.size, most / 2); /* enough in most locales */
    while (size >= room) {
        if ((room = size + 1) > most)
            return (Span){0};
        size = key->order->transform(text, arena_reserve(&sorter->arena, room), room);
    }
    return (Span){sorter->arena.at, size};
}

/*
 * Makes normalized keys of the transformed ones, or returns false if memory is too short. Those are
 * many times as long as the text, and start alike. So a line keeps only an offset-value code
 * relative to the first line: where it differs, and its share of memory in bytes from there.
 */
static bool use_transformed_keys(Sorter *sorter, Tie tie, const Key *key)
{
    Arena *arena = &sorter->arena;
    const Span first = transformed_key(sorter, key, tie.words[0]);
    arena->at += first.size;
    const size_t share = less_or_zero(sorter->key_memory, arena->size) / 2 / tie.count;
    for (size_t i = 0; i < tie.count; i++) {
        const Span own = first.at ? transformed_key(sorter, key, tie.words[i]) : first;
        if (!own.at || share <= sizeof(uint32_t))
            return false;
        const size_t same = common_size(first.at, own.at, min_size(first.size, own.size));
        const bool less = same < first.size &&
                          (same == own.size || (uint8_t)own.at[same] < (uint8_t)first.at[same]);
        const uint32_t offset = htobe32((uint32_t)(less ? same : ~same));
        const size_t kept = min_size(own.size - same, share - sizeof offset);
        memmove(arena->at + sizeof offset, own.at + same, kept);
        sorter->normalized_keys[tie.words[i] & sorter->mask] =
            (NormalizedKey){memcpy(arena->at, &offset, sizeof offset),
                            (uint32_t)(sizeof offset + kept), .cut = same + kept < own.size};
        arena->at += sizeof offset + kept;
    }
    return true;
}

/* Whether the comparison agrees with the ranks of all neighbours. */
static bool ranks_hold(const Sorter *sorter, Tie tie, const Key *key)
{
    for (const uint64_t *word = tie.words; word + 1 < tie.words + tie.count; word++) {
        int order = key_compare(key, line_of(sorter, word[0]), line_of(sorter, word[1]));
        if (order > 0 || (order == 0) != ((word[0] ^ word[1]) <= sorter->mask))
            return false;
    }
    return true;
}

/*
 * Ranks many different keys whose normalized keys tie, such as emoji in a locale. Transforming each
 * once is cheaper than comparing it lg n times. glibc's strxfrm() has been known to disagree with
 * its strcoll(), so the result is checked, at one comparison for each line.
 */
static void rank_by_transforming(Sorter *sorter, Tie tie, Round round)
{
    const Key *key = key_of(sorter, round);
    const Arena before = sorter->arena;
    bool ranked = key->order->transform && use_transformed_keys(sorter, tie, key);
    round.depth = 0;
    if (ranked)
        rank_by_comparison(sorter, tie, round);
    arena_rewind(&sorter->arena, &before);
    if (!ranked || !ranks_hold(sorter, tie, key)) {
        use_empty_keys(sorter, tie);
        rank_by_comparison(sorter, tie, round);
    }
}

void rank_beyond_keys(Sorter *sorter, Tie tie, Round round)
{
    if (!rank_by_spelling(sorter, tie, round))
        rank_by_transforming(sorter, tie, round);
}
