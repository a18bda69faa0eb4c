#include "base/counter.h"

#include "base/limits.h"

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
