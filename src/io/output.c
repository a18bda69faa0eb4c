#include "io/output.h"

#include "base/message.h"
#include "io/fd.h"

#include <errno.h>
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
    if (to->way == COPY_IN)
        die("cannot write the result for %s in %s: %s; the file is unchanged; name another "
            "directory with -T",
            QUOTE(output->path), QUOTE(to->directory), strerror(error));
    die("cannot write %s: %s%s%s", output->path ? QUOTE(output->path) : "standard output",
        strerror(error), to->way == RENAME && to->existed ? "; it is unchanged" : "", remedy);
}

static void put(const Output *output, Span bytes)
{
    if (!write_all(STDOUT_FILENO, bytes))
        die_of_writing(output);
}

static void begin(Output *output)
{
    if (output->begun)
        return;
    output->begun = true;
    if (output->path)
        destination_begin(&output->destination);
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
            output->encoding.name, QUOTE(output->path));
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

void output_close(Output *output)
{
    begin(output);
    if (output->converter)
        put_converted(output, span_of(""), true);
    converter_close(output->converter);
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
