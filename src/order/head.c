#include "order/head.h"

/* The normalized key of that index, which is made now if this is its first use. */
INLINE NormalizedKey normalized_of(Head *head, const Key *key, size_t index)
{
    if (key->plain)
        return bytes_as_key(head->line);
    if (head->abbreviated >> index & 1)
        return expand_abbreviation(&head->abbreviation);
    if (head->made >> index & 1)
        return head->normalized_keys[index];
    head->made |= 1U << index;
    return head->normalized_keys[index] =
               key_normalize_evenly(key, head->line, head->rooms[index], HEAD_KEY_SIZE);
}

/*
 * The comparisons of -V, -f, -d and -i leap over what two keys have in common, whereas their
 * normalized keys are made byte by byte. Without those, -c -V takes a third of the time.
 */
Verdict head_compare_by_keys(const Ordering *ordering, Head *a, Head *b, Reuse reuse)
{
    if (same_text(a->line, b->line)) /* sorted files have their repeats side by side */
        return (Verdict){0, DUPLICATE_CODE};
    size_t i = 0;
    for (; i < min_size(ordering->count, HEAD_KEYS); i++) {
        const Key *key = &ordering->keys[i];
        if (reuse == COMPARED_OFTEN || !(key->order == &order_version || filters_bytes(key))) {
            NormalizedKey x = normalized_of(a, key, i), y = normalized_of(b, key, i);
            Verdict verdict = compare_normalized(key, i, x, y);
            if (verdict.order)
                return verdict;
            if (proves_equal(x, y) && x.size <= COLUMNS_REACH)
                continue;
        }
        int order = key_compare(key, a->line, b->line);
        if (order)
            return (Verdict){order, offset_value_code(i, BY_COMPARISON, 0)};
    }
    int order = i < ordering->count ? ordering_compare(ordering, i, a->line, b->line) : 0;
    return (Verdict){order, order ? offset_value_code(i, BY_COMPARISON, 0) : DUPLICATE_CODE};
}
