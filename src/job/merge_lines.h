/* Merging streams of lines on one thread. Of equal lines, the earlier stream's comes first. */
#pragma once

#include "job/scan.h"

/* The next whole lines of a stream, which stay valid until the next call; none at its end. */
typedef Span Refill(void *context, size_t stream);

/* `pieces`, if not NULL, holds the piece that each stream is in, to take what deserves advice. */
void merge_streams(Job *, size_t count, Refill *, void *context, Piece *pieces, Sink);

/* Merges texts that are wholly in memory. */
void merge_texts(Job *, const Buffer *texts, size_t count, Buffer *out);
