/* Which vector instructions to use. */
#pragma once

typedef enum { ISA_PORTABLE, ISA_AVX2, ISA_AVX512 } Isa;

/* The best that the CPU has. */
Isa isa_supported(void);

/* The same, capped by the environment variable QXSORT_ISA. */
Isa isa_chosen(void);

const char *isa_name(Isa);
