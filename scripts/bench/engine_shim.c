#include "engine_shim.h"

#include "engine/engine.h"

int shim_best_isa(void)
{
    return (int)isa_supported();
}

const char *shim_isa_name(int isa)
{
    return isa_name((Isa)isa);
}

void shim_sort(int isa, void *keys, size_t n, size_t width)
{
    Engine engine = {.variant = DEFAULT_VARIANT, .isa = (Isa)isa};
    if (width == sizeof(uint32_t))
        engine_sort32(&engine, keys, n);
    else
        engine_sort64(&engine, keys, n);
}
