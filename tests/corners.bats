#!/usr/bin/env bats
# Paths that `make coverage` shows the random cases of differential.bats to reach seldom or never.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "-c finds a line out of order that is spelled unlike the numbers around it" {
    for line in 200 205 210; do
        for misplaced in 7.5 999.5; do
            seq 400 | sed "${line}s/.*/$misplaced/" > in
            run -1 shrunken -cn --quiet in
            [[ $output == *"in:$((line + (${misplaced%.*} > line))): disorder"* ]]
        done
    done
}

@test "numbers of either width that are in order or reversed, wholly or but for one" {
    for start in 1 5000000000; do
        seq "$start" "$((start + 700))" > ascending
        tac ascending > descending
        sed '350{h;d}; $G' descending > nearly
        for file in ascending descending nearly; do
            shrunken -n --parallel=3 "$file" | cmp - ascending
            shrunken -nr --parallel=3 "$file" | cmp - descending
        done
    done
}

@test "a line among numbers may be longer than a stride" {
    { seq 300; printf '150.%0300d\n' 1; seq 300; } > in
    shrunken -n in | cmp - <("$GNU_SORT" -n in)
}

@test "--count orders plain lines by bytes, below and above the delimiter, after any common start" {
    for length in 0 7 8 31 32 33 70; do
        for rest in '' '\t' '\0' a 'a\t' '\x80' '\xff' a; do printf "%${length}s%b\n" '' "$rest"; done
    done > in
    for flag in -s -r -u; do
        qxsort --encoding=raw --count "$flag" in 2> /dev/null | cmp - <("$GNU_SORT" "$flag" in)
    done
}

@test "--progress changes nothing in a sort of numbers, whatever follows it" {
    { numbers 2000 900; echo NA; } > in
    "$GNU_SORT" -n in > expected
    shrunken -n --quiet --progress in 2> log | cmp - expected
    [[ $(cat log) == *sorting*writing* ]]
    shrunken -n --quiet --progress --verify --tally in 2> /dev/null | cmp - <(uniq -c expected)
}

@test "-m takes standard input in any place, compressed too" {
    seq 1 2 99 > odd
    seq 2 2 100 | qxsort -mn odd - | cmp - <(seq 100)
    seq 2 2 100 | gzip | qxsort -mn odd - | cmp - <(seq 100)
}

@test "a run whose headers or last byte come back changed is called damaged" {
    seq 1500 | tac > in
    printf '#!/bin/sh\n[ "$1" ] || exec cat\nexec perl -0777 -pe "$EDIT"\n' > damage
    chmod +x damage
    for order in -n -d; do
        for edit in 'substr($_, 0, 16) = "\xff" x 16' 'substr($_, 0, 16) = "\0" x 16'; do
            EDIT=$edit refuses 'temporary file*is damaged' shrunken "$order" -S 6K --compress-program=./damage -o out in
        done
    done
    EDIT='s/\n\z/x/' refuses 'temporary file*is damaged' shrunken -d -S 6K --compress-program=./damage -o out in
    [[ ! -e out ]]
}

@test "a few keys lack the start that all the sampled ones share" {
    numbers 3000 | sed 's,.*,site https://example.org/&,' > in
    printf 'site %s\n' https://example.org https://example.org. https://example.org0 '' ftp://z zzz >> in
    printf '%s https://example.org/1\n' a z >> in
    for options in '' -r '-k1,1 -k2' '-k1,1r -k2r' -k2f; do
        read -ra words <<< "$options"
        shrunken --quiet "${words[@]}" in | cmp - <("$GNU_SORT" "${words[@]}" in)
    done
}

@test "-c and -m read numbers between two groups of exceptions" {
    { repeat 300 -NA && seq -40 40 && repeat 300 '40 and more' && seq 41 999; } | "$GNU_SORT" -n > in
    shrunken -cn --quiet in
    shrunken -mnu --quiet in in | cmp - <("$GNU_SORT" -mnu in in)
    sed -i '150s/.*/7/' in
    run -1 --separate-stderr shrunken -cn --quiet in
    said 'in:151: disorder: -NA'
}
