#include "order/head.h"

/* A lead is a position, which counts down, above a column of six bytes of the code. */
enum { COLUMN_SIZE = 6, COLUMNS_A_KEY = 8192, BY_COMPARISON = COLUMNS_A_KEY - 1 };

INLINE Lead lead_at(size_t key, size_t column, uint64_t window)
{
    return ~(uint64_t)(key * COLUMNS_A_KEY + column + 1) << 8 * COLUMN_SIZE |
           window >> (64 - 8 * COLUMN_SIZE);
}

INLINE Code code_of(Head *head, const Key *key, size_t index)
{
    if (key->plain)
        return code_of_bytes(head->line);
    if (head->encoded <= index) {
        head->codes[index] = key_encode_evenly(key, head->line, head->rooms[index], HEAD_CODE);
        head->encoded = index + 1;
    }
    return head->codes[index];
}

Verdict head_compare(const Ordering *ordering, Head *a, Head *b)
{
    const size_t limit = (size_t)BY_COMPARISON * COLUMN_SIZE;
    size_t i = 0;
    for (; i < min_size(ordering->count, HEAD_KEYS); i++) {
        const Key *key = &ordering->keys[i];
        Code x = code_of(a, key, i), y = code_of(b, key, i);
        size_t difference = code_difference(x, y, 0, limit), column = difference / COLUMN_SIZE;
        if (difference < limit) {
            uint64_t p = code_window(x, column * COLUMN_SIZE) ^ key_direction(key);
            uint64_t q = code_window(y, column * COLUMN_SIZE) ^ key_direction(key);
            return (Verdict){p < q ? -1 : 1, lead_at(i, column, p < q ? q : p)};
        }
        bool equal = is_final(x) && is_final(y) && x.size <= limit && y.size <= limit;
        int order = equal ? 0 : key_compare(key, a->line, b->line);
        if (order)
            return (Verdict){order, lead_at(i, BY_COMPARISON, 0)};
    }
    int order = i < ordering->count ? ordering_compare(ordering, i, a->line, b->line) : 0;
    return (Verdict){order, order ? lead_at(i, BY_COMPARISON, 0) : NO_LEAD};
}
