/* Reading the input block by block on all threads. */
#pragma once

#include "base/progress.h"
#include "base/team.h"
#include "parse/parser.h"

typedef struct {
    Input *input;
    const Parser *parser;
    Team *team;
    size_t block_size;
    Workspace workspace;
    Progress *progress;
    Place next;
} Scan;

/* Each thread has a state of `size` bytes, all zeros at first, that starts with its Block. */
typedef struct {
    size_t size;
    void (*parse)(void *context, Block *);  /* in parallel; must set the block's totals */
    bool (*accept)(void *context, Block *); /* in order; after false, only claimed blocks follow */
    void (*finish)(void *context, Block *); /* in parallel; optional */
    void (*release)(Block *);               /* optional */
} Consumer;

/* Returns false if the consumer has asked for a pause, and true at the end of the input. */
bool scan(Scan *, const Consumer *, void *context);
