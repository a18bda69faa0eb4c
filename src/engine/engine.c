/* The engine's entry points. They pick a kernel, which parallel.c then runs on all threads. */
#include "engine/kernel.h"

/* For each instruction set, the kernels for keys of 32 and of 64 bits. */
static const Kernel *const vector_kernels[ISA_COUNT][2] = {
    [ISA_PORTABLE] = {&kernel_portable_32, &kernel_portable_64},
#ifdef __x86_64__
    [ISA_VECTOR128] = {&kernel_sse4_32, &kernel_sse4_64},
    [ISA_AVX2] = {&kernel_avx2_32, &kernel_avx2_64},
    [ISA_AVX512] = {&kernel_avx512_32, &kernel_avx512_64},
#elif defined __AARCH64EL__
    [ISA_VECTOR128] = {&kernel_neon_32, &kernel_neon_64},
#endif
};

bool engine_is_vectorized(const Engine *engine)
{
    const Variant *variant = &engine->variant;
    return !engine->compare && variant->method == METHOD_MERGE && variant->base == BASE_FASTEST &&
           variant->alpha >= 0.5;
}

void engine_sort32(const Engine *engine, uint32_t *keys, size_t n)
{
    assert(engine_is_vectorized(engine) && vector_kernels[engine->isa][0]);
    parallel_sort(vector_kernels[engine->isa][0], engine, keys, n);
}

void engine_sort64(const Engine *engine, uint64_t *keys, size_t n)
{
    const Kernel *vector = vector_kernels[engine->isa][1];
    assert(vector);
    parallel_sort(engine_is_vectorized(engine) ? vector : &kernel_scalar, engine, keys, n);
}
