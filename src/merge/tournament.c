/*
 * Each node of the tree keeps the loser of its match, with its lead over the winner. So all the
 * lines that a new one meets are coded against the same line, the one last put out, and a match
 * is a comparison of two integers, however long a start the lines share. Only equal leads need a
 * look at the lines.
 */
#include "merge/tournament.h"

#include "parse/leads.h"
#include "parse/unique.h"

#define ENDED UINT64_MAX

typedef struct {
    Lead lead;
    size_t entrant;
} Player;

typedef struct {
    size_t next, count;     /* in the stride; the line before the next is playing */
    const Prefix *prefixes; /* of the stride, or NULL */
    Head head;              /* of the playing line, if that has come before the umpire */
    Leads source;
    Buffer kept; /* the source's greatest line, once its text is gone */
    Span lines[STRIDE_ROOM];
    Lead leads[STRIDE_ROOM];
} Cursor;

typedef struct {
    const Tournament *rules;
    Cursor *cursors;
    Lead *leads;    /* of the losers */
    size_t *losers; /* entrant e is the leaf `count + e`, and node 1 is the root */
    size_t count;
    Span last; /* under -u */
    Buffer kept_last;
    bool leads_tell_repeats, stopped;
} Tree;

INLINE Head *playing_head(Tree *tree, size_t entrant)
{
    Cursor *cursor = &tree->cursors[entrant];
    size_t playing = cursor->next - 1;
    if (!cursor->head.line.at)
        load_head(tree->rules->parser, &cursor->head, cursor->lines[playing],
                  cursor->prefixes ? cursor->prefixes + playing : NULL);
    return &cursor->head;
}

/* Returns whether the held player wins, and gives the loser its lead over the winner. */
static bool umpire(Tree *tree, Player *held, Player *player)
{
    const Tournament *rules = tree->rules;
    if (held->lead == NO_LEAD || held->lead == ENDED)
        return held->entrant < player->entrant;
    Verdict verdict = head_compare(rules->parser->ordering, playing_head(tree, held->entrant),
                                   playing_head(tree, player->entrant));
    bool held_wins = verdict.order ? verdict.order < 0 : held->entrant < player->entrant;
    if (rules->comparisons)
        ++*rules->comparisons;
    else
        (held_wins ? player : held)->lead = verdict.lead;
    return held_wins;
}

/* Leaves the loser in the node and returns the winner. */
INLINE Player play(Tree *tree, size_t node, Player player)
{
    Player held = {tree->leads[node], tree->losers[node]};
    bool held_wins = held.lead < player.lead;
    if (UNLIKELY(held.lead == player.lead)) {
        Player pair[2] = {held, player}; /* so that those can stay in registers */
        held_wins = umpire(tree, &pair[0], &pair[1]);
        held = pair[0];
        player = pair[1];
    }
    uint64_t swap = -(uint64_t)held_wins;
    Player change = {(held.lead ^ player.lead) & swap, (held.entrant ^ player.entrant) & swap};
    tree->leads[node] = held.lead ^ change.lead;
    tree->losers[node] = held.entrant ^ change.entrant;
    return (Player){player.lead ^ change.lead, player.entrant ^ change.entrant};
}

static void flush(Tree *tree, Span more)
{
    const Tournament *rules = tree->rules;
    tree->stopped =
        !sink_write(rules->sink, buffer_span(rules->out)) || !sink_write(rules->sink, more);
    rules->out->size = 0;
}

static bool drop_if_repeat(Tree *tree, Span line, Lead lead)
{
    const Tournament *rules = tree->rules;
    bool repeat = lead == NO_LEAD;
    if (!tree->leads_tell_repeats || lead == UNKNOWN_LEAD)
        repeat = drop_if_duplicate(rules->parser, tree->last, line, rules->dropped);
    else if (repeat)
        drop_duplicate(rules->parser, tree->last, line, rules->dropped);
    if (!repeat)
        tree->last = line;
    return repeat;
}

