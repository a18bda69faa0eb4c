#include "sort/top.h"

#include "parse/filter.h"
#include "sort/writers.h"

static size_t enough_after(size_t kept, size_t top, size_t per)
{
    enum { LEAST_INTAKE = SHRINKABLE(8192, 32) }; /* A small N must not sort after every block. */
    const size_t growth = per ? 4 : 2;            /* A cut of groups has the table to update. */
    return growth * max_size(kept, min_size(top, SIZE_MAX / 8)) + LEAST_INTAKE;
}

Cutoff cutoff_start(size_t top, size_t per, const Ordering *ordering, const Ordering *tallied_by)
{
    return (Cutoff){.top = max_size(top, 1),
                    .ordering = tallied_by ? tallied_by : ordering,
                    .admits_ties = tallied_by != NULL,
                    .per = per,
                    .number_limit = EXCEPTION,
                    .enough = enough_after(0, top, per)};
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

/* A number that never falls along a sorted group. `known` is the parser's abbreviation, or NULL. */
INLINE uint64_t place_in_group(const Cutoff *cutoff, const Parser *parser, Span line,
                               const AbbreviatedKey *known)
{
    const Key *key = &cutoff->ordering->keys[cutoff->per];
    if (cutoff->per == cutoff->ordering->count)
        return 0;
    AbbreviatedKey own = known && key == parser->abbreviated ? *known : key_abbreviate(key, line);
    return key_window(expand_abbreviation(&own), 0) ^ key_direction(key);
}

typedef struct {
    const Cutoff *cutoff;
    const Parser *parser;
    AbbreviatedKey *abbreviations; /* of the lines, or NULL; the chosen ones move to the front */
    size_t seen, chosen;
    Head limit; /* without --per */
    Buffer room;
} Filter;

INLINE bool is_within_limit(Filter *filter, Span line, const AbbreviatedKey *abbreviation)
{
    Head head;
    load_head(filter->parser, &head, line, abbreviation);
    return ascends(
        head_compare(filter->cutoff->ordering, &head, &filter->limit, COMPARED_SELDOM).order,
        filter->cutoff->admits_ties ? ASCENDING : STRICTLY_ASCENDING);
}

static size_t choose_admitted(void *context, Span *lines, size_t count)
{
    Filter *filter = context;
    const Cutoff *cutoff = filter->cutoff;
    AbbreviatedKey *abbreviations = filter->abbreviations;
    const bool by_groups = cutoff->per > 0;
    LineEntry *limits[STRIDE_ROOM];
    if (by_groups) {
        Span names[STRIDE_ROOM];
        name_groups(cutoff, lines, count, names, &filter->room);
        line_table_find_all(&cutoff->group_limits, names, count, limits);
    }

    size_t chosen = 0;
    for (size_t i = 0; i < count; i++) {
        const AbbreviatedKey *own = abbreviations ? &abbreviations[filter->seen + i] : NULL;
        if (by_groups ? limits[i] &&
                            place_in_group(cutoff, filter->parser, lines[i], own) > limits[i]->value
                      : !is_within_limit(filter, lines[i], own))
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
    const Span limit = kept_line(&cutoff->line_limit);
    const bool abbreviates = limit.at && filter.abbreviations;
    AbbreviatedKey abbreviation;
    if (abbreviates)
        abbreviation = key_abbreviate(parser->abbreviated, limit);
    load_head(parser, &filter.limit, limit, abbreviates ? &abbreviation : NULL);

    Buffer kept = {0};
    filter_lines(&parser->framing, parsed->text, choose_admitted, &filter, &kept);
    buffer_swap(&parsed->copy, &kept);
    parsed->text = buffer_span(&parsed->copy);
    parsed->count = filter.chosen;
    parsed->abbreviations.size = filter.abbreviations ? filter.chosen * sizeof(AbbreviatedKey) : 0;
    buffer_free(&kept);
    buffer_free(&filter.room);
}

void cutoff_filter(const Cutoff *cutoff, const Parser *parser, Parsed *parsed)
{
    filter_numbers(cutoff->number_limit, &parsed->numbers);
    if ((cutoff->line_limit.size || cutoff->group_limits.count) && parsed->count)
        filter_text(cutoff, parser, parsed);
}

/* A sink that keeps those sorted lines which take the first places of their groups. */
typedef struct {
    Cutoff *cutoff;
    const Parser *parser;
    Buffer kept, room;
    Span last;     /* the last line in `kept` */
    size_t places; /* that are taken in its group */
    Totals seen;
} Cut;

/* The lines are those in the last places of their groups. */
static void set_group_limits(Cut *cut, const Span *lines, size_t count)
{
    enum { OVERHEAD = 4 }; /* The table grows in leaps. */
    Cutoff *cutoff = cut->cutoff;
    LineTable *table = &cutoff->group_limits;
    Span names[STRIDE_ROOM];
    LineEntry *entries[STRIDE_ROOM];
    name_groups(cutoff, lines, count, names, &cut->room);
    line_table_find_all(table, names, count, entries);

    for (size_t i = 0; i < count; i++)
        if (entries[i])
            entries[i]->value = place_in_group(cutoff, cut->parser, lines[i], NULL);
    for (size_t i = 0; i < count; i++) /* only now, as entering moves the entries */
        if (!entries[i] && line_table_memory(table) + names[i].size <
                               min_size(cutoff->memory / OVERHEAD, UINT32_MAX))
            line_table_enter(table, names[i])->value =
                place_in_group(cutoff, cut->parser, lines[i], NULL);
}

/* Returns whether the line is kept and takes the last place. */
static bool take_place(Cut *cut, Span line)
{
    const Cutoff *cutoff = cut->cutoff;
    const Ordering per = {.keys = cutoff->ordering->keys, .count = cutoff->per};
    if (cut->places && per.count && ordering_compare(&per, 0, cut->last, line) != 0)
        cut->places = 0;
    bool tie = cut->places && cutoff->admits_ties &&
               ordering_compare(cutoff->ordering, per.count, cut->last, line) == 0;
    if (!tie && cut->places == cutoff->top)
        return false;
    buffer_append(&cut->kept, with_delimiter(line));
    cut->last = (Span){cut->kept.at + cut->kept.size - (line.size + 1), line.size};
    return !tie && ++cut->places == cutoff->top;
}

static bool cut_lines(void *context, Span text)
{
    Cut *cut = context;
    totals_add(&cut->seen, totals_of_text(cut->parser->ledger, text));
    for (Span lines[STRIDE_ROOM]; text.size;) {
        size_t count = take_lines(&cut->parser->framing, &text, lines), limits = 0;
        for (size_t i = 0; i < count; i++)
            if (take_place(cut, lines[i]))
                lines[limits++] = lines[i];
        if (cut->cutoff->per)
            set_group_limits(cut, lines, limits);
        else if (limits)
            buffer_assign(&cut->cutoff->line_limit, with_delimiter(lines[0]));
    }
    return true;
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
        Cut cut = {cutoff, parser};
        write_text(batch, merger, (Sink){.context = &cut, .write = cut_lines}, NULL);
        batch_clear_text(batch);
        const Span kept = buffer_span(&cut.kept);
        batch_add_text(batch, kept);
        ledger_book(parser->ledger, DROPPED,
                    totals_without(cut.seen, totals_of_text(parser->ledger, kept)));
        buffer_free(&cut.kept);
        buffer_free(&cut.room);
    }
    cutoff->enough =
        enough_after(batch->held.numbers + batch->held.lines, cutoff->top, cutoff->per);
}

void cutoff_free(Cutoff *cutoff)
{
    buffer_free(&cutoff->line_limit);
    line_table_free(&cutoff->group_limits);
}
