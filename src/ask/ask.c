#include "ask/ask.h"

#include "ask/judge.h"
#include "base/line_table.h"
#include "parse/unique.h"

/* The item of the lines that lack the first key. It comes last without a question. */
#define KEYLESS SIZE_MAX

typedef struct {
    size_t start, size; /* in the text */
    size_t item;
    Place place;
} Line;

typedef struct {
    Span keys;    /* what the program sees of its lines */
    size_t equal; /* an earlier item that it is known to equal, or itself */
} Item;

typedef struct {
    const Asking *asking;
    const Parser *parser;
    Buffer text, keys;
    Line *lines;
    Item *items; /* in the order of the input */
    size_t line_count, count;
    LineTable by_keys; /* the values are items */
    LineTable
        answers; /* for each pair of items that was asked about, whether the first is greater */
    Judge judge;
} Items;

static Span line_text(const Items *items, size_t line)
{
    return (Span){items->text.at + items->lines[line].start, items->lines[line].size};
}

/* Makes the text that the program sees of a line, with a tab between keys and between CSV fields.
 */
static Span gather_keys(Items *items, Span line)
{
    const Ordering *ordering = items->parser->ordering;
    const Syntax *syntax = ordering->keys->syntax;
    Buffer *keys = &items->keys;
    line = syntax->format->quoting ? without_carriage_return(line) : line;
    buffer_assign(keys, items->asking->by_keys ? span_of("") : line);

    for (size_t i = 0; i < ordering->stated && items->asking->by_keys; i++) {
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
    return buffer_span(keys);
}

static size_t item_of(Items *items, Span line, Place place)
{
    if (key_text(items->parser->ordering->keys, line).at == absent_key.at)
        return KEYLESS;
    const Span keys = gather_keys(items, line);
    if (memchr(keys.at, items->judge.delimiter, keys.size))
        die("%s, line %lu: %s has a line break, which --compare-program cannot pass on; give a "
            "--key that has none",
            SOURCE_NAME(place.path), place.line, EXCERPT(keys));

    LineEntry *entry = line_table_enter(&items->by_keys, keys);
    if (items->by_keys.count > items->count)
        entry->value = items->count++;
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
        items->lines[items->line_count++] =
            (Line){items->text.size, line.size, item_of(items, line, place), place};
        buffer_append(&items->text, with_delimiter(line));
        place.line += count_byte(with_delimiter(line), framing->delimiter);
    }
    return true;
}

/* Reads all input, and only then starts the program. */
static void items_open(Items *items, const Asking *asking)
{
    *items = (Items){asking, asking->scan->parser};
    const char delimiter = items->parser->framing.delimiter; /* no program reads lines up to a CR */
    items->judge.delimiter = (char)(delimiter == '\r' ? '\n' : delimiter);
    const Consumer consumer = {.size = sizeof(Block), .parse = skim, .accept = take_block};
    scan(asking->scan, &consumer, items);
    items->items = allocate(items->count, sizeof(Item));
    for (const LineEntry *entry = NULL; (entry = line_table_next(&items->by_keys, entry));)
        items->items[entry->value] = (Item){entry_line(entry), entry->value};
    judge_start(&items->judge, asking->program);
}

static void items_free(Items *items)
{
    buffer_free(&items->text);
    buffer_free(&items->keys);
    free(items->lines);
    free(items->items);
    line_table_free(&items->by_keys);
    line_table_free(&items->answers);
}

/* The first item of those known to equal this one, as in union-find. */
static size_t first_equal(Items *items, size_t item)
{
    Item *all = items->items;
    while (item != KEYLESS && all[item].equal != item)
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
        ++*items->asking->spared;
        return known->value ? 1 : -1;
    }
    int order = judge_ask(&items->judge, items->items[a].keys, items->items[b].keys);
    if (order == 0)
        items->items[b].equal = a;
    else if (items->answers.count < REMEMBERED)
        line_table_enter(&items->answers, question)->value = order > 0;
    return order;
}

/* Compares two items, reversed under -r. It asks the program only if the answer is unknown. */
static int compare_items(Items *items, size_t a, size_t b)
{
    a = first_equal(items, a);
    b = first_equal(items, b);
    if (a == b || a == KEYLESS || b == KEYLESS) {
        ++*items->asking->spared;
        return THREE_WAY(a, b);
    }
    int order = a < b ? ask_once(items, a, b) : -ask_once(items, b, a);
    return items->parser->ordering->keys->reverse ? -order : order;
}

/*
 * Ties are broken by input order, so any correct sort has to compare the items that end up as
 * neighbours. Which of those are equal is then known without a further question.
 */
static int compare_stably(const void *items, uint64_t a, uint64_t b)
{
    int order = compare_items((Items *)items, a, b);
    return order ? order : THREE_WAY(a, b);
}

