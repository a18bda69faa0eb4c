/*
 * Each node of the tree keeps the loser of its match, with its offset-value code over the winner
 * (see order/head.h). So all the lines that a new one meets are coded against the same line, the
 * one last written, and a match is a comparison of two integers, however long a start the lines
 * share. Only equal codes need a look at the lines.
 */
#include "merge/tournament.h"

#include "parse/coder.h"
#include "parse/unique.h"

#define ENDED UINT64_MAX

typedef struct {
    OffsetValueCode code;
    size_t entrant;
} Player;

typedef struct {
    size_t next, count; /* of the lines in the stride; line `next - 1` is in the tree */
    const AbbreviatedKey *abbreviations; /* of the stride, or NULL */
    Head head;                           /* of the line in the tree, once that had to be compared */
    OffsetValueCoder source;
    Span lines[STRIDE_ROOM];
    OffsetValueCode codes[STRIDE_ROOM];
} Cursor;

typedef struct {
    const Tournament *rules;
    Cursor *cursors;
    OffsetValueCode *codes; /* of the losers */
    size_t *losers;         /* entrant e is the leaf `count + e`, and node 1 is the root */
    size_t count;
    Reuse reuse;
    Span last; /* under -u, the last line that was written */
    Buffer kept_last;
    /*
     * A copy of the greatest line of the entrant that is being refilled, as its next line is coded
     * against that. One is enough: no other is refilled until this one has a line that is no less.
     */
    Buffer kept_greatest;
    bool codes_tell_repeats; /* until a line is out of order */
    bool told_of_disorder, stopped;
} Tree;

INLINE Head *playing_head(Tree *tree, size_t entrant)
{
    Cursor *cursor = &tree->cursors[entrant];
    size_t playing = cursor->next - 1;
    if (!cursor->head.line.at)
        load_head(tree->rules->parser, &cursor->head, cursor->lines[playing],
                  cursor->abbreviations ? cursor->abbreviations + playing : NULL);
    return &cursor->head;
}

/* Returns whether the held player wins, and codes the loser against the winner. */
static bool compare_players(Tree *tree, Player *held, Player *player)
{
    const Tournament *rules = tree->rules;
    if (held->code == DUPLICATE_CODE || held->code == ENDED)
        return held->entrant < player->entrant;
    Verdict verdict = head_compare(rules->parser->ordering, playing_head(tree, held->entrant),
                                   playing_head(tree, player->entrant), tree->reuse);
    bool held_wins = verdict.order ? verdict.order < 0 : held->entrant < player->entrant;
    if (rules->comparisons)
        ++*rules->comparisons;
    else
        (held_wins ? player : held)->code = verdict.code;
    return held_wins;
}

/* Leaves the loser in the node and returns the winner. */
INLINE Player play(Tree *tree, size_t node, Player player)
{
    Player held = {tree->codes[node], tree->losers[node]};
    bool held_wins = held.code < player.code;
    if (UNLIKELY(held.code == player.code)) {
        Player pair[2] = {held, player}; /* copies, so that the two can stay in registers */
        held_wins = compare_players(tree, &pair[0], &pair[1]);
        held = pair[0];
        player = pair[1];
    }
    uint64_t swap = -(uint64_t)held_wins;
    Player change = {(held.code ^ player.code) & swap, (held.entrant ^ player.entrant) & swap};
    tree->codes[node] = held.code ^ change.code;
    tree->losers[node] = held.entrant ^ change.entrant;
    return (Player){player.code ^ change.code, player.entrant ^ change.entrant};
}

static void flush(Tree *tree, Span more)
{
    const Tournament *rules = tree->rules;
    tree->stopped =
        !sink_write(rules->sink, buffer_span(rules->out)) || !sink_write(rules->sink, more);
    rules->out->size = 0;
}

static bool drop_if_repeat(Tree *tree, Span line, OffsetValueCode code)
{
    const Tournament *rules = tree->rules;
    bool repeat = code == DUPLICATE_CODE;
    if (!tree->codes_tell_repeats || code == UNKNOWN_CODE)
        repeat = drop_if_duplicate(rules->parser, tree->last, line, rules->dropped);
    else if (repeat)
        drop_duplicate(rules->parser, tree->last, line, rules->dropped);
    if (!repeat)
        tree->last = line;
    return repeat;
}

INLINE void put(Tree *tree, Span line, OffsetValueCode code)
{
    const Tournament *rules = tree->rules;
    if (rules->parser->ordering->unique && drop_if_repeat(tree, line, code))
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
    OffsetValueCoder *source = &cursor->source;
    Head *greatest = &source->heads[source->greatest];
    if (tree->last.at)
        tree->last = keep(&tree->kept_last, tree->last);
    if (greatest->line.at)
        load_head(rules->parser, greatest, keep(&tree->kept_greatest, greatest->line),
                  source->abbreviations ? &greatest->abbreviation : NULL);

    Entrant more = rules->refill(rules->context, entrant);
    source->text = more.text;
    source->abbreviations = more.abbreviations;
}

