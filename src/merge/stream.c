#include "merge/stream.h"

Stream stream_of_lines(Span lines)
{
    return (Stream){.in_memory = lines, .storage = AS_LINES, .ended = true};
}

Stream stream_of_numbers(Numbers numbers)
{
    return (Stream){.in_memory = {numbers.at, numbers.count * numbers.storage.width},
                    .storage = numbers.storage,
                    .ended = true};
}

static Span at_hand(const Stream *stream)
{
    return stream->fill ? buffer_span(&stream->lookahead) : stream->in_memory;
}

/* It reads at most an eighth beyond a long line, as all streams may hold that at once. */
Span stream_peek(Stream *stream, const Framing *framing, size_t size)
{
    size_t searched = 0;
    for (bool enough = stream->whole > size / 2; !enough; size += divide_up(size, 8)) {
        if (!stream->ended)
            stream->fill(stream, size);
        Span all = at_hand(stream),
             front = {all.at, stream->fill ? all.size : min_size(all.size, size)};
        size_t width = stream->storage.width;
        size_t whole = width ? front.size / width * width
                       : stream->place.path
                           ? front.size - searched /* files are read in whole lines */
                           : whole_lines(framing, span_after(front, searched));
        stream->last_size = 0;
        stream->whole = whole ? searched + whole : 0;
        enough = whole || (stream->ended && front.size == all.size);
        searched = width || framing->quoting ? 0 : front.size; /* quotes are read from the start */
    }
    stream->longest = max_size(stream->longest, stream->whole);
    return stream_front(stream);
}

Span stream_front(const Stream *stream)
{
    return (Span){at_hand(stream).at, stream->whole};
}

bool stream_has_more(const Stream *stream)
{
    return !stream->ended || stream->whole < at_hand(stream).size;
}

void stream_take(Stream *stream, size_t size, Part *part)
{
    assert(size <= stream->whole);
    Block *block = &part->block;
    *block = (Block){.text = block->text, .place.path = stream->place.path};
    part->storage = stream->storage;
    part->bytes = (Span){at_hand(stream).at, size};
    stream->whole -= size;

    if (!stream->fill) {
        stream->in_memory = span_after(stream->in_memory, size);
    } else if (size) {
        /* The part gets the buffer, so only what stays behind is copied. */
        buffer_swap(&stream->lookahead, &block->text);
        buffer_assign(&stream->lookahead, span_after(buffer_span(&block->text), size));
        block->text.size = size;
        block->completed = stream->completed && stream->lookahead.size == 0;
    }
}

void stream_reclaim(Stream *stream, Part *part)
{
    Buffer *text = &part->block.text;
    if (text->capacity <= stream->lookahead.capacity)
        return;
    buffer_assign(text, buffer_span(&stream->lookahead));
    buffer_swap(text, &stream->lookahead);
}

void stream_put_back(Stream *stream, Span lines)
{
    buffer_prepend(&stream->lookahead, lines);
    stream->whole += lines.size;
}

static bool is_order_watched(const Part *part, const Parser *parser)
{
    return part->block.place.path && parser->watcher && parser->watcher->disorder;
}

void part_parse(Part *part, const Parser *parser)
{
    const Parser suited = parser_for_sorted(parser, part->bytes);
    assert(!part->storage.width);
    if (part->block.place.path)
        parse_block(&suited, &part->block, &part->parsed);
    else if (parser->format || parser->abbreviated)
        parse_text(&suited, part->bytes, &part->parsed);
}

void part_tell_of_disorder(Part *part, const Parser *parser, Span line)
{
    if (is_order_watched(part, parser))
        parser->watcher->disorder(parser->watcher->context, &part->block, line);
}

void part_keep_last(const Part *part, const Parser *parser, Stream *stream)
{
    enum { WORTH_A_COPY = SHRINKABLE(MIB, KIB) };
    if (!is_order_watched(part, parser))
        return;
    Span last = last_line(&parser->framing, part->bytes);
    if (last.size < WORTH_A_COPY)
        buffer_assign(&stream->last, with_delimiter(last));
}

void part_pass(Part *part, const Parser *parser, Stream *stream)
{
    if (!part->block.place.path)
        return;
    /* Another thread may be reading the path, to take the next part. */
    Place next = stream->place;
    parser_pass(parser, &part->block, &next);
    stream->place.line = next.line;
    stream->lines += part->parsed.count + parsed_numbers(&part->parsed).count;

    Span before = kept_line(&stream->last);
    if (!before.at)
        return;
    Span first = first_line(&parser->framing, part->bytes);
    if (ordering_compare(parser->ordering, 0, before, first) > 0)
        part_tell_of_disorder(part, parser, first);
    stream->last.size = 0;
}

Span part_text(Part *part, const Parser *parser)
{
    if (part->storage.width) {
        part->printed.size = 0;
        numbers_print_sorted(parser->framing.codec, parser->format,
                             numbers_in(part->bytes, part->storage), &part->printed);
        part->bytes = buffer_span(&part->printed);
        part->storage = AS_LINES;
    }
    return part->bytes;
}

void part_free(Part *part)
{
    buffer_free(&part->block.text);
    buffer_free(&part->printed);
    parsed_free(&part->parsed);
}
