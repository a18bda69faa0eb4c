#!/usr/bin/env bats
# -N: numbers as people write them.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "signs, exponents, groups, currencies, percent and quotes" {
    ascending="(\$1,200.50)\n-\$13\n(12)\n−4\n3-\n1e-3\n.5\n+3\n\"30\"\n45%\n€ 99\n1,040\n1 041\n1\xc2\xa0042\n1'043"
    ascending+='\nUSD 12,34,567\n2E6\n2,000,000.01 €'
    sorts "$(printf '%b\n' "$ascending" | shuf)" "$ascending" -N
}

@test "it is exact" {
    sorts '1e400\n100000000000000000000001\n1e23\n0.1e24\n' '1e23\n100000000000000000000001\n1e400' -Nu
}

@test "lines without a number come last in either direction" {
    sorts 'n/a\n2\n\n10\n' '2\n10\n\nn/a' -N
    sorts 'n/a\n2\n10\n' '10\n2\nn/a' -Nr
    sorts 'a,\nb,2\nc,10\n' 'c,10\nb,2\na,' -t, -k2Nr
    qxsort -t, -k2Nr in | qxsort -c -t, -k2Nr
}

@test "the decimal mark is the locale's, unless an option says otherwise" {
    sorts '1.234\n1,5\n' '1,5\n1.234' -N --decimal-comma
    LC_ALL=de_DE.UTF-8 sorts '1.234\n1,5\n' '1,5\n1.234' -N
    LC_ALL=de_DE.UTF-8 sorts '1,234\n1.5\n' '1.5\n1,234' -N --decimal-point
}

@test "a number that does not fit the convention is an error, wherever it is" {
    for number in 1,5 1.234,5 0,123 1234,567 ,5; do
        { seq 50000; echo "$number"; } > in
        refuses "'in', line 50001: '$number'*--decimal-comma" qxsort -N --quiet in
    done
    { seq 50000; echo 1.2.3; } > in
    refuses "'in', line 50001: '1.2.3'*correct it, as no option" qxsort -N --quiet in
    printf 'a 1.5\n' > in
    refuses "line 1*--decimal-point" qxsort -k1,1 -k2N --decimal-comma in
}

@test "what it cannot read in full gets a warning" {
    on '1\n3K\n' -N
    said "line 2: '3K'*-h"
    on '1\nabout 5\n' -N
    said "line 2: 'about 5'*comes last"
    on '1\n１２\n' -N
    said 'line 2*comes last'
}

@test "a number ends at its field" {
    sorts '4,900\n5,1\n' '4,900\n5,1' -t, -N
}
