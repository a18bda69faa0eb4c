#include "io/input.h"

#include "base/message.h"
#include "io/fd.h"

#include <stdio.h>

Where where(Place place)
{
    Where where = {"a line"};
    if (place.path && place.line >= UNCOUNTED)
        (void)snprintf(where.text, sizeof where.text, "%s", SOURCE_NAME(place.path));
    else if (place.path)
        (void)snprintf(where.text, sizeof where.text, "%s, %s %lu", SOURCE_NAME(place.path),
                       place.line >= RECORD_NUMBERS ? "record" : "line",
                       place.line % RECORD_NUMBERS);
    return where;
}

/*
 * Marks out a block by finding a line end near its far edge. The end of a file is always read as a
 * stream, which copes with files that grow and with those that misstate their size.
 */
static bool mark_out(Input *input, Block *block, size_t size)
{
    enum { PROBE = SHRINKABLE(1024, 32), STREAMED_TAIL = SHRINKABLE(4 * KIB, 64) };
    Source *source = &input->source;
    off_t start = source->offset - (off_t)source->pending.size;
    if (input->streamed || source->size - start < (off_t)(size + STREAMED_TAIL))
        return false;

    char probe[PROBE];
    ssize_t got = read_at(source->fd, probe, PROBE, start + (off_t)size - PROBE);
    const char *last = got == PROBE ? memrchr(probe, input->framing->delimiter, PROBE) : NULL;
    if (!last)
        return false;

    size -= (size_t)(probe + PROBE - 1 - last);
    buffer_expect(&block->text, size + PROBE);
    block->text.size = size;
    block->unread_from = input;
    block->unread_at = start;
    block->turn = input->loads_begun++;
    source_seek(source, start + (off_t)size);
    buffer_free(&source->pending); /* or -m would keep a sample of each file */
    return true;
}

/*
 * Marking out assumes that the line end which it finds is not within quotes. Only the text before
 * it can show that, so it is checked here. If it was wrong, this block and all later ones are
 * emptied, and read_block reads them again as a stream.
 */
static void confirm_records(Input *input, Block *block)
{
    Span text = buffer_span(&block->text);
    bool whole = whole_lines(input->framing, text) == text.size;
    size_t lines = count_delimiters(input->framing, text);

    counter_await(&input->loads_ended, block->turn);
    if (!whole && !input->misframed)
        input->misframed = 1 + block->unread_at;
    if (input->misframed)
        block->text.size = 0;
    else
        input->lines += lines;
}

void block_load(Block *block)
{
    Input *input = block->unread_from;
    if (!input)
        return;
    Buffer *text = &block->text;
    ssize_t got = read_at(input->source.fd, text->at, text->size, block->unread_at);
    if (got < 0)
        die_of_reading(block->place.path);
    if ((size_t)got < text->size || text->at[got - 1] != input->framing->delimiter)
        die("%s shrank or changed while it was read; sort it when nothing writes to it",
            SOURCE_NAME(block->place.path));
    if (input->framing->quoting)
        confirm_records(input, block);
    block->unread_from = NULL;
    counter_advance(&input->loads_ended);
}

static void check_quotes(const Input *input, Span text)
{
    Record record = first_record(input->framing, text);
    if (!record.unclosed || !(record.end || input->source.ended))
        return;
    Span before = span_between(text.at, record.unclosed), after = span_after(text, before.size);
    die("%s, line %lu: the quote in %s is not closed; close it, or double it if it is text",
        SOURCE_NAME(input->source.path),
        input->lines + count_byte(before, input->framing->delimiter) + 1,
        EXCERPT(take_until(&after, input->framing->delimiter)));
}

/* Reads until some whole lines are pending, and returns their size. That is 0 only at the end. */
static size_t read_lines(Input *input, size_t step)
{
    /* With quotes, each search starts over. The step then grows, to keep the time linear. */
    const bool quotes = input->framing->quoting != NULL;
    for (size_t searched = 0, size = step;; size += quotes ? size / 2 : step) {
        Span text = source_peek(&input->source, size);
        size_t limit = min_size(text.size, size);
        size_t whole = whole_lines(input->framing, (Span){text.at + searched, limit - searched});
        if (whole)
            return searched + whole;
        searched = quotes ? 0 : limit;
        if (text.size > size)
            continue;
        if (quotes)
            check_quotes(input, text);
        if (input->source.ended)
            return 0;
    }
}

