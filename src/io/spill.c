#include "io/spill.h"

#include "base/cleanup.h"
#include "base/message.h"
#include "io/fd.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { COMPRESSED_CHUNK = SHRINKABLE(32 * KIB, 100) };

#define REMEDY "check --compress-program, or leave it out"
#define LOSS "did not pass all the data on unchanged"

static _Noreturn void die_of(const char *action, const SpillFile *file)
{
    die("cannot %s a temporary file in %s: %m; name another directory with -T", action,
        QUOTE(file->directory));
}

Spill spill_start(const char *const *directories, size_t count)
{
    Spill spill = {.files = allocate(count, sizeof(SpillFile)), .count = count};
    for (size_t i = 0; i < count; i++)
        spill.files[i].directory = directories[i];
    return spill;
}

void spill_free(Spill *spill)
{
    for (size_t i = 0; i < spill->count; i++)
        if (spill->files[i].fd && close(spill->files[i].fd) != 0 && errno != EINTR)
            die_of("close", &spill->files[i]);
    free(spill->files);
}

/* The directories take turns, as far as descriptors can be spared for them. */
static SpillFile *next_file(Spill *spill)
{
    enum { SPARE_DESCRIPTORS = 4 };
    SpillFile *file = &spill->files[spill->turn++ % spill->count];
    if (file->fd)
        return file;
    if (file != spill->files && free_descriptors(SPARE_DESCRIPTORS) < SPARE_DESCRIPTORS)
        return spill->files;

    sigset_t signals = hold_signals();
    Temporary temporary = temporary_create(file->directory);
    if (temporary.fd < 0)
        die_of("create", file);
    temporary_unname(&temporary);
    release_signals(&signals);
    file->fd = temporary.fd;
    return file;
}

static Child compressor_of(const Spill *spill)
{
    return (Child){.program = spill->compress_program, .remedy = REMEDY};
}

void spill_begin(Spill *spill)
{
    SpillFile *file = next_file(spill);
    spill->writing = (Extent){.file = file, .start = file->size, .end = file->size};
    if (!spill->compress_program || spill->compressor_failed)
        return;
    spill->compressor = compressor_of(spill);
    spill->writing.compressed = child_start(&spill->compressor, NULL, PUMPED);
    spill->compressor_failed = !spill->writing.compressed;
    if (spill->compressor_failed && !spill->quiet)
        say("warning: cannot run %s: %m; temporary files are not compressed; " REMEDY,
            QUOTE(spill->compress_program));
}

static void append(SpillFile *file, Span head, Span body)
{
    if (!write_pair(file->fd, head, body))
        die_of("write", file);
    file->size += (off_t)(head.size + body.size);
}

/* Returns false when the compressor's output has ended. */
static bool compress_some(Spill *spill, Span *bytes)
{
    char compressed[COMPRESSED_CHUNK];
    ssize_t got = child_pump(&spill->compressor, bytes, compressed, sizeof compressed);
    if (got > 0)
        append(spill->writing.file, span_of(""), (Span){compressed, (size_t)got});
    return got >= 0;
}

static void compress(Spill *spill, Span bytes)
{
    while (bytes.size)
        if (!compress_some(spill, &bytes))
            child_abandon(&spill->compressor, LOSS);
}

void spill_write(Spill *spill, Span head, Span body)
{
    spill->writing.size += head.size + body.size;
    if (spill->writing.compressed) {
        compress(spill, head);
        compress(spill, body);
    } else {
        append(spill->writing.file, head, body);
    }
}

Extent spill_end(Spill *spill)
{
    if (spill->writing.compressed) {
        child_end_input(&spill->compressor);
        while (compress_some(spill, &(Span){0}))
            continue;
        child_check(&spill->compressor, child_wait(&spill->compressor));
    }
    spill->writing.end = spill->writing.file->size;
    return spill->writing;
}

void spill_open(const Spill *spill, SpillReader *reader, Extent extent)
{
    *reader = (SpillReader){.extent = extent,
                            .offset = extent.start,
                            .left = extent.size,
                            .bytes_read = spill->bytes_read,
                            .compressor = compressor_of(spill)};
    if (extent.compressed && !child_start(&reader->compressor, "-d", PUMPED))
        die("cannot run %s -d: %m; " REMEDY, QUOTE(spill->compress_program));
}

static void read_stored(SpillReader *reader, char *to, size_t size)
{
    errno = ENODATA;
    if (read_at(reader->extent.file->fd, to, size, reader->offset) != (ssize_t)size)
        die_of("read", reader->extent.file);
    reader->offset += (off_t)size;
}

static ssize_t decompress_some(SpillReader *reader, char *to, size_t size)
{
    if (reader->unsent.size == 0) {
        size_t chunk = min_size(COMPRESSED_CHUNK, (size_t)(reader->extent.end - reader->offset));
        char *compressed = buffer_reserve(&reader->compressed, chunk);
        read_stored(reader, compressed, chunk);
        reader->unsent = (Span){compressed, chunk};
        if (chunk == 0)
            child_end_input(&reader->compressor);
    }
    return child_pump(&reader->compressor, &reader->unsent, to, size);
}

void spill_read(SpillReader *reader, char *to, size_t size)
{
    assert(size <= reader->left);
    *reader->bytes_read += size;
    reader->left -= size;
    if (!reader->extent.compressed) {
        read_stored(reader, to, size);
        return;
    }
    for (ssize_t got; size; to += got, size -= (size_t)got)
        if ((got = decompress_some(reader, to, size)) < 0)
            child_abandon(&reader->compressor, LOSS);
}

void spill_close(SpillReader *reader)
{
    char surplus[COMPRESSED_CHUNK];
    if (!reader->extent.compressed)
        return;
    while (reader->left) /* the merge has stopped early */
        spill_read(reader, surplus, min_size(reader->left, sizeof surplus));
    ssize_t got;
    while ((got = decompress_some(reader, surplus, 1)) == 0)
        continue;
    if (got > 0)
        child_abandon(&reader->compressor, LOSS);
    child_check(&reader->compressor, child_wait(&reader->compressor));
    buffer_free(&reader->compressed);
}

void spill_reclaim(Extent extent)
{
    fallocate(extent.file->fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, extent.start,
              extent.end - extent.start);
}

void spill_die_damaged(const SpillReader *reader)
{
    die("a temporary file in %s is damaged; check the disk and --compress-program",
        QUOTE(reader->extent.file->directory));
}
