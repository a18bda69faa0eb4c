#include "base/team.h"

#include "base/cleanup.h"
#include "base/memory.h"

#include <limits.h>
#include <linux/futex.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

/*
 * Most waits last about as long as one block of work, which is less than it takes to wake a core.
 * Yielding rather than spinning leaves the core to the other end of a pipe, if that wants it.
 */
enum { YIELDS_BEFORE_SLEEP = SHRINKABLE(1000, 3) };

void counter_advance(Counter *counter)
{
    counter->value++;
    if (counter->sleepers)
        syscall(SYS_futex, &counter->value, FUTEX_WAKE_PRIVATE, INT_MAX, NULL, NULL, 0);
}

void counter_await(Counter *counter, uint32_t value)
{
    uint32_t seen;
    for (unsigned tries = 0; (int32_t)((seen = counter->value) - value) < 0; tries++) {
        if (tries < YIELDS_BEFORE_SLEEP) {
            sched_yield();
            continue;
        }
        counter->sleepers++;
        syscall(SYS_futex, &counter->value, FUTEX_WAIT_PRIVATE, seen, NULL, NULL, 0);
        counter->sleepers--;
    }
}

typedef struct {
    Counter calls;
    atomic_bool wanted; /* the helper clears this to join in, or the caller to withdraw its call */
    Team *team;
    pthread_t thread;
} Helper;

struct Team {
    Counter returns;
    size_t size, running; /* both count the caller, who is worker 0 */
    void (*work)(void *context, size_t worker);
    void *context;
    Helper helpers[];
};

static bool start_on(const cpu_set_t *cpus, pthread_t *thread, void *(*run)(void *), void *argument)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE);
    if (cpus)
        pthread_attr_setaffinity_np(&attributes, sizeof *cpus, cpus);
    sigset_t before = hold_signals();
    int error = pthread_create(thread, &attributes, run, argument);
    release_signals(&before);
    pthread_attr_destroy(&attributes);
    return error == 0;
}

/* Left to itself, the scheduler may queue a new thread behind its maker for milliseconds. */
bool thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
    cpu_set_t allowed, others;
    int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) < 2)
        return start_on(NULL, thread, run, argument);
    others = allowed;
    CPU_CLR((size_t)here, &others);
    if (!start_on(&others, thread, run, argument))
        return start_on(NULL, thread, run, argument);
    pthread_setaffinity_np(*thread, sizeof allowed, &allowed);
    return true;
}

static void *serve(void *argument)
{
    Helper *helper = argument;
    Team *team = helper->team;

    for (uint32_t calls = 1;; calls++) {
        counter_await(&helper->calls, calls);
        if (!atomic_exchange(&helper->wanted, false))
            continue;
        if (!team->work)
            return NULL;
        team->work(team->context, (size_t)(helper - team->helpers));
        counter_advance(&team->returns);
    }
}

static void call(Helper *helper)
{
    helper->wanted = true;
    counter_advance(&helper->calls);
}

Team *team_create(size_t size)
{
    if (size < 2)
        return NULL;
    assert(size <= TEAM_LIMIT);
    Team *team = allocate(1, sizeof(Team) + size * sizeof(Helper));
    team->size = size;
    team->running = 1;
    return team;
}

void team_destroy(Team *team)
{
    if (!team)
        return;
    team->work = NULL;
    for (size_t i = 1; i < team->running; i++)
        call(&team->helpers[i]);
    for (size_t i = 1; i < team->running; i++)
        pthread_join(team->helpers[i].thread, NULL);
    free(team);
}

size_t team_size(const Team *team)
{
    return team ? team->size : 1;
}

/* Returns how many of the wanted workers there are. */
static size_t recruit(Team *team, size_t wanted)
{
    while (team->running < min_size(wanted, team->size)) {
        Helper *helper = &team->helpers[team->running];
        helper->team = team;
        if (thread_start(&helper->thread, serve, helper))
            team->running++;
        else
            team->size = team->running;
    }
    return min_size(wanted, team->running);
}

void team_run(Team *team, size_t wanted, void (*work)(void *, size_t), void *context)
{
    size_t workers = team ? recruit(team, wanted) : 1;
    if (workers < 2) {
        work(context, 0);
        return;
    }
    uint32_t all_back = team->returns.value;
    team->work = work;
    team->context = context;
    for (size_t i = 1; i < workers; i++)
        call(&team->helpers[i]);
    work(context, 0);

    /* All the work is taken by now, so a helper that has not even woken up is not waited for. */
    for (size_t i = 1; i < workers; i++)
        all_back += !atomic_exchange(&team->helpers[i].wanted, false);
    counter_await(&team->returns, all_back);
}

typedef struct {
    void (*task)(void *context, size_t index);
    void *context;
    size_t count;
    atomic_size_t next;
} Tasks;

static void take_tasks(void *context, size_t worker)
{
    (void)worker;
    Tasks *tasks = context;
    for (size_t index; (index = tasks->next++) < tasks->count;)
        tasks->task(tasks->context, index);
}

void team_for(Team *team, size_t count, void (*task)(void *, size_t), void *context)
{
    team_run(team, count, take_tasks, &(Tasks){.task = task, .context = context, .count = count});
}

size_t team_parts(const Team *team, size_t total, size_t grain)
{
    enum { PARTS_A_WORKER = 16 };
    if (team_size(team) == 1)
        return 1;
    return clamp_size(total / grain, 1, min_size(team->size * PARTS_A_WORKER, PARTS_LIMIT));
}