static bool next_stride(Tree *tree, size_t entrant)
{
    const Tournament *rules = tree->rules;
    Cursor *cursor = &tree->cursors[entrant];
    if (cursor->source.text.size == 0 && rules->refill)
        refill(tree, entrant);
    cursor->abbreviations = cursor->source.abbreviations;
    cursor->next = 0;
    cursor->count = coder_take(rules->parser, &cursor->source, cursor->lines, cursor->codes);
    for (size_t i = 0; rules->disorder && !tree->told_of_disorder && i < cursor->count; i++)
        if ((tree->told_of_disorder = cursor->codes[i] == OUT_OF_ORDER))
            rules->disorder(rules->context, entrant, cursor->lines[i]);
    for (size_t i = 0; rules->comparisons && i < cursor->count; i++)
        cursor->codes[i] = UNKNOWN_CODE;
    return cursor->count > 0;
}

/*
 * A line that is less than an earlier one of its entrant is also less than all that wait in the
 * tree. So it is written at once, as GNU sort would.
 */
INLINE Player next_player(Tree *tree, size_t entrant)
{
    Cursor *cursor = &tree->cursors[entrant];
    cursor->head.line.at = NULL;
    while (!tree->stopped && (cursor->next < cursor->count || next_stride(tree, entrant))) {
        OffsetValueCode code = cursor->codes[cursor->next++];
        if (!UNLIKELY(code == OUT_OF_ORDER))
            return (Player){code, entrant};
        tree->codes_tell_repeats = false;
        if (tree->rules->refill)
            put(tree, cursor->lines[cursor->next - 1], UNKNOWN_CODE);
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
        coder_start(&cursor->source, entrants[i].text, entrants[i].abbreviations, tree->reuse);
        winners[tree->count + i] = next_player(tree, i);
    }
    for (size_t node = tree->count - 1; node > 0; node--) {
        tree->codes[node] = winners[2 * node].code;
        tree->losers[node] = winners[2 * node].entrant;
        winners[node] = play(tree, node, winners[2 * node + 1]);
    }
    Player winner = winners[1];
    free(winners);
    return winner;
}

/* A line of the last winner's entrant with a code below this would win all its matches. */
static OffsetValueCode least_opponent(const Tree *tree, size_t entrant)
{
    OffsetValueCode least = ENDED;
    for (size_t node = (tree->count + entrant) / 2; node; node /= 2)
        least = min_size(least, tree->codes[node]);
    return least;
}

/*
 * An entrant that has won many times in a row is spared the matches that would change nothing. In
 * the merge of 365 daily files, they would take about a sixth of the time.
 */
INLINE void write_winners(Tree *tree, Player winner)
{
    enum { STREAK = SHRINKABLE(8, 2) };
    OffsetValueCode to_beat = 0;
    for (size_t wins = 0; winner.code != ENDED && !tree->stopped;) {
        const size_t entrant = winner.entrant;
        const Cursor *cursor = &tree->cursors[entrant];
        put(tree, cursor->lines[cursor->next - 1], winner.code);
        winner = next_player(tree, entrant);
        if (winner.code < to_beat)
            continue;
        for (size_t node = (tree->count + entrant) / 2; node; node /= 2)
            winner = play(tree, node, winner);
        wins = (wins + 1) * (winner.entrant == entrant);
        to_beat = wins >= STREAK ? least_opponent(tree, entrant) : 0;
    }
}

size_t tournament_memory(size_t entrants)
{
    return entrants * (sizeof(Cursor) + 3 * sizeof(Player));
}

bool tournament_run(const Tournament *rules, const Entrant *entrants, size_t count)
{
    enum { FEW_ENTRANTS = SHRINKABLE(4, 2) };
    assert(count > 0);
    Tree tree = {.rules = rules,
                 .cursors = buffer_renew(rules->cursors, count, sizeof(Cursor)),
                 .codes = allocate(count, sizeof(OffsetValueCode)),
                 .losers = allocate(count, sizeof(size_t)),
                 .count = count,
                 .reuse = count <= FEW_ENTRANTS ? COMPARED_SELDOM : COMPARED_OFTEN,
                 .codes_tell_repeats = true};
    if (rules->last)
        tree.last = kept_line(rules->last);

    write_winners(&tree, first_winner(&tree, entrants));
    if (rules->refill && !tree.stopped)
        flush(&tree, span_of(""));

    buffer_free(&tree.kept_greatest);
    buffer_free(&tree.kept_last);
    free(tree.codes);
    free(tree.losers);
    return !tree.stopped;
}
