#include "ask/ask.h"

#include "ask/items.h"
#include "parse/unique.h"

static void open_items(const Asking *asking, Items *items)
{
    *items = (Items){.parser = asking->scan->parser, .by_keys = asking->by_keys};
    const char delimiter = items->parser->framing.delimiter; /* no program reads lines up to a CR */
    items->judge.delimiter = (char)(delimiter == '\r' ? '\n' : delimiter);
    items_read(items, asking->scan); /* which refuses a key that holds the judge's delimiter */
    judge_start(&items->judge, asking->program, items->judge.delimiter);
}

static void dismiss_judge(const Asking *asking, Items *items)
{
    judge_dismiss(&items->judge);
    *asking->spared = items->spared;
}

/*
 * Ties are broken by input order, so any correct sort has to compare the items that end up as
 * neighbours. Which of those are equal is then known without a further question.
 */
static int compare_items(const void *items, uint64_t a, uint64_t b)
{
    int order = items_compare((Items *)items, a, b);
    return order ? order : THREE_WAY(a, b);
}

static bool starts_class(Items *items, const uint64_t *sorted, size_t i)
{
    return i == 0 || first_equal(items, sorted[i - 1]) != first_equal(items, sorted[i]);
}

#define NOBODY UINT64_MAX

static void play_match(const Asking *asking, Items *items, uint64_t *tree, size_t node)
{
    uint64_t a = tree[2 * node], b = tree[2 * node + 1];
    bool contested = a != NOBODY && b != NOBODY;
    asking->counts->x += contested;
    tree[node] = (contested ? compare_items(items, a, b) < 0 : a != NOBODY) ? a : b;
}

/*
 * A tournament finds the first item in n - 1 comparisons, and each next one in lg n. Returns how
 * many items it has put in order.
 */
static size_t select_top(const Asking *asking, Items *items, uint64_t *sorted)
{
    const size_t n = items->count;
    uint64_t *tree = allocate(2 * n, sizeof *tree);
    for (size_t i = 0; i < n; i++)
        tree[n + i] = i;
    for (size_t node = n - 1; node > 0; node--)
        play_match(asking, items, tree, node);

    size_t count = 0;
    for (size_t places = 0;;) {
        sorted[count] = tree[1];
        places += !items->parser->ordering->unique || starts_class(items, sorted, count);
        if (++count == n || places == asking->top)
            break;
        tree[n + tree[1]] = NOBODY;
        for (size_t node = (n + tree[1]) / 2; node > 0; node /= 2)
            play_match(asking, items, tree, node);
    }
    free(tree);
    return count;
}

/* Returns how many are in order, which under --top may be fewer than all. */
static size_t sort_items(const Asking *asking, Items *items, uint64_t *sorted)
{
    const size_t n = items->count;
    if (n == 0 || asking->top == 0)
        return 0;
    if (asking->top <= n / 2)
        return select_top(asking, items, sorted);
    Engine engine = asking->engine;
    engine.compare = compare_items;
    engine.context = items;
    for (size_t i = 0; i < n; i++)
        sorted[i] = i;
    engine_count(&engine, sorted, n, asking->counts);
    return n;
}

/*
 * Makes a word for each line that is wanted, and returns their number. The high 32 bits are the
 * rank of its item, which equal items share, and the low 32 are its index.
 */
static size_t rank_lines(Items *items, const uint64_t *sorted, size_t count, uint64_t *words)
{
    uint64_t *ranks = allocate(items->count, sizeof *ranks), rank = 0;
    for (size_t i = 0; i < count; i++)
        ranks[sorted[i]] = rank += starts_class(items, sorted, i);
    uint64_t of_empty_rows = count == items->count ? rank + 1 : 0;

    Ledger *ledger = items->parser->ledger;
    Totals beyond_top = {0};
    size_t wanted = 0;
    for (size_t i = 0; i < items->line_count; i++) {
        size_t item = items->lines[i].item;
        if ((rank = item == EMPTY_ROW ? of_empty_rows : ranks[item]))
            words[wanted++] = rank << 32 | i;
        else
            totals_add(&beyond_top, totals_of_line(ledger, line_text(items, &items->lines[i])));
    }
    ledger_book(ledger, DROPPED, beyond_top);
    free(ranks);
    return wanted;
}

void sort_by_asking(const Asking *asking, Sink sink)
{
    Items items;
    open_items(asking, &items);
    *asking->lines = items.line_count;
    if (items.line_count >= UINT32_MAX)
        out_of_memory();
    uint64_t *sorted = allocate(items.count, sizeof *sorted);
    uint64_t *words = allocate(items.line_count, sizeof *words);
    size_t count = rank_lines(&items, sorted, sort_items(asking, &items, sorted), words);
    dismiss_judge(asking, &items);
    engine_sort64(&asking->engine, words, count);

    Buffer out = {0};
    Span kept = {0};
    Totals dropped = {0};
    for (size_t i = 0; i < count; i++) {
        Span line = line_text(&items, &items.lines[(uint32_t)words[i]]);
        if (i > 0 && items.parser->ordering->unique && words[i] >> 32 == words[i - 1] >> 32)
            drop_duplicate(items.parser, kept, line, &dropped);
        else
            buffer_append(&out, with_delimiter(kept = line));
    }
    ledger_book(items.parser->ledger, DROPPED, dropped);
    sink_write(sink, buffer_span(&out));
    buffer_free(&out);
    free(words);
    free(sorted);
    items_free(&items);
}

void check_by_asking(const Asking *asking, const Check *check)
{
    Items items;
    open_items(asking, &items);
    const Ascent ascent = items.parser->ordering->unique ? STRICTLY_ASCENDING : ASCENDING;
    size_t good = items.line_count > 0;
    while (
        good < items.line_count &&
        ascends(items_compare(&items, items.lines[good - 1].item, items.lines[good].item), ascent))
        good++;
    dismiss_judge(asking, &items);

    *asking->lines = min_size(good + 1, items.line_count);
    if (good < items.line_count)
        check->on_disorder(check->context, items.lines[good].place,
                           line_text(&items, &items.lines[good]));
    Ledger *ledger = items.parser->ledger;
    ledger_book(ledger, DROPPED, totals_of_text(ledger, buffer_span(&items.text)));
    items_free(&items);
}
