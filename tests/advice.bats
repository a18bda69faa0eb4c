#!/usr/bin/env bats
# Advice that is followed gives the right order, and no further warning.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

# The call must give one warning that has ADVICE in it. Followed, that must sort the input in silence
# to the lines of those numbers: follow INPUT 'LINE...' ADVICE ARG...
follow() {
    printf '%b' "$1" > in
    for line in $2; do sed -n "${line}p" in; done > right
    run --separate-stderr qxsort "${@:4}" in
    rm right
    [[ $stderr == *" $3"* && $stderr != *$'\n'* ]] || fail "no advice of $3 for ${*:4} on $1: $stderr"
}

silent() {
    on "$@"
    [[ $status == 0 && -z $stderr ]] || fail "$stderr"
}

@test "columns from real tools get advice that puts them right, or none" {
    LC_ALL=C.UTF-8 "$ROOT/tests/follow.py" --columns "$ROOT/tests/columns.txt"
}

@test "advice that does not work fails the test that provokes it" {
    printf '1M\n9K\n' > in
    warning="qxsort: warning: 'in', line 1: '1M' goes before '9K' by -n"
    BATS_FILE_TMPDIR=$PWD stderr="$warning; use --sort=size or -V instead" record_advice -n in
    run -1 "$ROOT/tests/follow.py" "$PWD"/advice.*
    [[ $output == *'-V in leaves them inverted' && $output != *'size in'* ]]
}

@test "no option is named that fails on some key" {
    on '900\n1,200\n3K\n4-5\n' -n
    said "line 2: '1,200' is misread by -n; write all keys alike*'4-5'"
    on 'v\n10\n9\n12-15\n' --csv --header --key=v
    said "'10' goes before '9'*; write all keys alike*'12-15'"
    on 'd;x\n3 f\xc3\xa9vr. 2025;a\n22 ao\xc3\xbbt 2024;b\n' --csv --header --key=d:date
    said 'is no date*--date-format'
    [[ $stderr != *:number* ]]
    on '2024-01-01\n2024-02-30\n2024-03-01\n' --sort=date
    [[ $stderr == *'is no date'* && $stderr != *--date-format* ]]
    on '3 fevr. 2025\n22 aout 2024\n' -M
    said 'is no month*; correct it, or let the key start at the value'
    on '\e[32m10\e[0m ok\n9 bad\n' -n
    said 'colour code'
    on '5 kg\n300 g\n' -n
    said 'convert them to one unit'
    on '12\ta\n\tlibc6\n9\tb\n' -n
    said "'libc6' is no number*; correct it"
    on 'price\n2\nask\n1\n' -n
    said "'price' is no number*; correct it"
    on '1,5\n2.5\n' -N
    said 'correct it, as no option reads every key'
    on 'b 2\na 1\n' -t, -k2,2
    [[ $stderr == *'; check -t' ]]
}

@test "a text column of numbers or dates, whatever else is in the table" {
    follow '21.03.2022;b\n02.04.2022;r\n30.12.2021;w\n' '3 1 2' --key=1,1:date --csv -k1,1
    follow '10,b\n9,z\n10,a\n' '2 3 1' '--key=1,1:number --key=2,2' --csv -k1,2
    long=$(printf '%9000s' x)
    follow "v,w\n900,$long\n15000,$long\n80,$long\n" '1 4 2 3' --key=v:number --csv --header --key=v
    on 'item,price\nlamp,34.10\nplug,4.20\nrug,ask\n' --csv --header --key=price
    said "use --key=price:number instead, which puts last such keys as 'ask'"
    silent 'title\n300\nAlien\n1917\nUp\nHeat\n' --csv --header --key=title
}

@test "below a megabyte, one line among all is found" {
    for odd in 'number|%d|7' 'date|%02d.02.2024|15.01.2024'; do
        IFS='|' read -r word format value <<< "$odd"
        awk -v f="$format" -v odd="$value" 'BEGIN { print "n,v"
            for (i = 1; i < 40000; i++) printf "%d,%s\n", i, i == 31111 ? odd : sprintf(f, 10 + i % 18) }' > in
        run -0 --separate-stderr qxsort --csv --header --key=v in
        said "'$value'*--key=v:$word"
        run -0 --separate-stderr qxsort --csv --header --key=v - < <(cat in)
        said "'$value'*--key=v:$word"
    done
    { seq -f 1.%g.0 3000; echo 1.777.0-rc1; } > in
    run -0 --separate-stderr qxsort -V in
    said "'1.777.0' goes before '1.777.0-rc1'*semver"
}

