/*
 * --top: the first lines of the result, or of each of its groups. This sink passes on exactly
 * those. A sort has dropped most of the other lines long before; see sort/top.h.
 */
#include "sinks/stage.h"

typedef struct {
    Stage stage;
    Ordering per;
    Equivalence equivalence;
    size_t count;
    size_t begun; /* classes of the present group, counted up to one more than `count` */
} Top;

static void take_if_wanted(Stage *stage, Span line)
{
    Top *top = (Top *)stage;
    if (begins_group(&top->per, stage->previous, line))
        top->begun = 0;
    if (top->begun <= top->count)
        top->begun += top->begun == 0 || !in_same_class(top->equivalence, stage->previous, line);
    /* The last class that is wanted may go on, and under --per there may be another group. */
    stage->full = !top->per.count && top->begun + (top->equivalence.kind == EACH_LINE) > top->count;
    if (top->begun <= top->count)
        stage_put(stage, with_delimiter(line));
}

Sink top_sink(const Framing *framing, Ordering per, Equivalence equivalence, size_t count,
              Sink next)
{
    const Stage stage = {framing, next, take_if_wanted,
                         .looks_back = per.count || equivalence.kind != EACH_LINE,
                         .full = count == 0};
    return stage_sink(&(Top){stage, per, equivalence, count}.stage, sizeof(Top));
}
