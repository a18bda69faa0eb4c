/*
 * Diekert and Weiss's external Heapsort, which spends two bits a node never to repeat a comparison.
 * A node remembers which child won until either changes, and knows if it holds an item of the
 * buffer, which loses without a comparison.
 */
#include "base/memory.h"
#include "engine/scalar/scalar.h"

/* Which child of a node is the lesser. A VACANT node holds an item of the buffer, or is absent. */
typedef enum { UNKNOWN, LEFT_WON, RIGHT_WON, VACANT } State;

typedef struct {
    Sort *sort;
    Item *at;
    size_t n;
    uint8_t *states; /* Each byte holds the State of four nodes. */
} Heap;

INLINE State state_of(const Heap *heap, size_t node)
{
    return node < heap->n ? heap->states[node / 4] >> node % 4 * 2 & 3 : VACANT;
}

INLINE void set_state(const Heap *heap, size_t node, State state)
{
    heap->states[node / 4] ^= (uint8_t)((state_of(heap, node) ^ state) << node % 4 * 2);
}

enum { NO_CHILD = 0 }; /* Node 0 is the root, which is nobody's child. */

static size_t lesser_child(const Heap *heap, size_t node)
{
    size_t left = 2 * node + 1, right = left + 1;
    if (state_of(heap, left) == VACANT)
        return state_of(heap, right) == VACANT ? NO_CHILD : right;
    if (state_of(heap, right) == VACANT)
        return left;
    if (state_of(heap, node) == UNKNOWN)
        set_state(heap, node,
                  compare(heap->sort, heap->at[right], heap->at[left]) < 0 ? RIGHT_WON : LEFT_WON);
    return state_of(heap, node) == RIGHT_WON ? right : left;
}

/* The child's item rises, so what the node knew of its children no longer holds. */
static void promote(const Heap *heap, size_t node, size_t child)
{
    swap(heap->sort, heap->at + node, heap->at + child);
    set_state(heap, node, UNKNOWN);
}

/*
 * Sinks the item at `top` to its place on the path of lesser children. Most items belong near a
 * leaf, so that path is searched from the bottom up.
 */
static void sift(const Heap *heap, size_t top)
{
    size_t place = top;
    for (size_t child; (child = lesser_child(heap, place)) != NO_CHILD;)
        place = child;
    while (place != top && compare(heap->sort, heap->at[top], heap->at[place]) < 0)
        place = (place - 1) / 2;
    for (size_t node = top, child; node != place; node = child)
        promote(heap, node, child = lesser_child(heap, node));
}

void heapsort_with_bits(Sort *sort, Segment all, Segment buffer)
{
    assert(buffer.n >= all.n);
    Heap heap = {sort, all.at, all.n, allocate(all.n / 4 + 1, 1)};
    for (size_t top = all.n / 2; top--;)
        sift(&heap, top);
    for (size_t i = 0; i < all.n; i++) {
        swap(sort, all.at, buffer.at + i);
        size_t node = 0;
        for (size_t child; (child = lesser_child(&heap, node)) != NO_CHILD; node = child)
            promote(&heap, node, child);
        set_state(&heap, node, VACANT);
    }
    swap_ranges(sort, all.at, buffer.at, all.n);
    free(heap.states);
}