static bool read_block(Input *input, Block *block, size_t size)
{
    const Framing *framing = input->framing;
    Buffer *pending = &input->source.pending;
    if (framing->quoting)
        counter_await(&input->loads_ended, input->loads_begun);
    if (input->misframed) {
        source_seek(&input->source, input->misframed - 1);
        input->misframed = 0;
        input->streamed = true;
    }
    size_t whole = read_lines(input, size);
    if (input->source.decoder) /* its offsets count the bytes before decoding */
        input->bytes += whole ? whole : pending->size;

    if (whole == 0) {
        if (framing->delimiter == '\r' && pending->size && pending->at[pending->size - 1] == '\n') {
            pending->size--; /* an editor has ended the file with LF */
            input->bytes--;
        }
        const size_t unended = pending->size;
        if (unended == 0)
            return false;
        if (input->crlf && pending->at[pending->size - 1] != '\r')
            buffer_append(pending, span_of("\r"));
        buffer_append(pending, (Span){&framing->delimiter, 1});
        block->completed = true;
        whole = pending->size;
        input->bytes += whole - unended;
    }
    buffer_swap(&block->text, pending);
    buffer_assign(pending, span_after(buffer_span(&block->text), whole));
    block->text.size = whole;

    if (framing->quoting) {
        input->lines += count_delimiters(framing, buffer_span(&block->text));
        input->crlf = framing->delimiter != '\r' && whole > 1 && block->text.at[whole - 2] == '\r';
    }
    return true;
}

/*
 * Holds back the lines of --footer, and the closing rule of a table above them. Empty rows at the
 * very end belong to the footer, but do not count.
 */
static void hold_back_footer(Input *input, Block *block)
{
    buffer_prepend(&block->text, buffer_span(&input->held));
    Span text = buffer_span(&block->text), body = text;
    const Framing plain = ignoring_quotes(input->framing);
    for (size_t *counted = &block->held_back; body.size && *counted <= input->footer_lines;) {
        Span line = last_line(&plain, body);
        if (has_quotes(input->framing, line)) /* only then can the record start further up */
            line = last_line(input->framing, body);
        const bool counts = *counted || !is_blank_row(input->framing, line);
        if (counts && *counted == input->footer_lines &&
            !(input->framing->ruled && is_rule(line, input->framing->separator)))
            break;
        *counted += counts;
        body.size -= line.size + 1;
    }
    buffer_assign(&input->held, span_after(text, body.size));
    block->text.size = body.size;
    block->completed &= input->held.size == 0;
}

void input_open_next(Input *input)
{
    source_open(&input->source, *input->paths++);
    input->count--;
    input->unstarted = true;
}

/* Where the piece of that number ends. A line belongs to the piece in which it starts. */
static off_t end_of_piece(Input *input, off_t number)
{
    const off_t size = input->source.size - input->body, count = input->piece.count;
    off_t end = input->body + size / count * number + size % count * number / count;
    if (end > input->body) /* What is pending will be read again, so its buffer is free. */
        end += (off_t)input_rest_of_line(input, end - 1, &input->source.pending).size;
    return end < input->source.size ? end : input->source.size;
}

static void narrow_to_piece(Input *input)
{
    if (!input->source.size)
        die("--piece cannot divide %s, which is a pipe, compressed or decoded; give a plain file",
            SOURCE_NAME(input->source.path));
    const off_t start = end_of_piece(input, input->piece.number - 1);
    source_end_at(&input->source, end_of_piece(input, input->piece.number));
    source_seek(&input->source, start);
    if (start > input->body)
        input->lines = input->header_lines = UNCOUNTED;
    input->start = input->body = start;
}

static void start_source(Input *input)
{
    input->lines = input->on_open ? input->on_open(input->context, &input->source) : 0;
    input->start = input->body = input->source.offset - (off_t)input->source.pending.size;
    input->header_lines = input->lines;
    input->unstarted = input->crlf = false;
    input->streamed = has_footer(input) || input->multiline;
    input->joiner = (Joiner){input->multiline, input->framing, input->source.path, input->lines};
    if (input->multiline)
        input->lines = RECORD_NUMBERS;
    input->compressed |= input->source.compression != NULL;
    if (input->piece.count && source_peek(&input->source, 1).size)
        narrow_to_piece(input);
    input->at_start = true;
}

/* Counts its bytes by the file's offsets, so that a block that went missing would show. */
static void end_source(Input *input)
{
    if (!input->source.decoder)
        input->bytes += (uint64_t)(input->source.offset - input->start);
    input->bytes -= input->held.size + input->joiner.left_out;
    if (!input->footer_lines && input->held.size) /* one closing rule is enough */
        input->footer.size = 0;
    if (input->held.size)
        buffer_append(&input->footer, buffer_span(&input->held));
    input->held.size = 0;
    counter_await(&input->loads_ended, input->loads_begun);
    source_close(&input->source);
}

/* Makes sure that a file is open and started. False if no file is left. */
static bool ready_source(Input *input)
{
    if (!input->source.path && input->count)
        input_open_next(input);
    if (input->unstarted)
        start_source(input);
    return input->source.path != NULL;
}

