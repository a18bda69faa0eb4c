#!/usr/bin/env bats
# The orders that go by a word.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

# The lines, one an argument, rise strictly in that order: ascend 'OPTION...' LINE...
ascend() {
    read -ra options <<< "$1"
    printf '%s\n' "${@:2}" > expected
    qxsort -R expected > in
    qxsort "${options[@]}" -u in 2>&1 | diff expected -
    qxsort "${options[@]}" -r in 2>&1 | tac | diff expected -
    qxsort "${options[@]}" -cu expected
}

# They all have one value: tie 'OPTION...' LINE...
tie() {
    read -ra options <<< "$1"
    tally=$(printf '%s\n' "${@:2}" | qxsort "${options[@]}" --tally --key=1 2>&1)
    [[ $tally == "$(printf '%7d' $(($# - 1))) "* ]] || fail "$tally"
}

# Each has no value, and so comes last with a warning: unread WORD GOOD LINE...
unread() {
    for line in "${@:3}"; do
        on "$2\n$2\n$line\n$2\n" --sort="$1" -r
        gave "$2\n$2\n$2\n$line"
        said 'line 3*comes last'
    done
}

@test "dates in all their spellings" {
    ascend --sort=date 0001-01-01 1899-12-31 '1 Jan 69' 1969-12-31T23:59:59.999Z 1970 'Feb 1 1999' 3-Apr-2000 \
        05MAR2001 'May 2001' 'June 5th, 2001' '22nd of Sept. 2001' Jan-02 2014-7-1 2014/07/02 2014.7.3 2014-185 \
        2014-W28-1 20140708 18.09.2017 '2. 1. 2018' 3/2018 2018-04 2018年5月3日 3/15/2024 '3/15/2024 9:05 PM' 12/1/30
    tie --sort=date 2024-03-05T01:00:00+05:00 '2024-03-04 20:00' 20240304T200000Z 20240304200000 \
        '2024-03-04T15:00:00.000-0500' 'Mon, 4 Mar 2024 12:00:00 -0800 (PST)' '[04/Mar/2024:21:00:00 +0100]' \
        'Mon Mar  4 21:00:00 CET 2024' 'Mon Mar 4 23:00:00 2024 +0300' 'March 4, 2024 at 8 p.m.' \
        '4.3.24, 20:00:00,0' '"2024-03-04 22:00 GMT+2"' '20:00 4 March 2024' '2024-03-04 20:00:00 +0000 UTC'
    ascend --sort=date '12:10 AM' 1am '9:30 AM' 09:30:00.000000001 '12:05 PM' 13:04 '1:05 PM' 24:00
    ascend --sort=date 'Jan  5 09:00:00 host a' 'Feb 29 08:00:00 host b' 'Oct  1 07:00:00 host c'
    ascend '--sort=date --csv' '5.3.2024 9.15' '5.3.2024 9.15.30' '5.3.2024 1030' '5.3.2024 11h05' '5.3.2024 1.30 PM'
    unread date 2024-01-01 2023-02-29 1900-02-29 2024-13-01 31.04.2024 '2024-01-01 25:00' 2024-01-01T10:00+25 \
        2024-01-01T10:61 2021-W53-1 soon
}

@test "dates agree with Python's calendar" {
    python3 - << 'END'
import datetime, random
random.seed(1)
forms = ["%Y-%m-%dT%H:%M:%S%z", "%a, %d %b %Y %H:%M:%S %z", "%m/%d/%Y %I:%M:%S %p %z", "%d.%m.%Y %H:%M:%S%z",
         "%G-W%V-%uT%H%M%S%z", "%Y-%j %H:%M:%S %z", "%A %B %d %H:%M:%S %Y %z"]
seconds = sorted(random.sample(range(-9_000_000_000, 9_000_000_000), 60000))
zone = lambda: datetime.timezone(datetime.timedelta(minutes=15 * random.randrange(-48, 56)))
lines = [datetime.datetime.fromtimestamp(s, zone()).strftime(random.choice(forms)) + "\n" for s in seconds]
open("expected", "w").writelines(lines)
random.shuffle(lines)
open("in", "w").writelines(lines)
END
    for mode in --parallel=4 -S300K; do
        qxsort --sort=date "$mode" in 2>&1 | cmp - expected
    done
}

