/*
 * Lines are merged by a tournament. Numbers are gathered in one array and sorted anew, which on
 * vectors is faster than merging. A few exceptions are put between them by bisection.
 */
#include "merge/slice.h"

#include "merge/tournament.h"
#include "parse/unique.h"

void sort_numbers(const Engine *engine, Numbers numbers)
{
    if (is_narrow(numbers.storage))
        engine_sort32(engine, (void *)numbers.at, numbers.count);
    else
        engine_sort64(engine, (void *)numbers.at, numbers.count);
}

static Numbers numbers_of(const Part *part)
{
    if (part->bytes.size == 0 || part->storage.width)
        return numbers_in(part->bytes, part->storage.width ? part->storage : WIDE);
    return parsed_numbers(&part->parsed);
}

static size_t exceptions_of(const Part *part)
{
    return part->bytes.size && !part->storage.width ? part->parsed.count : 0;
}

static bool run_tournament(Slice *slice, const Parser *parser, Buffer *out)
{
    out->size = 0;
    return tournament_run(
        &(Tournament){
            .parser = parser, .out = out, .cursors = &slice->cursors, .dropped = &slice->dropped},
        (const void *)slice->entrants.at, slice->entrants.size / sizeof(Entrant));
}

static void enter(Slice *slice, Span text, const AbbreviatedKey *abbreviations)
{
    *(Entrant *)buffer_extend(&slice->entrants, 1, sizeof(Entrant)) =
        (Entrant){text, abbreviations};
}

static bool merge_as_lines(Slice *slice, const Parser *parser)
{
    bool abbreviated = true;
    for (size_t i = 0; i < slice->count; i++)
        abbreviated &= numbers_of(&slice->parts[i]).count == 0;

    slice->entrants.size = 0;
    for (Part *part = slice->parts; part < slice->parts + slice->count; part++)
        if (part->bytes.size)
            enter(slice, part_text(part, parser),
                  abbreviated ? parsed_abbreviations(&part->parsed) : NULL);
    bool sorted = run_tournament(slice, parser, &slice->out);
    slice->merged = buffer_span(&slice->out);
    return sorted;
}

static Numbers merge_numbers(Slice *slice, const Engine *engine, size_t total)
{
    uint64_t least = UINT64_MAX, most = 0;
    for (size_t i = 0; i < slice->count; i++) {
        Numbers numbers = numbers_of(&slice->parts[i]);
        if (numbers.count == total)
            return numbers;
        if (numbers.count) {
            least = min_size(least, number_at(numbers, 0));
            most = max_size(most, number_at(numbers, numbers.count - 1));
        }
    }
    bool narrow = most - least <= UINT32_MAX && engine_is_vectorized(engine);
    Storage storage = narrow ? (Storage){sizeof(uint32_t), least} : WIDE;

    slice->numbers.size = 0;
    for (size_t i = 0; i < slice->count; i++) {
        Numbers numbers = numbers_of(&slice->parts[i]);
        numbers_store(numbers, storage,
                      buffer_extend(&slice->numbers, numbers.count, storage.width));
    }
    Numbers merged = numbers_in(buffer_span(&slice->numbers), storage);
    Engine alone = engine_alone(engine);
    sort_numbers(&alone, merged);
    return merged;
}

/* Works in place if the numbers are in the slice's buffer already. */
static Numbers without_repeats(Slice *slice, const Parser *parser, Numbers numbers)
{
    Buffer *room = &slice->numbers;
    char *to = numbers.at == room->at ? room->at
                                      : buffer_renew(room, numbers.count, numbers.storage.width);
    return drop_duplicate_numbers(parser, numbers, to, &slice->dropped);
}

/*
 * How many numbers are less than the line. It is SIZE_MAX if one ties with the line and the sort is
 * stable, as the numbers no longer tell which stream they came from. The search goes ahead by the
 * usual gap between exceptions, and bisects only the last of those.
 */
