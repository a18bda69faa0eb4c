/* The program of --compare-program: two lines go to it, and one comes back. */
#pragma once

#include "base/memory.h"
#include "io/child.h"

typedef struct {
    Child child;
    char delimiter; /* of the lines that it gets */
    Buffer question, answers;
    uint64_t asked;
} Judge;

/* Set the delimiter first, and the rest to zeros. */
void judge_start(Judge *, const char *program);

/* Negative, zero or positive. Fails if no such answer comes. */
int judge_ask(Judge *, Span a, Span b);

/* Fails if it has answers left over. Otherwise, how it ends does not matter. */
void judge_dismiss(Judge *);
