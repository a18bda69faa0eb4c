#include "io/compression.h"

#include "io/fd.h"

#include <errno.h>

enum { GZIP, BGZIP, ZSTD, XZ, BZIP2 };

#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }
#define GZIP_SENTINEL                                                                              \
    BYTES("\x1f\x8b\x08\0\0\0\0\0\x02\x03\xfb\x57\x58\x51\x9c\x5f\x54\xf2\x1f\0\x29\x1f\xbe\xce"   \
          "\x08\0\0\0")
#define BZIP2_SENTINEL                                                                             \
    BYTES(                                                                                         \
        "BZh11AY&SY\xdd\xef\x71\x1a\0\0\x03\x01\x80\x80\0\xbc\x40\0\x01\xa0\0\x21\x90\xc2\x10\xc0" \
        "\x8e\x9b\x1b\xb7\xc5\xdc\x91\x4e\x14\x24\x37\x7b\xdc\x46\x80")

static const Compression compressions[] = {
    [GZIP] =
        {"gzip", ".gz", NULL, {{"igzip", "-dc", "-c"}, {"pigz", "-dcp#", "-cp#"}}, GZIP_SENTINEL},
    [BGZIP] = {"bgzip", ".bgz", &compressions[GZIP], {{"bgzip", NULL, "-c@#"}}, GZIP_SENTINEL},
    [ZSTD] = {"zstd", ".zst", NULL, {{"zstd", NULL, "-cT#"}}},
    [XZ] = {"xz", ".xz", NULL, {{"xz", "-dcT#", "-cT#"}}},
    [BZIP2] = {"bzip2", ".bz2", NULL, {{"lbzip2", "-dcn#", "-cn#"}}, BZIP2_SENTINEL},
};

/* Options in these could hide a warning, or have only the first of several streams read. */
static const char *const option_variables[] = {"GZIP",   "PIGZ",   "BZIP",        "BZIP2",
                                               "LBZIP2", "XZ_OPT", "XZ_DEFAULTS", NULL};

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

/* NULL if the program has no such options, or does not start. */
static Child *start_fast(Child plan, const char *options, size_t threads)
{
    if (!options)
        return NULL;
    const int size = (int)strcspn(options, "#");
    char *argument = string_printf(options[size] ? "%.*s%zu" : "%.*s", size, options, threads);
    Child *child = start(plan, argument, PUMPED);
    free(argument);
    return child;
}

static const Compression *for_reading(const Compression *compression)
{
    return compression->general ? compression->general : compression;
}

Child *own_decompressor_start(const Compression *compression, const char *name, int input)
{
    const char *program = for_reading(compression)->program;
    Child *child = start((Child){.program = program, .unset = option_variables}, "-dc", input);
    if (!child)
        die("cannot start %s, which %s is compressed with: %m; %s", program, name,
            remedy_for_start("install it, or decompress the file"));
    return child;
}

Child *fast_decompressor_start(const Compression *compression, size_t threads)
{
    const FastProgram *fast = for_reading(compression)->fast;
    Child *child = NULL;
    for (size_t i = 0; i < COUNT_OF(compression->fast) && !child; i++)
        child = start_fast((Child){.program = fast[i].program, .unset = option_variables},
                           fast[i].to_read, threads);
    return child;
}

Child *compressor_start(const Compression *compression, size_t threads, const char *name,
                        Warnings *warnings)
{
    const FastProgram *fast = compression->fast;
    const char *program = compression->program;
    Child *child = NULL;
    for (const char *const *variable = option_variables; *variable; variable++)
        if (getenv(*variable)) /* the user's options are meant for the format's own program */
            threads = 0;
    for (size_t i = 0; i < COUNT_OF(compression->fast) && threads && !child; i++)
        child = start_fast((Child){.program = fast[i].program}, fast[i].to_write, threads);
    if (!child)
        child = start((Child){.program = program}, "-c", PUMPED);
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
