#!/usr/bin/env bats
# --from and --before.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

bytes_read() {
    (qxsort "$@" > out && sed -n 's/^rchar: //p' "/proc/$BASHPID/io")
}

@test "the range is that stretch of the output, sorted or merged, from files or a pipe" {
    table 1200 > in
    for flags in '-t, -k3,3nr' '-t, -k4,4n -r' '-n' '-t, -k2 -S0'; do
        read -ra words <<< "$flags"
        "$GNU_SORT" "${words[@]}" in > all
        split -n r/3 all
        range=(--from="$(sed -n 180p all)" --before="$(sed -n 820p all)")
        sed -n 180,819p all > expected
        shrunken "${words[@]}" "${range[@]}" in | cmp - expected
        "$BUILD/asan/qxsort" -m "${words[@]}" "${range[@]}" xa? | cmp - expected
        shrunken -m --batch-size=2 "${words[@]}" "${range[@]}" xaa <(cat xab) <(gzip -1 < xac) | cmp - expected
        shrunken "${words[@]}" "${range[@]}" --top=5 in | cmp - <(head -n 5 expected)
    done
}

@test "under -s, -u and --tally the keys alone decide" {
    table 30000 > in
    awk -F, '$4 >= 10 && $4 < 20' in > within
    qxsort -s -t, -k4,4n in > sorted
    for flag in -s -u --tally; do
        qxsort "$flag" -t, -k4,4n within > expected
        qxsort "$flag" -t, -k4,4n --from=z,,,10 --before=z,,,20 in | cmp - expected
        qxsort -s "$flag" -t, -k4,4n within > expected
        qxsort -ms "$flag" -t, -k4,4n --from=z,,,10 --before=z,,,20 sorted | cmp - expected
    done
}

@test "bisection copes with long, empty and unended lines, and with either end" {
    { seq 200 && printf '200.5%03000d\n' 0 && seq 201 400 && printf '500.%01000d' 1; } > numbers
    { repeat 700 '' && cat numbers; } > in
    repeat 1001 '' > first
    for bound in -1 0 1 200 200.1 201 400 500 501; do
        "$BUILD/asan/qxsort" -mn --quiet --before="$bound" first in > below
        "$BUILD/asan/qxsort" -mn --quiet --from="$bound" first in > above
        "$GNU_SORT" -mn first in | cmp - <(cat below above)
        qxsort -n --quiet --before="$bound" first in | cmp - below
    done
    tr '\n' '\0' < in > zero
    shrunken -mnz --from=399 --before=401 zero | xargs -0 | is '399 400'
}

@test "-m reads little but the range, and leaves a pipe once it is past" {
    [[ ! -e $BUILD/obj/src/main.gcno ]] || skip 'gcov reads files of its own'
    seq 3000000 > in
    (($(bytes_read -mn --from=2000000 --before=2000003 in in) < 300000))
    [[ $(uniq out | xargs) == '2000000 2000001 2000002' ]]
    qxsort -mn --from=3 --before=5 < <(seq inf) | xargs | is '3 4'
}

@test "a header, a mark and a footer stay out of it" {
    { printf '\xef\xbb\xbfname\n' && seq 100000; } > in
    qxsort -m --header --key=name:n --from=99999 in | xargs | is 'name 99999 100000'
    qxsort -m --header --key=name:n --before=2 in | xargs | is 'name 1'
    qxsort -mn --header --footer --from=5 --before=6 in | xargs | is 'name 5 100000'
    sorts 'k,v\n"a\nb",3\nc,1\nd,2\n' 'k,v\nd,2\n"a\nb",3' --csv --header --key=v:n --from=,2
}

@test "a line that is misread out of the range gets its warning, and one within has no false number" {
    on '5\n2e6\n' -n --from=3
    said "line 2: '2e6' is misread"
    { seq 100000 && echo 100001e1; } > in
    run --separate-stderr qxsort -mn --from=100000 in
    said "'in': '100001e1' is misread"
}

@test "a bound that would mislead gets advice that works" {
    on 'a,9\nb,10\n' -t, -k2,2n --from=10
    [[ $stderr == *"no field 2"*"such as ',10'"* ]]
    sorts 'a,9\nb,10\n' 'b,10' -t, -k2,2n --from=,10
    on '14.3.2024\n15.3.2024\n' --sort=date --from=2024-03-15
    said 'add -s'
    sorts '14.3.2024\n15.3.2024\n' '15.3.2024' --sort=date --from=2024-03-15 -s
    on '1\n5\n' -nr --from=2 --before=9
    said 'swap them'
    sorts '1\n5\n' 5 -nr --from=9 --before=2
    on '1\n' -n --before=ten
    said "'ten' is no number"
    sorts '01\n1\n' 1 -n --from=1
}

@test "wrong calls" {
    refuses '-c and --from' qxsort -c --from=a
    refuses '--compare-program and --before' qxsort --compare-program=cat --before=a
    refuses 'give one line' qxsort --from=$'a\nb'
    refuses 'YYYY-MM-DD' qxsort --sort=date --from=3/4/2024
    refuses "'--from=a'" as_sort --from=a
}

@test "bisection notices lines that are out of order, and the file is read through" {
    seq -f '2025-03-10 %06.0f GET /index.html' 100000 > log
    sed -n '20000,20999p; 80000,80999p' log | split -l 1000 - expected-
    for trace in $'\tat Frame%.0f.call' 'java.lang.Error %.0f'; do
        { head -n 50000 log && seq -f "$trace" 20 && tail -n +50001 log; } > in
        for range in '020000 021000 aa' '080000 081000 ab'; do
            read -r from before part <<< "$range"
            qxsort -m --from="2025-03-10 $from" --before="2025-03-10 $before" in > out 2> said
            cmp out "expected-$part"
            grep -q "'in', line 500[0-2][0-9]: .* is out of order" said
        done
    done
}

@test "disorder among the lines around the result is noticed too" {
    { seq 10000 30000 && seq 10020 -1 10001 && seq 30001 50000; } > in
    qxsort -mn --from=20000 --before=20003 in > out 2> said
    [[ $(xargs < out) == '20000 20001 20002' ]]
    grep -q 'out of order' said
}

@test "a line beyond the range does not end it early, in a pipe or in what bisection has found" {
    { seq 100000 150000 && echo 999999 && seq 150001 900000; } > in
    qxsort -m --quiet --from=140000 --before=160000 in | cmp - <(seq 140000 159999)
    qxsort -m --quiet --from=140000 --before=160000 < <(cat in) | cmp - <(seq 140000 159999)
}

@test "under --tally, a bound stands before all the lines that collate as equal to it" {
    export LC_ALL=en_US.UTF-8
    sorts 'a\xff\na\xfe\nb\na\xfe\n' '      2 a\xfe\n      1 a\xff\n      1 b' --tally --from=$'a\xff'
}
