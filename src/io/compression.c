/*
 * A large file is first given to a faster program than the format's own, if one is installed. Such
 * programs cannot be trusted to complain: igzip, pigz and lbzip2 all stop at data that is not
 * theirs, and exit with status 0. So they are on trial: we append a tiny stream of our own to the
 * file, the sentinel, and see whether it comes out at the end. If it does not, or anything else
 * goes wrong, the format's own program reads the file again. We skip what was delivered already,
 * and that program alone decides whether the file is damaged.
 */
#include "io/compression.h"

#include "io/fd.h"

#include <endian.h>
#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

typedef enum { TO_READ, TO_WRITE } Use;

struct Compression {
    char program[8], suffix[8];
    /* The fastest first. A # in the options is the number of threads, and "" means no such use. */
    struct {
        char program[8], options[2][8];
    } fast[2];
    Span sentinel; /* empty if the fast programs report trailing data themselves */
};

static const char sentinel_text[] = "\xfeqxsort\xff";
static const char gzip_sentinel[] = "\x1f\x8b\x08\0\0\0\0\0\x02\x03\xfb\x57\x58\x51\x9c\x5f\x54\xf2"
                                    "\x1f\0\x29\x1f\xbe\xce\x08\0\0\0";
static const char bzip2_sentinel[] =
    "BZh11AY&SY\xdd\xef\x71\x1a\0\0\x03\x01\x80\x80\0\xbc\x40\0\x01\xa0\0\x21\x90\xc2\x10\xc0"
    "\x8e\x9b\x1b\xb7\xc5\xdc\x91\x4e\x14\x24\x37\x7b\xdc\x46\x80";

/* bgzip writes gzip in small blocks, for tabix to index. The programs of gzip read it. */
enum { GZIP, BGZIP, ZSTD, XZ, BZIP2 };
static const Compression formats[] = {
    [GZIP] = {"gzip",
              ".gz",
              {{"igzip", {"-dc", "-c"}}, {"pigz", {"-dcp#", "-cp#"}}},
              {gzip_sentinel, sizeof gzip_sentinel - 1}},
    [BGZIP] = {"bgzip", ".bgz", {{"bgzip", {"", "-c@#"}}}},
    [ZSTD] = {"zstd", ".zst", {{"zstd", {"", "-cT#"}}}},
    [XZ] = {"xz", ".xz", {{"xz", {"-dcT#", "-cT#"}}}},
    [BZIP2] = {"bzip2",
               ".bz2",
               {{"lbzip2", {"-dcn#", "-cn#"}}},
               {bzip2_sentinel, sizeof bzip2_sentinel - 1}},
};

/* Options in these could hide a warning, or have only the first of several streams read. */
static const char *const option_variables[] = {"GZIP",   "PIGZ",   "BZIP",        "BZIP2",
                                               "LBZIP2", "XZ_OPT", "XZ_DEFAULTS", NULL};

static bool has_at(Span head, size_t offset, const char *magic)
{
    return head.size >= offset && span_starts_with(span_after(head, offset), span_of(magic));
}

/* That is gzip with an extra field named BC, which holds the size of the block. */
static bool starts_bgzip_block(Span head)
{
    return has_at(head, 0, "\37\213\10\4") && has_at(head, 12, "BC\2");
}

const Compression *compression_by_content(Span head)
{
    if (has_at(head, 0, "\37\213\10"))
        return &formats[starts_bgzip_block(head) ? BGZIP : GZIP];
    /* Any of 16 magic numbers marks a frame that zstd skips. The files of pzstd start with one. */
    if (has_at(head, 0, "(\265/\375") || (has_at(head, 1, "*M\30") && (*head.at & 0xf0) == 0x50))
        return &formats[ZSTD];
    if (has_at(head, 0, "\3757zXZ"))
        return &formats[XZ];
    if (has_at(head, 0, "BZh") && (has_at(head, 4, "1AY&SY") || has_at(head, 4, "\27rE8P\220")))
        return &formats[BZIP2];
    return NULL;
}

const Compression *compression_by_name(const char *path)
{
    const char *suffix = strrchr(path, '.');
    for (size_t i = 0; i < COUNT_OF(formats) && suffix; i++)
        if (strcmp(suffix, formats[i].suffix) == 0)
            return &formats[i];
    return NULL;
}

const Compression *compression_like(const Compression *input, const char *path)
{
    const Compression *named = compression_by_name(path);
    return named == &formats[GZIP] && input == &formats[BGZIP] ? input : named;
}

/* False with errno set. */
static bool start(Child *child, const char *program, Use use, const char *options, int input)
{
    *child = (Child){
        .program = program, .unset = use == TO_READ ? option_variables : NULL, .captured = true};
    if (!child_start(child, options, input))
        return false;
    widen_pipe(child->output); /* so that it can work ahead */
    if (input == PUMPED)
        widen_pipe(child->input);
    return true;
}

