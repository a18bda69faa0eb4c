#include "io/packing.h"

#include "base/memory.h"
#include "base/message.h"
#include "io/fd.h"

enum { GZIP, ZSTD, XZ, BZIP2 };

static const Packing packings[] = {
    [GZIP] = {"gzip", ".gz"},
    [ZSTD] = {"zstd", ".zst"},
    [XZ] = {"xz", ".xz"},
    [BZIP2] = {"bzip2", ".bz2"},
};

static bool has_at(Span head, size_t offset, const char *magic)
{
    return head.size >= offset && span_starts_with(span_after(head, offset), span_of(magic));
}

const Packing *packing_by_content(Span head)
{
    if (has_at(head, 0, "\37\213\10"))
        return &packings[GZIP];
    if (has_at(head, 0, "(\265/\375") || has_at(head, 0, "P*M\30")) /* the second is of pzstd */
        return &packings[ZSTD];
    if (has_at(head, 0, "\3757zXZ"))
        return &packings[XZ];
    if (has_at(head, 0, "BZh") && (has_at(head, 4, "1AY&SY") || has_at(head, 4, "\27rE8P\220")))
        return &packings[BZIP2];
    return NULL;
}

const Packing *packing_by_name(const char *path)
{
    const char *suffix = strrchr(path, '.');
    for (size_t i = 0; i < COUNT_OF(packings) && suffix; i++)
        if (strcmp(suffix, packings[i].suffix) == 0)
            return &packings[i];
    return NULL;
}

static Child *start(const Packing *packing, const char *argument, int input, const char *remedy)
{
    Child *child = allocate(1, sizeof *child);
    *child = (Child){.program = packing->program, .remedy = remedy, .silenced = true};
    if (!(input == PUMPED ? child_start(child, argument)
                          : child_start_on(child, argument, input))) {
        free((char *)remedy);
        free(child);
        return NULL;
    }
    widen_pipe(child->output); /* so that it can work ahead */
    if (input == PUMPED)
        widen_pipe(child->input);
    return child;
}

Child *unpacker_start(const Packing *packing, const char *name, int input)
{
    Child *child = start(packing, "-dc", input,
                         string_printf("%s seems damaged or cut short, which %s -t can tell", name,
                                       packing->program));
    if (!child)
        die("cannot start %s, which %s is packed with: %m; install it, or unpack the file",
            packing->program, name);
    return child;
}

Child *packer_start(const Packing *packing, const char *name)
{
    Child *child = start(packing, "-c", PUMPED, string_printf("%s is unchanged", name));
    if (!child)
        die("cannot start %s, to pack %s with: %m; install it, or name another output",
            packing->program, name);
    return child;
}

void packer_free(Child *child)
{
    if (!child)
        return;
    child_stop(child);
    free((char *)child->remedy);
    free(child);
}