/* Fresh pages for each line of a megabyte would make 60% more faults under -S 16M. */
void input_recycle(Input *input, Buffer *text)
{
    enum { LONG = SHRINKABLE(512 * KIB, 256) };
    Buffer *pending = &input->source.pending;
    if (!input->source.path || text->size < LONG || text->capacity > 4 * MIB ||
        text->capacity <= pending->capacity)
        return;
    buffer_assign(text, buffer_span(pending));
    buffer_swap(text, pending);
}

static bool claim_fresh(Input *input, Block *block, size_t size)
{
    input_recycle(input, &block->text);
    if (block->text.capacity > 4 * MIB) /* left over from a very long line */
        buffer_free(&block->text);
    block->text.size = 0;
    /* Each block goes over the lines that are held back. Growing with them keeps that linear. */
    size = max_size(size, input->held.size / 4);

    while (ready_source(input)) {
        Place place = {input->source.path, input->at_start ? input->lines + 1 : 0};
        *block = (Block){.text = block->text, .place = place};
        input->at_start = false;
        if (!input->misframed && mark_out(input, block, size))
            return true;
        if (read_block(input, block, size)) {
            if (has_footer(input))
                hold_back_footer(input, block);
            if (input->multiline)
                join_lines(&input->joiner, &block->text);
            return true;
        }
        if (input->multiline && join_last_record(&input->joiner, &block->text))
            return true;
        end_source(input);
    }
    return false;
}

void input_preview(Input *input, Buffer *text, size_t size, size_t block_size)
{
    Block block = {0}, **last = &input->queued;
    assert(!input->queued);
    while (text->size < size && claim_fresh(input, &block, block_size)) {
        block_load(&block);
        Span more = {block.text.at, min_size(block.text.size, size - text->size)};
        buffer_expect(text, more.size);
        buffer_append(text, more);
        if (block.text.size == 0) /* All was held back or left out, which may go on for long. */
            buffer_free(&block.text);
        *last = allocate(1, sizeof block);
        **last = block;
        last = &(*last)->next;
        block.text = (Buffer){0};
    }
    buffer_free(&block.text);
}

bool input_offsets(Input *input, Offsets *offsets)
{
    if (!ready_source(input) || input->streamed || input->framing->quoting)
        return false;
    *offsets = (Offsets){input->body, input->source.size};
    /* Files in /sys claim to have LEAST_BLOCK bytes, whatever they hold. */
    return offsets->end - offsets->start > (off_t)LEAST_BLOCK;
}

static void forget_queued(Input *input)
{
    for (Block *block; (block = input->queued); free(block)) {
        input->queued = block->next;
        buffer_free(&block->text);
    }
}

void input_narrow(Input *input, Offsets lines)
{
    assert(input->body <= lines.start && lines.start <= lines.end);
    forget_queued(input);
    input->bytes = 0; /* It may have counted a delimiter that was added to a previewed line. */
    input->start = lines.start;
    source_seek(&input->source, lines.start);
    source_end_at(&input->source, lines.end);
    input->lines = lines.start == input->body ? input->header_lines : UNCOUNTED;
    input->at_start = true;
}

/*
 * A block outgrows its size after a long CSV record, or after lines were held back as a possible
 * footer. All but its first piece then go to the front of the queue.
 */
static void split_block(Input *input, Block *block, size_t size)
{
    const Framing *framing = input->multiline ? input->multiline->framing : input->framing;
    Span rest = buffer_span(&block->text);
    block->text.size = take_whole_lines(framing, &rest, size).size;
    Block *last = block;
    for (Block **link = &input->queued; rest.size; link = &last->next) {
        Block *piece = allocate(1, sizeof *piece);
        *piece = (Block){.place.path = block->place.path, .next = *link};
        buffer_assign(&piece->text, take_whole_lines(framing, &rest, size));
        SWAP(piece->completed, last->completed);
        piece->held_back = block->held_back;
        *link = last = piece;
    }
}

bool input_claim(Input *input, Block *block, size_t size)
{
    Block *queued = input->queued;
    size = min_size(size, BLOCK_LIMIT);
    if (queued) {
        buffer_free(&block->text);
        *block = *queued;
        input->queued = queued->next;
        free(queued);
    } else if (!claim_fresh(input, block, size)) {
        return false;
    }
    if (block->text.size > (has_footer(input) ? min_size(2 * size, BLOCK_LIMIT) : BLOCK_LIMIT))
        split_block(input, block, size);
    return true;
}

void block_arrive(Block *block, Place *next)
{
    assert(!block->unread_from);
    if (block->place.line == 0)
        block->place.line = next->line;
    *next = (Place){block->place.path, block->place.line + block->totals.lines};
}

void input_drain(Input *input)
{
    Block block = {0};
    while (input_claim(input, &block, MIB))
        block_load(&block);
    buffer_free(&block.text);
}

void input_abandon(Input *input)
{
    forget_queued(input);
    buffer_free(&input->held);
    buffer_free(&input->joiner.unfinished);
    buffer_free(&input->footer);
    if (input->source.path)
        source_close(&input->source);
}
