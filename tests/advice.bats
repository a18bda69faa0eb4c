#!/usr/bin/env bats
# Advice that is followed gives the right order, and no further warning.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

# The call must advise the options ADVICE, with which in place of WRONG it sorts the input, in
# silence, to the lines of those numbers: follow INPUT 'LINE...' WRONG ADVICE ARG...
follow() {
    eval "wrong=($3) advice=($4)"
    on "$1" "${wrong[@]}" "${@:5}"
    [[ $stderr == *" $4"* && $stderr != *$'\n'* ]] || fail "no advice of $4 for $3 on $1: $stderr"
    for line in $2; do sed -n "${line}p" in; done > expected
    qxsort "${advice[@]}" "${@:5}" in 2>&1 | diff expected -
}

silent() {
    on "$@"
    [[ $status == 0 && -z $stderr ]] || fail "$stderr"
}

@test "each order that misreads a key names one that reads it" {
    while IFS='|' read -r less more word letters; do
        for letter in $letters; do
            follow "k,v\na,\"$more\"\nb,\"$less\"\n" '1 3 2' "--key=v:${letter#.}" "--key=v:$word" --csv --header
            [[ $letter == . ]] || follow "a;$less\nb;$more\n" '2 1' "-k2,2${letter}r" "--key=2,2:$word:r" -t';'
        done
    done << 'END'
9|1e1|number|n h .
999|1,000|number|n g h .
$9|$10|number|n g h M .
(5)|-4|number|n g
900 MB|1.5 GB|size|n N g h .
1020K|1.0M|size|n N .
3M|5000000K|size|h
45s|1m30s|duration|n N g h .
9:59|10:00|duration|.
10.0.0.9|10.0.0.10|ip|n N g h M .
12/31/2023|1/5/2024|date|n N g h M .
28.09.2017|2.1.2018|date|n N .
9 Feb 2020|1 Mar 2020|date|n N .
1.2.0-rc.1|1.2.0|semver|n N V .
0x9|0xff|general-numeric|n N
t7|t12|version|n N g
END
}

@test "the advice has the form of the call" {
    follow '2e1\n9\n' '2 1' -n -N
    follow '2e1\n9\n' '2 1' -n -g
    follow '1M\n9K\n' '2 1' -n -h
    follow '1M\n9K\n' '2 1' -N --sort=size
    follow '10.0.0.10\n10.0.0.9\n' '2 1' -nu -V
    follow '1b\n1a\n2\n' '2 1 3' -n -V -u
    follow '1,50\n1,25\n10\n' '2 1 3' -n '-N --decimal-comma'
    follow '1,50\n1,25\n' '2 1' '' --decimal-comma -N
    follow '"10"\n"9"\n' '2 1' '' --csv -n
    follow 'Unit price,n\n$10,a\n$9,b\n' '1 3 2' "--key='unit price' -n" "--key='unit price:number'" --csv --header
    said 'leave out -n'
    LC_ALL=fr_FR.UTF-8 follow '1.3M\n500K\n' '2 1' -h '--sort=size --decimal-point'
    LC_ALL=de_DE.UTF-8 follow 'Dec 1\nJan 3\n' '2 1' -k1,1M --key=1,1:date
    LC_ALL=en_US.UTF-8 follow '5,1\n4,900\n' '2 1' -k1n --key=1,1n -t,
    LC_ALL=en_US.UTF-8 follow '5,1,1\n4,90,1\n' '2 1' '' --csv -n
}

@test "dates that do not tell their order get that option too" {
    on 'd\n1/5/2024\n3/4/2023\n' --csv --header --key=d
    said '--key=d:date with --date-order=dmy or mdy'
    sorts 'd\n1/5/2024\n3/4/2023\n' 'd\n3/4/2023\n1/5/2024' --csv --header --key=d:date --date-order=mdy
}

@test "lines without a value" {
    follow 'price\n2\n-1\n' '1 3 2' '' --header -n
    follow '# note\n2\n-1\n' '1 3 2' '' --comments -n
    follow 'p\nNA\n3e-8\n' '1 3 2' --key=p:g --key=p:number --header
    follow '2\n\n1\n' '3 1 2' -n -N
    follow 'n,v\na,1\nb,2\nTotal,3\n' '1 3 2 4' '' --footer --csv --header --key=v:nr
    on '3/4\n2\n' -N
    said 'line 1*decimal'
    on '5 kg,a\n300 g,b\n' --csv -k1,1N
    said "line 2: '300 g' has another unit*convert"
    on '1.5G\n2G\n1,5G\n' --sort=size
    said 'line 3*comes last; correct it'
    on 'Jan 5 10:30\nMar 1 2020\n' --sort=date
    said 'line 1*no year'
}

@test "options that reach no key" {
    follow 'a 9\nb 100\n' '2 1' -k2,2n --key=2,2nr -r
    follow 'a 9\nb 100\n' '2 1' -k2,2r --key=2,2nr -n
    follow 'a 9K\nb 1M\n' '2 1' -k2,2r --key=2,2:size:r --sort=size
    follow 'B\na\n' '2 1' -k1b --key=1bf -f
    silent 'a 9\n' -bf -k2,2n
    silent 'a 9\n' -r -k2,2n -k1,1
}

