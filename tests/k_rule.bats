#!/usr/bin/env bats
# Each row of the -k rule.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

ROWS='a x 2\nb x 10\nc x 1\n'
BY_LINE='a x 2\nb x 10\nc x 1'
BY_TEXT='c x 1\nb x 10\na x 2'

# is_read_as READING ARG...
is_read_as() {
    on "$ROWS" "${@:2}" --count
    [[ $status == 0 && $(reported '-k read as') == "$1" ]]
}

@test "started as sort, it is a field" {
    printf '%b' "$ROWS" | as_sort -k3 2>&1 | is "$(printf '%b' "$BY_TEXT")"
}

@test "sqrt is the sample size" {
    sorts "$ROWS" "$BY_LINE" -k sqrt
    is_read_as 'the sample size' -t, -k sqrt
}

@test "anything but a bare integer is a field, and so is one beside --sample" {
    sorts "$ROWS" "$BY_TEXT" -k3,3 -X heap
    sorts "$ROWS" "$BY_TEXT" -k3.1
    sorts "$ROWS" "$BY_TEXT" -k3 --sample=5 -X heap
    sorts "$ROWS" "$BY_TEXT" --key=3
}

@test "beside -t, --csv or another key it is a field, or an error with -X or --alpha" {
    sorts "$ROWS" "$BY_TEXT" -t ' ' -k3
    sorts "$ROWS" "$BY_TEXT" -k2,2 -k3
    sorts 'a,x,2\nb,x,1\n' 'b,x,1\na,x,2' --csv -k3
    sorts "$ROWS" "$BY_TEXT" -t ' ' -k2 -X heap
    refuses '--key=3*--sample=3' qxsort -t, -k3 -X heap
    refuses '--key=3*--sample=3' qxsort -k1,1 -k3 --alpha=1
}

@test "beside -X or --alpha it is the sample size, and must be odd" {
    sorts "$ROWS" "$BY_LINE" -X merge -k 3
    on "$ROWS" --alpha 0.5 -k 3 --count
    [[ $(reported k) == 3 ]]
    refuses 'must be odd*--key=2' qxsort -X heap -k 2
    refuses 'must be odd' qxsort --predict=9 -k 2
}

@test "an even one is a field, with a warning if no line has it" {
    sorts "$ROWS" "$BY_TEXT" -k2
    on '2\n10\n' -n -k4
    gave '10\n2'
    said 'no line*field 4*odd'
}

@test "1, or more fields than any line has, is the sample size" {
    is_read_as 'the sample size' -n -k1
    sorts '10\n2\n' '2\n10' -n -k 5
}

@test "under a numeric order it is a field" {
    for order in -n -g -h -N; do
        sorts "$ROWS" 'c x 1\na x 2\nb x 10' "$order" -k3
    done
    is_read_as 'a field' -n -k3
}

@test "otherwise it is the sample size, with a warning" {
    on "$ROWS" -k3
    gave "$BY_LINE"
    said '--key=3*--sample=3'
    on "$ROWS" -k3 --debug
    [[ $stderr == *'-k is read as the sample size'* ]]
}

@test "the first 64 KiB decide, however they arrive, and a later line gets a warning" {
    { repeat 32765 7; echo '1 2 3'; } > early
    { repeat 32768 7; echo '1 2 3'; } > late
    head -n 5 early > first
    tail -n +6 early > second
    for command in 'qxsort "$@" early' 'dd if=early bs=100 status=none | qxsort "$@"' 'qxsort "$@" first second' \
        'qxsort -m "$@" first second'; do
        run -0 --separate-stderr bash -o pipefail -c "$command" - -n -k3 --count
        [[ $(reported '-k read as') == 'a field' ]]
    done
    run -0 --separate-stderr qxsort -n -k3 late
    said "'late', line 32769*--key=3"
}
