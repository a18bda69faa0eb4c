#!/usr/bin/env bats
# -m and -c on many files, long lines, and keys that are compared without normalizing them.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "many files that follow one another merge, and a sample of each is not kept" {
    seq -f '%07.0f,"GET /index.html",200' 400000 > all
    split -n l/150 all day
    (($(peak_kib qxsort -m --csv -k1,1 -S 12M day*) <= 12 * 1024))
    cmp all out
    same_as_gnu -mu -k1.1,1.4 day*
}

@test "disorder is found after slices have given way to the tournament" {
    seq -f 'line %06.0f' 20000 | split -l 1000 - day
    for line in 2 17 500 1000; do
        sed "${line}s/.*/early/" dayap > wrong
        run -0 --separate-stderr shrunken -m daya[a-f] wrong -o out
        said "'wrong', line $line: 'early' is out of order*leave out -m"
        "$GNU_SORT" -m daya[a-f] wrong | cmp - out
    done
}

@test "-V, -f and -d merge and check alike with two files and with nine" {
    table 3000 | awk -F, '{ print $2 "-" $4 "." $3 (NR % 3 ? ".tar.gz" : "~rc.a-long.chain.of.suffixes") }' > in
    for order in -V -f -d -Vr -fu; do
        for count in 2 9; do
            rm -f part*
            "$GNU_SORT" "$order" in | split -n "r/$count" - part
            same_as_gnu -m "$order" part*
        done
        qxsort -c "$order" partaa
        run -1 qxsort -C "$order" < <(cat partaa partab)
    done
}

@test "long lines go through runs alone and among short ones" {
    for start in $(numbers 12); do printf "%sx%0$((start % 900000))d\n%s\n" "$start" 0 "$start"; done > in
    same_as_gnu -S 3M --batch-size=3 in
    numbers 300000 > integers
    same_as_gnu -n -S 3M --batch-size=3 integers in
}

@test "numbers with a unit are checked by value, and another unit among them is noticed" {
    seq -f '%.1fms' -500 0.5 3000 > in
    qxsort -cn --quiet in
    same_as_gnu -mn in in
    run -1 --separate-stderr qxsort -cn --quiet < <(sed '5000s/.*/7ms/' in)
    said '-:5000: disorder: 7ms'
    sed -i '5000s/ms/s/' in
    run -0 --separate-stderr qxsort -n in
    said --sort=duration
}

@test "a first line that is longer than the preview" {
    printf '2%01000000d\n1\n' 0 > in
    same_as_gnu -S 16M in
    same_as_gnu -t, -k1,1 in
    qxsort --csv --quiet in | cmp - <("$GNU_SORT" in)
}
