#include "sort/top.h"

#include "parse/filter.h"
#include "sort/writers.h"

/* The line in the last place. */
typedef struct __attribute__((packed)) {
    AbbreviatedKey abbreviation; /* under --per, of the first key within the group */
    size_t size;
    char line[];
} Limit;

static size_t enough_after(size_t kept, size_t top)
{
    enum { LEAST_INTAKE = SHRINKABLE(8192, 32) }; /* A small N must not sort after every block. */
    return 2 * max_size(kept, min_size(top, SIZE_MAX / 4)) + LEAST_INTAKE;
}

Cutoff cutoff_start(size_t top, size_t per, const Ordering *ordering, const Ordering *tallied_by)
{
    return (Cutoff){.top = max_size(top, 1),
                    .ordering = tallied_by ? tallied_by : ordering,
                    .admits_ties = tallied_by != NULL,
                    .per = per,
                    .number_limit = EXCEPTION,
                    .enough = enough_after(0, top)};
}

/* Few numbers are below the limit, so a loop without branches first looks for any among several. */
static void filter_numbers(uint64_t limit, Buffer *buffer)
{
    enum { AT_ONCE = SLACK / sizeof(uint64_t) };
    uint64_t *numbers = (void *)buffer->at;
    size_t kept = 0;
    for (size_t first = 0, count = buffer->size / sizeof *numbers; first < count;
         first += AT_ONCE) {
        size_t below = 0; /* Reading into the SLACK can only make this too high. */
        FOR_UNROLLED (size_t i = 0; i < AT_ONCE; i++)
            below += numbers[first + i] < limit;
        for (size_t i = first; below && i < min_size(first + AT_ONCE, count); i++)
            if (numbers[i] < limit)
                numbers[kept++] = numbers[i];
    }
    buffer->size = kept * sizeof *numbers;
}

/* Sets the text by which the table knows each line's group. That of several keys lies in `room`. */
static void name_groups(const Cutoff *cutoff, const Span *lines, size_t count, Span *names,
                        Buffer *room)
{
    const Key *keys = cutoff->ordering->keys;
    if (cutoff->per == 1) {
        for (size_t i = 0; i < count; i++)
            names[i] = key_text(keys, lines[i]);
        return;
    }
    room->size = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t start = room->size;
        for (const Key *key = keys; key < keys + cutoff->per; key++) {
            Span text = key_text(key, lines[i]);
            buffer_append(room, (Span){(const char *)&text.size, sizeof text.size});
            buffer_append(room, text);
        }
        names[i].size = room->size - start;
    }
    for (size_t i = 0; i < count; i++) /* only now, as the room may have moved */
        names[i].at = i ? span_end(names[i - 1]) : room->at;
}

/* The first key that can tell the lines of a group apart, or NULL. */
static const Key *key_within_group(const Cutoff *cutoff)
{
    return cutoff->per < cutoff->ordering->count ? &cutoff->ordering->keys[cutoff->per] : NULL;
}

typedef struct {
    const Cutoff *cutoff;
    const Parser *parser;
    AbbreviatedKey *abbreviations; /* of the lines, or NULL; the chosen ones move to the front */
    size_t seen, chosen;
    Head limit; /* without --per */
    Buffer names;
} Filter;

INLINE int compare_with_limit(Filter *filter, Span line, const AbbreviatedKey *abbreviation)
{
    Head head;
    load_head(filter->parser, &head, line, abbreviation);
    return head_compare(filter->cutoff->ordering, &head, &filter->limit).order;
}

/* The abbreviated keys mostly decide, and spare reading the limit's line. */
INLINE int compare_in_group(const Filter *filter, Span line, const AbbreviatedKey *abbreviation,
                            const Limit *limit)
{
    const Cutoff *cutoff = filter->cutoff;
    const Key *key = key_within_group(cutoff);
    if (!key)
        return 0;
    AbbreviatedKey own =
        key == filter->parser->abbreviated ? *abbreviation : key_abbreviate(key, line);
    uint64_t a = key_window(expand_abbreviation(&own), 0) ^ key_direction(key),
             b = key_window(expand_abbreviation(&limit->abbreviation), 0) ^ key_direction(key);
    if (a != b)
        return THREE_WAY(a, b);
    return ordering_compare(cutoff->ordering, cutoff->per, line, (Span){limit->line, limit->size});
}

static void find_limits(Filter *filter, const Span *lines, size_t count, const Limit **limits)
{
    const Cutoff *cutoff = filter->cutoff;
    Span names[STRIDE_ROOM];
    LineEntry *entries[STRIDE_ROOM];
    name_groups(cutoff, lines, count, names, &filter->names);
    line_table_find_all(&cutoff->groups, names, count, entries);
    for (size_t i = 0; i < count; i++) {
        limits[i] = entries[i] ? (const void *)(cutoff->limits.at + entries[i]->value) : NULL;
        __builtin_prefetch(limits[i]);
    }
}

