/* Follows the input as a Watcher, and hands it to the other files. advice.h tells the story. */
#include "advice/advice.h"

/* A key is judged even under --quiet if its order is strict, as the result may be an error. */
static bool cares_for_key(void *context, const Key *key)
{
    return key->order->strict || (key->order->noun && warns(context));
}

/* The layout comes first: if the keys miss their columns, nothing else is worth saying of them. */
static void diagnose(Advisor *advisor)
{
    if (advisor->diagnosed == advisor->sample.count)
        return;
    advisor->diagnosed = advisor->sample.count;
    advise_on_layout(advisor);
    FOR_KEYS (key, advisor)
        if (cares_for_key(advisor, key) || is_surveyed(advisor, key))
            advise_on_key(advisor, key);
}

static void advise_on_block(void *context, Block *block)
{
    Advisor *advisor = context;
    margins_see_block(advisor, block);
    if (block->text.size == 0)
        return;
    if (!advisor->first_place.path)
        advisor->first_place = block->place;
    note_places(advisor, block);
    say_findings(advisor, block);
    if ((advisor->ordering->stated || advisor->request.header) && !advisor->request.asks)
        sample_block(advisor, block);
    if (block->found[FOUND_REFUSED_KEY])
        diagnose(advisor); /* which ends the program */
    memset(block->found, 0, sizeof block->found);
}

const Watcher *advisor_watch(Advisor *advisor, const Ordering *ordering)
{
    assert(!advisor->sampler);
    advisor->ordering = ordering;
    advisor->key_notes = allocate(ordering->stated, sizeof(KeyNotes));
    sample_plan(advisor);
    inspect_plan(advisor);
    advisor->watcher = (Watcher){.context = advisor,
                                 .inspect = inspect_block,
                                 .cares_for = cares_for_key,
                                 .doubt = note_doubt,
                                 .disorder = warns(advisor) ? note_disorder : NULL,
                                 .arrive = advise_on_block,
                                 .drop = drops_open(advisor) ? note_drop : NULL};
    bool needed = warns(advisor);
    FOR_KEYS (key, advisor)
        needed |= cares_for_key(advisor, key);
    return needed ? &advisor->watcher : NULL;
}

/* The margins come first, as the rows that they warn of leave the sample. */
void advise_now(Advisor *advisor)
{
    advise_on_margins(advisor);
    diagnose(advisor);
    advise_on_drops(advisor);
}

void advise_at_end(Advisor *advisor, Span preview)
{
    advise_now(advisor);
    advise_on_absent_keys(advisor, preview);
    drops_close(advisor);
    free(advisor->sample.lines);
    arena_free(&advisor->sample.copies);
    free(advisor->sampler);
    free(advisor->key_notes);
}
