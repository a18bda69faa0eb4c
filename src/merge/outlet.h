/* The last stage for sorted lines: --tally, --top and --debug. */
#pragma once

#include "base/line_table.h"
#include "io/framing.h"
#include "io/sink.h"
#include "order/key.h"

typedef struct {
    Framing framing;
    Sink next;
    size_t top;                 /* SIZE_MAX for all lines */
    const Ordering *underlined; /* the keys to show, or NULL */
    bool tally;
    const Ordering *tallied_by; /* NULL counts identical lines together */
    LineTable repeats;          /* of each line, how many were left out before the sort */

    uint64_t lines; /* put out so far */
    Buffer text;
    Span counted; /* the first line of those that --tally is counting */
    uint64_t count;
    Buffer kept;
} Outlet;

Sink outlet_sink(Outlet *);
void outlet_close(Outlet *);

/* underline.c: appends the line and an underlining for each key, as GNU sort draws them. */
void underline_keys(const Ordering *, Span line, Buffer *out);
