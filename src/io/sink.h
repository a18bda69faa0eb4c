/*
 * A sink is where sorted lines go: a run on disk, a buffer, the output, or a step on the way to the
 * output that feeds another sink. Whoever produces the lines never asks which.
 *
 * The order of calls:
 *
 *   1. Any number of writes, one at a time and in sorted order, though from changing threads. Each
 *      gets whole lines with their delimiters, possibly none. The text is the caller's and is valid
 *      only during the call, so a sink copies what it wants to keep.
 *   2. A write returns false once the sink wants no more. The caller should then stop, and the sink
 *      ignores whatever still comes.
 *   3. Whoever made the sink calls sink_close, which writes what the sink has held back, closes the
 *      sink that it feeds, and frees it.
 *
 * Writes are serial, so a producer with several threads may split one in two. sink_prepare does
 * what needs no knowledge of earlier lines, on any thread and at any time. sink_write_prepared
 * does the rest in its turn, and the text must stay valid until then. Prepared lines may also be
 * left unwritten. They are always in order. Those of a plain write may not be, if they
 * come from an unsorted input of -m.
 */
#pragma once

#include "base/memory.h"

/* One thread's lines between the two steps. All zeros is ready for use, always with one sink. */
typedef struct {
    Span lines;
    void *state; /* the sink's own */
    void (*free_state)(void *state);
} Prepared;

/* One line of the result of --tally. A count before a quote would keep it from parsing as CSV. */
typedef struct {
    Span text; /* the count, the line and the delimiter */
    Span line; /* the line alone */
    uint64_t count;
} Tallied;

typedef struct {
    void *context;
    bool (*write)(void *context, Span whole_lines);

    /* The others are optional, but these two come as a pair. */
    void (*prepare)(void *context, Prepared *);
    bool (*write_prepared)(void *context, const Prepared *);

    bool (*write_packed)(void *context, Span frames); /* takes numbers without printing them */
    void (*write_tallied)(void *context, Tallied);    /* takes the lines of --tally */
    void (*close)(void *context);
} Sink;

INLINE bool sink_write(Sink sink, Span whole_lines)
{
    return sink.write(sink.context, whole_lines);
}

INLINE void sink_prepare(Sink sink, Span whole_lines, Prepared *prepared)
{
    prepared->lines = whole_lines;
    if (sink.prepare)
        sink.prepare(sink.context, prepared);
}

INLINE bool sink_write_prepared(Sink sink, const Prepared *prepared)
{
    return sink.prepare ? sink.write_prepared(sink.context, prepared)
                        : sink_write(sink, prepared->lines);
}

INLINE void sink_close(Sink sink)
{
    if (sink.close)
        sink.close(sink.context);
}

/* For a sink: its state in `prepared`, which is all zeros the first time. */
INLINE void *prepared_state(Prepared *prepared, size_t size, void (*free_state)(void *state))
{
    if (!prepared->state)
        prepared->state = allocate(1, size);
    prepared->free_state = free_state;
    return prepared->state;
}

INLINE void prepared_free(Prepared *prepared)
{
    if (prepared->state)
        prepared->free_state(prepared->state);
    free(prepared->state);
}

static inline bool append_to_buffer(void *buffer, Span lines)
{
    buffer_append(buffer, lines);
    return true;
}

INLINE Sink buffer_sink(Buffer *buffer)
{
    return (Sink){.context = buffer, .write = append_to_buffer};
}
