/*
 * A fast path, a further thread or a full bit field is reached only by input of a certain size.
 * So each limit and threshold is written as SHRINKABLE(real, shrunken), beside the code that it
 * governs. The tests also build the program with -DSHRUNKEN, and a few hundred lines then cross
 * all of them. That build is slow, but it must write the same bytes.
 */
#pragma once

#include <stddef.h>

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)

#ifdef SHRUNKEN
#define SHRINKABLE(real, shrunken) (shrunken)
#else
#define SHRINKABLE(real, shrunken) (real)
#endif
