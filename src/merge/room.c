#include "merge/room.h"

#include "merge/tournament.h"

/* A thread has a part's text as it was read, parsed, merged, and prepared for the sink. */
enum { TEXT_COPIES = 4 };

/* A budget too small to be kept is not worth many passes, so there is a floor. */
static size_t memory_of(const Merger *merger)
{
    return max_size(merger->workspace.size, SHRINKABLE(MIB, 128 * KIB));
}

size_t memory_for_slices(const Merger *merger)
{
    return memory_of(merger) / (TEXT_COPIES + 1) * TEXT_COPIES;
}

/* What a stream costs each thread, however little it holds. */
static size_t memory_for_stream(void)
{
    return tournament_memory(1) + sizeof(Part);
}

/* What parsing adds to each line. */
static size_t memory_for_line(const Parser *parser)
{
    return (parser->abbreviated ? sizeof(AbbreviatedKey) : 0) +
           (parser->format ? sizeof(Exception) : 0);
}

/* A number is held in its part and in the sorted array, and may be printed and then merged. */
static size_t memory_for_number(const Format *format)
{
    size_t printed = sizeof "18446744073709551615";
    for (size_t i = 0; i < format->count; i++)
        printed += format->columns[i].width + format->columns[i].most_decimals;
    return 2 * (sizeof(uint64_t) + printed);
}

size_t memory_for_part(const Parser *parser, const Stream *stream)
{
    const Span front = stream_front(stream);
    const size_t width = stream->storage.width, each = memory_for_line(parser);
    if (width)
        return memory_for_stream() + front.size / width * memory_for_number(parser->format);
    size_t lines = each ? count_delimiters(&parser->framing, front) : 0;
    return memory_for_stream() + TEXT_COPIES * front.size + lines * each;
}

size_t lookahead_for(const Merger *merger, size_t count)
{
    enum { USUAL_LINE = 4 }; /* shorter ones are merged on fewer threads */
    size_t cost = TEXT_COPIES + 1 + memory_for_line(merger->parser) / USUAL_LINE;
    size_t share = memory_for_slices(merger) / team_size(merger->engine.team) / count;
    size_t cached = max_size(2 * merger->block_size / count, 4 * LEAST_BLOCK);
    return max_size(min_size(less_or_zero(share, memory_for_stream()) / cost, cached), LEAST_BLOCK);
}

size_t most_streams(const Merger *merger, LongLines lines)
{
    /* One line that overruns the budget is no reason to merge all the others two at a time. */
    const size_t copies = merger->workspace.line_copies * lines.most,
                 memory = max_size(less_or_zero(memory_of(merger), copies), 2 * lines.most);
    const size_t each = memory_for_stream() + TEXT_COPIES * LEAST_BLOCK;

    /* stream_peek reads an eighth beyond a long line. Both estimates are safe; take the larger. */
    size_t by_most = memory / (each + lines.most + lines.most / 8),
           by_sum = less_or_zero(memory, lines.sum + lines.sum / 8) / each;
    return max_size(max_size(by_most, by_sum), 2);
}
