#include "io/source.h"

#include "base/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

void die_of_long_line(const char *path, size_t size)
{
    die("%s has a line of over %zu MiB, too long for the memory at hand; check that it is text, "
        "with the line ends that -z or its absence expects and no unclosed CSV quote",
        SOURCE_NAME(path), size / MIB);
}

struct stat source_check(const char *path)
{
    struct stat file;
    if (is_standard_input(path)
            ? fstat(STDIN_FILENO, &file) != 0
            : stat(path, &file) != 0 || faccessat(AT_FDCWD, path, R_OK, AT_EACCESS) != 0)
        die_of_reading(path);
    errno = EISDIR;
    if (S_ISDIR(file.st_mode))
        die_of_reading(path);
    return file;
}

/*
 * A long line must fit into memory twice: here, and where it is sorted. The buffer grows eightfold
 * if it can, as each move of it breaks up huge pages.
 */
static void make_room_for_long_line(Source *source, Buffer *buffer, size_t size)
{
    source->line_limit = (available_memory() + buffer->size) / 5 * 2;
    size_t room = less_or_zero(source->line_limit, buffer->size);
    if (size > room || !(buffer_try_reserve(buffer, clamp_size(7 * buffer->size, size, room)) ||
                         buffer_try_reserve(buffer, size)))
        die_of_long_line(source->path, buffer->size);
}

void source_check_rest(Source *source)
{
    char ignored[64 * KIB + SLACK];
    while (source->compression && decompressor_read(source->decompressor, ignored, 64 * KIB))
        continue;
}

static size_t read_into(Source *source, Buffer *buffer, size_t size)
{
    if (source->bounded)
        size = min_size(size, (size_t)(source->size - source->offset));
    if (buffer->size + size > max_size(min_size(buffer->capacity, source->line_limit), 2 * MIB))
        make_room_for_long_line(source, buffer, size);
    /* The file has that many bytes, so their memory is sure to be used. */
    if (source->offset < source->size)
        buffer_expect(buffer, size = min_size(size, (size_t)(source->size - source->offset) + 1));
    else if (source->size) /* the file has most likely ended, so the buffer need not grow */
        size = buffer->capacity > buffer->size + 1
                   ? min_size(size, buffer->capacity - buffer->size - 1)
                   : size;
    buffer_reserve(buffer, size);
    if (source->moved && lseek(source->fd, source->offset, SEEK_SET) < 0)
        die_of_reading(source->path);
    source->moved = false;
    char *to = buffer->at + buffer->size;
    ssize_t got = source->compression ? (ssize_t)decompressor_read(source->decompressor, to, size)
                                      : read_some(source->fd, to, size);
    if (got < 0)
        die_of_reading(source->path);
    buffer->size += (size_t)got;
    source->offset += got;
    source->ended = got == 0;
    return (size_t)got;
}

static void decode_pending(Source *source, size_t fresh)
{
    decode(source->decoder, fresh, &source->pending, source->ended ? AT_END : MORE_FOLLOWS);
}

Span source_peek(Source *source, size_t size)
{
    while (source->pending.size < size && !source->ended) {
        const size_t missing = size - source->pending.size;
        if (source->decoder)
            decode_pending(source, read_into(source, &source->decoder->forward.unconverted,
                                             clamp_size(missing, KIB, 256 * KIB)));
        else
            read_into(source, &source->pending, missing);
    }
    return buffer_span(&source->pending);
}

Span source_peek_all(Source *source)
{
    while (!source->ended)
        source_peek(source, 2 * source->pending.size + KIB);
    return buffer_span(&source->pending);
}

static void close_file(Source *source)
{
    if (!is_standard_input(source->path) && source->fd >= 0 && close(source->fd) != 0 &&
        errno != EINTR)
        die_of_reading(source->path);
    source->fd = -1;
}

bool is_compressed(Source *source)
{
    enum { MAGIC_SIZE = 16 };
    return compression_by_content(source_peek(source, MAGIC_SIZE)) != NULL;
}

static bool too_small_for_fast_program(const Source *source)
{
    return source->size && source->size < (off_t)SHRINKABLE(128 * KIB, 512);
}

