#!/usr/bin/env bats
# More than 2^24 lines on each path that numbers take.

load helper

setup_file() {
    export LC_ALL=C SORTED=$BATS_FILE_TMPDIR/sorted MIXED=$BATS_FILE_TMPDIR/mixed
    seq "$MANY" > "$SORTED"
    shuffled "$SORTED" > "$MIXED"
}

# Puts a fixed text after each line.
with_ending() {
    paste -d '\0' - <(yes "$1" | head -n "$MANY")
}

@test "narrow numbers, in either direction, from a file and a pipe" {
    gives_either_way "$SORTED" -n "$MIXED"
    tac "$SORTED" > expected
    gives_either_way expected -nr "$MIXED"
    gives "$SORTED" 2000 -n expected
    gives "$SORTED" 8 -n --parallel=64 < <(cat "$MIXED")
}

@test "wide numbers, and narrow ones that must be widened at the end" {
    with_ending 000000007 < "$SORTED" > expected
    with_ending 000000007 < "$MIXED" > in
    gives_either_way expected -n in
    seq 900000000000 900000100000 > wide
    cat "$SORTED" wide > expected
    gives expected 2000 -n < <(cat "$MIXED" wide)
    gives expected 100 -n < <(cat "$MIXED" wide)
}

@test "several columns" {
    paste <(yes 1 | head -n "$MANY") "$MIXED" | sed '1~2s/^1/2/' > in
    { grep ^2 in | qxsort -k2,2n; grep ^1 in | qxsort -k2,2n; } > expected
    "$GNU_SORT" -c -k1,1nr -k2,2n expected
    gives_either_way expected -k1,1nr -k2,2n in
}

@test "a few exceptions among the numbers" {
    sed '0~1000s/$/ km/' "$SORTED" > expected
    sed 's/000$/& km/' "$MIXED" > in
    gives_either_way expected -n in
    gives_either_way expected -ns in
}

@test "so many exceptions that all numbers become text" {
    sed 's/5$/& km/' "$SORTED" > expected
    sed 's/5$/& km/' "$MIXED" > in
    gives_either_way expected -n in
    gives_either_way expected -ns in
}

@test "-u keeps the first of a number and an exception that tie" {
    seq -f %.0f.0 1000 1000 "$MANY" > other
    gives_either_way "$SORTED" -nu "$MIXED" other "$MIXED"
    sed '0~1000s/$/.0/' "$SORTED" > expected
    gives_either_way expected -nu other "$MIXED"
}

@test "-u with all numbers between two exceptions" {
    { echo id; cat "$SORTED"; seq -f %.0f.5 600000; } > in
    { echo id; seq -f %.0f.5 600000 | paste -d '\n' <(seq 600000) -; seq 600001 "$MANY"; } > expected
    gives expected 2000 -nu < <(cat in)
    gives_either_way expected -nu in
}

@test "-s where nearly all numbers tie with an exception" {
    awk 'BEGIN { srand(1); for (i = 0; i < 20000000; i++)
        print i % 19000000 == 5 ? "NA" : i % 19000000 == 9 ? "2.0" : rand() < 0.95 ? 0 : 1 + int(rand() * 9) }' > in
    { grep -E '^(0|NA)' in; for digit in {1..9}; do grep "^$digit" in; done; } > expected
    gives_either_way expected -ns in
}

@test "--top, small and large" {
    gives <(seq 10) 8 -n --top=10 "$MIXED"
    head -n 16800000 "$SORTED" > expected
    gives_either_way expected -n --top=16800000 "$MIXED" <(seq 17000001 36000000)
}

@test "--tally, of many lines and of one line many times" {
    sed 's/^/      2 /' "$SORTED" > expected
    gives_either_way expected -n --tally "$MIXED" "$SORTED"
    echo "$MANY 7" > expected
    head -n "$MANY" < <(yes 7) > in
    gives_either_way expected -n --tally in
}

@test "-m and -c" {
    split -n r/5 "$SORTED" part
    gives_either_way "$SORTED" -mn part*
    gives "$SORTED" 8 -mnu --batch-size=3 part* "$SORTED"
    gives /dev/null 8 -cnu "$SORTED"
    run -1 qxsort -cn < <(cat "$SORTED" - <<< 3)
    [[ $output == *":$((MANY + 1)): disorder: 3" ]]
}

@test "--count" {
    gives "$SORTED" 200 -n --count -T missing "$MIXED" 2> report
    grep -qx "n: $MANY" report
    gives <(echo NA; cat "$SORTED") 64 -n --count "$MIXED" <(echo NA) 2> report
    grep -qx "n: $((MANY + 1))" report
}