@test "odd cells that the survey picks out do not hide a column of numbers, nor make one" {
    { echo v; seq 1000 | awk '{ print $1 % 25 ? $1 : $1 substr("#@!~^&_=", $1 / 25 % 8 + 1, 1) $1 }'; } > in
    run -0 --separate-stderr qxsort --csv --header --key=v in
    said 'goes before*write all keys alike'
    { echo title; seq 5000 | awk '{ print $1 % 10 ? "Alien" : $1 * 37 }'; } > in
    run -0 --separate-stderr qxsort --csv --header --key=title in
    [[ -z $stderr ]]
}

@test "a small m alone is not taken for mega or minutes" {
    for order in -k2,2n -k2,2h -k2,2N; do
        on 'a 100m 128Mi\nb 2 1Gi\nc 1500m 64Mi\n' "$order"
        said "has another unit than '2'*; convert them to one unit"
    done
    follow 'cpu\n100m\n20m\n' '1 3 2' --key=cpu:number --csv --header --key=cpu
    said "'100m' goes before '20m'"
    follow '1.5g\n512m\n' '2 1' --sort=size -n
    silent '120m\n0\n5m\n' -n
}

@test "a unit after a blank is found before further fields too" {
    follow '2 GB a.iso\n10 MB b.txt\n' '2 1' --sort=size -n
    follow '2 GB\tiso\n10 MB\tnotes\n' '2 1' --sort=size -n
    follow '2 s POST /\n10 ms GET /\n' '2 1' --sort=duration -n
    silent '2 GB a.iso\n10 GB b.txt\n' -n
    silent '2 go a\n10 k b\n7 rust c\n' -n
}

@test "a numeric key of several fields" {
    follow 'c\t100\t1000\nc\t100\t900\n' '2 1' '--key=2,2n --key=3,3n' -k1,1 -k2,3n
    follow '1,9,5\n1,10,2\n1,9,40\n' '2 3 1' '--key=1,1nr --key=2,2nr --key=3,3nr' -t, -k1,7 -nr
    follow 'x 5 b\ny 5 a\n' '2 1' '--key=2,2n --key=3b,3' -k2,3 -n
    follow '5 7\n5 8\n' '1 2' '--key=1,1n --key=2,2n' -u -k1,2n
    follow 'Jan 10\nJan 9\n' '2 1' '--key=1,1M --key=2,2:number' -k1,2M
    silent 'c 100 900\nc 200 1000\n' -k2,3n
    silent 'c 100 800\nc 100 900\n' -k2,3n
    silent 'c 100 1000\nc 100 900\n' -k2,3n -k3,3n
    seq 200000 | sed 's/$/ 1/' > in
    run -0 --separate-stderr qxsort -k1,2n in
    said 'reads only the first'
}

@test "-u drops lines that only the locale or -d takes for equal" {
    LC_ALL=en_US.UTF-8 follow '포도\n사과\n포도\n' '2 1' LC_ALL=C -u
    said "line 2: '사과' is dropped by -u, as the locale does not tell it from '포도'"
    LC_ALL=en_US.UTF-8 follow '1 사과\n2 포도\n' '1 2' LC_ALL=C -mu -k2
    follow 'C++\nC#\n' '2 1' 'leave out -d' -du
    follow 'x да\nx нет\n' '1 2' 'leave out -i' -u -k2i
    LC_ALL=en_US.UTF-8 silent 'a 1\nA 2\né 3\na 4\n' -fu -k1,1
    silent 'a\001\na\n' -iu
    silent 'a-b\na-b\nc\n' -du
}

