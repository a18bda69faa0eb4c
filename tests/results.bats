#!/usr/bin/env bats
# --per, --tally=most and --quantiles.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "they agree with a model, together and with the other options, where every limit is small" {
    "$ROOT/tests/results.py" "$BUILD/shrunken/qxsort" 200
    "$ROOT/tests/results.py" "$BUILD/asan/qxsort" 40 1000
}

@test "--per goes before every --key, and takes names and orders as --key does" {
    sorts 'a 2\nb 1\na 3\n' 'a 3\nb 1' --key=2,2nr --per=1,1 --top=1
    sorts 'id,at\nb,1.2.2024\na,5.1.2023\nb,20.1.2025\n' 'id,at\na,5.1.2023\nb,20.1.2025' \
        --csv --header --per=id --key=at:date:r --top=1
    sorts '60s b\n2m c\n1m a\n' '1m a\n2m c' --per=1,1:duration --key=2 --top=1
    sorts 'a 2 1\na 1 2\n' 'a 2 1\na 1 2' --per=1,1 -k 3
}

@test "without --key, a group is sorted by its whole lines, but -s alone keeps its order" {
    sorts '10 x\n9 x\n3 y\n' '9 x\n3 y' --per=2,2b -n --top=1
    sorts 'a 2\na 1\na 1\na 3\n' 'a 1\na 2' --per=1,1 -u --top=2
    sorts 'a 1\na 2\nb 1\na 2\n' '      2 a 2\n      1 b 1' --per=1,1 --tally=most --top=1
    sorts 'a 2\nb 3\na 1\n' 'a 2\nb 3' --per=1,1 -s --top=1
}

@test "-c checks the order of --per, and --debug underlines its key" {
    sorts 'a 2\nb 1\n' '' -c --per=1,1 --key=2,2n
    on 'b 1\na 2\n' -C --per=1,1 --key=2,2n
    ((status == 1))
    on 'a 3\na 1\na 2\n' --debug -s --per=1,1 --key=2,2n --quantiles=0.5
    gave 'a 2\n_\n  _'
}

@test "advice on a key of --per names that option" {
    on '1K x\n2M y\n' --per=1,1n --top=1
    said 'use --per=1,1:size instead'
}

@test "quantiles of numbers that are sorted as text get a warning" {
    on '10\n9.5\n100\n' --quantiles=0.5
    said 'as text*add -n'
    sorts '10\n9.5\n100\n' '10' --quantiles=0.5 -n
    sorts '30\n10\n20\n' '20' --quantiles=0.5
    sorts '10\n9\nx\n' '9' --quantiles=0.5
}

@test "a key of --per that takes in the next one gets a warning" {
    on 'x 1\nx 2\n' --per=1 --key=2n --top=1
    said 'write --per=1,1'
    on 'x 1\nx 2\n' --per=1 --top=1
    said 'takes in all fields; write --per=1,1'
    sorts 'x\nx\nx\n' 'x\nx' --per=1 --top=2
    sorts '2 x\n1 x\n' '1 x' --per=2 --key=1,1n --top=1
    sorts '1 2\n1 1\n' '1 1' --per=1n --key=2n --top=1
}

@test "they take JSON, records of several lines, and keys by regex or from the end" {
    sorts '{"id":"a","v":3}\n{"v":1}\n{"id":"\\u0061","v":10}\n' '{"id":"\\u0061","v":10}\n{"v":1}' \
        --json --per=id --key=v:r --top=1
    sorts 'u=1 5\nu=2 3\nz u=1 2\n' 'z u=1 2\nu=2 3' --per='/u=([0-9])/' --key=-1n --top=1
    sorts 'b\n1\n\na\n2\n\nb\n1\n' '      2 b\n1\n\n      1 a\n2' --records=paragraphs --tally=most
    sorts 'b\n1\na\n2\nb\n0\n' 'a\n2\nb\n0' --records=2 --per=1,1 --key=-1n --quantiles=0.5
    refuses "--per cannot be '/(/'" qxsort --json --per='/(/'
}