@test "months have their names in the locale's language too" {
    LC_ALL=de_DE.UTF-8 ascend --sort=date '1. MÄRZ 2020' 'May 2 2020' '3. Mai 2020' 'Do, 1 Okt 2020' '2. Dezember 2020'
    LC_ALL=fr_FR.UTF-8 ascend --sort=date '1er févr. 2020' 'mar. 2 juin 2020' '3 juillet 2020' '4 août 2020'
}

@test "the data says whether the day or the month comes first, or nothing does" {
    sorts '25/06/24\n04/05/24\n03/06/24\n' '04/05/24\n03/06/24\n25/06/24' --sort=date
    sorts '06-25-2024\n04-05-2024\n03-06-2024\n' '03-06-2024\n04-05-2024\n06-25-2024' --sort=date
    sorts '2/2/2024\n1/1/2024\n' '1/1/2024\n2/2/2024' --sort=date
    sorts '1/1/24,2/13/24\n1/1/24,1/2/24\n13/1/23,1/1/24\n' '13/1/23,1/1/24\n1/1/24,1/2/24\n1/1/24,2/13/24' \
        --csv --key=1,1:date --key=2,2:date
    printf '04/05/06\n03/06/07\n05/04/05\n' > in
    refuses "line 1*--date-order" qxsort --sort=date --quiet in
    for order in dmy mdy ymd; do qxsort --sort=date --date-order=$order in; done | cut -c2 | xargs | is '5 4 3 5 4 3 3 4 5'
    echo 24-03-15 > in
    refuses "line 1*--date-order*ymd" qxsort --sort=date in
    { repeat 50000 13/05/2024; echo 05/13/2024; } > in
    for mode in --parallel=4 --top=1 -c; do
        refuses "line 50001*month first*--date-order" qxsort --sort=date "$mode" in
    done
    refuses '--date-order is for' qxsort --date-order=dmy -n in
}

@test "sizes" {
    ascend --sort=size -1K 0 '12 B' '<1 kB' '1 kB' 1001 1k '1.03 MB' 1020K '1 MiB' 900m '1,200 Mo' 1.5g 5000000K 1T '2 EiB' 1Q
    tie --sort=size 1024000 '1000 KiB' 1000K 1000ki '1.024 MB' '1,024 kb' '1024000 bytes'
    ascend --sort=size '($1M)' '$950' '$900K' '$1.2M' '€3 million' '4M €' '£1.5B' '$2bn'
    ascend '--sort=size --decimal-comma' 1.200 1,3K 1,25M
    sorts '4\tK\n300\tfile\n5 more\n' '4\tK\n5 more\n300\tfile' --sort=size
    unread size 1K 5kg big 1.2.3
}

@test "durations" {
    ascend --sort=duration -1s 0 15ns 3µs 250ms 'Less than a second' 1 0:01.5 45s 1m30s '2 mins ago' 59:10 \
        'About an hour' 1:02:03 3h5m '1 day' 1-00:00:01 '1 day, 2:03' '3 weeks' '2 months' 1y2d
    tie --sort=duration 5400 1.5h 90m 1h30m '1 hour and 30 minutes' 90:00 1:30:00 PT1H30M 0-01:30:00 5400000ms
    sorts '5s 9h\n6s 1s\n' '5s 9h\n6s 1s' --sort=duration
    unread duration 1s 5kg long 1:5
}

