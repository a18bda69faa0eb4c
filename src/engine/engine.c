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

static const Kernel *kernel_for(const Engine *engine, size_t width)
{
    const bool wide = width == sizeof(uint64_t);
    assert((wide || engine_is_vectorized(engine)) && vector_kernels[engine->isa][wide]);
    return engine_is_vectorized(engine) ? vector_kernels[engine->isa][wide] : &kernel_scalar;
}

void engine_sort32(const Engine *engine, uint32_t *keys, size_t n)
{
    parallel_sort(kernel_for(engine, sizeof *keys), engine, keys, n);
}

void engine_sort64(const Engine *engine, uint64_t *keys, size_t n)
{
    parallel_sort(kernel_for(engine, sizeof *keys), engine, keys, n);
}

void engine_select(const Engine *engine, void *keys, size_t n, size_t width, Cuts cuts)
{
    parallel_select(kernel_for(engine, width), engine, keys, n, cuts);
}
