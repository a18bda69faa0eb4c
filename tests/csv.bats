#!/usr/bin/env bats
# --csv and --header.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "--header keeps lines on top, once for several files" {
    sorts 'z\ny\n2\n1\n' 'z\ny\n1\n2' -n --header=2
    sorts 'only' 'only' --header
    printf 'n\n1\n4\n' > a
    printf 'n\n2\n3\n' > b
    qxsort -n --header /dev/null a b 2>&1 | xargs | is 'n 1 2 3 4'
    qxsort -mn --header --batch-size=2 a b a 2>&1 | xargs | is 'n 1 1 2 3 4 4'
    qxsort -cn --header a
    printf '7\n5\n' > c
    run -0 --separate-stderr qxsort -n --header a c
    said "'c', line 1: '7' is left out"
}

@test "records keep their quotes, line breaks and CRLF" {
    sorts '"x, y",3\r\n"two\nlines",1\r\n"say ""a""",2' '"two\nlines",1\r\n"say ""a""",2\r\n"x, y",3\r' --csv -k2n
    sorts '"b",1\na,2\n"a""",3\n"a",4\n' 'a,2\n"a",4\n"a""",3\n"b",1' --csv -s -k1,1
    sorts '"a",1\na,1\n' '"a",1' --csv -u
    sorts '5" disk,2\n3" disk,1\n' '3" disk,1\n5" disk,2' --csv -k2,2n
    sorts 'a, "x, 1", 9\nb, y, 5\n' 'b, y, 5\na, "x, 1", 9' --csv -k3,3n
    LC_ALL=en_US.UTF-8 sorts '5,1\n4,900\n' '4,900\n5,1' --csv -n
}

@test "the separator is found, declared or given" {
    sorts 'a;2,5\nb;1,5\n' 'b;1,5\na;2,5' --csv -k2N --decimal-comma
    sorts 'a, b\t2\nc\t1\n' 'c\t1\na, b\t2' --csv -k2n
    sorts 'sep=|\r\nn|v\r\na|2\r\nb|1\r\n' 'sep=|\r\nn|v\r\nb|1\r\na|2\r' --csv --header -k v:n
    sorts 'a;1:2\nb;2:1\n' 'b;2:1\na;1:2' --csv -t: -k2n
}

@test "keys may be column names" {
    sorts 'Name, Price \na,"$1,200"\nb,$90\nc,$5000\n' 'Name, Price \nc,$5000\na,"$1,200"\nb,$90' --csv --header --key=price:Nr
    sorts '"GRÖSSE",2020\nb,1\na,2\n' '"GRÖSSE",2020\na,2\nb,1' --csv --header -k grösse
    sorts 'x,2020\na,2\nb,1\n' 'x,2020\nb,1\na,2' --csv --header -k 2020:n
    sorts 'PID CPU\n1 30\n2 4\n' 'PID CPU\n2 4\n1 30' --header -k cpu:n
    refuses "no column 'cost'*'PID', 'CPU'" qxsort --header -k cost in
    refuses 'needs --header' qxsort --csv -k price in
    printf 'a,A\n' > in
    refuses "more than one column 'a'" qxsort --csv --header -k a in
}

@test "files whose columns or separators differ are refused" {
    printf 'a,b\n1,2\n' > one
    printf 'b,a\n1,2\n' > other
    refuses "'other', line 1: column 'a'" qxsort --csv --header -k a one other
    printf 'a;b\n1;2\n' > other
    refuses "'other'*';'" qxsort --csv one other
}

@test "a title and empty rows stay on top" {
    sorts 'Report,\n\n,\nn,v\na,2\nb,1\n' 'Report,\n\n,\nn,v\nb,1\na,2' --csv --header -k v:n
    on 'Report\n\nn,v\na,2\nb,1\n' --csv --header -k2n
    gave 'Report\n\nn,v\nb,1\na,2'
    said "line 1: 'Report' is taken as a title and line 3"
    sorts 'n,\nb,2\na,1\n' 'n,\na,1\nb,2' --csv --header=1
}

@test "an unclosed quote gets its line number" {
    printf 'h,i\n"a\nb",1\nc,"open\nd,2\n' > in
    refuses "'in', line 4: *'\"open'" qxsort --csv --header in
    { table 20000; printf 'c,"open\nd,"closed"\n'; } > in
    refuses "'in', line 20001" qxsort --csv in
}

@test "large tables sort, spill, merge and check as Python's csv module reads them" {
    python3 - << 'END'
import csv, random
random.seed(1)
rows = [["".join(random.choices('ab ,"\n', k=random.randrange(9))), random.randrange(500), i] for i in range(20000)]
for name, body in ("in", rows), ("expected", sorted(rows, key=lambda row: (-row[1], row[0]))):
    with open(name, "w", newline="") as file:
        csv.writer(file).writerows([["text", "rank", "serial"], *body])
END
    keys=(--csv --header -s -k rank:nr -k text)
    qxsort "${keys[@]}" in | cmp - expected
    qxsort "${keys[@]}" -S 0 --batch-size=4 in | cmp - expected
    qxsort "${keys[@]}" -c expected
    qxsort "${keys[@]}" -u in > unique
    qxsort "${keys[@]}" -mu expected expected | cmp - unique
}