@test "keys that miss their column" {
    follow 'n,2020\na,10\nb,9\n' '1 3 2' --key=2020 --key=2020: --csv --header -N
    follow 'a,10\nb,9\n' '2 1' '' --csv -k2,2n
    follow 'a;10\nb;9\n' '2 1' -t, --csv -k2,2n
    follow 'Oak Hill\t5\t10\nElm\t1\t7\nAsh\t9\t8\n' '2 3 1' '' "-t '\\t'" -k3,3n
    follow 'a b\tc\n1\t2\n3\t1\n' '1 3 2' '' "-t '\\t'" --header --key=c:n
    follow 'ID  CREATED     SIZE\na   2 days ago  1G\nb   3 days ago  5M\n' '1 3 2' '' --aligned --header --key=size:h
    follow 'b,3,x;y\na,20,z;q\n' '1 2' '' "-t ','" --csv -k1,1 -r -s
    follow '"b, c",1\na,2\n' '1 2' '' --csv -t, -k2,2n
    follow 'n;p;q\na;1.234;1,5\nb;999;2,5\n' '1 3 2' '' --decimal-comma --csv --header --key=p:N
    follow 'Report\nn,v\na,2\nb,1\n' '1 2 4 3' --header --header=2 --csv -k2,2n
    on '#CHROM POS ID\nc 5 .\nc 2 .\n' --comments --header -k2,2n
    said 'leave out --header'
    sorts '#CHROM POS ID\nc 5 .\nc 2 .\n' '#CHROM POS ID\nc 2 .\nc 5 .' --comments -k2,2n
}

@test "fields are counted in all of the input" {
    { echo a,b,c,d; table 50000 | sed 's/^1,/"1,0",/'; echo 1,2,3,4,; echo 1,2,3,4,5; } > in
    run -0 --separate-stderr qxsort --csv --header -k2,2 in
    said 'line 50003*more fields'
    sed -i 1d in
    run -0 --separate-stderr qxsort --csv -k5,5 in
    [[ -z $stderr ]]
    run -0 --separate-stderr qxsort --csv -k6,6 in
    said 'no line has a field 6*are 5'
}

@test "line ends" {
    on 'a\r\nb\r\na' -u
    said 'line 3*CR*tr -d'
    sorts 'a\r\nb\r\na' 'a\r\nb\r' -u --csv
    sorts 'a\nb\na' 'a\nb' -u
    for pair in "a\r\nb\r\na|tr -d '\\r'" "b\r\na\na\r\n|tr -d '\\r'" "b\ra\r|tr '\\r' '\\n'"; do
        on "${pair%|*}" -u
        [[ $status == 0 && $stderr == *"${pair#*|}" ]]
        eval "${pair#*|}" < in | qxsort -u 2>&1 | is $'a\nb'
    done
    silent '1\r\n2\r\n1' -nu
}

@test "an input of -m that is out of order, wherever that is" {
    seq 0 2 400000 > even
    for line in 2 4097 65537 100000 200000; do
        seq 1 2 400000 | sed "${line}s/.*/0/" > odd
        for mode in --parallel=4 --batch-size=2; do
            run -0 --separate-stderr qxsort -mn "$mode" even odd even -o out
            said "'odd', line $line: '0' is out of order*leave out -m"
        done
    done
    qxsort -n even odd 2>&1 | cmp - <("$GNU_SORT" -n even odd)
}

@test "a change of unit is found far into a file" {
    { repeat 200000 900K; echo 1M; } > in
    run -0 --separate-stderr qxsort -n in
    said --sort=size
    { repeat 200000 '900 MB'; echo 1 GB; } > in
    run -0 --separate-stderr qxsort -N in
    said --sort=size
}

@test "an order that is right anyway gets no advice" {
    silent 'd,zip\n2024-01-05,90210\n2023-12-31,01234\n' --csv --header --key=d --key=zip
    silent '2024-03-05 b\n2024-01-20 a\n' -n
    silent '900K\n12K\n' -n
    silent '900 MB\n12 MB\n' -N
    silent '1st\n2nd\n12a\n12b\n' -n
    silent '1 lb,a\n2 lbs,b\n' --csv -k1,1N
    silent '45%\n7\n' -n
    silent '1.5G\t./a b\n900M\t./c\n0\tK\n1020K\t.\n' -h
    silent '     12 200\n      3 404\n' -n
    silent '     12 days\n      3 weeks\n' -rn
    silent 'total 8\n-rw-r--r-- 1 a a 12 Jan 15 10:30 x\n-rw-r--r-- 1 a a 9 Feb 15 10:30 y z\n' -k5n
    silent 'crw 1 a a 10, 235 Jan 1 x\ndrw 1 a a 60 Jan 1 y\n' -k5n
    silent '5.10.0-21-amd64\n5.10.0-9-amd64\n5.10.0\n' -V
    silent 'Jan 5 2020\nDec 1 2019\n' -M
    silent '644 blob a1\tone\n644 tree b2\ttwo\n' -k2,2
    silent 'PID CMD\n 10 a b\n  9 c\n' --header --key=pid:n
    silent 'n,v\na,1\nTotal,3\n' --csv --header --key=v:n
    silent 'a;1,5\nb;2,5\n' --csv -k1,1
}
