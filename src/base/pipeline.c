#include "base/pipeline.h"

#include "base/memory.h"

#include <stdlib.h>

/*
 * Each claim draws a ticket, and the commits go in the order of the tickets. There is a slot for
 * each thread. It holds the state of that thread, and a gate at which some of the tickets wait.
 */
typedef struct {
    Counter gate; /* ticket t waits at slot t % slot_count, so a commit wakes one thread only */
    void *state;
} Slot;

typedef struct {
    const Pipeline *steps;
    void *context;
    Team *team;
    Slot *slots;
    size_t slot_count;

    pthread_mutex_t claiming; /* guards the rest */
    size_t tickets, threads;
    size_t small_pieces; /* how many in a row would have left room for more threads */
    void *postponed;     /* the state whose piece waits for the others to be released */
} Flow;

/* Returns whether the piece just claimed calls for another number of threads, and sets that. */
static bool changes_threads(Flow *flow, void *state)
{
    enum { WORTH_A_RESTART = SHRINKABLE(16, 2) };
    const Pipeline *steps = flow->steps;
    if (!steps->need)
        return false;
    size_t fitting = threads_within(flow->team, steps->memory, steps->need(flow->context, state));
    flow->small_pieces = fitting > flow->threads ? flow->small_pieces + 1 : 0;
    if (fitting >= flow->threads && flow->small_pieces < WORTH_A_RESTART)
        return false;
    flow->threads = fitting;
    flow->small_pieces = 0;
    return true;
}

static void process(Flow *flow, void *state, size_t ticket)
{
    const Pipeline *steps = flow->steps;
    steps->work(flow->context, state);
    counter_await(&flow->slots[ticket % flow->slot_count].gate,
                  (uint32_t)(ticket / flow->slot_count + 1));
    steps->commit(flow->context, state);
    counter_advance(&flow->slots[(ticket + 1) % flow->slot_count].gate);
    if (steps->finish)
        steps->finish(flow->context, state);
}

static bool do_piece(Flow *flow, void *state)
{
    pthread_mutex_lock(&flow->claiming);
    bool claimed = !flow->postponed && flow->steps->claim(flow->context, state);
    if (claimed && changes_threads(flow, state)) {
        flow->postponed = state;
        claimed = false;
    }
    size_t ticket = flow->tickets;
    flow->tickets += claimed;
    pthread_mutex_unlock(&flow->claiming);

    if (claimed)
        process(flow, state, ticket);
    return claimed;
}

static void *state_of(const Flow *flow, size_t worker)
{
    Slot *slot = &flow->slots[worker];
    return slot->state ? slot->state : (slot->state = allocate(1, flow->steps->state_size));
}

static void do_pieces(void *context, size_t worker)
{
    for (void *state = state_of(context, worker); do_piece(context, state);)
        continue;
}

/* Releases all states but the postponed one. */
static void release_states(Flow *flow)
{
    for (Slot *slot = flow->slots; slot < flow->slots + flow->slot_count; slot++)
        if (slot->state && slot->state != flow->postponed) {
            flow->steps->release(flow->context, slot->state);
            free(slot->state);
            slot->state = NULL;
        }
}

void pipeline_run(const Pipeline *steps, Team *team, void *context)
{
    Flow flow = {.steps = steps,
                 .context = context,
                 .team = team,
                 .slots = allocate(team_size(team), sizeof(Slot)),
                 .slot_count = team_size(team),
                 .claiming = PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP,
                 .threads = team_size(team)};
    counter_advance(&flow.slots[0].gate);

    for (;;) {
        bool more = true;
        while (more && flow.tickets < steps->solo)
            more = do_piece(&flow, state_of(&flow, 0));
        if (more)
            team_run(team, flow.threads, do_pieces, &flow);
        release_states(&flow);
        if (!flow.postponed)
            break;
        release_freed_memory();
        process(&flow, flow.postponed, flow.tickets++);
        flow.postponed = NULL;
        release_states(&flow);
    }
    free(flow.slots);
}