static bool start_fast(Child *child, const Compression *format, Use use, size_t threads)
{
    bool started = false;
    for (size_t i = 0; i < COUNT_OF(format->fast) && threads && !started; i++) {
        const char *pattern = format->fast[i].options[use];
        const int size = (int)strcspn(pattern, "#");
        char *options = string_printf(pattern[size] ? "%.*s%zu" : "%.*s", size, pattern, threads);
        started = size && start(child, format->fast[i].program, use, options, PUMPED);
        free(options);
    }
    return started;
}

static const char *remedy_for_start(const char *if_missing)
{
    return errno == EMFILE ? "raise ulimit -n" : errno == EAGAIN ? "raise ulimit -u" : if_missing;
}

void compressor_start(Child *child, const Compression *format, size_t threads, const char *name,
                      Warnings *warnings)
{
    for (const char *const *variable = option_variables; *variable; variable++)
        if (getenv(*variable)) /* the user's options are meant for the format's own program */
            threads = 0;
    bool started = start_fast(child, format, TO_WRITE, threads) ||
                   start(child, format->program, TO_WRITE, "-c", PUMPED);
    if (!started && format == &formats[BGZIP]) {
        warn(warnings,
             "cannot start bgzip: %m; %s is written as plain gzip, which tabix cannot index; "
             "install bgzip and compress it anew",
             name);
        started = start(child, "gzip", TO_WRITE, "-c", PUMPED);
    }
    if (!started)
        die("cannot start %s, to compress %s with: %m; %s", child->program, name,
            remedy_for_start("install it, or name another output"));
    child->remedy = string_printf("%s is unchanged", name);
}

static void release(Child *child)
{
    child_stop(child);
    free((char *)child->remedy);
    free(child->said);
}

void compressor_finish(Child *child, const char *name, Warnings *warnings)
{
    child_check(child, child_wait(child));
    if (child->said)
        warn(warnings, "%s said %s as it compressed %s", QUOTE(child->program), QUOTE(child->said),
             name);
    release(child);
}

struct Decompressor {
    CompressedFile file;
    Child child;
    bool on_trial;      /* it is a fast program */
    bool fed_all;       /* the end of the file has been read for it */
    bool stopped_early; /* it took no more input, though the file had more */
    bool bgzip;         /* the file is of bgzip, so its last block has to be looked at */
    bool cut_short;     /* that block has shown that others are missing */
    Buffer feed;        /* read from the file, for a program that cannot read for itself */
    Span unsent;        /* what is left of `feed`, or of the sentinel */
    Buffer held;        /* the last bytes of its output so far, which may be the sentinel's */
    uint64_t delivered;
};

enum { BGZIP_BLOCK_LIMIT = 64 * KIB };

/*
 * A file that ends between two blocks of bgzip is valid gzip, so no program complains. But a whole
 * file ends with an empty block.
 */
static bool ends_with_full_bgzip_block(Span tail)
{
    enum { SIZE_FIELD = 16, EMPTY_BLOCK = 28 };
    for (uint16_t last; tail.size > EMPTY_BLOCK; tail = span_after(tail, 1)) {
        memcpy(&last, tail.at + SIZE_FIELD, sizeof last);
        if (le16toh(last) + 1U == tail.size && starts_bgzip_block(tail))
            return true;
    }
    return false;
}

static void check_last_block(Decompressor *reader)
{
    const CompressedFile *file = &reader->file;
    char tail[BGZIP_BLOCK_LIMIT];
    const size_t size = min_size((size_t)(file->end - file->start), sizeof tail);
    const ssize_t got = read_at(file->fd, tail, size, file->end - (off_t)size);
    if (got < 0)
        die_of_reading(file->path);
    reader->cut_short = ends_with_full_bgzip_block((Span){tail, (size_t)got});
}

static void start_own_program(Decompressor *reader)
{
    const CompressedFile *file = &reader->file;
    const char *program = file->compression->program;
    if (file->end && lseek(file->fd, file->start, SEEK_SET) < 0)
        die_of_reading(file->path);
    if (!start(&reader->child, program, TO_READ, "-dc", file->end ? file->fd : PUMPED))
        die("cannot start %s, which %s is compressed with: %m; %s", program,
            SOURCE_NAME(file->path), remedy_for_start("install it, or decompress the file"));
}

Decompressor *decompressor_open(CompressedFile file, Span head)
{
    Decompressor *reader = allocate(1, sizeof *reader);
    if ((reader->bgzip = file.compression == &formats[BGZIP]))
        file.compression = &formats[GZIP];
    reader->file = file;
    if (reader->bgzip && file.end)
        check_last_block(reader);
    reader->on_trial =
        file.end && start_fast(&reader->child, file.compression, TO_READ, file.threads);
    if (!reader->on_trial)
        start_own_program(reader);
    if (decompressor_needs_file(reader)) {
        buffer_assign(&reader->feed, head);
        reader->unsent = buffer_span(&reader->feed);
    }
    return reader;
}

bool decompressor_needs_file(const Decompressor *reader)
{
    return reader->on_trial || !reader->file.end;
}

