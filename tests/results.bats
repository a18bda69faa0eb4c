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

@test "the rank of a quantile is exact, and each quantile gets a line" {
    seq 100 > in
    [[ $(qxsort -n --quantiles=1,0.07,7%,0,.070000000000000000000001 --quantiles=55% in | xargs) == '1 7 7 8 55 100' ]]
    [[ $(qxsort -n --top=10 --quantiles=0.5 in) == 5 ]]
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
