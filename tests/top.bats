#!/usr/bin/env bats
# --top and --tally.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "--top is sort | head, with keys, -r, -s, -u, -m and spilling" {
    table 1500 > in
    for flags in '-t, -k3,3nr' '-s -t, -k4,4n' '-u -t, -k2,2' '-nr' '-n -S 0' '-m'; do
        read -ra words <<< "$flags"
        "$GNU_SORT" "${words[@]}" in > all
        for n in 0 1 10 300 3000; do
            shrunken --quiet --top="$n" "${words[@]}" in > out
            head -n "$n" all | cmp - out
        done
    done
}

@test "--top needs memory for N lines alone, even if each line is a new best" {
    peak=$(seq 8000000 | peak_kib qxsort -nr --top=2 --parallel=2)
    ((peak < 12000))
    [[ $(xargs < out) == '8000000 7999999' ]]
}

@test "--top counts records below the header" {
    sorts 'n,v\n"a\nb",1\nc,3\nd,2\n' 'n,v\n"a\nb",1\nd,2' --csv --header -k v:n --top=2
}

@test "--tally is sort | uniq -c" {
    numbers 3000 30 > integers
    table 1000 | cut -d, -f2 > words
    printf '1\n01\n1\n' > spellings
    for flags in '-n integers' '-nr -S 0 integers' words '-f -S 0 words' '-n spellings' '-ns spellings' '-m spellings'; do
        read -ra words <<< "$flags"
        "$GNU_SORT" "${words[@]}" | uniq -c > expected
        shrunken --tally "${words[@]}" | cmp - expected
        shrunken --tally --top=2 "${words[@]}" | cmp - <(head -n 2 expected)
    done
}

@test "--tally counts by key where keys are given" {
    sorts 'h\nc,1\nb,2\na,01\n' 'h\n      2 a,01\n      1 b,2' --tally --header -t, -k2,2n
}

@test "neither goes with -c" {
    refuses '-c and --top' qxsort -c --top=1
    refuses '-C and --tally' qxsort -C --tally
}

@test "--tally keeps apart the lines that only collate as equal, and has them in byte order" {
    numbers 60000 4 | sed 's/0/\xff/; s/1/\xfe/; s/2/\xfd/; s/3/z/' > in
    "$GNU_SORT" in | uniq -c > by_bytes
    export LC_ALL=en_US.UTF-8
    "$GNU_SORT" in > sorted
    (($(uniq < sorted | wc -l) > 4)) # or the locale has come to tell them apart
    { grep -av z by_bytes && grep -a z by_bytes; } > expected
    for flags in in '-S0 in' '-s in' '-f in' '--count in' '-m sorted' '-m --verify sorted'; do
        read -ra words <<< "$flags"
        qxsort --tally "${words[@]}" 2> /dev/null | cmp - expected
        qxsort --tally --top=2 "${words[@]}" 2> /dev/null | cmp - <(head -n 2 expected)
    done
    qxsort --tally -r in | cmp - <(tac expected)
    qxsort --tally -m sorted 2>&1 | cmp - expected
}