INLINE void put(Tree *tree, Span line, Lead lead)
{
    const Tournament *rules = tree->rules;
    if (rules->parser->ordering->unique && drop_if_repeat(tree, line, lead))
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

static void refill(Tree *tree, size_t entrant)
{
    const Tournament *rules = tree->rules;
    Cursor *cursor = &tree->cursors[entrant];
    Leads *source = &cursor->source;
    Head *greatest = &source->heads[source->greatest];
    if (tree->last.at)
        tree->last = keep(&tree->kept_last, tree->last);
    if (greatest->line.at)
        load_head(rules->parser, greatest, keep(&cursor->kept, greatest->line),
                  source->prefixes ? &greatest->prefix : NULL);

    Entrant more = rules->refill(rules->context, entrant);
    source->text = more.text;
    source->prefixes = more.prefixes;
}

static bool next_stride(Tree *tree, size_t entrant)
{
    const Tournament *rules = tree->rules;
    Cursor *cursor = &tree->cursors[entrant];
    if (cursor->source.text.size == 0 && rules->refill)
        refill(tree, entrant);
    cursor->prefixes = cursor->source.prefixes;
    cursor->next = 0;
    cursor->count = take_leads(rules->parser, &cursor->source, cursor->lines, cursor->leads);
    for (size_t i = 0; rules->comparisons && i < cursor->count; i++)
        cursor->leads[i] = UNKNOWN_LEAD;
    return cursor->count > 0;
}

/* A line that is behind an earlier one is also less than all that wait, so it goes out at once. */
INLINE Player next_player(Tree *tree, size_t entrant)
{
    Cursor *cursor = &tree->cursors[entrant];
    cursor->head.line.at = NULL;
    while (!tree->stopped && (cursor->next < cursor->count || next_stride(tree, entrant))) {
        Lead lead = cursor->leads[cursor->next++];
        if (!UNLIKELY(lead == BEHIND))
            return (Player){lead, entrant};
        tree->leads_tell_repeats = false;
        if (tree->rules->refill)
            put(tree, cursor->lines[cursor->next - 1], UNKNOWN_LEAD);
        else
            tree->stopped = true;
    }
    return (Player){ENDED, entrant};
}

static Player first_winner(Tree *tree, const Entrant *entrants)
{
    Player *winners = allocate(2 * tree->count, sizeof *winners);
    for (size_t i = 0; i < tree->count; i++) {
        Cursor *cursor = &tree->cursors[i];
        cursor->next = cursor->count = 0;
        cursor->kept = (Buffer){0};
        leads_start(&cursor->source, entrants[i].text, entrants[i].prefixes);
        winners[tree->count + i] = next_player(tree, i);
    }
    for (size_t node = tree->count - 1; node > 0; node--) {
        tree->leads[node] = winners[2 * node].lead;
        tree->losers[node] = winners[2 * node].entrant;
        winners[node] = play(tree, node, winners[2 * node + 1]);
    }
    Player winner = winners[1];
    free(winners);
    return winner;
}

bool tournament_run(const Tournament *rules, const Entrant *entrants, size_t count)
{
    Tree tree = {.rules = rules,
                 .cursors = reallocate(NULL, count, sizeof(Cursor)),
                 .leads = allocate(count, sizeof(Lead)),
                 .losers = allocate(count, sizeof(size_t)),
                 .count = count,
                 .leads_tell_repeats = true};
    if (rules->last)
        tree.last = kept_line(rules->last);

    for (Player winner = first_winner(&tree, entrants); winner.lead != ENDED && !tree.stopped;) {
        size_t entrant = winner.entrant;
        const Cursor *cursor = &tree.cursors[entrant];
        put(&tree, cursor->lines[cursor->next - 1], winner.lead);
        winner = next_player(&tree, entrant);
        for (size_t node = (count + entrant) / 2; node; node /= 2)
            winner = play(&tree, node, winner);
    }
    if (rules->refill && !tree.stopped)
        flush(&tree, span_of(""));

    for (size_t i = 0; i < count; i++)
        buffer_free(&tree.cursors[i].kept);
    buffer_free(&tree.kept_last);
    free(tree.cursors);
    free(tree.leads);
    free(tree.losers);
    return !tree.stopped;
}