/*
 * A decompressor takes two descriptors, for its output and its messages. If it cannot read the file
 * itself, the file and the pipe to the decompressor take two more.
 */
enum { DESCRIPTORS_IF_REWOUND = 2, DESCRIPTORS_IF_PUMPED = 4 };

SourceNeeds needs_of_opened(Source *source)
{
    if (!is_compressed(source))
        return (SourceNeeds){0};
    size_t all =
        too_small_for_fast_program(source) ? DESCRIPTORS_IF_REWOUND : DESCRIPTORS_IF_PUMPED;
    return (SourceNeeds){all - !is_standard_input(source->path), .decompressor = true};
}

SourceNeeds needs_of_path(const char *path)
{
    /* A look into a pipe would take its bytes away, so the worst is assumed. */
    if (is_standard_input(path) || !S_ISREG(source_check(path).st_mode))
        return (SourceNeeds){DESCRIPTORS_IF_PUMPED, .decompressor = true};
    Source source;
    source_open(&source, path);
    SourceNeeds needs = needs_of_opened(&source);
    source_close(&source);
    needs.more_descriptors++;
    return needs;
}

void source_decompress(Source *source, size_t threads, Complaints complaints)
{
    if (!(source->compression = compression_by_content(source_peek(source, KIB))))
        return;
    source->threads = too_small_for_fast_program(source) ? 0 : threads;
    const CompressedFile file = {.compression = source->compression,
                                 .path = source->path,
                                 .fd = source->fd,
                                 .start = source->offset - (off_t)source->pending.size,
                                 .end = source->size,
                                 .threads = source->threads,
                                 .complaints = complaints};
    source->decompressor = decompressor_open(file, buffer_span(&source->pending));
    if (!decompressor_needs_file(source->decompressor))
        close_file(source);
    source->pending.size = 0;
    source->size = 0;
    source->ended = false;
}

void source_decode(Source *source, Decoding decoding)
{
    if (decoding.raw)
        return;
    const char *charset = working_charset();
    Encoding encoding = marked_encoding(source_peek(source, 4));
    buffer_drop_front(&source->pending, encoding.mark.size);
    if (encoding.mark.size == 0 && decoding.name)
        encoding.name = without_own_mark(decoding.name);
    else if (encoding.mark.size && !encoding.name && !is_utf8(charset))
        encoding.name = "UTF-8";
    source->encoding = encoding;
    if (!encoding.name)
        return;

    Decoder *decoder = source->decoder = allocate(1, sizeof *decoder);
    *decoder = (Decoder){source->path, encoding.name, converter_open(encoding.name, charset)};
    if (decoding.reversible && (encoding.mark.size == 0 || !is_utf8(charset)))
        decoder->back = converter_open(charset, encoding.name);
    buffer_swap(&source->pending, &decoder->forward.unconverted);
    source->size = 0;
    decode_pending(source, decoder->forward.unconverted.size);
}

void source_open(Source *source, const char *path)
{
    *source = (Source){.path = path};
    source->fd = is_standard_input(path)
                     ? STDIN_FILENO
                     : (int)TEMP_FAILURE_RETRY(open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY));
    const struct stat *file = &source->file;
    if (source->fd < 0 || fstat(source->fd, &source->file) != 0)
        die_of_reading(path);

    if (S_ISFIFO(file->st_mode))
        widen_pipe(source->fd);
    if (S_ISREG(file->st_mode) && (source->offset = lseek(source->fd, 0, SEEK_CUR)) >= 0)
        source->size = file->st_size;
}

void source_seek(Source *source, off_t offset)
{
    assert(!source->compression && !source->decoder);
    source->offset = offset;
    source->moved = true;
    source->pending.size = 0;
    source->ended = false;
}

void source_end_at(Source *source, off_t offset)
{
    source->size = offset;
    source->bounded = true;
}

void source_close(Source *source)
{
    /* Standard input is left at its end, so that a second "-" does not read the rest of it. */
    if (source->bounded && lseek(source->fd, 0, SEEK_END) < 0)
        die_of_reading(source->path);
    close_file(source);
    decompressor_close(source->decompressor);
    decoder_free(source->decoder);
    buffer_free(&source->pending);
    source->path = NULL;
}
