/* A number that only counts up, and that threads can wait for. */
#pragma once

#include <stdatomic.h>
#include <stdint.h>

typedef struct {
    _Atomic uint32_t value, sleepers;
    char padding[56]; /* fills the cache line, which waiting threads keep reading */
} Counter;

void counter_advance(Counter *);

/* Returns once it has reached the value. */
void counter_await(Counter *, uint32_t value);
