#include "io/encoding.h"

#include "base/bytes.h"
#include "io/fd.h"

#include <errno.h>
#include <langinfo.h>

Encoding marked_encoding(Span head)
{
    static const Encoding marked[] = {
        {NULL, {"\xef\xbb\xbf", 3}},       {"UTF-32LE", {"\xff\xfe\0\0", 4}},
        {"UTF-32BE", {"\0\0\xfe\xff", 4}}, {"UTF-16LE", {"\xff\xfe", 2}},
        {"UTF-16BE", {"\xfe\xff", 2}},
    };
    for (size_t i = 0; i < COUNT_OF(marked); i++)
        if (span_starts_with(head, marked[i].mark))
            return marked[i];
    return (Encoding){0};
}

bool is_utf8(const char *name)
{
    return strcmp(name, "UTF-8") == 0;
}

const char *working_charset(void)
{
    const char *collated = nl_langinfo(_NL_COLLATE_CODESET);
    return !*collated || strcmp(collated, "ANSI_X3.4-1968") == 0 ? "UTF-8" : collated;
}

static bool is_open(iconv_t iconv)
{
    return (intptr_t)iconv != -1;
}

bool encoding_is_known(const char *name)
{
    if (!*name || strchr(name, '/')) /* //IGNORE and the like would lose text */
        return false;
    iconv_t iconv = iconv_open("UTF-8", name);
    return is_open(iconv) && iconv_close(iconv) == 0;
}

Converter converter_open(const char *from, const char *to)
{
    Converter converter = {iconv_open(to, from)};
    if (!is_open(converter.iconv))
        die("cannot convert from %s to %s: %m; --encoding=raw takes the bytes as they are", from,
            to);
    return converter;
}

void converter_close(Converter *converter)
{
    if (converter->iconv)
        iconv_close(converter->iconv);
    buffer_free(&converter->unconverted);
}

/* With a null `in`, this puts out what the conversion has held back. Returns errno, or 0. */
static int convert_step(iconv_t conversion, char **in, size_t *left, Buffer *out)
{
    int error;
    do {
        size_t room = 2 * *left + 64;
        char *start = buffer_reserve(out, room), *to = start;
        error = iconv(conversion, in, left, &to, &room) == (size_t)-1 ? errno : 0;
        out->size += (size_t)(to - start);
    } while (error == E2BIG);
    return error;
}

bool convert(Converter *converter, Buffer *out, Flush flush)
{
    char *in = converter->unconverted.at;
    size_t left = converter->unconverted.size;
    int error = left ? convert_step(converter->iconv, &in, &left, out) : 0;

    buffer_drop_front(&converter->unconverted, converter->unconverted.size - left);
    if (flush == AT_END && !error)
        error = convert_step(converter->iconv, NULL, &left, out);
    return !error || (error == EINVAL && flush == MORE_FOLLOWS);
}

const char *without_own_mark(const char *name)
{
    Converter converter = converter_open("UTF-8", name);
    Buffer line = {0};
    buffer_append(&converter.unconverted, span_of("\n"));
    convert(&converter, &line, AT_END);
    Encoding marked = marked_encoding(buffer_span(&line));
    converter_close(&converter);
    buffer_free(&line);
    return marked.name ? marked.name : name;
}

/* Whether the decoded text, as far as it goes, gives the bytes in `original` again. */
static bool converts_back(Decoder *decoder, Span decoded, Flush flush)
{
    buffer_append(&decoder->back.unconverted, decoded);
    bool valid = convert(&decoder->back, &decoder->encoded, flush);
    Span original = buffer_span(&decoder->original), encoded = buffer_span(&decoder->encoded);
    size_t same =
        common_size_of_long(original.at, encoded.at, min_size(original.size, encoded.size));

    decoder->matched_lines += count_byte((Span){original.at, same}, '\n');
    buffer_drop_front(&decoder->original, same);
    buffer_drop_front(&decoder->encoded, same);
    return valid && (flush == AT_END ? original.size == same && encoded.size == same
                                     : original.size == same || encoded.size == same);
}

void decode(Decoder *decoder, size_t fresh, Buffer *text, Flush flush)
{
    const Span waiting = buffer_span(&decoder->forward.unconverted);
    if (decoder->back.iconv)
        buffer_append(&decoder->original, span_after(waiting, waiting.size - fresh));
    const size_t before = text->size;
    const bool valid = convert(&decoder->forward, text, flush);
    const Span decoded = span_after(buffer_span(text), before);
    decoder->lines += count_byte(decoded, '\n');

    if (!valid && !is_utf8(working_charset()))
        die("%s, line %lu: not valid %s, or beyond the locale's %s; name the right --encoding, or "
            "use a UTF-8 locale",
            SOURCE_NAME(decoder->path), decoder->lines + 1, decoder->encoding, working_charset());
    if (!valid)
        die("%s, line %lu: not valid %s; name the right --encoding, or --encoding=raw",
            SOURCE_NAME(decoder->path), decoder->lines + 1, decoder->encoding);
    if (decoder->back.iconv && !converts_back(decoder, decoded, flush))
        die("%s, line %lu: %s would not give these bytes back, so nothing is changed; write to "
            "another file, or use --encoding=raw",
            SOURCE_NAME(decoder->path), decoder->matched_lines + 1, decoder->encoding);
}

void decoder_free(Decoder *decoder)
{
    if (!decoder)
        return;
    converter_close(&decoder->forward);
    converter_close(&decoder->back);
    buffer_free(&decoder->original);
    buffer_free(&decoder->encoded);
    free(decoder);
}
