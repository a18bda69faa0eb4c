/* The rounds of the sorter: by windows on the codes, and where those cannot decide, by comparison.
 */
#include "sort/sorter.h"

enum {
    FIRST_WANTED = 256, /* bytes of code; what still ties is encoded anew, to a greater length */
    MOST_WANTED = 16 * MIB,
    ROUNDS_LIMIT = 48, /* codes that keep splitting off a few lines give way to comparisons */
    POOR_SPLIT = 8,    /* the rounds that one counts for if it splits off next to nothing */
    VALUES_LIMIT = 16,
};

/* Lines that tie on all keys before `key`, and on its code up to `depth`. */
typedef struct {
    uint64_t *words;
    size_t count;
    size_t depth;
    uint32_t key, wanted, rounds;
} Tie;

static void sort_from_key(Sorter *, Tie);
static void sort_by_codes(Sorter *, Tie);

INLINE const Key *key_of(const Sorter *sorter, Tie tie)
{
    return &sorter->parser->ordering->keys[tie.key];
}

INLINE Span line_of(const Sorter *sorter, uint64_t word)
{
    return sorter->lines[word & sorter->mask];
}

INLINE Code code_of(const Sorter *sorter, uint64_t word)
{
    return sorter->codes[word & sorter->mask];
}

INLINE Tie next_key(Tie tie)
{
    tie.key++;
    return tie;
}

/* For lines that tie on every key. */
static void settle(Sorter *sorter, Tie tie)
{
    const Parser *parser = sorter->parser;
    uint64_t *words = tie.words;
    bool ascending = true;
    for (size_t i = 1; i < tie.count; i++)
        ascending &= words[i - 1] < words[i];
    if (!ascending)
        engine_sort64(&sorter->engine, words, tie.count);

    for (size_t i = 1; i < tie.count && parser->ordering->unique; i++) {
        tell_of_drop(parser->watcher, line_of(sorter, words[0]), line_of(sorter, words[i]));
        words[i] = sorter->mask;
    }
}

/* Calls `go_on` for each run of equal windows among sorted words. Words without one cost no branch.
 */
INLINE void for_each_tie(Sorter *sorter, Tie all, void (*go_on)(Sorter *, Tie))
{
    const uint64_t mask = sorter->mask;
    uint64_t *words = all.words;

    for (size_t base = 0; base + 1 < all.count;) {
        size_t span = min_size(63, all.count - 1 - base), next = base + span;
        uint64_t ties = 0;
        for (size_t i = span; i--;)
            ties = ties * 2 + ((words[base + i] ^ words[base + i + 1]) <= mask);

        while (ties) {
            size_t first = (size_t)__builtin_ctzll(ties), start = base + first;
            size_t end = start + (size_t)__builtin_ctzll(~(ties >> first)) + 1;
            if (end > base + span) {
                while (end < all.count && (words[end] ^ words[start]) <= mask)
                    end++;
                next = end;
            }
            ties &= ties + (ties & -ties);
            Tie tie = all;
            tie.words += start;
            tie.count = end - start;
            go_on(sorter, tie);
        }
        base = next;
    }
}

typedef struct {
    const Sorter *sorter;
    Tie tie;
} Comparing;

static int compare_by_key(const void *context, uint64_t a, uint64_t b)
{
    const Sorter *sorter = ((const Comparing *)context)->sorter;
    const Tie tie = ((const Comparing *)context)->tie;
    const Key *key = key_of(sorter, tie);
    Code x = code_of(sorter, a), y = code_of(sorter, b);

    size_t at = code_difference(x, y, tie.depth, SAME_CODE);
    if (at != SAME_CODE)
        return (code_window(x, at) < code_window(y, at)) != key->reverse ? -1 : 1;
    return is_final(x) && is_final(y) ? 0
                                      : key_compare(key, line_of(sorter, a), line_of(sorter, b));
}