static size_t count_below(const Parser *parser, Numbers numbers, Span line, size_t gap,
                          Buffer *scratch)
{
    size_t low = 0;
    for (size_t high = numbers.count; low < high;) {
        size_t middle = low + min_size((high - low) / 2, gap);
        Span other = number_line(parser->format, number_at(numbers, middle), scratch);
        int order = ordering_compare(parser->ordering, 0, other, line);
        if (order == 0 && is_stable(parser->ordering))
            return SIZE_MAX;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Prints the numbers with the sorted exceptions among them. Returns false at such a tie. */
static bool interleave(Slice *slice, const Parser *parser, Numbers numbers, size_t gap)
{
    const Codec *codec = parser->framing.codec;
    Span exceptions = buffer_span(&slice->exceptions);
    Buffer scratch = {0};
    size_t below = 0;

    for (Span before = {0}, line; exceptions.size; before = line) {
        line = take_line(&parser->framing, &exceptions);
        below = before.at && same_text(before, line)
                    ? 0
                    : count_below(parser, numbers, line, gap, &scratch);
        if (below == SIZE_MAX)
            break;
        numbers_print_sorted(codec, parser->format, numbers_between(numbers, 0, below),
                             &slice->out);
        numbers = numbers_between(numbers, below, numbers.count);
        buffer_append(&slice->out, with_delimiter(line));
    }
    buffer_free(&scratch);
    numbers_print_sorted(codec, parser->format, numbers, &slice->out);
    return below != SIZE_MAX;
}

/* Returns false if the slice must be merged as lines after all. */
static bool merge_as_numbers(Slice *slice, const Merger *merger, size_t total, size_t exceptions,
                             Rendering rendering)
{
    const Parser *parser = merger->parser;
    Numbers numbers = merge_numbers(slice, &merger->engine, total);
    if (parser->ordering->unique)
        numbers = without_repeats(slice, parser, numbers);

    slice->entrants.size = slice->exceptions.size = slice->out.size = 0;
    for (const Part *part = slice->parts; part < slice->parts + slice->count; part++)
        if (exceptions_of(part))
            enter(slice, part->parsed.text, parsed_abbreviations(&part->parsed));
    if (slice->entrants.size)
        run_tournament(slice, parser, &slice->exceptions);

    slice->packed = rendering == PACKED_IF_NUMBERS && slice->exceptions.size == 0;
    if (slice->packed)
        numbers_pack(numbers, &slice->out);
    else if (!interleave(slice, parser, numbers, numbers.count / (exceptions + 1)))
        return false;
    slice->merged = buffer_span(&slice->out);
    return true;
}

/* The only part that is not empty, if there is such a one. */
static const Part *sole_part(const Slice *slice)
{
    const Part *sole = NULL;
    for (const Part *part = slice->parts; part < slice->parts + slice->count; part++) {
        if (part->bytes.size && sole)
            return NULL;
        sole = part->bytes.size ? part : sole;
    }
    return sole;
}

static bool parts_are_sorted(const Slice *slice, const Parser *parser)
{
    for (const Part *part = slice->parts; part < slice->parts + slice->count; part++)
        if (part->bytes.size && find_disorder(parser, part->bytes, &part->parsed, ASCENDING).at)
            return false;
    return true;
}

bool slice_merge(Slice *slice, const Merger *merger, Trust trust, Rendering rendering)
{
    const Part *sole = sole_part(slice);
    slice->packed = false;
    slice->dropped = (Totals){0};
    if (sole && !sole->storage.width && trust == KNOWN_SORTED) {
        slice->merged = sole->bytes;
        return true;
    }

    const Parser *parser = merger->parser;
    size_t numbers = 0, exceptions = 0;
    for (Part *part = slice->parts; part < slice->parts + slice->count; part++) {
        if (part->bytes.size && !part->storage.width)
            part_parse(part, parser);
        numbers += numbers_of(part).count;
        exceptions += exceptions_of(part);
    }
    if (numbers > FEW_EXCEPTIONS * exceptions) {
        if (trust == SAID_SORTED && !parts_are_sorted(slice, parser))
            return false;
        if (merge_as_numbers(slice, merger, numbers, exceptions, rendering))
            return true;
    }
    slice->dropped = (Totals){0};
    return merge_as_lines(slice, parser);
}

void slice_free(Slice *slice)
{
    for (size_t i = 0; i < slice->count; i++)
        part_free(&slice->parts[i]);
    free(slice->parts);
    buffer_free(&slice->entrants);
    buffer_free(&slice->numbers);
    buffer_free(&slice->exceptions);
    buffer_free(&slice->out);
    buffer_free(&slice->cursors);
}
