#include "io/output.h"

#include "base/message.h"
#include "io/fd.h"

#include <errno.h>
#include <unistd.h>

void output_open(Output *output, const char *path, const char *spare_directory, Warnings *warnings)
{
    *output = (Output){.path = path, .warnings = warnings};
    if (path) {
        destination_open(&output->destination, path, spare_directory);
        output->before = output->destination.before;
    } else if (fstat(STDOUT_FILENO, &output->before) != 0) {
        die("cannot write standard output: %m");
    }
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

static void put_as_is(Output *output, Span bytes)
{
    enum { WORTH_WIDENING = 32 * KIB };
    bool widens =
        output->written <= WORTH_WIDENING && output->written + bytes.size > WORTH_WIDENING;
    if (widens && S_ISFIFO(output->before.st_mode))
        widen_pipe(STDOUT_FILENO); /* so that fewer writes wait for the reader */
    if (!write_all(STDOUT_FILENO, bytes))
        die_of_writing(output);
    output->written += bytes.size;
}

/* Returns false once the compressor has ended. */
static bool pump(Output *output, Span *bytes)
{
    char compressed[64 * KIB];
    ssize_t got = child_pump(&output->compressor, bytes, compressed, sizeof compressed);
    if (got > 0)
        put_as_is(output, (Span){compressed, (size_t)got});
    return got >= 0;
}

static void put(Output *output, Span bytes)
{
    if (!output->compressor.pid)
        put_as_is(output, bytes);
    while (output->compressor.pid && bytes.size)
        if (!pump(output, &bytes))
            child_abandon(&output->compressor, "stopped before the end");
}

static void end_compression(Output *output)
{
    child_end_input(&output->compressor);
    while (pump(output, &(Span){0}))
        continue;
    compressor_finish(&output->compressor, QUOTE(output->path), output->warnings);
}

static void begin(Output *output)
{
    if (output->begun)
        return;
    output->begun = true;
    if (output->compression)
        compressor_start(&output->compressor, output->compression, output->compressor_threads,
                         QUOTE(output->path), output->warnings);
    if (output->path)
        destination_begin(&output->destination);
    if (output->encoding.name)
        output->converter = converter_open(working_charset(), output->encoding.name);
    put(output, output->encoding.mark);
}

static void put_converted(Output *output, Span text, Flush flush)
{
    output->converted.size = 0;
    buffer_append(&output->converter.unconverted, text);
    if (!convert(&output->converter, &output->converted, flush))
        die("the result does not fit %s, the encoding of %s; %s", output->encoding.name,
            output->path ? QUOTE(output->path) : "standard output",
            output_holds_input(output) ? "write it to another file" : "use a UTF-8 locale");
    put(output, buffer_span(&output->converted));
}

void output_suit_encoding(Output *output, Encoding input, const struct stat *file)
{
    if (output->path && output_goes_onto(output, file))
        output->encoding = input;
    else if (input.name && !output->encoding.name && !output_holds_input(output) &&
             !is_utf8(working_charset()))
        output->encoding.name = "UTF-8";
}

void output_suit_compression(Output *output, const Source *source)
{
    const Compression *input = source->compression;
    if (!input || !output->path)
        return;
    output->compressor_threads = max_size(output->compressor_threads, source->threads);
    if (output_goes_onto(output, &source->file))
        output->compression = input;
    else if (!output->compression)
        output->compression = compression_like(input, output->path);
}

void output_write(Output *output, Span text)
{
    begin(output);
    if (output->converter.iconv)
        put_converted(output, text, MORE_FOLLOWS);
    else
        put(output, text);
}

void output_close(Output *output)
{
    begin(output);
    if (output->converter.iconv)
        put_converted(output, span_of(""), AT_END);
    if (output->compressor.pid)
        end_compression(output);
    converter_close(&output->converter);
    buffer_free(&output->converted);

    if (output->path)
        destination_commit(&output->destination);
    if (close(STDOUT_FILENO) != 0 && errno != EINTR)
        die_of_writing(output);
}

bool output_goes_onto(const Output *output, const struct stat *file)
{
    return is_same_nonempty_file(&output->before, file);
}

bool output_may_replace(const Output *output, const struct stat *input)
{
    bool replaces_content = output->path && output_goes_onto(output, &output->before);
    return S_ISREG(input->st_mode) ? output_goes_onto(output, input) : replaces_content;
}

void output_beware_of(Output *output, const struct stat *input)
{
    output->destination.holds_input |= output_goes_onto(output, input);
}

bool output_holds_input(const Output *output)
{
    return output->destination.holds_input;
}

bool output_overwrites_input(const Output *output)
{
    return output_holds_input(output) && output->destination.way == JUST_WRITE;
}

bool output_is_file(const Output *output)
{
    return S_ISREG(output->before.st_mode) || (output->path && !output->destination.existed);
}
