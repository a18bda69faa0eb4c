/* The engine for C++, which cannot read C11 atomics. */
#pragma once

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

int shim_best_isa(void);
const char *shim_isa_name(int isa);
void shim_sort(int isa, void *keys, size_t n, size_t width);

#ifdef __cplusplus
}
#endif
