#include "order/head.h"

/* A lead is a position, which counts down, above a column of six bytes of the code. */
enum {
    COLUMN_SIZE = 6,
    COLUMNS_A_KEY = SHRINKABLE(8192, 32),
    BY_COMPARISON = COLUMNS_A_KEY - 1,
    REACH = BY_COMPARISON * COLUMN_SIZE
};
_Static_assert((HEAD_KEYS + 1) * COLUMNS_A_KEY < 1 << (64 - 8 * COLUMN_SIZE),
               "the position fits above the column");

INLINE Lead lead_at(size_t key, size_t column, uint64_t window)
{
    return ~(uint64_t)(key * COLUMNS_A_KEY + column + 1) << 8 * COLUMN_SIZE |
           window >> (64 - 8 * COLUMN_SIZE);
}

INLINE Code code_of(Head *head, const Key *key, size_t index)
{
    if (key->plain)
        return code_of_bytes(head->line);
    if (!(head->encoded >> index & 1)) {
        head->codes[index] = key_encode_evenly(key, head->line, head->rooms[index], HEAD_CODE);
        head->encoded |= 1U << index;
    }
    return head->codes[index];
}

/* An order of 0 if the codes are the same as far as a lead can tell. */
INLINE Verdict compare_codes(const Key *key, size_t index, Code x, Code y)
{
    size_t difference = code_difference(x, y, 0, REACH);
    if (difference == REACH)
        return (Verdict){0};
    size_t column = (uint32_t)difference / COLUMN_SIZE;
    uint64_t p = code_window(x, column * COLUMN_SIZE) ^ key_direction(key);
    uint64_t q = code_window(y, column * COLUMN_SIZE) ^ key_direction(key);
    return (Verdict){(p > q) * 2 - 1, lead_at(index, column, max_size(p, q))};
}

__attribute__((noinline)) static Verdict compare_by_keys(const Ordering *ordering, Head *a, Head *b)
{
    size_t i = 0;
    for (; i < min_size(ordering->count, HEAD_KEYS); i++) {
        const Key *key = &ordering->keys[i];
        Code x = code_of(a, key, i), y = code_of(b, key, i);
        Verdict verdict = compare_codes(key, i, x, y);
        if (verdict.order)
            return verdict;
        int order = codes_suffice(x, y) && x.size <= REACH ? 0 : key_compare(key, a->line, b->line);
        if (order)
            return (Verdict){order, lead_at(i, BY_COMPARISON, 0)};
    }
    int order = i < ordering->count ? ordering_compare(ordering, i, a->line, b->line) : 0;
    return (Verdict){order, order ? lead_at(i, BY_COMPARISON, 0) : NO_LEAD};
}

/* Whole lines by their bytes, the commonest order, get by without a loop or a call. */
Verdict head_compare(const Ordering *ordering, Head *a, Head *b)
{
    if (ordering->keys->plain) {
        Verdict verdict =
            compare_codes(ordering->keys, 0, code_of_bytes(a->line), code_of_bytes(b->line));
        if (verdict.order)
            return verdict;
    }
    return compare_by_keys(ordering, a, b);
}