@test "a group is all that ties in the locale, however it is spelled" {
    table 20000 > in
    export LC_ALL=en_US.UTF-8
    "$GNU_SORT" -t, -k2,2f -k3,3nr in | "$GNU_SORT" -t, -mu -k2,2f > expected
    "$BUILD/shrunken/qxsort" -t, --per=2,2f --key=3,3nr --top=1 in | cmp - expected
}

@test "--per with --top needs memory for the groups alone, even if each line is a new best" {
    (($(seq 3000000 | sed 's/.*\(..\)/\1 &/' | peak_kib qxsort --quiet --per=1,1 --key=2nr --top=1 --parallel=2) < 12000))
    [[ $(head -n 2 out | xargs) == '00 3000000 01 2999901' ]]
}

@test "what --tally=most and --quantiles hold back stays within -S" {
    table 500000 > in
    "$GNU_SORT" -t, -s -k3,3n in > sorted
    (($(peak_kib qxsort -t, -s --key=3,3n --quantiles=0.5 -S 10M in) <= 10 * 1024))
    sed -n 250000p sorted | cmp - out
    (($(peak_kib qxsort -t, -sm --key=3,3n --quantiles=0.5 -S 10M sorted) <= 10 * 1024))
    sed -n 250000p sorted | cmp - out
    head -n 1000 in > again
    (($(peak_kib qxsort --tally=most -S 10M in again) <= 10 * 1024))
    "$GNU_SORT" in again | uniq -c | "$GNU_SORT" -snr | cmp - out
    is_empty_directory "$TMPDIR"

    cp sorted before
    refuses 'cannot create a temporary file*-T' qxsort --quiet -m --tally=most -S 1M -T missing -o sorted sorted
    cmp before sorted
}

@test "the rank of a quantile is exact, and each quantile gets a line" {
    seq 100 > in
    cat > by-value << 'END'
#!/bin/sh
while read -r a && read -r b; do [ "$a" -lt "$b" ] && echo '<' || echo '>'; done
END
    chmod +x by-value
    [[ $(qxsort -n --quantiles=1,0.07,7%,0,.070000000000000000000001 --quantiles=55% in | xargs) == '1 7 7 8 55 100' ]]
    [[ $(qxsort -n --top=10 --quantiles=0.5 in) == 5 ]]
    [[ $(qxsort --compare-program=./by-value --quantiles=0.5 < <(seq 20 -1 1)) == 10 ]]
    sorts 'name\n' name --header --quantiles=0.5
}

@test "--tally takes its word only after an equals sign, and --q is still --quiet" {
    printf 'a\nb\nb\n' > most
    [[ $(qxsort --tally most | xargs) == '1 a 2 b' && $(qxsort --ta=m most | xargs) == '2 b 1 a' ]]
    sorts '2e6\n7\n' '2e6\n7' -n --q
    sorts '2e6\n7\n' '2e6\n7' -n --qu
}

@test "what has no meaning is refused" {
    for list in '' 50 1.01 100.1% -0.5 '0.5,' ,1 . % 1e-1 1/2 '0.5 ' 5%% 99999999999999999999999; do
        refuses '--quantiles cannot have*such as 0.5,99.9%' qxsort --quantiles="$list"
    done
    refuses "--tally cannot be 'least'; give most" qxsort --tally=least
    refuses "--per cannot be 'id'*needs --header" qxsort --per=id
    refuses '-c and --quantiles' qxsort -c --quantiles=1
    refuses '-c and --tally' qxsort -c --tally=most
    refuses '--tally and --debug' qxsort --debug --tally=most
    refuses '--compare-program and --per' qxsort --compare-program=cat --per=1,1
    refuses 'unrecognized' as_sort --per=1,1
}