@test "addresses" {
    ascend --sort=ip 9.255.255.255 10.0.0.0 10.0.0.0/8 10.0.0.0/24 010.000.000.009 10.0.0.10 10.0.0.10:80 \
        10.0.0.10:65535 :: ::1 '[::1]:22' ::ffff:192.0.2.1 2001:db8::/32 2001:DB8::9 2001:db8::a 2001:db8::10 fe80::1%eth0
    unread ip 192.0.2.1 192.0.2.256 192.0.2 192.0.2.1.5 192.0.2.0/33 1::2::3 example.org
}

@test "semantic versions" {
    ascend --sort=semver 0.9.99 0.9.100 1.0.0-9 1.0.0-10 v1.0.0-alpha 1.0.0-alpha.1 1.0.0-alpha.beta 1.0.0-beta \
        1.0.0-beta.2 1.0.0-beta.11 1.0.0-rc.1 1.0.0 V1.10.0 20240101.0.0 99999999999999999999999.0.0
    tie --sort=semver 1.2.3 v1.2.3+build.5
    unread semver 1.2.3 1.2 1.2.3.4 1.2.3- latest
}

@test "length counts characters" {
    ascend --sort=length '' é bb 日本語 aaaa
    sorts 'x   aa\r\ny b\r\n' 'y b\r\nx   aa\r' --key=2,2:length
    LC_ALL=de_DE.ISO-8859-1 sorts '\xc3\xa9\nz\n' 'z\n\xc3\xa9' --sort=length
}

@test "whole amounts, infinities and bounds are numbers" {
    ascend '-N --decimal-comma' -12,- 5,- 7,50 12.- 13,--
    ascend --sort=number -Infinity -1e999 '<0.001' 0.001 '>0.001' 0.0011 1e999 inf
    tie -N inf +INF ∞ .inf
    { seq 20000; printf '<500\n>500\ninf\n-inf\n'; } | qxsort -N | sed -n '1p; 501,503p; $p' > out
    [[ $(xargs < out) == '-inf <500 500 >500 inf' ]]
}

@test "keys without a value come last, quietly if they are empty or NA" {
    for pair in date=2024-01-01 size=1K duration=1s ip=::1 semver=1.0.0 number=1; do
        for direction in -s -rs; do
            sorts "k,v\na,\nb,NA\nc,${pair#*=}\nd,null\n" "k,v\nc,${pair#*=}\na,\nb,NA\nd,null" \
                --csv --header --key="v:${pair%=*}" "$direction"
        done
    done
    { repeat 100000 1K; echo huge; } > in
    run -0 --separate-stderr qxsort --sort=size in
    said "line 100001: 'huge'"
}

@test "a key takes a word, and then the global -r" {
    sorts 'a 2K x\nb 1M y\n' 'b 1M y\na 2K x' --key=2,2:size:r
    sorts 'a 2K x\nb 1M y\n' 'b 1M y\na 2K x' --key=2:human-numeric -r
    sorts 'a 2K x\nb 1M y\n' 'b 1M y\na 2K x' -k2,2 --sort=size -r
    sorts 'n,2020\na,10\nb,9\n' 'n,2020\nb,9\na,10' --csv --header --key=2020:number
    sorts 'n,v\na,10\nb,9\n' 'n,v\nb,9\na,10' --csv --header --key=2:numeric
    sorts 'a,a:date\n2020,y\n2021,x\n' 'a,a:date\n2021,x\n2020,y' --csv --header --key=a:date
    refuses "no column 'b'" qxsort --csv --header --key=b:date in
    sorts 'a,a:hex\nx,10\ny,9\n' 'a,a:hex\ny,9\nx,10' --csv --header --key=a:hex:n
    refuses '--sort=size and -n exclude' qxsort --csv --header --key=a:size:n in
    refuses '-n and -M exclude' qxsort --csv --header --key=2,2nM in
    refuses '--sort=size and -n exclude' qxsort --key=1:size:n in
    refuses 'both size and ip' qxsort --sort=size --sort=ip in
}

