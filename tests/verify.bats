#!/usr/bin/env bats
# The ledger of every run, and --verify.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

# Writes a --compress-program that edits its runs, keeping their length: damaging PERL-SUBSTITUTION
damaging() {
    printf '#!/bin/sh\nif [ "$1" ]; then exec perl -0777 -pe %q; else exec cat; fi\n' "$1" > damage
    sed -i '1s/sh/bash/' damage
    chmod +x damage
}

words() {
    seq -f 'line %05.0f ends' "$1" | shuf --random-source=<(yes)
}

@test "--verify finds one changed byte, where the order does not show it" {
    words 20000 > in
    damaging 's/12345 ends/12345 endz/'
    qxsort -S 100K --compress-program=./damage in > unverified
    grep -q endz unverified
    for flags in -r -u --tally --top=15000 '--from=line 1'; do
        run -2 --separate-stderr qxsort --verify "$flags" -S 100K --compress-program=./damage in
        said 'result is wrong*not those of the input*--compress-program'
    done
}

@test "the check comes on where -o replaces an input, under both names" {
    words 20000 | tee old > in
    damaging 's/12345 ends/12345 endz/'
    refuses 'result is wrong' qxsort -S 100K --compress-program=./damage -o in in
    refuses 'result is wrong' as_sort -S 100K --compress-program=./damage -o in in
    "$GNU_SORT" old | tee sorted > in
    refuses 'result is wrong' qxsort -m --batch-size=2 --compress-program=./damage -o in in sorted sorted
    cmp in sorted
}

@test "every run notices a line too many or too few, and leaves -o alone" {
    words 20000 > in
    echo old > out
    for edit in 's/12345 ends/12345\nends/' 's/(12345 ends)\n/$1 /'; do
        damaging "$edit"
        for program in qxsort as_sort; do
            refuses 'result is wrong' "$program" -s --key=1.9,1.1 -S 100K --compress-program=./damage -o out in
            said '20000 lines of 320000 bytes were read, but [12]* of 320000 written'
            refuses 'result is wrong' "$program" -s --key=1.9,1.1 -S 100K --compress-program=./damage -o new in
        done
    done
    [[ $(< out) == old && ! -e new ]]
}

@test "a run that comes back in another order is an error" {
    words 20000 > in
    damaging 's/(line \d+ ends\n)(line \d+ ends\n)/$2$1/'
    refuses 'result is wrong*out of order' qxsort --verify -S 100K --compress-program=./damage -o out in
    refuses 'result is wrong*out of order' qxsort --verify --count -S 100K --compress-program=./damage -o out in
}

@test "damage to numbers or to a quote ends in an error too" {
    { numbers 60000 && seq -f '"%.0f"' 300; } > in
    for edit in 'substr($_, 300, 1) ^= "\x10"' 's/"/x/' 's/\d\n/"\n/'; do
        damaging "$edit"
        run -2 --separate-stderr timeout 20 qxsort --quiet --verify --csv -t, -n -S 200K --compress-program=./damage -o out in
        [[ $stderr == *'result is wrong'* || $stderr == *'is damaged'* ]]
    done
}

@test "-m on unsorted files passes the check that comes by itself, but not --verify" {
    printf 'b\na\n' | tee a > b
    run -2 --separate-stderr qxsort --quiet -m --verify a b
    said "'a' after 'b'*leave out -m"
    "$GNU_SORT" -m a b > expected
    as_sort -m -o a a b
    cmp a expected
}

@test "what is dropped on purpose is accounted for" {
    { numbers 100000 60000 && printf 'NA\n1.0\nNA\n' && numbers 3000 | sed 's/..$/.&/'; } > in
    for flags in -nu -nru -u '-n --top=7' '-n --top=30000' '-n --tally' '-nu --from=50 --before=9000' '-nu --count'; do
        read -ra words <<< "$flags"
        for size in 100M 300K; do
            qxsort --quiet -S "$size" "${words[@]}" in > expected 2> /dev/null
            qxsort --quiet -S "$size" "${words[@]}" --verify in 2> /dev/null | cmp - expected
        done
    done
    qxsort -n --quiet -o in in
    qxsort -mnu --quiet --verify --top=9 --from=50 in in | cmp - <(qxsort -nu --quiet --top=9 --from=50 in)
}

@test "replacing an input does not wait for the end of a pipe that is no longer wanted" {
    seq 2 2 8 > in
    timeout 20 qxsort -mn --top=3 -o in in <(seq inf)
    [[ $(xargs < in) == '1 2 2' ]]
}

@test "a range of -m balances if the preview has met a last line without its newline" {
    { seq -w 5000 && printf '6%070000d' 0; } > in
    qxsort -m --from=4999 in > out
    { tail -n 3 in && echo; } | cmp - out
    qxsort -m --before=0003 in > out
    [[ $(xargs < out) == '0001 0002' ]]
}

@test "wrong calls" {
    refuses '-c and --verify' qxsort -c --verify
    refuses "'--verify'" as_sort --verify
}
