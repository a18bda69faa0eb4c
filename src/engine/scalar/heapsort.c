/*
 * External Heapsort. Each top of the heap is swapped out into the buffer, and the item that comes
 * in for it sinks to a leaf. That item is from the other side of the pivot, so it loses against
 * every item of the heap and never comes to the top. For this to hold, the side below the pivot
 * is made a min-heap, and the side above it a max-heap.
 */
#include "engine/scalar/scalar.h"

typedef struct {
    Sort *sort;
    Item *at;
    size_t n;
    bool least_on_top;
} Heap;

INLINE bool beats(const Heap *heap, size_t a, size_t b)
{
    int order = compare(heap->sort, heap->at[a], heap->at[b]);
    return heap->least_on_top ? order < 0 : order > 0;
}

INLINE size_t better_child(const Heap *heap, size_t node)
{
    size_t left = 2 * node + 1;
    return left + (left + 1 < heap->n && beats(heap, left + 1, left));
}

static void build(const Heap *heap)
{
    for (size_t top = heap->n / 2; top--;)
        for (size_t node = top, child; node < heap->n / 2; node = child) {
            child = better_child(heap, node);
            if (!beats(heap, child, node))
                break;
            swap(heap->sort, heap->at + node, heap->at + child);
        }
}

/* The item at the top is from the buffer and must sink to a leaf, so only siblings are compared. */
static void sink_loser(const Heap *heap)
{
    for (size_t node = 0, child; node < heap->n / 2; node = child) {
        child = better_child(heap, node);
        swap(heap->sort, heap->at + node, heap->at + child);
    }
}

void external_heapsort(Sort *sort, Segment all, Segment buffer)
{
    assert(buffer.n >= all.n);
    Heap heap = {sort, all.at, all.n, .least_on_top = all.at < buffer.at};
    build(&heap);
    for (size_t i = 0; i < all.n; i++) {
        swap(sort, all.at, buffer.at + (heap.least_on_top ? i : all.n - 1 - i));
        if (i + 1 < all.n)
            sink_loser(&heap);
    }
    swap_ranges(sort, all.at, buffer.at, all.n);
}
