#include "order/head.h"

/*
 * Offsets count in columns of six bytes, through one key after the other. The high 16 bits of a
 * code are the complement of the offset, and the low 48 are the column. A key's last offset stands
 * for a difference that only the plain comparison has found.
 */
enum {
    COLUMN_SIZE = 6,
    COLUMNS_A_KEY = SHRINKABLE(8192, 32),
    BY_COMPARISON = COLUMNS_A_KEY - 1,
    REACH = BY_COMPARISON * COLUMN_SIZE
};
_Static_assert((HEAD_KEYS + 1) * COLUMNS_A_KEY < 1 << (64 - 8 * COLUMN_SIZE),
               "the position fits above the column");

INLINE OffsetValueCode offset_value_code(size_t key, size_t column, uint64_t window)
{
    return ~(uint64_t)(key * COLUMNS_A_KEY + column + 1) << 8 * COLUMN_SIZE |
           window >> (64 - 8 * COLUMN_SIZE);
}

INLINE NormalizedKey normalized_of(Head *head, const Key *key, size_t index)
{
    if (key->plain)
        return bytes_as_key(head->line);
    if (!(head->made >> index & 1)) {
        head->normalized_keys[index] =
            key_normalize_evenly(key, head->line, head->rooms[index], HEAD_KEY_SIZE);
        head->made |= 1U << index;
    }
    return head->normalized_keys[index];
}

/* The verdict has an order of 0 if the two are the same in all columns. */
INLINE Verdict compare_normalized(const Key *key, size_t index, NormalizedKey x, NormalizedKey y)
{
    size_t difference = key_difference(x, y, 0, REACH);
    if (difference == REACH)
        return (Verdict){0};
    size_t column = (uint32_t)difference / COLUMN_SIZE;
    uint64_t p = key_window(x, column * COLUMN_SIZE) ^ key_direction(key);
    uint64_t q = key_window(y, column * COLUMN_SIZE) ^ key_direction(key);
    return (Verdict){(p > q) * 2 - 1, offset_value_code(index, column, max_size(p, q))};
}

__attribute__((noinline)) static Verdict compare_by_keys(const Ordering *ordering, Head *a, Head *b)
{
    size_t i = 0;
    for (; i < min_size(ordering->count, HEAD_KEYS); i++) {
        const Key *key = &ordering->keys[i];
        NormalizedKey x = normalized_of(a, key, i), y = normalized_of(b, key, i);
        Verdict verdict = compare_normalized(key, i, x, y);
        if (verdict.order)
            return verdict;
        int order = proves_equal(x, y) && x.size <= REACH ? 0 : key_compare(key, a->line, b->line);
        if (order)
            return (Verdict){order, offset_value_code(i, BY_COMPARISON, 0)};
    }
    int order = i < ordering->count ? ordering_compare(ordering, i, a->line, b->line) : 0;
    return (Verdict){order, order ? offset_value_code(i, BY_COMPARISON, 0) : DUPLICATE_CODE};
}

/* Whole lines by their bytes, the commonest order, get by without a loop or a call. */
Verdict head_compare(const Ordering *ordering, Head *a, Head *b)
{
    if (ordering->keys->plain) {
        Verdict verdict =
            compare_normalized(ordering->keys, 0, bytes_as_key(a->line), bytes_as_key(b->line));
        if (verdict.order)
            return verdict;
    }
    return compare_by_keys(ordering, a, b);
}
