/* Gathers the lines that a sink produces one by one, and passes them on in large writes. */
#pragma once

#include "io/sink.h"

typedef struct {
    Sink next;
    Buffer text;
    bool wanted; /* False once `next` wants no more. What comes then is thrown away. */
} Outbox;

INLINE Outbox outbox_for(Sink next)
{
    return (Outbox){.next = next, .wanted = true};
}

/* Returns whether more is wanted. */
INLINE bool outbox_flush(Outbox *out)
{
    out->wanted = out->wanted && sink_write(out->next, buffer_span(&out->text));
    out->text.size = 0;
    return out->wanted;
}

/* Adds text that ends with a whole line. */
INLINE void outbox_put(Outbox *out, Span text)
{
    enum { FLUSH_SIZE = SHRINKABLE(64 * KIB, 256) };
    buffer_append(&out->text, text);
    if (out->text.size >= FLUSH_SIZE)
        outbox_flush(out);
}

/* Closes the next sink too. */
INLINE void outbox_close(Outbox *out)
{
    outbox_flush(out);
    sink_close(out->next);
    buffer_free(&out->text);
}
