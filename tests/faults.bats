#!/usr/bin/env bats
# Injected faults give the right result, or an error with status 2.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "short, interrupted and blocking reads and writes change nothing" {
    table 60000 > rows
    numbers 200000 > integers
    for arguments in rows '-n integers' '-S 300K rows' '-n -S 300K integers' '-m rows rows'; do
        read -ra words <<< "$arguments"
        faulty stutter 0 qxsort "${words[@]}" > out
        "$GNU_SORT" "${words[@]}" | cmp - out
    done
}

@test "pipes that do not block" {
    numbers 300000 > in
    unblock='import os, sys; os.set_blocking(0, False); os.set_blocking(1, False); os.execvp("qxsort", sys.argv)'
    { sleep 0.2; cat in; } | python3 -c "$unblock" -n | { sleep 0.4; cat; } | cmp - <("$GNU_SORT" -n in)
}

@test "a read error, early or late" {
    numbers 300000 > in
    for after in 0 100000 2000000; do
        refuses "'in': Input/output error" faulty read-error "$after" qxsort -n in
    done
    run -2 --separate-stderr faulty read-error 4000000 qxsort -S 300K in
    said 'read a temporary file*Input/output error'
}

@test "an input that grows is read to its new end; one that shrinks is an error" {
    seq 500000 > in
    FAULT_FILE=in faulty grow 1000000 qxsort -n in | cmp - <(seq 0 500000)
    FAULT_FILE=in refuses "'in' shrank" faulty shrink 1000000 qxsort -n in
}

@test "files that misstate their size, and standard input from the middle of a file" {
    same_as_gnu /proc/filesystems
    seq 200000 > in
    { read -r _; qxsort -nr; cat; } < in | cmp - <(seq 200000 -1 2)
}

@test "threads that cannot start" {
    table 200000 > in
    faulty no-threads 0 qxsort --parallel=4 --progress -t, -k4,4n in 2> /dev/null | cmp - <("$GNU_SORT" -t, -k4,4n in)
}

@test "a full temporary directory is named, with -T" {
    table 50000 > in
    refuses "'$TMPDIR': No space*-T" faulty disk-full 100000 qxsort -S 200K in
    is_empty_directory "$TMPDIR"
}

@test "a compressor that cannot start is done without" {
    table 30000 > in
    run -0 --separate-stderr qxsort -S 200K --compress-program=missing -o out in
    said "warning: cannot run 'missing'*not compressed"
    "$GNU_SORT" in | cmp - out
}

@test "a compressor may be a pipeline, open /dev/stdin, or lack a #! line" {
    table 20000 > in
    for body in 'if [ "$1" ]; then base64 -d | xz -d; else xz -0 | base64; fi' 'cat /dev/stdin > /dev/stdout'; do
        echo "$body" > packer
        chmod +x packer
        qxsort -S 200K --compress-program=./packer in 2>&1 | cmp - <("$GNU_SORT" in)
    done
}

@test "a compressor that fails, dies or loses data" {
    table 30000 > in
    program() { printf '#!/bin/sh\n%s\n' "$1" > packer && chmod +x packer; }
    program 'exit 3'
    refuses 'status 3' qxsort -S 200K --compress-program=./packer in
    program 'head -c 100; kill -9 $$'
    refuses 'killed' qxsort -S 200K --compress-program=./packer in
    for body in 'sed 5d' 'cat; echo more' '[ -z "$1" ] || exit 0; cat' 'cat; [ -z "$1" ]'; do
        program "$body"
        run -2 qxsort -S 200K --compress-program=./packer -o out in
        [[ ! -e out ]]
    done
}

@test "temporary files are private and nameless" {
    mkfifo slow
    qxsort -S 0 slow > /dev/null &
    exec {pipe}> slow
    table 100000 >&"$pipe"
    [[ $(find "/proc/$!/fd" -lname "$TMPDIR/*" -exec stat -Lc '%a %h' {} +) == '600 0' ]]
    kill -9 $!
    exec {pipe}>&-
    is_empty_directory "$TMPDIR"
}

@test "without nameless files, nothing is left either" {
    table 50000 > in
    run -137 faulty no-tmpfile,kill 500000 qxsort -S 200K in
    is_empty_directory "$TMPDIR"
    mkdir place
    echo old > place/out
    ulimit -c 0
    for signal in TERM VTALRM PROF IO PWR ABRT SEGV SYS RTMIN RTMAX; do
        FAULT_SIGNAL=$(kill -l "$signal") run -$((128 + $(kill -l "$signal"))) \
            faulty no-tmpfile,kill 500000 qxsort --parallel=1 -o place/out in
    done
    run -2 faulty no-tmpfile,disk-full 500000 qxsort -o place/out in
    [[ $(ls -A place) == out && $(cat place/out) == old ]]
    faulty no-tmpfile 0 qxsort -o place/out in
    "$GNU_SORT" in | cmp - place/out
}
