#include "base/isa.h"

#include "base/message.h"

#include <stdlib.h>

#ifdef __x86_64__
#include <sys/platform/x86.h>
#endif

const char *isa_name(Isa isa)
{
    return isa == ISA_AVX512 ? "avx512" : isa == ISA_AVX2 ? "avx2" : "portable";
}

#ifdef __x86_64__
/* Its bit is the 31st, on which CPU_FEATURE_ACTIVE overflows an int in some glibcs. */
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
    if (CPU_FEATURE_ACTIVE(AVX2) && CPU_FEATURE_ACTIVE(BMI1) && CPU_FEATURE_ACTIVE(BMI2) &&
        CPU_FEATURE_ACTIVE(POPCNT))
        return CPU_FEATURE_ACTIVE(AVX512F) && CPU_FEATURE_ACTIVE(AVX512DQ) &&
                       CPU_FEATURE_ACTIVE(AVX512BW) && has_avx512vl()
                   ? ISA_AVX512
                   : ISA_AVX2;
#endif
    return ISA_PORTABLE;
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
    for (Isa isa = ISA_PORTABLE; isa <= ISA_AVX512; isa++)
        if (strcmp(cap, isa_name(isa)) == 0)
            return isa < best ? isa : best;
    die("QXSORT_ISA is %s; set it to avx512, avx2 or portable", QUOTE(cap));
}
