#include "order/head.h"

int head_break_tie(const Ordering *ordering, const Head *a, const Head *b)
{
    Code x = a->code, y = b->code;
    size_t shared = min_size(x.size, y.size);
    int order = shared > 8 ? memcmp(x.at + 8, y.at + 8, shared - 8) : 0;
    if (order)
        return (order < 0) != ordering->keys->reverse ? -1 : 1;

    bool equal = x.size == y.size && !(x.cut || y.cut || x.inexact || y.inexact);
    return ordering_compare(ordering, equal ? 1 : 0, a->line, b->line);
}

void head_keep(KeptHead *kept, const Ordering *ordering, Span line)
{
    buffer_assign(&kept->text, line);
    head_load(&kept->head, ordering, buffer_span(&kept->text));
}

void head_copy(KeptHead *kept, const Head *head)
{
    Head *copy = &kept->head;
    buffer_assign(&kept->text, head->line);
    copy->line = buffer_span(&kept->text);
    copy->prefix = head->prefix;
    copy->code = head->code;
    if (head->code.at == head->room)
        copy->code.at = memcpy(copy->room, head->room, head->code.size);
    else
        copy->code.at = copy->line.at + (head->code.at - head->line.at);
}
