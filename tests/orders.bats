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
        2014-W28-1 20140708 18.09.2017 '2. 1. 2018' 3/2018 2018-04 2018年5月3日 3/15/2024 '3/15/2024 9:05 PM' 12/1/68
    tie --sort=date 2024-03-05T01:00:00+05:00 '2024-03-04 20:00' 20240304T200000Z 20240304200000 \
        '2024-03-04T15:00:00.000-0500' 'Mon, 4 Mar 2024 12:00:00 -0800 (PST)' '[04/Mar/2024:21:00:00 +0100]' \
        'Mon Mar  4 21:00:00 CET 2024' 'Mon Mar 4 23:00:00 2024 +0300' 'March 4, 2024 at 8 p.m.' \
        '4.3.24, 20:00:00,0' '"2024-03-04 22:00 GMT+2"' '20:00 4 March 2024' '2024-03-04 20:00:00 +0000 UTC'
    ascend --sort=date '12:10 AM' 1am '9:30 AM' 09:30:00.000000001 '12:05 PM' 13:04 '1:05 PM' 24:00
    ascend --sort=date 'Jan  5 09:00:00 host a' 'Feb 29 08:00:00 host b' 'Dec  1 07:00:00 host c'
    ascend '--sort=date --csv' '5.3.2024 9.15' '5.3.2024 9.15.30' '5.3.2024 1030' '5.3.2024 11h05' '5.3.2024 1.30 PM'
    unread date 2024-01-01 2023-02-29 1900-02-29 2024-13-01 31.04.2024 '2024-01-01 25:00' '2024-01-01 10:00 IST' \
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
    refuses "line 1*--date-order" qxsort --sort=date in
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
    sorts '4\tK\n300\tfile\n5 words\n' '4\tK\n5 words\n300\tfile' --sort=size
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
