#include "io/compression.h"

#include "base/memory.h"
#include "io/fd.h"

#include <errno.h>
#include <sys/wait.h>

enum { GZIP, BGZIP, ZSTD, XZ, BZIP2 };

static const Compression compressions[] = {
    [GZIP] = {"gzip", ".gz"},    [BGZIP] = {"bgzip", ".bgz", &compressions[GZIP]},
    [ZSTD] = {"zstd", ".zst"},   [XZ] = {"xz", ".xz"},
    [BZIP2] = {"bzip2", ".bz2"},
};

static bool has_at(Span head, size_t offset, const char *magic)
{
    return head.size >= offset && span_starts_with(span_after(head, offset), span_of(magic));
}

/* Any of 16 magic numbers marks a frame that zstd skips. The files of pzstd start with one. */
static bool starts_with_skippable_frame(Span head)
{
    return has_at(head, 1, "*M\30") && (*head.at & 0xf0) == 0x50;
}

const Compression *compression_by_content(Span head)
{
    if (has_at(head, 0, "\37\213\10\4") && has_at(head, 12, "BC\2")) /* an extra field named BC */
        return &compressions[BGZIP];
    if (has_at(head, 0, "\37\213\10"))
        return &compressions[GZIP];
    if (has_at(head, 0, "(\265/\375") || starts_with_skippable_frame(head))
        return &compressions[ZSTD];
    if (has_at(head, 0, "\3757zXZ"))
        return &compressions[XZ];
    if (has_at(head, 0, "BZh") && (has_at(head, 4, "1AY&SY") || has_at(head, 4, "\27rE8P\220")))
        return &compressions[BZIP2];
    return NULL;
}

const Compression *compression_by_name(const char *path)
{
    const char *suffix = strrchr(path, '.');
    for (size_t i = 0; i < COUNT_OF(compressions) && suffix; i++)
        if (strcmp(suffix, compressions[i].suffix) == 0)
            return &compressions[i];
    return NULL;
}

/* NULL with errno set. */
static Child *start(Child plan, const char *argument, int input)
{
    plan.captured = true;
    if (!(input == PUMPED ? child_start(&plan, argument) : child_start_on(&plan, argument, input)))
        return NULL;
    widen_pipe(plan.output); /* so that it can work ahead */
    if (input == PUMPED)
        widen_pipe(plan.input);
    return memcpy(allocate(1, sizeof plan), &plan, sizeof plan);
}

static const char *remedy_for_start(const char *if_missing)
{
    return errno == EMFILE ? "raise ulimit -n" : errno == EAGAIN ? "raise ulimit -u" : if_missing;
}

Child *decompressor_start(const Compression *compression, const char *name, int input)
{
    /* Options in these could hide a warning, or have only the first of several streams read. */
    static const char *const option_variables[] = {"GZIP",   "BZIP",        "BZIP2",
                                                   "XZ_OPT", "XZ_DEFAULTS", NULL};
    const char *program = (compression->general ? compression->general : compression)->program;
    Child *child = start((Child){.program = program, .unset = option_variables}, "-dc", input);
    if (!child)
        die("cannot start %s, which %s is compressed with: %m; %s", program, name,
            remedy_for_start("install it, or decompress the file"));
    return child;
}

void decompressor_finish(Child *child, const char *name)
{
    int status = child_wait(child);
    if (WIFSIGNALED(status))
        child->remedy = string_printf("%s was not read to its end", name);
    else if (child->said && strstr(child->said, " --")) /* as zstd asks for --long=31 */
        child->remedy = string_printf(
            "give that option to %s -dc, and sort its output in place of %s", child->program, name);
    else
        child->remedy = string_printf("%s seems damaged, cut short or followed by other data; "
                                      "%s -dc gives what can be read of it",
                                      name, child->program);
    child_check(child, status);
}

Child *compressor_start(const Compression *compression, const char *name, Warnings *warnings)
{
    const char *program = compression->program;
    Child *child = start((Child){.program = program}, "-c", PUMPED);
    if (!child && compression->general) {
        warn(warnings,
             "cannot start %s: %m; %s is written as plain %s, which tabix cannot index; "
             "install %s and compress it anew",
             program, name, compression->general->program, program);
        program = compression->general->program;
        child = start((Child){.program = program}, "-c", PUMPED);
    }
    if (!child)
        die("cannot start %s, to compress %s with: %m; %s", program, name,
            remedy_for_start("install it, or name another output"));
    child->remedy = string_printf("%s is unchanged", name);
    return child;
}

void compressor_finish(Child *child, const char *name, Warnings *warnings)
{
    child_finish(child);
    if (child->said)
        warn(warnings, "%s said %s as it compressed %s", QUOTE(child->program), QUOTE(child->said),
             name);
}

void compressor_free(Child *child)
{
    if (!child)
        return;
    child_stop(child);
    free((char *)child->remedy);
    free(child->said);
    free(child);
}
