#!/usr/bin/env bats
# --progress, in a log and in a real terminal.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

screen_shows() {
    for _ in {1..150}; do
        tmux -S ../socket capture-pane -p | grep -E "$1" > /dev/null && return
        sleep 0.1
    done
    fail "the screen never showed $1:" "$(tmux -S ../socket capture-pane -p)"
}

teardown() {
    tmux -S ../socket kill-server 2> /dev/null || true
}

@test "--progress names each phase, and leaves the output alone" {
    table 100000 > in
    qxsort --progress in 2> log | cmp - <("$GNU_SORT" in)
    [[ $(cat log) == *'reading 0%'*sorting*writing* ]]
    qxsort --progress -S 1M in 2>&1 > /dev/null | has_line '.*merging.*'
}

@test "in a terminal it comes on by itself, and leaves no trace" {
    mkfifo slow
    tmux -S ../socket -f /dev/null new-session -d 'qxsort -n slow > out; echo finished; sleep 60'
    exec {pipe}> slow
    seq 500000 >&"$pipe"
    screen_shows '^qxsort: reading [0-9.]+ MB, [0-9.]+ [kM]B/s'
    exec {pipe}>&-
    screen_shows finished
    [[ $(tmux -S ../socket capture-pane -p | grep .) == finished ]]
    seq 500000 | cmp - out
}
