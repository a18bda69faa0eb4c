#!/usr/bin/env bats
# --count, --predict and the paper's variants.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "the counter agrees with the calls of the comparison, in every variant" {
    "$BUILD/asan/unit/counts" honest
}

@test "every variant withstands McIlroy's adversary" {
    "$BUILD/unit/counts" adversary
}

@test "the proved worst case holds, in whichever round the pivots turn bad or good" {
    "$BUILD/unit/worst_case"
}

@test "the guard stays out of random input, and patterns cost no more than that" {
    "$BUILD/unit/counts" guard-stays-out
    "$BUILD/unit/counts" patterns-cost-no-more
}

@test "the model gives the paper's penalties and lg n!, and the averages follow it" {
    "$BUILD/unit/counts" penalty-table
    "$BUILD/unit/counts" lower-bounds
    "$BUILD/unit/counts" averages
}

@test "the predicted deviation is the published one, and that of measured runs" {
    "$BUILD/unit/counts" variances
    qxsort --predict=1000000 -k 3 | has_line 'predicted deviation: 326[0-9]*'
    run -0 qxsort --predict=1000000
    [[ $output == *predicted* && $output != *deviation* ]]
}

@test "heap-bits stays below n lg n - 1.15n" {
    "$BUILD/unit/counts" heap-bits
    qxsort --predict=1000 -X heap-bits | has_line 'predicted b: -0.9970'
}

@test "MergeInsertion stays below n lg n - 1.418n at 10^4, and - 1.421n at 10^5 and 2^22" {
    "$BUILD/unit/counts" record
    "$BUILD/unit/counts" sorted-sample-with-equal-keys
}

@test "the report has the fixed names, and its parts add up" {
    numbers 10000 > in
    run -0 --separate-stderr qxsort -n -X heap -k 3 --count in
    [[ $output == "$("$GNU_SORT" -n in)" ]]
    [[ $(reported n) == 10000 && $(reported predicted) == 147621 && $(reported 'lower bound') == 118459 ]]
    [[ $(reported method) == heap && $(reported k) == 3 && $(reported alpha) == 1 ]]
    (($(reported comparisons) == $(reported sampling) + $(reported partitioning) + $(reported X)))
    (($(reported swaps) > 0 && $(reported rounds) > 5))
    [[ $(reported 'predicted b') == 1.4744 && $(reported note) == *'upper bound on the average'* ]]
}

@test "the count is the same on any instruction set, thread count, locale and pipe" {
    numbers 100000 > in
    qxsort -n --count in 2> expected > /dev/null
    QXSORT_ISA=portable qxsort -n --count --parallel=5 in 2>&1 > /dev/null | cmp - expected
    LC_ALL=de_DE.UTF-8 qxsort -n --count --alpha=0.5 in 2>&1 > /dev/null | cmp - expected
    dd if=in bs=999 status=none | qxsort -n --count 2>&1 > /dev/null | cmp - expected
    qxsort -n --count --seed=1 in 2> other > /dev/null
    run -1 cmp expected other
}

@test "lines take as many comparisons as integers in the same order, whatever the key" {
    seq -w 20000 | shuf --random-source=<(numbers 50000) > padded
    run -0 --separate-stderr qxsort -n --count <(sed 's/^0*//' padded)
    expected=$(reported comparisons)
    for order in -n -g -h -V -f -N --key=1.1,1.5; do
        run -0 --separate-stderr qxsort "$order" --count padded
        [[ $(reported comparisons) == "$expected" ]]
    done
}

@test "the JSON report is one object, with the warnings inside" {
    on '3\n"1"\n2\n' -n --count=json
    python3 -c 'import json, sys
report = json.loads(sys.argv[1])
assert report["n"] == 3 and report["lower bound"] == 3 and report["alpha"] == 0.5
assert len(report["warnings"]) == 1 and "\"1\"" in report["warnings"][0]' "$stderr"
}

@test "merging spilled runs has a line of its own" {
    numbers 50000 > in
    for order in -n -r; do
        run -0 --separate-stderr qxsort "$order" --count -S 100K in
        (($(reported merging) > 50000 && $(reported comparisons) >= $(reported 'lower bound')))
        [[ $(reported predicted) == none*runs ]]
    done
}

@test "--predict needs no input" {
    predicts() { qxsort --predict=1000000 "${@:2}" <&- | has_line "predicted b: $1"; }
    predicts -0.8350 -k 3
    predicts -0.9874 -k 5
    predicts -0.7330 -k 3 --alpha=1
    predicts -0.2600 -X merge-bu
    predicts -1.1916 --skew=0.4
    predicts -0.4851 --skew=3/4
    qxsort --predict=1000000 -k 3 --skew=0.4 | has_line 'predicted: none, as the sample is too small.*'
    qxsort --predict=1000 --count=json | has_line '.*"predicted": 8726,.*'
}

@test "methods go by all their names, in any case" {
    for pair in MERGE=merge MergeSort=merge QuickMergesort=merge merge-BU=merge-bu heapsort=heap he=heap heap-b=heap-bits QUICKHEAPSORT=heap; do
        qxsort --predict=9 -X "${pair%=*}" | has_line "method: ${pair#*=}"
    done
}

@test "a sample larger than the input is fine" {
    sorts '3\n1\n2\n' '1\n2\n3' --sample=99999999999999999999999
    on '3\n1\n2\n' --sample=101 --count
    [[ $(reported predicted) == none*sample* ]]
}
