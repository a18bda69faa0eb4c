/* Which vector instructions to use. */
#pragma once

#include <stdbool.h>

typedef enum { ISA_PORTABLE, ISA_AVX2, ISA_AVX512 } Isa;

/* The best that the CPU has. */
Isa isa_supported(void);

/* The same, capped by the environment variable QXSORT_ISA. */
Isa isa_chosen(void);

/* Whether AVX-512 comes with VBMI and VBMI2. */
bool isa_compresses_bytes(void);

const char *isa_name(Isa);