static bool differs_from_last(Items *items, const uint64_t *sorted, size_t i)
{
    return i == 0 || first_equal(items, sorted[i - 1]) != first_equal(items, sorted[i]);
}

#define NOBODY UINT64_MAX

static void play_match(Items *items, uint64_t *tree, size_t node)
{
    uint64_t a = tree[2 * node], b = tree[2 * node + 1];
    bool contested = a != NOBODY && b != NOBODY;
    items->asking->counts->x += contested;
    tree[node] = (contested ? compare_stably(items, a, b) < 0 : a != NOBODY) ? a : b;
}

/* A tournament finds the first item in n - 1 comparisons, and each next one in lg n. */
static size_t select_top(Items *items, uint64_t *sorted)
{
    const size_t n = items->count;
    uint64_t *tree = allocate(2 * n, sizeof *tree);
    memcpy(tree + n, sorted, n * sizeof *tree);
    for (size_t node = n - 1; node > 0; node--)
        play_match(items, tree, node);

    size_t count = 0;
    for (size_t places = 0;;) {
        sorted[count] = tree[1];
        places += !items->parser->ordering->unique || differs_from_last(items, sorted, count);
        if (++count == n || places == items->asking->top)
            break;
        tree[n + tree[1]] = NOBODY;
        for (size_t node = (n + tree[1]) / 2; node > 0; node /= 2)
            play_match(items, tree, node);
    }
    free(tree);
    return count;
}

/*
 * Returns the rank of each item, from 1. Equal items share one, and those beyond --top have 0.
 * After the ranks of all items comes that of KEYLESS.
 */
static uint64_t *rank_items(Items *items)
{
    const Asking *asking = items->asking;
    size_t count = asking->top ? items->count : 0;
    uint64_t *sorted = allocate(count, sizeof *sorted), rank = 0;
    for (size_t i = 0; i < count; i++)
        sorted[i] = i;
    Engine engine = asking->engine;
    engine.compare = compare_stably;
    engine.context = items;
    if (count && asking->top <= count / 2)
        count = select_top(items, sorted);
    else if (count)
        engine_count(&engine, sorted, count, asking->counts);

    uint64_t *ranks = allocate(items->count + 1, sizeof *ranks);
    for (size_t i = 0; i < count; i++)
        ranks[sorted[i]] = rank += differs_from_last(items, sorted, i);
    ranks[items->count] = count == items->count ? rank + 1 : 0;
    free(sorted);
    return ranks;
}

void sort_by_asking(const Asking *asking, Sink sink)
{
    Items items;
    items_open(&items, asking);
    const size_t count = *asking->lines = items.line_count;
    if (count >= UINT32_MAX)
        out_of_memory();
    uint64_t *ranks = rank_items(&items);
    judge_dismiss(&items.judge);

    /* The high 32 bits of a word are the rank of a line, and the low 32 are its index. */
    uint64_t *words = allocate(count, sizeof *words);
    for (size_t i = 0; i < count; i++)
        words[i] = ranks[min_size(items.lines[i].item, items.count)] << 32 | i;
    engine_sort64(&asking->engine, words, count);

    Buffer out = {0};
    Span kept = {0};
    Totals dropped = {0};
    for (size_t i = 0; i < count; i++) {
        const Span line = line_text(&items, (uint32_t)words[i]);
        if (words[i] >> 32 == 0)
            totals_add(&dropped, totals_of_line(items.parser->ledger, line));
        else if (i > 0 && items.parser->ordering->unique && words[i] >> 32 == words[i - 1] >> 32)
            drop_duplicate(items.parser, kept, line, &dropped);
        else
            buffer_append(&out, with_delimiter(kept = line));
    }
    ledger_book(items.parser->ledger, DROPPED, dropped);
    sink_write(sink, buffer_span(&out));
    buffer_free(&out);
    free(words);
    free(ranks);
    items_free(&items);
}

void check_by_asking(const Asking *asking, const Check *check)
{
    Items items;
    items_open(&items, asking);
    const Line *lines = items.lines;
    const Ascent ascent = items.parser->ordering->unique ? STRICTLY_ASCENDING : ASCENDING;
    size_t good = items.line_count > 0;
    while (good < items.line_count &&
           ascends(compare_items(&items, lines[good - 1].item, lines[good].item), ascent))
        good++;
    judge_dismiss(&items.judge);

    *asking->lines = min_size(good + 1, items.line_count);
    if (good < items.line_count)
        check->on_disorder(check->context, lines[good].place, line_text(&items, good));
    Ledger *ledger = items.parser->ledger;
    ledger_book(ledger, DROPPED, totals_of_text(ledger, buffer_span(&items.text)));
    items_free(&items);
}
