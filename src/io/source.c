#include "io/source.h"

#include "base/bytes.h"
#include "base/machine.h"
#include "base/message.h"
#include "io/fd.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

void die_of_reading(const char *path)
{
    int error = errno;
    const char *remedy = error == ENOENT   ? "; check the name"
                         : error == EISDIR ? "; name the files in it instead"
                         : error == EACCES ? "; check its permissions"
                         : error == EMFILE ? "; raise ulimit -n"
                                           : "";
    die("cannot read %s: %s%s", SOURCE_NAME(path), strerror(error), remedy);
}

void die_of_long_line(const char *path, size_t size)
{
    die("%s has a line of over %zu MiB, too long for the memory at hand; check that it is text, "
        "with the line ends that -z or its absence expects and no unclosed CSV quote",
        SOURCE_NAME(path), size / MIB);
}

off_t source_check(const char *path)
{
    struct stat file;
    if (is_standard_input(path)
            ? fstat(STDIN_FILENO, &file) != 0
            : stat(path, &file) != 0 || faccessat(AT_FDCWD, path, R_OK, AT_EACCESS) != 0)
        die_of_reading(path);
    errno = EISDIR;
    if (S_ISDIR(file.st_mode))
        die_of_reading(path);
    return S_ISREG(file.st_mode) ? file.st_size : -1;
}

/* A line must fit twice: here, and where it is sorted. Growing in leaps keeps huge pages whole. */
static void make_room_for_long_line(Source *source, Buffer *buffer, size_t size)
{
    source->line_limit = (available_memory() + buffer->size) / 5 * 2;
    size_t room = source->line_limit - min_size(source->line_limit, buffer->size);
    if (size > room || !(buffer_try_reserve(buffer, clamp_size(7 * buffer->size, size, room)) ||
                         buffer_try_reserve(buffer, size)))
        die_of_long_line(source->path, buffer->size);
}

static void read_into(Source *source, Buffer *buffer, size_t size)
{
    if (buffer->size + size > max_size(min_size(buffer->capacity, source->line_limit), 2 * MIB))
        make_room_for_long_line(source, buffer, size);
    buffer_reserve(buffer, size);
    ssize_t got = read_some(source->fd, buffer->at + buffer->size, size);
    if (got < 0)
        die_of_reading(source->path);
    buffer->size += (size_t)got;
    source->offset += got;
    source->ended = got == 0;
}

static void decode(Source *source)
{
    size_t before = source->pending.size;
    bool valid = convert(source->converter, &source->pending, source->ended);
    source->decoded_lines += count_byte(span_after(buffer_span(&source->pending), before), '\n');
    if (!valid)
        die("%s, line %lu: not valid %s; name the right --encoding, or --encoding=raw",
            SOURCE_NAME(source->path), source->decoded_lines + 1, source->encoding.name);
}

Span source_peek(Source *source, size_t size)
{
    while (source->pending.size < size && !source->ended) {
        size_t missing = size - source->pending.size;
        if (source->converter) {
            read_into(source, &source->converter->unconverted, clamp_size(missing, KIB, 256 * KIB));
            decode(source);
        } else {
            read_into(source, &source->pending, missing);
        }
    }
    return buffer_span(&source->pending);
}

void source_decode(Source *source, Decoding decoding)
{
    if (decoding.raw)
        return;
    source->encoding = marked_encoding(source_peek(source, 4));
    buffer_drop_front(&source->pending, source->encoding.mark.size);
    if (source->encoding.mark.size == 0)
        source->encoding.name = decoding.name;
    if (source->encoding.name) {
        source->converter = converter_open(source->encoding.name, "UTF-8");
        buffer_swap(&source->pending, &source->converter->unconverted);
        source->size = 0;
        decode(source);
    }
}

void source_open(Source *source, const char *path)
{
    *source = (Source){.path = path};
    source->fd = is_standard_input(path)
                     ? STDIN_FILENO
                     : (int)TEMP_FAILURE_RETRY(open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY));
    struct stat file;
    if (source->fd < 0 || fstat(source->fd, &file) != 0)
        die_of_reading(path);

    if (S_ISFIFO(file.st_mode))
        widen_pipe(source->fd);
    if (S_ISREG(file.st_mode) && (source->offset = lseek(source->fd, 0, SEEK_CUR)) >= 0)
        source->size = file.st_size;
}

void source_seek(Source *source, off_t offset)
{
    if (lseek(source->fd, offset, SEEK_SET) < 0)
        die_of_reading(source->path);
    source->offset = offset;
    source->pending.size = 0;
    source->ended = false;
}

void source_close(Source *source)
{
    if (!is_standard_input(source->path) && close(source->fd) != 0 && errno != EINTR)
        die_of_reading(source->path);
    converter_close(source->converter);
    buffer_free(&source->pending);
    source->path = NULL;
}
