/* A line with its first key's code at hand, for streams in which a line is compared repeatedly. */
#pragma once

#include "order/key.h"

enum { HEAD_CODE = 256 };

typedef struct {
    Span line;
    uint64_t prefix; /* heads with different prefixes are in the order of those */
    Code code;
    char room[HEAD_CODE + SLACK];
} Head;

INLINE void head_load(Head *head, const Ordering *ordering, Span line)
{
    const Key *key = ordering->keys;
    head->line = line;
    head->code = key_encode(key, line, head->room, key->order->numeric ? 8 : HEAD_CODE);
    head->prefix = code_window(head->code, 0) ^ key_direction(key);
}

int head_break_tie(const Ordering *, const Head *a, const Head *b);

INLINE int head_compare(const Ordering *ordering, const Head *a, const Head *b)
{
    return a->prefix != b->prefix ? (a->prefix < b->prefix ? -1 : 1)
                                  : head_break_tie(ordering, a, b);
}

/* A head that outlives the text that it came from. All zeros holds none. */
typedef struct {
    Buffer text;
    Head head;
} KeptHead;

void head_keep(KeptHead *, const Ordering *, Span line);
void head_copy(KeptHead *, const Head *);

INLINE bool holds_head(const KeptHead *kept)
{
    return kept->head.line.at != NULL;
}
