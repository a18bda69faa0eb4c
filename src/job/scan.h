/* Reading the input block by block on all threads, with line numbers and advice on the way. */
#pragma once

#include "job/job.h"
#include "order/head.h"

typedef struct {
    Block block;
    size_t lines; /* delimiters, that is */
    Place place;  /* known once the blocks before it are accepted */
    Findings findings;
    bool accepted;
} Piece;

/* Each thread has a state of `size` bytes that starts with its Piece. */
typedef struct {
    size_t size;
    void (*work)(void *context, Piece *);   /* in parallel; must set `lines` */
    bool (*accept)(void *context, Piece *); /* in order; false ends the scan before this block */
    void (*finish)(void *context, Piece *); /* in parallel, if accepted; optional */
    void (*release)(Piece *);               /* optional */
} Consumer;

/* Returns true if the input has ended, and false if a block was refused. */
bool scan(Job *, const Consumer *, void *context);

/* Counts the lines, and looks for what deserves advice. */
void piece_inspect(Job *, Piece *);

/* Gives the piece its place and reports its findings. */
void piece_arrive(Job *, const Reader *, Piece *);

/* Moves the reader past the piece. */
void piece_pass(Job *, Reader *, const Piece *);

INLINE Span piece_text(const Piece *piece)
{
    return buffer_span(&piece->block.text);
}

/* Loads a head, and notes any doubt about its number. */
INLINE void load_watched(const Job *job, Findings *findings, Head *head, Span line)
{
    head_load(head, &job->ordering, line);
    if (UNLIKELY(head->code.doubtful))
        inspect_number(job, findings, job->ordering.keys, line);
}
