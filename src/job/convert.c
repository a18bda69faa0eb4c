/* Changing a batch of integers in place: into wider or signed keys, or into lines. */
#include "base/pipeline.h"
#include "job/batch.h"

typedef struct {
    char *top;
    IntegerLayout from, to;
    size_t first, count, parts;
} Recoding;

static void recode_part(void *context, size_t part)
{
    const Recoding *r = context;
    size_t end = r->first + part_start(r->count, r->parts, part + 1);
    for (size_t i = r->first + part_start(r->count, r->parts, part); i < end; i++) {
        /* Through memcpy, as the same memory holds both widths in turn. */
        union {
            uint32_t narrow;
            uint64_t wide;
        } key;
        memcpy(&key, r->top - (i + 1) * r->from.width, r->from.width == 4 ? 4 : 8);
        uint64_t recoded =
            value_of_key(r->from.width == 4 ? key.narrow : key.wide, r->from) ^ layout_flip(r->to);
        if (r->to.width == 4)
            memcpy(r->top - (i + 1) * 4, &(uint32_t){(uint32_t)recoded}, 4);
        else
            memcpy(r->top - (i + 1) * 8, &recoded, 8);
    }
}

void batch_recode(Batch *batch, IntegerLayout layout)
{
    Team *team = batch->job->team;
    Recoding recoding = {batch_keys(batch, 0), batch->layout, layout};

    /* When widening in place, the later half can move at once, as it lands beyond all old keys. */
    for (size_t end = batch->count; end; end = recoding.first) {
        recoding.first = end > 1 && layout.width > batch->layout.width ? (end + 1) / 2 : 0;
        recoding.count = end - recoding.first;
        recoding.parts = team_parts(team, recoding.count, 64 * KIB);
        team_for(team, recoding.parts, recode_part, &recoding);
    }
    batch->layout = layout;
}

/* Spelling out goes through the keys in the order of the input, and each word replaces its key. */
typedef struct {
    Batch *batch;
    size_t count, claimed, step;
} Spelling;

typedef struct {
    size_t start, n;
    Buffer keys, text;
    Lines lines;
} Stretch;

static bool claim(void *context, void *state)
{
    Spelling *spelling = context;
    Stretch *stretch = state;
    stretch->start = spelling->claimed;
    stretch->n = min_size(spelling->step, spelling->count - stretch->start);
    spelling->claimed += stretch->n;
    return stretch->n > 0;
}

static void spell(void *context, void *state)
{
    const Batch *batch = ((Spelling *)context)->batch;
    Stretch *stretch = state;
    const uint64_t *next = batch_keys(batch, stretch->start);
    uint64_t *keys = (void *)buffer_reserve(&stretch->keys, stretch->n * sizeof *keys);

    for (size_t i = 0; i < stretch->n; i++)
        keys[i] = *--next;
    stretch->text.size = 0;
    integers_print(&stretch->text, keys, stretch->n, batch->layout, batch->job->framing.delimiter);
    stretch->lines = (Lines){buffer_span(&stretch->text), stretch->n};
}

static void reserve(void *context, void *state)
{
    lines_reserve(((Spelling *)context)->batch, &((Stretch *)state)->lines, (Place){0});
}

static void store(void *context, void *state)
{
    lines_store(((Spelling *)context)->batch, &((Stretch *)state)->lines);
}

static void release(void *context, void *state)
{
    (void)context;
    buffer_free(&((Stretch *)state)->keys);
    buffer_free(&((Stretch *)state)->text);
}

bool batch_spell_out(Batch *batch)
{
    if (!batch_holds(batch, batch->text_size, batch->count * sizeof(uint64_t), NULL))
        return false;
    if (batch->layout.width < sizeof(uint64_t))
        batch_recode(batch, (IntegerLayout){sizeof(uint64_t), true, false});

    Spelling spelling = {batch, batch->count, 0, batch_lines_a_block(batch)};
    batch->integers = false;
    batch->count = batch->text_size = 0;
    pipeline_run(
        &(Pipeline){claim, spell, reserve, store, release, sizeof(Stretch), SOLO_STRETCHES},
        batch->job->team, &spelling);
    return true;
}
