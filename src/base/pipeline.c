#include "base/pipeline.h"

#include "base/counter.h"
#include "base/memory.h"

#include <stdlib.h>

typedef struct {
    Counter gate; /* ticket t waits at seat t % workers, so a commit wakes one thread only */
    void *state;
} Seat;

typedef struct {
    const Pipeline *steps;
    void *context;
    size_t workers;
    Seat *seats;
    pthread_mutex_t claiming;
    size_t tickets;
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
    counter_await(&flow->seats[ticket % flow->workers].gate,
                  (uint32_t)(ticket / flow->workers + 1));
    steps->commit(flow->context, state);
    counter_advance(&flow->seats[(ticket + 1) % flow->workers].gate);
    if (steps->finish)
        steps->finish(flow->context, state);
    return true;
}

static void *state_of(const Flow *flow, size_t worker)
{
    Seat *seat = &flow->seats[worker];
    return seat->state ? seat->state : (seat->state = allocate(1, flow->steps->state_size));
}

static void do_pieces(void *context, size_t worker)
{
    for (void *state = state_of(context, worker); do_piece(context, state);)
        continue;
}

void pipeline_run(const Pipeline *steps, Team *team, void *context)
{
    size_t workers = team_size(team);
    Flow flow = {.steps = steps,
                 .context = context,
                 .workers = workers,
                 .seats = allocate(workers, sizeof(Seat)),
                 .claiming = PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP};
    counter_advance(&flow.seats[0].gate);

    bool more = true;
    while (more && flow.tickets < steps->solo)
        more = do_piece(&flow, state_of(&flow, 0));
    if (more)
        team_run(team, workers, do_pieces, &flow);

    for (size_t i = 0; i < workers; i++) {
        if (flow.seats[i].state)
            steps->release(context, flow.seats[i].state);
        free(flow.seats[i].state);
    }
    free(flow.seats);
}
