#include "base/isa.h"

#include "base/message.h"

#include <stdlib.h>

#ifdef __x86_64__
#include <sys/platform/x86.h>
#endif

/* These are valid on every CPU, so that one setting can serve machines of both kinds. */
static const char *const names[ISA_COUNT] = {"portable", "sse4", "avx2", "avx512"};

#ifdef __AARCH64EL__
#define CHOICES "neon or portable"
#else
#define CHOICES "avx512, avx2, sse4 or portable"
#endif

const char *isa_name(Isa isa)
{
    assert(isa < ISA_COUNT);
#ifdef __AARCH64EL__
    if (isa == ISA_VECTOR128)
        return "neon";
#endif
    return names[isa];
}

#ifdef __x86_64__
/* This feature is bit 31 of its word, for which CPU_FEATURE_ACTIVE overflows in some glibcs. */
static bool has_avx512vl(void)
{
    const unsigned feature = x86_cpu_AVX512VL;
    const struct cpuid_feature *leaf = __x86_get_cpuid_feature_leaf(feature / 128);
    return leaf->active_array[feature % 128 / 32] >> feature % 32 & 1;
}
#endif

Isa isa_supported(void)
{
#ifdef __x86_64__
    /* glibc has asked the CPU already; asking again is slow in a virtual machine. */
    if (!CPU_FEATURE_ACTIVE(SSSE3) || !CPU_FEATURE_ACTIVE(SSE4_1) || !CPU_FEATURE_ACTIVE(SSE4_2) ||
        !CPU_FEATURE_ACTIVE(POPCNT))
        return ISA_PORTABLE;
    if (!CPU_FEATURE_ACTIVE(AVX2) || !CPU_FEATURE_ACTIVE(BMI1) || !CPU_FEATURE_ACTIVE(BMI2))
        return ISA_VECTOR128;
    if (!CPU_FEATURE_ACTIVE(AVX512F) || !CPU_FEATURE_ACTIVE(AVX512DQ) ||
        !CPU_FEATURE_ACTIVE(AVX512BW) || !has_avx512vl())
        return ISA_AVX2;
    return ISA_AVX512;
#elif defined __AARCH64EL__
    return ISA_VECTOR128; /* Linux on aarch64 always has NEON. */
#else
    return ISA_PORTABLE;
#endif
}

bool isa_compresses_bytes(void)
{
#ifdef __x86_64__
    return CPU_FEATURE_ACTIVE(AVX512_VBMI) && CPU_FEATURE_ACTIVE(AVX512_VBMI2);
#else
    return false;
#endif
}

Isa isa_chosen(void)
{
    const char *cap = getenv("QXSORT_ISA");
    Isa best = isa_supported();
    if (!cap || !*cap)
        return best;
    for (Isa isa = ISA_PORTABLE; isa < ISA_COUNT; isa++)
        if (strcmp(cap, names[isa]) == 0 || strcmp(cap, isa_name(isa)) == 0)
            return isa < best ? isa : best;
    die("QXSORT_ISA is %s; set it to " CHOICES, QUOTE(cap));
}
