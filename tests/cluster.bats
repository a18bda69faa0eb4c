#!/usr/bin/env bats
# qxsort-cluster, against an sshd on loopback.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper
load sshd

cluster() {
    "$ROOT/scripts/qxsort-cluster" --block=100k "$@"
}

# The cluster writes what qxsort does alone: same_as_local HOSTS ARG...
same_as_local() {
    qxsort "${@:2}" > expected
    cluster --sshlogin="$1" "${@:2}" > got
    cmp expected got
}

# The cluster succeeds, and its lines are these words: gives WORDS ARG...
gives() {
    cluster "${@:2}" > got
    [[ $(xargs < got) == "$1" ]] || fail "got:" "$(cat got)"
}

@test "the output is the local one, under -s, -u and -z too" {
    table 15000 > in
    for flag in -s -u -r; do same_as_local "$HOST,:" "$flag" -t, -k4,4n in; done
    tr '\n,' '\0\n' < in > zero
    cluster --sshlogin="$HOST" -z < zero > out
    qxsort -z zero > expected
    cmp expected out
    run -0 cluster --sshlogin="$HOST" /dev/null
    [[ -z $output ]]
    is_empty_directory "$TMPDIR"
}

@test "the locale goes along, and a host without it is an error" {
    printf '%s\n' b A a B > in
    LC_ALL=en_US.UTF-8 gives 'a A b B' --sshlogin="$HOST" in
    remote 'export LC_ALL=C'
    LC_ALL=en_US.UTF-8 run -2 cluster --sshlogin="$HOST" --remote-qxsort="$PWD/remote" in
    [[ $output == *'has this locale'* ]]
}

@test "quotes and spaces in options and names stay text" {
    mkdir "odd {} 'dir'"
    for separator in "'" '"' ' ' ';' '$' '{'; do
        printf 'a%s2\nb%s1' "$separator" "$separator" > "it's \$(here)"
        printf '\xef\xbb\xbfc%s0\n' "$separator" > ./'-x "y"'
        cluster --sshlogin="$HOST" -T "odd {} 'dir'" -t "$separator" -k2n -o 'o u t' -- "it's \$(here)" '-x "y"'
        [[ $(cut -c1 'o u t' | xargs) == 'c b a' ]]
    done
}

@test "a host that is down or fails once leads to a retry" {
    table 15000 > in
    same_as_local "1/$DEAD_HOST,$HOST" in
    remote 'mkdir once 2> /dev/null && { head -n 3; exit 1; }'
    cluster --sshlogin="$HOST" --remote-qxsort="$PWD/remote" in > got
    cmp expected got
    [[ -d once ]]
}

@test "hosts that keep failing or lose lines lead to an error, and no output" {
    table 6000 > in
    echo old > out
    run -2 cluster --sshlogin="1/$DEAD_HOST" -o out in
    remote 'qxsort "$@" | sed 2d; exit'
    run -2 cluster --sshlogin="$HOST" --remote-qxsort="$PWD/remote" -o out in
    [[ $output == *'the hosts returned'* && $(cat out) == old ]]
    is_empty_directory "$TMPDIR"
}

@test "wrong calls" {
    refuses --sshlogin cluster
    refuses "'missing'" cluster --sshlogin=: missing
    refuses --key=3 cluster --sshlogin=: -k3
    refuses "'--csv'" cluster --sshlogin=: --csv
    refuses --key cluster --sshlogin=: --key='{= die =}'
}

@test "--sshloginfile takes all of parallel's names, and the program may be relative" {
    seq 3 > in
    remote 'echo "${SSH_CONNECTION:+far}" > where'
    mkdir home
    echo "$HOST" | tee home/sshloginfile > home/mine
    for name in .. mine - <(echo "$HOST"); do
        rm -f where
        PARALLEL_HOME=$PWD/home gives '3 2 1' --sshloginfile="$name" --remote-qxsort=./remote -r in <<< "$HOST"
        [[ $(cat where) == far ]]
    done
    gives '3 2 1' --sshlogin=: --remote-qxsort=./remote -r in
    PARALLEL_HOME=$PWD refuses 'cannot read the hosts' cluster --sshloginfile=.. in
    refuses 'names no host' cluster --sshloginfile=/dev/null in
    refuses 'both hosts and lines' cluster --sshloginfile=-
}
