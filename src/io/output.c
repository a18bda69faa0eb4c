#include "io/output.h"

#include "base/message.h"
#include "io/fd.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

void output_open(Output *output, const char *path, const char *spare_directory)
{
    *output = (Output){.path = path};
    if (path)
        destination_open(&output->destination, path, spare_directory);
}

static _Noreturn void die_of_writing(const Output *output)
{
    const Destination *to = &output->destination;
    int error = errno;
    const char *remedy = error == ENOSPC || error == EDQUOT ? "; free some space"
                         : error == EFBIG                   ? "; raise ulimit -f"
                                                            : "";
    if (output->path && to->way == COPY_IN)
        die("cannot write the result for %s in %s: %s; the file is unchanged; name another "
            "directory with -T",
            QUOTE(output->path), QUOTE(to->directory), strerror(error));
    die("cannot write %s: %s%s%s", output->path ? QUOTE(output->path) : "standard output",
        strerror(error), to->way == RENAME && to->existed ? "; it is unchanged" : "", remedy);
}

static void put_pair(Output *output, Span first, Span second)
{
    if (!write_pair(STDOUT_FILENO, first, second))
        die_of_writing(output);
    output->offset += first.size + second.size;
    output->held.size = 0;
}

/* The page cache takes a file fastest in large aligned pieces, so the rest waits for more. */
static void put(Output *output, Span bytes)
{
    enum { ALIGNMENT = 64 * KIB };
    size_t beyond =
        output->aligning ? (output->offset + output->held.size + bytes.size) % ALIGNMENT : 0;
    size_t now = bytes.size - min_size(beyond, bytes.size);
    if (now)
        put_pair(output, buffer_span(&output->held), (Span){bytes.at, now});
    if (now < bytes.size)
        buffer_append(&output->held, span_after(bytes, now));
}

static void begin(Output *output)
{
    if (output->begun)
        return;
    output->begun = true;
    if (output->path)
        destination_begin(&output->destination);
    output->aligning = output_is_file();
    if (output->encoding.name)
        output->converter = converter_open("UTF-8", output->encoding.name);
    put(output, output->encoding.mark);
}

static void put_converted(Output *output, Span text, bool last)
{
    output->converted.size = 0;
    buffer_append(&output->converter->unconverted, text);
    if (!convert(output->converter, &output->converted, last))
        die("the result does not fit %s, the encoding of %s; write it to another file",
            output->encoding.name, QUOTE(output->destination.path));
    put(output, buffer_span(&output->converted));
}

void output_write(Output *output, Span text)
{
    begin(output);
    if (output->converter)
        put_converted(output, text, false);
    else
        put(output, text);
}

void output_expect(Output *output, uint64_t size)
{
    /* Only ext4 was measured to gain; on btrfs it would switch compression off. */
    struct statfs system;
    begin(output);
    if (size < 4 * MIB || !output->aligning || output->converter ||
        fstatfs(STDOUT_FILENO, &system) != 0 || system.f_type != EXT4_SUPER_MAGIC ||
        lseek(STDOUT_FILENO, 0, SEEK_CUR) != 0)
        return;
    /* Space that is only partly reserved when this fails is filled by the writes that follow. */
    fallocate(STDOUT_FILENO, FALLOC_FL_KEEP_SIZE, 0, (off_t)size);
}

void output_close(Output *output)
{
    begin(output);
    if (output->converter)
        put_converted(output, span_of(""), true);
    put_pair(output, buffer_span(&output->held), span_of(""));
    converter_close(output->converter);
    buffer_free(&output->held);
    buffer_free(&output->converted);

    if (output->path)
        destination_commit(&output->destination);
    if (close(STDOUT_FILENO) != 0 && errno != EINTR)
        die_of_writing(output);
}

bool output_replaces(const Output *output, int fd)
{
    const Destination *to = &output->destination;
    struct stat file;
    return to->existed && fstat(fd, &file) == 0 && S_ISREG(file.st_mode) &&
           file.st_dev == to->before.st_dev && file.st_ino == to->before.st_ino;
}

bool output_is_file(void)
{
    struct stat file;
    return fstat(STDOUT_FILENO, &file) == 0 && S_ISREG(file.st_mode);
}