@test "abbreviations keep their meaning, and sort knows none of this" {
    sorts '1e3\n9\n' '1e3\n9' --sort=num --quiet
    sorts '1e3\n9\n' '9\n1e3' --sort=numb
    sorts 'b\na\n' 'a\nb' --com=gzip --comp=gzip --al=1 --a 1
    refuses 'cannot be' as_sort --sort=date in
    refuses 'cannot be' as_sort --key=1:date in
    refuses 'cannot be' as_sort -t '\t' in
    refuses 'unrecognized' as_sort --footer in
}

@test "hexadecimal numbers" {
    long=$(printf 'f%.0s' {1..99})
    ascend --sort=hex "-1$long" -0x100 -F -0x8 0 0x9 a 0XF 10 U+00E9 '#00ff7f' 401000: 7f00a000-7f00b000 \
        ffffffffa00513dc FFFFFFFFA00513DD "$long" "1$long" "2$long" "10$long"
    tie --sort=hex 1a 0x1A 0x00001a '"1A"'
    tie --sort=hex 0 -0 0x000
    unread hex ff big 0x 12g
}

@test "a list gives the order, and other values come last with a warning" {
    ascend '--sort=list --list=S,M,L,S' S M L
    sorts 'high\nVery Low\nvery high x\n' 'Very Low\nhigh\nvery high x' --sort=list -f --list='very low, very, high, very high'
    sorts 'n,v\r\na,"b, c"\r\nb,a\r\n' 'n,v\r\nb,a\r\na,"b, c"\r' --csv --header --key=v:list --list-from=<(printf 'a,1\n"b, c",2\n')
    on 'XS 1\nL 2\nXL 3\nS 4\nXL 5\n' --key=1,1:list --list=S,M,L -u
    gave 'S 4\nL 2\nXL 3\nXS 1'
    said "line 1: 'XS'*comes last*add it to the list"
    on 'XL\nS\nL\n' --sort=list --list=S,M,L -r
    gave 'L\nS\nXL'
    on 'low\nNA\n\nnone\n' --sort=list --list=low
    said "line 4: 'none'"
    on 'a,high risk\nb,high\n' -t, --key=2,2:list --list=high
    said "line 1: 'high risk'"
    on 'L x\n' --sort=list --list=L --debug
    gave 'L x\n_\n___'
}

@test "the list's file may have further fields, CRLF, a byte-order mark, and be compressed" {
    printf '\xef\xbb\xbfchrM\t16569\r\n\r\nchr 2\t9\r\nchr10 5\r\n1' > plain
    iconv -f UTF-8 -t UTF-16LE plain > wide
    gzip -k plain
    for list in plain wide plain.gz; do
        sorts '1\nchr10\nchr 2\nchrM\n' 'chrM\nchr 2\nchr10\n1' --sort=list --list-from="$list"
    done
    [[ $(qxsort --sort=list --list-from=- in < plain | head -1) == chrM ]]
}

@test "hex and list agree with Python in every mode" {
    python3 - << 'END'
import random
random.seed(2)
names = [f"c{i}" for i in random.sample(range(999), 300)]
open("list", "w").writelines(f"{name}\t1\n" for name in names)
rows = sorted((random.randrange(300), random.getrandbits(random.choice([8, 64, 70]))) for _ in range(20000))
lines = [f"{names[rank]} {value:{'#x' if value % 3 else 'X'}}\n" for rank, value in rows]
open("expected", "w").writelines(lines)
random.shuffle(lines)
open("in", "w").writelines(lines)
END
    keys=('--key=1,1:list' '--key=2,2:hex' --list-from=list)
    for mode in --parallel=4 -S100K -s --verify; do
        qxsort "${keys[@]}" "$mode" in 2>&1 | cmp - expected
    done
    qxsort "${keys[@]}" -r in | tac | cmp - expected
    qxsort "${keys[@]}" -u in | cmp - <(uniq expected)
    qxsort "${keys[@]}" -m <(sed -n '1~2p' expected) <(sed -n '2~2p' expected) 2>&1 | cmp - expected
    qxsort "${keys[@]}" -c expected
    run -1 qxsort "${keys[@]}" -C in
}

