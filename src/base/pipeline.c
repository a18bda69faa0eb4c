#include "base/pipeline.h"

#include "base/counter.h"
#include "base/memory.h"

#include <stdlib.h>

/* A stream this short is over before a thread would have started. */
enum { PIECES_BEFORE_HELP = 2 };

typedef struct {
    const Pipeline *steps;
    void *context;
    size_t workers;
    pthread_mutex_t claiming;
    size_t tickets;
    /* Ticket t waits at gate t % workers, so that a commit wakes one thread only. */
    Counter gates[TEAM_LIMIT];
} Flow;

static bool do_piece(Flow *flow, void *state)
{
    const Pipeline *steps = flow->steps;

    pthread_mutex_lock(&flow->claiming);
    bool claimed = steps->claim(flow->context, state);
    size_t ticket = flow->tickets;
    flow->tickets += claimed;
    pthread_mutex_unlock(&flow->claiming);
    if (!claimed)
        return false;

    steps->work(flow->context, state);
    counter_await(&flow->gates[ticket % flow->workers], (uint32_t)(ticket / flow->workers + 1));
    steps->commit(flow->context, state);
    counter_advance(&flow->gates[(ticket + 1) % flow->workers]);
    if (steps->finish)
        steps->finish(flow->context, state);
    return true;
}

typedef struct {
    Flow flow;
    void *states[TEAM_LIMIT];
} Run;

static void do_pieces(void *context, size_t worker)
{
    Run *run = context;
    if (!run->states[worker])
        run->states[worker] = allocate(1, run->flow.steps->state_size);
    while (do_piece(&run->flow, run->states[worker]))
        continue;
}

void pipeline_run(const Pipeline *steps, Team *team, void *context)
{
    Run run = {
        .flow = {steps, context, team_size(team), PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP},
        .states = {allocate(1, steps->state_size)},
    };
    counter_advance(&run.flow.gates[0]);

    bool more = true;
    while (more && run.flow.tickets < PIECES_BEFORE_HELP)
        more = do_piece(&run.flow, run.states[0]);
    if (more)
        team_run(team, run.flow.workers, do_pieces, &run);

    for (size_t i = 0; i < TEAM_LIMIT && run.states[i]; i++) {
        steps->release(context, run.states[i]);
        free(run.states[i]);
    }
}
