/*
 * Base cases that come closer to lg n! than merging does: binary insertion, and Ford and Johnson's
 * MergeInsertion. They shift quadratically many places, so they order 16-bit indices in a scratch
 * block of constant size, and move each item just once at the end.
 */
#include "engine/scalar/scalar.h"

typedef uint16_t Index;

/* Merging runs this long wastes next to nothing, and the scratch still takes only 64 KiB. */
enum { LIMIT = 8192 };

/* The indices of the items that are in order so far. */
typedef struct {
    Sort *sort;
    const Item *items;
    size_t n;
    Index at[LIMIT];
    Index partner[LIMIT];
} Chain;

size_t base_case_limit(Base base)
{
    return base == BASE_INSERTION || base == BASE_MERGEINSERTION ? LIMIT : 1;
}

static bool less(const Chain *chain, Index a, Index b)
{
    return compare(chain->sort, chain->items[a], chain->items[b]) < 0;
}

/*
 * Inserts at a place from low to high, and returns it. Where the search tree cannot be complete,
 * its short paths go to the left end, which the callers' items are likelier to reach.
 */
static size_t insert(Chain *chain, Index index, size_t low, size_t high)
{
    while (low < high) {
        size_t places = high - low + 1, power = ((size_t)1 << bit_width(places)) / 2;
        size_t probe = low + max_size(power / 2, places - power) - 1;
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

/* Sorts `indices` into the chain. The scratch holds n indices. */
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
     * A loser goes somewhere before its winner. Batches that end at the Jacobsthal numbers 1, 3, 5,
     * 11, 21, each taken backwards, keep that chunk just short of a power of two. On average it
     * is a little shorter than the worst case, so the batches are stretched to match.
     */
    for (size_t done = 0, jacobsthal = 1, power = 4; done < waiting; power *= 2) {
        size_t end = min_size(jacobsthal + jacobsthal / 32, waiting), bound = chain->n;
        for (size_t i = end; i-- > done;) {
            if (i == pairs) { /* the odd one out */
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
 * Iwama and Teruyama's insertion of two at once. The lesser of two tends to the left, in such a way
 * that probes at 1 - 2^(-r/2) of the chain halve the odds each; the other lies to its right. That
 * wastes less than two bisections do when the length is far from a power of two.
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
 * Each method takes the chunk of lengths where it wastes least: MergeInsertion up to a little
 * over 2/3 of the next power of two, pairs up to 9/10 of it. The rest is left to bisection.
 */
static void merge_insertion_and_pairs(Chain *chain, size_t n)
{
    size_t power = (size_t)1 << bit_width(n - 1);
    size_t merged = n < 32 ? n : min_size(n, power * 11 / 16);
    Index indices[LIMIT], scratch[LIMIT];

    for (size_t i = 0; i < merged; i++)
        indices[i] = (Index)i;
    merge_insertion(chain, indices, merged, scratch);
    while (chain->n + 2 <= min_size(n, power * 9 / 10))
        insert_pair(chain, (Index)chain->n, (Index)(chain->n + 1));
}

/* Apart from its caller, whose usual case needs no scratch. */
__attribute__((noinline)) static void sort_by_chain(Sort *sort, Segment all)
{
    Chain chain;
    chain.sort = sort;
    chain.items = all.at;
    chain.n = 0;

    if (sort->variant.base == BASE_MERGEINSERTION)
        merge_insertion_and_pairs(&chain, all.n);
    while (chain.n < all.n)
        insert(&chain, (Index)chain.n, 0, chain.n);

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
    if (all.n > 1)
        sort_by_chain(sort, all);
}