@test "--date-format" {
    ascend '--sort=date --date-format=%s' -86400 -1.5 -1.25 0 999999999 1000000000.000000001 1710496800
    ascend '--sort=date --date-format=%s%3N' 999999999999 1000000000000 1000000000001
    ascend '--sort=date --date-format=%G-%V' 2020-53 2021-01 2021-9 2021-10
    ascend '--sort=date --date-format=[%d%b%y:%T]' '[31Dec99:23:59:59]' '[01Jan00:00:00:00,5]' '[1Feb00:00:00:00]'
    ascend '--sort=date --date-format=%d.%m. --date-format=%m/%d' 30.01. 02/01 2.2.
    sorts 'a,9.1,1:00 pm\nb,9.1,2:00 am\n' 'b,9.1,2:00 am\na,9.1,1:00 pm' --csv --key=2,3:date --date-format='%m.%d %I:%M %p'
    python3 - << 'END'
import datetime, random, subprocess
random.seed(3)
for form in ["%y%m%d %H%M%S %z", "%I:%M:%S.%f %p %j/%Y %z", "%G %V %u %T%z", "%Y %U %a %X %z", "%Y %W %w %T %Z",
             "%C %D %r %z", "%c %z", "%A, %e %B %Y %k.%M.%S %z"]:
    zone = lambda: datetime.timezone(datetime.timedelta(minutes=15 * random.randrange(-48, 56)))
    seconds = sorted(random.sample(range(0, 1_700_000_000), 2000))
    lines = [datetime.datetime.fromtimestamp(s, zone()).strftime(form) + "\n" for s in seconds]
    done = subprocess.run(["qxsort", "--sort=date", "--date-format", form], text=True, capture_output=True,
                          input="".join(random.sample(lines, len(lines))))
    assert (done.stdout, done.stderr) == ("".join(lines), ""), (form, done.stderr)
END
    on '240230\n240229\n' --sort=date --date-format=%y%m%d
    said "line 1*comes last*--date-format"
    on '2024-03-15 9:00 PM\n2024-03-15 10:00 AM\n' --sort=date --date-format='%F %R'
    said "add it to --date-format"
}

@test "wrong uses of --list and --date-format" {
    echo a > in
    refuses '--list=*--list-from' qxsort --sort=list in
    refuses '--list is for the order list' qxsort --list=a in
    refuses '--list cannot be empty' qxsort --sort=list --list= in
    refuses 'exclude' qxsort --sort=list --list=a --list-from=in in
    refuses "'absent'" qxsort --sort=list --list-from=absent in
    refuses 'no values' qxsort --sort=list --list-from=/dev/null in
    refuses 'both be standard input' qxsort --sort=list --list-from=-
    refuses '--date-format is for' qxsort --date-format=%F in
    refuses "unknown conversion '%Q'" qxsort --sort=date --date-format=%F%Q in
    refuses "unknown conversion '%'" qxsort --sort=date --date-format=%F% in
    refuses 'no conversion' qxsort --sort=date --date-format=YYYY-MM-DD in
    refuses 'lacks the month' qxsort --sort=date --date-format=%Y-%M-%d in
    refuses 'exclude' qxsort --sort=date --date-format=%F --date-order=dmy in
    refuses 'unrecognized' as_sort --list=a in
    sorts '10\n9\n' '9\n10' --l
    sorts 'aa\nb\n' 'b\naa' --sort=l
    sorts '1/2/24\n2/1/24\n' '2/1/24\n1/2/24' --sort=date --date dmy
}
