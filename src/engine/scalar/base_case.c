/*
 * Base cases that come closer to lg n! than merging does: binary insertion, and Ford and Johnson's
 * MergeInsertion. Each insertion shifts all that follows it. To keep that cheap, they sort 16-bit
 * indices in a scratch block of constant size, and move the items themselves only at the end.
 */
#include "engine/scalar/scalar.h"

typedef uint16_t Index;

/*
 * The most items in a base case. Merging runs of this length wastes next to nothing, and the four
 * arrays of indices still take only 64 KiB of the stack.
 */
enum { LIMIT = 8192 };
_Static_assert(LIMIT - 1 <= (Index)-1, "an Index can name every item of a base case");

/* The items that are sorted so far, which Knuth calls the main chain. */
typedef struct {
    Sort *sort;
    const Item *items;
    size_t n;
    Index at[LIMIT];      /* The first n are the indices of those items, in sorted order. */
    Index partner[LIMIT]; /* For the greater item of a pair, this is the lesser one. */
} Chain;

size_t base_case_limit(Base base)
{
    return base == BASE_INSERTION || base == BASE_MERGEINSERTION ? LIMIT : 1;
}

static bool less(const Chain *chain, Index a, Index b)
{
    return compare(chain->sort, chain->items[a], chain->items[b]) < 0;
}

/* Inserts an item by binary search, at a place from low to high, and returns that place. */
static size_t insert(Chain *chain, Index index, size_t low, size_t high)
{
    while (low < high) {
        size_t probe = next_probe(low, high);
        /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): probe < high <= n, so it is set */
        if (less(chain, index, chain->at[probe]))
            high = probe;
        else
            low = probe + 1;
    }
    memmove(chain->at + low + 1, chain->at + low, (chain->n++ - low) * sizeof(Index));
    chain->at[low] = index;
    return low;
}

/*
 * MergeInsertion compares the items in pairs, sorts the winners (the greater of each pair) by
 * recursion, and inserts the losers among them. This makes a new chain of the n items that
 * `indices` names. The scratch must have room for n indices.
 */
static void merge_insertion(Chain *chain, Index *indices, size_t n, Index *scratch)
{
    if (n < 2) {
        chain->n = n;
        memcpy(chain->at, indices, n * sizeof(Index));
        return;
    }
    size_t pairs = n / 2, waiting = n - pairs;
    for (size_t i = 0; i < pairs; i++) {
        Index *pair = indices + 2 * i;
        /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): the caller has set all n indices */
        bool first_wins = less(chain, pair[1], pair[0]);
        scratch[i] = pair[!first_wins];
        pair[0] = pair[first_wins];
        pair[1] = scratch[i];
    }
    merge_insertion(chain, scratch, pairs, scratch + pairs);

    Index *winners = memcpy(scratch, chain->at, pairs * sizeof(Index));
    for (size_t i = 0; i < pairs; i++)
        chain->partner[indices[2 * i + 1]] = indices[2 * i];

    /*
     * A loser belongs before its winner, so only that part of the chain is searched. A binary
     * search wastes least on just under a power of two of items. To keep it so, the losers go in
     * batches that end at the Jacobsthal numbers 1, 3, 5, 11, 21, ..., each batch backwards. Those
     * numbers suit the worst case. On average the search is shorter, so they are raised by 1/32.
     */
    for (size_t done = 0, jacobsthal = 1, power = 4; done < waiting; power *= 2) {
        size_t end = min_size(jacobsthal + jacobsthal / 32, waiting), bound = chain->n;
        for (size_t i = end; i-- > done;) {
            if (i == pairs) { /* If n is odd, the last item has no partner. */
                insert(chain, indices[n - 1], 0, bound);
                continue;
            }
            bound = min_size(bound, chain->n - 1);
            while (bound > 0 && chain->at[bound] != winners[i])
                bound--;
            insert(chain, chain->partner[winners[i]], 0, bound);
        }
        done = end;
        jacobsthal = power - jacobsthal;
    }
}

/*
 * Iwama and Teruyama's insertion of two items at once. The lesser of two random items lies beyond
 * the share x of the chain with the chance (1 - x)^2. So each probe leaves 1 / sqrt 2 as many items
 * beyond it as the one before, and both answers are equally likely. The greater item is then sought
 * to the right of the lesser. If the length is far from a power of two, this wastes less than two
 * binary searches do.
 */
static void insert_pair(Chain *chain, Index a, Index b)
{
    bool a_first = less(chain, a, b);
    Index first = a_first ? a : b, second = a_first ? b : a;
    size_t low = 0, high = chain->n;

    for (double beyond = (double)chain->n + 1.5; low < high;) {
        beyond *= 0.70710678;
        size_t probe = clamp_size(chain->n - min_size((size_t)beyond, chain->n), low, high - 1);
        if (less(chain, first, chain->at[probe])) {
            high = probe;
            break;
        }
        low = probe + 1;
    }
    size_t place = insert(chain, first, low, high);
    insert(chain, second, place + 1, chain->n);
}

/*
 * Each method extends the chain over the lengths at which it wastes least: MergeInsertion up to
 * 11/16 of a power of two, and pairs up to 9/10 of it. The caller inserts the rest singly. That is
 * best up to 8/7 of the power, and only a larger n aims at the next one.
 */
static void merge_insertion_and_pairs(Chain *chain, size_t n)
{
    size_t power = (size_t)1 << bit_width((n - 1) * 7 / 8);
    size_t merged = n < 32 ? n : min_size(n, power * 11 / 16);
    Index indices[LIMIT], scratch[LIMIT];

    for (size_t i = 0; i < merged; i++)
        indices[i] = (Index)i;
    merge_insertion(chain, indices, merged, scratch);
    while (chain->n + 2 <= min_size(n, power * 9 / 10))
        insert_pair(chain, (Index)chain->n, (Index)(chain->n + 1));
}

/* This is not inlined, so that Mergesort's calls for single items do not set up the scratch. */
__attribute__((noinline)) static void sort_by_chain(Sort *sort, Segment all)
{
    Chain chain;
    chain.sort = sort;
    chain.items = all.at;
    chain.n = 0;

    if (sort->engine.variant.base == BASE_MERGEINSERTION)
        merge_insertion_and_pairs(&chain, all.n);
    while (chain.n < all.n)
        insert(&chain, (Index)chain.n, 0, chain.n);

    /* The chain is a permutation. Following each of its cycles puts the items in their places. */
    for (size_t start = 0; start < all.n; start++) {
        size_t place = start;
        for (size_t from; (from = chain.at[place]) != start; place = from) {
            swap(sort, all.at + place, all.at + from);
            chain.at[place] = (Index)place;
        }
        chain.at[place] = (Index)place;
    }
}

void sort_base_case(Sort *sort, Segment all)
{
    assert(all.n <= base_case_limit(sort->engine.variant.base));
    if (all.n > 1)
        sort_by_chain(sort, all);
}
