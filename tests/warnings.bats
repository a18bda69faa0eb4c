#!/usr/bin/env bats
# Input that sorts otherwise than it looks gets one line, and GNU's output.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

# warns INPUT GLOB ARG...
warns() {
    on "$1" "${@:3}"
    said "$2"
    same_as_gnu "${@:3}" in
    qxsort --quiet "${@:3}" in 2>&1 > /dev/null | is ''
    as_sort "${@:3}" in 2>&1 > /dev/null | is ''
}

silent() {
    on "$@"
    [[ $status == 0 && -z $stderr ]] || fail "$stderr"
}

@test "numbers that -n misreads" {
    warns '1\n2e6\n3e6\n' "'in', line 2: '2e6'*-g" -n
    warns '1\n+30\n' "line 2: '+30'*-N" -n
    warns '1\n1,040\n' "line 2: '1,040'*-N" -n
    warns '1\n1,5\n' "line 2: '1,5'*--decimal-comma" -n
    warns '1\n"30"\n' "line 2: '\"30\"'*--csv" -n
    warns '1\n$5\n' "line 2: '\$5'*-N" -n
    warns '1\n3K\n' "line 2: '3K'*-h" -n
    warns '1\n−4\n' "line 2: '−4'*-N" -n
    warns '1\n(4)\n' "line 2: '(4)'*-N" -n
    warns 'price\033\n1\n' "line 1: 'price\\\\x1b'*--header" -n
    warns 'a,1\nb,+2,c\n' "line 2: '+2' " -t, -k1,1 -k2,2n
}

@test "the other locale's decimal mark" {
    LC_ALL=de_DE.UTF-8 warns '1\n1.5\n' "'1.5'*--decimal-point" -n
    LC_ALL=fr_FR.UTF-8 warns '1\n1.5\n' "'1.5'*--decimal-point" -n
    LC_ALL=en_US.UTF-8 warns '1\n1,5\n' "'1,5'*--decimal-comma" -n
}

@test "each kind is given once, for its first line, in every mode and far into any file" {
    seq 5 > first
    seq 300000 | sed '200000s/$/K/; 250000s/$/M/' > in
    for mode in --parallel=4 -S300K -m --top=3; do
        run -0 --separate-stderr qxsort -n "$mode" first in
        said "'in', line 200000: '200000K'"
    done
    run -0 --separate-stderr qxsort -cn in
    said "'in', line 200000"
    on '+1\n$2\n+3\n' -n
    said "line 1: '+1'"
}

@test "-u drops lines that differ past the number" {
    warns '192.0.2.7\n192.0.2.31\n' "line 2: '192.0.2.31' is dropped by -u*-V" -nu
    warns '192.0.2.7\n192.0.2.31\n' 'line 2*-u' -gu
    warns '192.0.2.7\n192.0.2.31\n' 'line 2*-u' -mnu
}

@test "separators" {
    warns '1,a\n2,"b, c"\n' "line 2: '\"b, c\"'*--csv" -t, -k2,2
    LC_ALL=en_US.UTF-8 warns '5,1\n4,900\n' "line 1: '5,1'*--key=1,1n" -t, -n
    warns 'a;1\nb;2\n' "line 1: 'a;1' lacks the separator ','" -t, -k2,2
}

@test "a quoted separator is found wherever it stands in a long line" {
    for padding in $(seq 52 66) 200; do
        x=$(printf "%${padding}s" | tr ' ' x)
        printf '%s\n' '1,{"n":"a, b"},5" disk' "2,\"open,$x" "3,$x, \"say \"\"$x\"\", b\",z" > in
        [[ $(qxsort -t, -k1,1 in 2>&1 > /dev/null) == *"line 3: '\"say"*--csv ]] || fail "missed after $padding"
    done
}

@test "line ends" {
    warns 'b\ra\r' "line 1: 'b\\\\ra\\\\r'*CR"
    warns 'b\r\na\r\nc\n' 'line 3*CRLF is mixed'
    warns "$(seq 30000)\n7\r\n" 'line 30001*CRLF is mixed' -n
    on 'name,price\ra,1\r' -t, --header
    said 'line 1*CR'
}

@test "files that are no plain text" {
    warns 'b\0000\n\0000a\0000\n\0000' '--encoding=UTF-16LE'
    warns '\0000b\0000\n\0000a\0000\n' '--encoding=UTF-16BE' -n
    warns '\x04\x22\x4d\x18\r1' 'lz4'
    warns 'PK\003\004x' 'xlsx*--csv'
    seq 1000 | gzip | gzip > packed
    run -0 --separate-stderr bash -c 'qxsort -n packed > /dev/null'
    said "'packed'*gzip"
    printf 'b\0\n\0a\0\n\0' > wide
    qxsort packed wide 2>&1 > /dev/null | grep -c 'gzip\|UTF-16LE' | is 2
}

@test "clean input never warns" {
    silent '4\t./a\n12\t./b,c\n' -n
    silent '      3 100\n     12 e5\n      1 K\n' -rn
    silent 'total 8\n-rw-r--r-- 1 a a 120 Jan 1 x\n' -n -k5
    silent '12:text\n3:more\n3:other\n' -nu
    silent '2024-01-05\n-3.5\n.5\n007\n5kg\n' -n
    silent '2\r\n1\r\n3' -n
    silent '4,900\n5,"a",1\n' -t, -n
    silent '1,5" disk,x\n2,3" disk,y\n' -t, -k2,2
    silent '1 apple\n1 pear\n1.0\n' -nu
    silent 'a\rb\0000c\0000' -z
    LC_ALL=en_US.UTF-8 silent '1,040\n12,345,678.5\n' -n
    LC_ALL=de_DE.UTF-8 silent '1.040\n1,5\n' -n
}
