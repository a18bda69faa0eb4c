/*
 * Which vector instructions to use. The engine and the codec are compiled once for each instruction
 * set of the target, and the program picks one of them when it starts.
 */
#pragma once

#include <stdbool.h>

/* A CPU that has one of these has all before it. ISA_VECTOR128 is SSE4.2 on x86 and NEON on ARM. */
typedef enum { ISA_PORTABLE, ISA_VECTOR128, ISA_AVX2, ISA_AVX512, ISA_COUNT } Isa;

/* The best instruction set that the CPU has. */
Isa isa_supported(void);

/* The same, but no better than the variable QXSORT_ISA names. An unknown name ends the program. */
Isa isa_chosen(void);

/* Whether the CPU has VBMI and VBMI2, which the codec for AVX-512 needs and the engine does not. */
bool isa_compresses_bytes(void);

const char *isa_name(Isa);