static size_t choose_admitted(void *context, Span *lines, size_t count)
{
    Filter *filter = context;
    const Ascent admitted = filter->cutoff->admits_ties ? ASCENDING : STRICTLY_ASCENDING;
    const bool grouped = filter->cutoff->per > 0;
    AbbreviatedKey *abbreviations = filter->abbreviations;
    const Limit *limits[STRIDE_ROOM];
    if (grouped)
        find_limits(filter, lines, count, limits);

    size_t chosen = 0;
    for (size_t i = 0; i < count; i++) {
        const AbbreviatedKey *own = abbreviations ? &abbreviations[filter->seen + i] : NULL;
        int order = !grouped    ? compare_with_limit(filter, lines[i], own)
                    : limits[i] ? compare_in_group(filter, lines[i], own, limits[i])
                                : -1;
        if (!ascends(order, admitted))
            continue;
        if (own)
            abbreviations[filter->chosen + chosen] = *own;
        lines[chosen++] = lines[i];
    }
    filter->seen += count;
    filter->chosen += chosen;
    return chosen;
}

static void filter_text(const Cutoff *cutoff, const Parser *parser, Parsed *parsed)
{
    Filter filter = {cutoff, parser, (AbbreviatedKey *)parsed_abbreviations(parsed)};
    const Limit *limit = (const void *)cutoff->limits.at;
    const Span line = {limit->line, limit->size};
    AbbreviatedKey abbreviation;
    if (filter.abbreviations)
        abbreviation = key_abbreviate(parser->abbreviated, line);
    load_head(parser, &filter.limit, line, filter.abbreviations ? &abbreviation : NULL);

    Buffer kept = {0};
    filter_lines(&parser->framing, parsed->text, choose_admitted, &filter, &kept);
    parsed->count = filter.chosen;
    parsed->abbreviations.size = filter.abbreviations ? filter.chosen * sizeof(AbbreviatedKey) : 0;
    buffer_swap(&parsed->copy, &kept);
    parsed->text = buffer_span(&parsed->copy);
    buffer_free(&kept);
    buffer_free(&filter.names);
}

void cutoff_filter(const Cutoff *cutoff, const Parser *parser, Parsed *parsed)
{
    filter_numbers(cutoff->number_limit, &parsed->numbers);
    if (cutoff->limits.size && parsed->count)
        filter_text(cutoff, parser, parsed);
}

static void add_limit(Cutoff *cutoff, Span line, Buffer *room)
{
    enum { OVERHEAD = 3 }; /* The table and the buffer grow in leaps. */
    Limit limit = {.size = line.size};
    if (cutoff->per) {
        size_t memory = line_table_memory(&cutoff->groups) + cutoff->limits.size + 2 * line.size;
        if (memory > min_size(cutoff->memory / OVERHEAD, UINT32_MAX))
            return;
        Span name;
        name_groups(cutoff, &line, 1, &name, room);
        line_table_enter(&cutoff->groups, name)->value = cutoff->limits.size;
        if (key_within_group(cutoff))
            limit.abbreviation = key_abbreviate(key_within_group(cutoff), line);
    } else {
        cutoff->limits.size = 0;
    }
    buffer_append(&cutoff->limits, (Span){(const char *)&limit, sizeof limit});
    buffer_append(&cutoff->limits, with_delimiter(line));
}

/* Keeps the sorted lines that take the first places of their groups, and sets the new limits. */
static void keep_first_places(Cutoff *cutoff, const Framing *framing, Buffer *sorted)
{
    const Ordering per = {.keys = cutoff->ordering->keys, .count = cutoff->per};
    Span rest = buffer_span(sorted), last = {0};
    Buffer room = {0};
    if (cutoff->per)
        cutoff_free(cutoff);
    sorted->size = 0;

    for (size_t places = 0; rest.size;) {
        Span line = take_line(framing, &rest);
        if (places && per.count && ordering_compare(&per, 0, last, line) != 0)
            places = 0;
        bool tie = places && cutoff->admits_ties &&
                   ordering_compare(cutoff->ordering, per.count, last, line) == 0;
        if (!tie && places == cutoff->top)
            continue;
        last = (Span){memmove(sorted->at + sorted->size, line.at, line.size + 1), line.size};
        sorted->size += line.size + 1;
        if (!tie && ++places == cutoff->top)
            add_limit(cutoff, last, &room);
    }
    buffer_free(&room);
}

void cutoff_tighten(Cutoff *cutoff, Batch *batch, const Merger *merger)
{
    const Parser *parser = batch->parser;
    Numbers numbers = batch_numbers(batch);
    assert(!cutoff->per || numbers.count == 0);
    if (numbers.count >= cutoff->top) {
        sort_numbers(&merger->engine, numbers);
        cutoff->number_limit = number_at(numbers, cutoff->top - 1);
        batch->held.numbers = cutoff->top;
        Numbers cut = numbers_between(numbers, cutoff->top, numbers.count);
        ledger_book(parser->ledger, DROPPED,
                    totals_of_numbers(parser->ledger, parser->format, cut));
    }
    if (batch->held.lines) {
        Buffer sorted = {0};
        write_text(batch, merger, buffer_sink(&sorted), NULL);
        batch_clear_text(batch);
        const Totals all = totals_of_text(parser->ledger, buffer_span(&sorted));
        keep_first_places(cutoff, &parser->framing, &sorted);
        batch_add_text(batch, buffer_span(&sorted));
        ledger_book(parser->ledger, DROPPED,
                    totals_without(all, totals_of_text(parser->ledger, buffer_span(&sorted))));
        buffer_free(&sorted);
    }
    cutoff->enough = enough_after(batch->held.numbers + batch->held.lines, cutoff->top);
}

void cutoff_free(Cutoff *cutoff)
{
    buffer_free(&cutoff->limits);
    line_table_free(&cutoff->groups);
}
