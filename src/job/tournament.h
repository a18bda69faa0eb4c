/*
 * A tournament tree of losers. Each node keeps the loser of its match, with the prefix beside it,
 * so that replacing the winner takes one branch-free match a level unless two prefixes tie.
 */
#pragma once

#include "base/basics.h"

typedef struct {
    uint64_t prefix;
    size_t run;
} Player;

/* Decides between two runs with equal prefixes. NULL if it makes no difference. */
typedef bool Umpire(void *context, size_t run, size_t other);

/* Of `runs` runs, run r is the leaf `runs + r`; node 1 is the root. */
typedef struct {
    Player *losers;
    size_t runs;
} Tournament;

/* Leaves the loser in `loser` and returns the winner. */
INLINE Player play(Player *loser, Player player, Umpire *goes_first, void *context)
{
    Player held = *loser;
    bool held_wins = held.prefix < player.prefix;
    if (goes_first && UNLIKELY(held.prefix == player.prefix))
        held_wins = goes_first(context, held.run, player.run);

    uint64_t swap = -(uint64_t)held_wins;
    Player change = {(held.prefix ^ player.prefix) & swap, (held.run ^ player.run) & swap};
    *loser = (Player){held.prefix ^ change.prefix, held.run ^ change.run};
    return (Player){player.prefix ^ change.prefix, player.run ^ change.run};
}

/* Returns the first winner. `winners` has twice as many places as runs, the leaves filled in. */
INLINE Player tournament_start(Tournament tree, Player *winners, Umpire *goes_first, void *context)
{
    for (size_t node = tree.runs - 1; node > 0; node--) {
        tree.losers[node] = winners[2 * node];
        winners[node] = play(&tree.losers[node], winners[2 * node + 1], goes_first, context);
    }
    return winners[1];
}

/* Enters the winner's successor from the same run, and returns the new winner. */
INLINE Player tournament_replay(Tournament tree, Player player, Umpire *goes_first, void *context)
{
    for (size_t node = (tree.runs + player.run) / 2; node; node /= 2)
        player = play(&tree.losers[node], player, goes_first, context);
    return player;
}