/* Sorts the words one comparison at a time, and gives each its rank as its window. */
static void rank_by_comparison(Sorter *sorter, Tie tie)
{
    const Comparing comparing = {sorter, tie};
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
 * Keys whose codes tie are mostly a few spellings of one word, each many times over. Then only
 * one line of each is compared. Returns false, with the indices intact, if there are more.
 */
static bool rank_by_spelling(Sorter *sorter, Tie tie)
{
    const Key *key = key_of(sorter, tie);
    const uint64_t mask = sorter->mask;
    Span texts[VALUES_LIMIT];
    uint64_t firsts[VALUES_LIMIT], ranks[VALUES_LIMIT], sorted[VALUES_LIMIT];
    size_t count = 0;

    for (size_t i = 0; i < tie.count; i++) {
        Span text = key_text(key, line_of(sorter, tie.words[i]));
        size_t value = 0;
        while (value < count && !same_text(texts[value], text))
            value++;
        if (value == VALUES_LIMIT)
            return false;
        if (value == count) {
            texts[count] = text;
            firsts[count] = sorted[count] = tie.words[i] & mask;
            count++;
        }
        tie.words[i] = value * (mask + 1) | (tie.words[i] & mask);
    }

    Tie spellings = tie;
    spellings.words = sorted;
    spellings.count = count;
    rank_by_comparison(sorter, spellings);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            if ((sorted[j] & mask) == firsts[i])
                ranks[i] = sorted[j] & ~mask;
    for (size_t i = 0; i < tie.count; i++)
        tie.words[i] = ranks[tie.words[i] >> bit_width(mask)] | (tie.words[i] & mask);
    engine_sort64(&sorter->engine, tie.words, tie.count);
    return true;
}

static bool has_one_spelling(const Sorter *sorter, Tie tie)
{
    const Key *key = key_of(sorter, tie);
    Span first = key_text(key, line_of(sorter, tie.words[0]));
    for (size_t i = 1; i < tie.count; i++)
        if (!same_text(first, key_text(key, line_of(sorter, tie.words[i]))))
            return false;
    return true;
}

static void encode(Sorter *sorter, Tie tie)
{
    const Key *key = key_of(sorter, tie);
    const uint64_t mask = sorter->mask;
    const Span *lines = sorter->lines;
    Code *codes = sorter->codes;
    for (size_t i = 0; i < tie.count; i++) {
        size_t index = tie.words[i] & mask;
        codes[index] = key_encode_into(key, lines[index], &sorter->arena, tie.wanted);
    }
}

/* For lines whose codes are the same. */
static void sort_beyond_codes(Sorter *sorter, Tie tie)
{
    bool cut = false, inexact = false;
    for (size_t i = 0; i < tie.count; i++) {
        cut |= code_of(sorter, tie.words[i]).cut;
        inexact |= code_of(sorter, tie.words[i]).inexact;
    }
    if (!(cut || inexact) || has_one_spelling(sorter, tie)) {
        sort_from_key(sorter, next_key(tie));
    } else if (cut && tie.wanted < MOST_WANTED) {
        tie.depth = tie.wanted;
        tie.wanted = (uint32_t)max_size(4 * tie.wanted, FIRST_WANTED);
        encode(sorter, tie);
        sort_by_codes(sorter, tie);
    } else {
        if (!rank_by_spelling(sorter, tie))
            rank_by_comparison(sorter, tie);
        for_each_tie(sorter, next_key(tie), sort_from_key);
    }
}

/* Where the codes start to differ. In most ties that is known after a line or two. */
INLINE size_t first_difference(const Sorter *sorter, Tie tie)
{
    const Code last = code_of(sorter, tie.words[tie.count - 1]);
    size_t at = SAME_CODE;
    for (size_t i = 0; i < tie.count - 1 && at > tie.depth; i++)
        at = code_difference(code_of(sorter, tie.words[i]), last, tie.depth, at);
    return at;
}

static void sort_by_windows(Sorter *sorter, Tie tie)
{
    const uint64_t mask = sorter->mask, direction = key_direction(key_of(sorter, tie));
    const Code *codes = sorter->codes;
    uint64_t *words = tie.words, before = 0;
    size_t descents = 0, ascents = 0;

    for (size_t i = 0; i < tie.count; i++) {
        size_t index = words[i] & mask;
        uint64_t window = (code_window(codes[index], tie.depth) ^ direction) & ~mask;
        words[i] = window | index;
        descents += window < before;
        ascents += window > before && i > 0;
        before = window;
    }
    if (descents && ascents)
        engine_sort64(&sorter->engine, words, tie.count);
    else if (descents)
        for (size_t i = 0; i < tie.count / 2; i++)
            SWAP(words[i], words[tie.count - 1 - i]);
}

/* Whether nearly all of the sorted words still tie. */
INLINE bool barely_split(const Sorter *sorter, Tie tie)
{
    size_t few = tie.count / 32;
    return few && (tie.words[few] ^ tie.words[tie.count - 1 - few]) <= sorter->mask;
}

static void sort_by_codes(Sorter *sorter, Tie tie)
{
    size_t difference = first_difference(sorter, tie);
    if (difference == SAME_CODE) {
        sort_beyond_codes(sorter, tie);
        return;
    }
    tie.depth = difference;

    if (tie.count == 2) {
        uint64_t a = tie.words[0], b = tie.words[1];
        bool swapped =
            (code_window(code_of(sorter, a), difference) >
             code_window(code_of(sorter, b), difference)) != key_of(sorter, tie)->reverse;
        tie.words[swapped] = a;
        tie.words[!swapped] = b;
    } else if (tie.rounds >= ROUNDS_LIMIT) {
        rank_by_comparison(sorter, tie);
        for_each_tie(sorter, next_key(tie), sort_from_key);
    } else {
        sort_by_windows(sorter, tie);
        tie.depth += (size_t)__builtin_clzll(sorter->mask) / 8;
        tie.rounds += barely_split(sorter, tie) ? POOR_SPLIT : 1;
        for_each_tie(sorter, tie, sort_by_codes);
    }
}

static void sort_from_key(Sorter *sorter, Tie tie)
{
    /* Keys that tell nothing are passed over in a loop, as there may be any number of them. */
    enum { KEYS_BY_RECURSION = 8 };
    const size_t keys = sorter->parser->ordering->count;
    while (tie.key >= KEYS_BY_RECURSION && tie.key < keys && has_one_spelling(sorter, tie))
        tie.key++;
    if (tie.key == keys) {
        settle(sorter, tie);
        return;
    }
    tie.depth = 0;
    tie.wanted = FIRST_WANTED;
    encode(sorter, tie);
    sort_by_codes(sorter, tie);
}

void sorter_sort(Sorter *sorter, size_t key)
{
    Tie all = {.words = sorter->words,
               .count = sorter->count,
               .key = (uint32_t)key,
               .wanted = PREFIX_SIZE};
    for (size_t i = 0; i < all.count; i++)
        all.words[i] = i;
    if (all.count < 2)
        return;
    if (key == 0 && sorter->prefixed)
        sort_by_codes(sorter, all);
    else
        sort_from_key(sorter, all);
}