/* Has the next bytes ready for the program, or else ends its input. */
static void refill(Decompressor *reader)
{
    enum { FEED_SIZE = 256 * KIB };
    Buffer *feed = &reader->feed;
    const bool keeps_tail = reader->bgzip && !reader->file.end; /* a pipe cannot be read again */
    buffer_drop_front(feed, less_or_zero(feed->size, keeps_tail ? BGZIP_BLOCK_LIMIT : 0));
    char *fresh = buffer_reserve(feed, FEED_SIZE);
    const ssize_t got = reader->fed_all ? 0 : read_some(reader->file.fd, fresh, FEED_SIZE);
    if (got < 0)
        die_of_reading(reader->file.path);
    feed->size += (size_t)got;
    reader->unsent = (Span){fresh, (size_t)got};
    if (got == 0 && keeps_tail)
        reader->cut_short = ends_with_full_bgzip_block(buffer_span(feed));
    if (got == 0 && reader->on_trial && !reader->fed_all)
        reader->unsent = reader->file.compression->sentinel;
    reader->fed_all = got == 0;
    if (reader->unsent.size == 0)
        child_end_input(&reader->child);
}

/* Returns 0 once the program's output has ended. */
static size_t receive(Decompressor *reader, char *to, size_t size)
{
    for (Child *child = &reader->child;;) {
        if (reader->unsent.size == 0 && child->input >= 0)
            refill(reader);
        ssize_t got = child_pump(child, &reader->unsent, to, size);
        if (got > 0 || (got < 0 && child->input < 0))
            return got > 0 ? (size_t)got : 0;
        if (got < 0) { /* it takes no more input, but may have more to write */
            reader->stopped_early = true;
            reader->unsent.size = 0;
            child_end_input(child);
        }
    }
}

/* The same, but it holds back what may be the sentinel's text, and ends the trial after that. */
static size_t receive_on_trial(Decompressor *reader, char *to, size_t size)
{
    const Span expected = span_of(reader->file.compression->sentinel.size ? sentinel_text : "");
    Buffer *held = &reader->held;
    for (size_t got; (got = receive(reader, to + held->size, size + expected.size - held->size));) {
        const Span all = {memcpy(to, buffer_span(held).at, held->size), held->size + got};
        const size_t sure = less_or_zero(all.size, expected.size);
        buffer_assign(held, span_after(all, sure));
        reader->delivered += sure;
        if (sure)
            return sure;
    }
    reader->on_trial = false;
    if (child_wait(&reader->child) == 0 && !reader->child.said && !reader->stopped_early &&
        span_equals(buffer_span(held), expected))
        return 0;

    release(&reader->child);
    reader->stopped_early = false;
    start_own_program(reader);
    char skipped[64 * KIB];
    for (size_t got = 1; reader->delivered && got; reader->delivered -= got)
        got = receive(reader, skipped, min_size(sizeof skipped, reader->delivered));
    return 0;
}

/* Lines may be missing from the result, which even --quiet must not hide. */
static void complain(const CompressedFile *file, char *finding)
{
    Warnings aloud = {.mode = WARNINGS_SAID}, *warnings = file->complaints.warnings;
    if (file->complaints.fatal)
        die("%s, so nothing is overwritten; write to a new file", finding);
    warn(warnings->mode == WARNINGS_OFF ? &aloud : warnings, "%s", finding);
    free(finding);
}

static void check_ending(Decompressor *reader)
{
    Child *child = &reader->child;
    const char *path = reader->file.path;
    int status = child_wait(child);
    if (WIFSIGNALED(status))
        child->remedy = string_printf("%s was not read to its end", SOURCE_NAME(path));
    else if (child->said && strstr(child->said, " --")) /* as zstd asks for --long=31 */
        child->remedy =
            string_printf("give that option to %s -dc, and sort its output in place of %s",
                          child->program, SOURCE_NAME(path));
    else
        child->remedy = string_printf("%s seems damaged, cut short or followed by other data; "
                                      "%s -dc gives what can be read of it",
                                      SOURCE_NAME(path), child->program);
    child_check(child, status);
    if (reader->delivered || (reader->stopped_early && !child->said))
        die("%s stopped before the end; %s", QUOTE(child->program), child->remedy);
    /* bzip2, for one, ignores all that follows its own data, says so, and exits with status 0. */
    if (child->said)
        complain(&reader->file,
                 string_printf("%s said %s; %s may not have been read whole", QUOTE(child->program),
                               QUOTE(child->said), SOURCE_NAME(path)));
}

size_t decompressor_read(Decompressor *reader, char *to, size_t size)
{
    size_t got = reader->on_trial ? receive_on_trial(reader, to, size) : 0;
    if (!got && reader->child.pid && !(got = receive(reader, to, size)))
        check_ending(reader);
    if (!got && reader->cut_short) {
        reader->cut_short = false; /* so that it is said once */
        complain(&reader->file, string_printf("%s lacks the empty block that ends a file of bgzip, "
                                              "and may be cut short",
                                              SOURCE_NAME(reader->file.path)));
    }
    return got;
}

void decompressor_close(Decompressor *reader)
{
    if (!reader)
        return;
    release(&reader->child);
    buffer_free(&reader->feed);
    buffer_free(&reader->held);
    free(reader);
}
