#include "ask/items.h"

#include "base/message.h"

/*
 * Makes the text that the program sees of a line, with a tab between keys and between CSV fields.
 * False if the line lacks the first key.
 */
static bool gather_keys(Items *items, Span line)
{
    const Ordering *ordering = items->parser->ordering;
    const Syntax *syntax = ordering->keys->syntax;
    Buffer *keys = &items->keys;
    if (key_text(ordering->keys, line).at == absent_key.at)
        return false;
    line = syntax->format->quoting ? without_carriage_return(line) : line;
    buffer_assign(keys, items->by_keys ? span_of("") : line);

    for (size_t i = 0; i < ordering->stated && items->by_keys; i++) {
        const Key *key = &ordering->keys[i];
        SCRATCH(scratch);
        Span text = key_filter(key, key_text(key, line), &scratch);
        if (!has_cells(syntax) && key->start.field && !key->start.offset)
            text =
                span_between(skip_blanks(&syntax->locale, text.at, span_end(text)), span_end(text));
        buffer_append(keys, span_of(i ? "\t" : ""));
        buffer_append(keys, text);
    }
    for (size_t i = 0; i < keys->size && syntax->format->unquote; i++)
        keys->at[i] = (char)(keys->at[i] ? keys->at[i] : '\t');
    return true;
}

static size_t item_of(Items *items, Span line, Place place)
{
    if (!gather_keys(items, line))
        return EMPTY_ROW;
    Span keys = buffer_span(&items->keys);
    if (memchr(keys.at, items->judge.delimiter, keys.size))
        die("%s, line %lu: %s has a line break, which --compare-program cannot pass on; give a "
            "--key that has none",
            SOURCE_NAME(place.path), place.line, EXCERPT(keys));

    LineEntry *entry = line_table_enter(&items->by_text, keys);
    if (items->by_text.count > items->count) {
        items->items = grow(items->items, items->count, sizeof(Item));
        items->items[items->count] = (Item){.equal = items->count};
        entry->value = items->count++;
    }
    return entry->value;
}

static void skim(void *items, Block *block)
{
    skim_block(((Items *)items)->parser, block);
}

static bool take_block(void *context, Block *block)
{
    Items *items = context;
    const Framing *framing = &items->parser->framing;
    Span rest = buffer_span(&block->text);
    for (Place place = block->place; rest.size;) {
        Span line = take_line(framing, &rest);
        items->lines = grow(items->lines, items->line_count, sizeof(Line));
        items->lines[items->line_count++] = (Line){.start = items->text.size,
                                                   .size = line.size,
                                                   .item = item_of(items, line, place),
                                                   .place = place};
        buffer_append(&items->text, with_delimiter(line));
        place.line += count_byte(with_delimiter(line), framing->delimiter);
    }
    return true;
}

void items_read(Items *items, Scan *input)
{
    scan(input, &(Consumer){.size = sizeof(Block), .parse = skim, .accept = take_block}, items);
    for (const LineEntry *entry = NULL; (entry = line_table_next(&items->by_text, entry));)
        items->items[entry->value].keys = (Span){entry->text, entry->size};
}

void items_free(Items *items)
{
    buffer_free(&items->text);
    buffer_free(&items->keys);
    free(items->lines);
    free(items->items);
    line_table_free(&items->by_text);
    line_table_free(&items->answers);
}

size_t first_equal(Items *items, size_t item)
{
    Item *all = items->items;
    while (all[item].equal != item)
        item = all[item].equal = all[all[item].equal].equal;
    return item;
}

/* Compares two items that are not known to be equal. `a` is the earlier one. */
static int ask_once(Items *items, size_t a, size_t b)
{
    enum { REMEMBERED = SHRINKABLE(1 << 20, 16) };
    const size_t pair[2 + SLACK / sizeof(size_t)] = {a, b};
    const Span question = {(const char *)pair, 2 * sizeof *pair};
    const LineEntry *known = line_table_find(&items->answers, question);
    if (known) {
        items->spared++;
        return known->value ? 1 : -1;
    }
    int order = judge_ask(&items->judge, items->items[a].keys, items->items[b].keys);
    if (order == 0)
        items->items[b].equal = a;
    else if (items->answers.count < REMEMBERED)
        line_table_enter(&items->answers, question)->value = order > 0;
    return order;
}

int items_compare(Items *items, size_t a, size_t b)
{
    if (a != EMPTY_ROW && b != EMPTY_ROW) {
        a = first_equal(items, a);
        b = first_equal(items, b);
    }
    if (a == b || a == EMPTY_ROW || b == EMPTY_ROW) {
        items->spared++;
        return THREE_WAY(a, b);
    }
    int order = a < b ? ask_once(items, a, b) : -ask_once(items, b, a);
    return items->parser->ordering->keys->reverse ? -order : order;
}
