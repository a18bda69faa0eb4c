/*
 * External Heapsort. Each top of the heap is swapped out into the buffer, and the item that comes
 * in for it sinks to a leaf. Coming from the pivot's other side, it loses against every item of the
 * heap and stands in for a sentinel. That takes a min-heap below the pivot and a max-heap above it.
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

/* The loser's way down is known, so only siblings are compared. */
static void sink_loser(const Heap *heap)
{
    for (size_t node = 0, child; node < heap->n / 2; node = child) {
        child = better_child(heap, node);
        swap(heap->sort, heap->at + node, heap->at + child);
    }
}

void external_heapsort(Sort *sort, Segment all, Segment buffer)
{
    Heap heap = {sort, all.at, all.n, .least_on_top = all.at < buffer.at};
    build(&heap);
    for (size_t i = 0; i < all.n; i++) {
        swap(sort, all.at, buffer.at + (heap.least_on_top ? i : all.n - 1 - i));
        if (i + 1 < all.n)
            sink_loser(&heap);
    }
    swap_ranges(sort, all.at, buffer.at, all.n);
}
