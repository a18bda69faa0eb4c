/*
 * Each node of the tree keeps the loser of its match, with its lead over the winner. So all the
 * lines that a new one meets are coded against the same line, the one last put out, and a match
 * is a comparison of two integers, however long a start the lines share. Only equal leads need a
 * look at the lines.
 */
#include "merge/tournament.h"

#include "order/head.h"

#define ENDED UINT64_MAX
#define UNKNOWN_LEAD (ENDED - 1)

typedef struct {
    Lead lead;
    size_t entrant;
} Player;

typedef struct {
    Entrant rest;
    Head *playing, *next;
    Head heads[2];
    Buffer kept; /* the playing line and its prefix, once their text is gone */
    Prefix kept_prefix;
} Cursor;

typedef struct {
    const Tournament *rules;
    Cursor *cursors;
    Player *losers; /* entrant e is the leaf `count + e`, and node 1 is the root */
    size_t count;
    Span last; /* under -u */
    Buffer kept_last;
    bool leads_tell_repeats, stopped;
} Tree;

/* Returns whether the held player wins, and gives the loser its lead over the winner. */
static bool umpire(Tree *tree, Player *held, Player *player)
{
    const Tournament *rules = tree->rules;
    if (held->lead == NO_LEAD || held->lead == ENDED)
        return held->entrant < player->entrant;
    Verdict verdict = head_compare(rules->parser->ordering, tree->cursors[held->entrant].playing,
                                   tree->cursors[player->entrant].playing);
    bool held_wins = verdict.order ? verdict.order < 0 : held->entrant < player->entrant;
    if (rules->comparisons)
        ++*rules->comparisons;
    else
        (held_wins ? player : held)->lead = verdict.lead;
    return held_wins;
}

/* Leaves the loser in the node and returns the winner. */
INLINE Player play(Tree *tree, Player *node, Player player)
{
    Player held = *node;
    bool held_wins = held.lead < player.lead;
    if (UNLIKELY(held.lead == player.lead)) {
        Player pair[2] = {held, player}; /* so that those can stay in registers */
        held_wins = umpire(tree, &pair[0], &pair[1]);
        held = pair[0];
        player = pair[1];
    }
    uint64_t swap = -(uint64_t)held_wins;
    Player change = {(held.lead ^ player.lead) & swap, (held.entrant ^ player.entrant) & swap};
    *node = (Player){held.lead ^ change.lead, held.entrant ^ change.entrant};
    return (Player){player.lead ^ change.lead, player.entrant ^ change.entrant};
}

static void flush(Tree *tree, Span more)
{
    const Tournament *rules = tree->rules;
    tree->stopped =
        !sink_write(rules->sink, buffer_span(rules->out)) || !sink_write(rules->sink, more);
    rules->out->size = 0;
}

static bool is_repeat(Tree *tree, Span line, Lead lead)
{
    const Parser *parser = tree->rules->parser;
    bool repeat =
        tree->leads_tell_repeats && lead != UNKNOWN_LEAD
            ? lead == NO_LEAD
            : tree->last.at && ordering_compare(parser->ordering, 0, tree->last, line) == 0;
    if (repeat)
        tell_of_drop(parser->watcher, tree->last, line);
    else
        tree->last = line;
    return repeat;
}

INLINE void put(Tree *tree, Span line, Lead lead)
{
    const Tournament *rules = tree->rules;
    if (rules->parser->ordering->unique && is_repeat(tree, line, lead))
        return;
    if (rules->refill && rules->out->size + line.size >= rules->flush_size)
        flush(tree, with_delimiter(line));
    else
        copy_text(buffer_extend(rules->out, line.size + 1, 1), with_delimiter(line), LONG_REACH);
}

static Span keep(Buffer *kept, Span line)
{
    if (line.at != kept->at)
        buffer_assign(kept, line);
    return buffer_span(kept);
}

static bool refill(Tree *tree, size_t entrant)
{
    Cursor *cursor = &tree->cursors[entrant];
    const Tournament *rules = tree->rules;
    if (!rules->refill)
        return false;
    if (tree->last.at)
        tree->last = keep(&tree->kept_last, tree->last);

    Head *playing = cursor->playing;
    if (playing->line.at) {
        if (cursor->rest.prefixes)
            memmove(&cursor->kept_prefix, playing->codes[0].at, sizeof(Prefix));
        head_load(playing, keep(&cursor->kept, playing->line),
                  cursor->rest.prefixes ? &cursor->kept_prefix : NULL);
    }
    cursor->rest = rules->refill(rules->context, entrant);
    return cursor->rest.text.size > 0;
}

/*
 * The entrant's next line. One that is less than the line before is also less than all that wait
 * in the tree, so it goes out at once, and the line before stays the one to be ahead of.
 */
INLINE Player next_player(Tree *tree, size_t entrant)
{
    const Tournament *rules = tree->rules;
    Cursor *cursor = &tree->cursors[entrant];

    while (!tree->stopped && (cursor->rest.text.size || refill(tree, entrant))) {
        Head *next = cursor->next, *before = cursor->playing;
        head_load(next, take_line(&rules->parser->framing, &cursor->rest.text),
                  cursor->rest.prefixes);
        if (cursor->rest.prefixes)
            cursor->rest.prefixes++;

        Verdict verdict = {0, UNKNOWN_LEAD};
        if (before->line.at && !rules->comparisons)
            verdict = head_compare(rules->parser->ordering, before, next);
        if (verdict.order <= 0) {
            cursor->playing = next;
            cursor->next = before;
            return (Player){verdict.lead, entrant};
        }
        tree->leads_tell_repeats = false;
        if (rules->refill)
            put(tree, next->line, UNKNOWN_LEAD);
        else
            tree->stopped = true;
    }
    return (Player){ENDED, entrant};
}

static Player first_winner(Tree *tree, const Entrant *entrants)
{
    Player *winners = tree->losers + tree->count;
    for (size_t i = 0; i < tree->count; i++) {
        Cursor *cursor = &tree->cursors[i];
        cursor->rest = entrants[i];
        cursor->playing = &cursor->heads[0];
        cursor->next = &cursor->heads[1];
        cursor->playing->line.at = NULL;
        cursor->kept = (Buffer){0};
        winners[tree->count + i] = next_player(tree, i);
    }
    for (size_t node = tree->count - 1; node > 0; node--) {
        tree->losers[node] = winners[2 * node];
        winners[node] = play(tree, &tree->losers[node], winners[2 * node + 1]);
    }
    return winners[1];
}

bool tournament_run(const Tournament *rules, const Entrant *entrants, size_t count)
{
    Tree tree = {.rules = rules,
                 .cursors = reallocate(NULL, count, sizeof(Cursor)),
                 .losers = allocate(3 * count, sizeof(Player)),
                 .count = count,
                 .leads_tell_repeats = true};
    if (rules->last && rules->last->size)
        tree.last = (Span){rules->last->at, rules->last->size - 1};

    for (Player winner = first_winner(&tree, entrants); winner.lead != ENDED && !tree.stopped;) {
        size_t entrant = winner.entrant;
        put(&tree, tree.cursors[entrant].playing->line, winner.lead);
        winner = next_player(&tree, entrant);
        for (size_t node = (count + entrant) / 2; node; node /= 2)
            winner = play(&tree, &tree.losers[node], winner);
    }
    if (rules->refill && !tree.stopped)
        flush(&tree, span_of(""));

    for (size_t i = 0; i < count; i++)
        buffer_free(&tree.cursors[i].kept);
    buffer_free(&tree.kept_last);
    free(tree.cursors);
    free(tree.losers);
    return !tree.stopped;
}
