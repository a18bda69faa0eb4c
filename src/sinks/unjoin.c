/* --records: turns each record back into its lines; see io/multiline.h. */
#include "sinks/stage.h"

typedef struct {
    Stage stage;
    bool paragraphs;
    Span gap; /* what goes before the next record */
} Unjoiner;

static void take_record(Stage *stage, Span record)
{
    Unjoiner *unjoiner = (Unjoiner *)stage;
    if (unjoiner->paragraphs) {
        buffer_append(&stage->out, unjoiner->gap);
        unjoiner->gap = empty_line_like(record);
    }
    buffer_append(&stage->out, record);
    stage_put(stage, span_of("\n"));
}

Sink unjoin_sink(const Multiline *multiline, Sink next)
{
    const Unjoiner unjoiner = {
        {multiline->framing, next, take_record}, multiline->rule.kind == PARAGRAPHS, span_of("")};
    return stage_sink(&unjoiner.stage, sizeof unjoiner);
}