@test "the advice has the form of the call" {
    follow '2e1\n9\n' '2 1' -N -n
    follow '2e1\n9\n' '2 1' -g -n
    follow '1M\n9K\n' '2 1' -h -n
    follow '0xff\n0x9\n' '2 1' --sort=hex -N
    follow '1.2.0\n1.2.0-rc.1\n' '2 1' --sort=semver -V
    follow '1M\n9K\n' '2 1' --sort=size -N
    follow '10.0.0.10\n10.0.0.9\n' '2 1' -V -nu
    follow '1b\n1a\n2\n' '2 1 3' -V -n -u
    follow '1,50\n1,25\n10\n' '2 1 3' '-N --decimal-comma' -n
    follow '1,50\n1,25\n' '2 1' --decimal-comma -N
    follow '"10"\n"9"\n' '2 1' --csv -n
    follow 'Unit price,n\n$10,a\n$9,b\n' '1 3 2' "--key='unit price:number'" --key='unit price' -n --csv --header
    said 'leave out -n'
    LC_ALL=fr_FR.UTF-8 follow '1.3M\n500K\n' '2 1' '--sort=size --decimal-point' -h
    LC_ALL=de_DE.UTF-8 follow 'Dec 1\nJan 3\n' '2 1' --key=1,1:date -k1,1M
    LC_ALL=en_US.UTF-8 follow '5,1\n4,900\n' '2 1' --key=1,1n -k1n -t,
    LC_ALL=en_US.UTF-8 follow '5,1,1\n4,90,1\n' '2 1' --csv -n
}

@test "dates that do not tell their order get that option too" {
    on 'd\n1/5/2024\n3/4/2023\n' --csv --header --key=d
    said '--key=d:date with --date-order=dmy or mdy'
    sorts 'd\n1/5/2024\n3/4/2023\n' 'd\n3/4/2023\n1/5/2024' --csv --header --key=d:date --date-order=mdy
}

@test "lines without a value" {
    follow 'price\n2\n-1\n' '1 3 2' --header -n
    follow 'Report\nprice\n2\n-1\n' '1 2 4 3' --header=2 -n
    follow '# note\n2\n-1\n' '1 3 2' --comments -n
    follow 'p\nNA\n3e-8\n' '1 3 2' --key=p:number --key=p:g --header
    follow '2\n\n1\n' '3 1 2' -N -n
    follow 'n,v\na,1\nb,2\nTotal,3\n' '1 3 2 4' --footer --csv --header --key=v:nr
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
    follow 'a 9\nb 100\n' '2 1' --key=2,2nr -k2,2n -r
    follow 'a 9\nb 100\n' '2 1' --key=2,2nr -k2,2r -n
    follow 'a 9K\nb 1M\n' '2 1' --key=2,2:size:r -k2,2r --sort=size
    follow 'B\na\n' '2 1' --key=1bf -k1b -f
    silent 'a 9\n' -bf -k2,2n
    silent 'a 9\n' -r -k2,2n -k1,1
}

@test "keys that miss their column" {
    follow 'n,2020\na,10\nb,9\n' '1 3 2' --key=2020: --key=2020 --csv --header -N
    follow 'a,10\nb,9\n' '2 1' --csv -k2,2n
    follow 'a;10\nb;9\n' '2 1' --csv -t, -k2,2n
    follow 'Oak Hill\t5\t10\nElm\t1\t7\nAsh\t9\t8\n' '2 3 1' "-t '\\t'" -k3,3n
    follow 'a b\tc\n1\t2\n3\t1\n' '1 3 2' "-t '\\t'" --header --key=c:n
    follow 'ID  CREATED     SIZE\na   2 days ago  1G\nb   3 days ago  5M\n' '1 3 2' --aligned --header --key=size:h
    follow 'b,3,x;y\na,20,z;q\n' '1 2' "-t ','" --csv -k1,1 -r -s
    follow '"b, c",1\na,2\n' '1 2' --csv -t, -k2,2n
    follow 'n;p;q\na;1.234;1,5\nb;999;2,5\n' '1 3 2' --decimal-comma --csv --header --key=p:N
    follow 'Report\nn,v\na,2\nb,1\n' '1 2 4 3' --header=2 --header --csv -k2,2n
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
    silent '1.5kg\n1.25kg\n' -n
    silent '10 x\n9 x\n3 y\n' -n
    silent "$(seq -f %gth 70 -1 4)\n3rd\n2nd\n1st\n" -N
    silent 'a: 900 kB\nb: 0\nc: 12 kB\n' -k2n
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
