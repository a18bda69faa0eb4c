#!/usr/bin/env bats
# Compressed input, and output like it.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

PACKERS=(gzip zstd xz bzip2)

@test "each kind is unpacked, from files and pipes, whatever its name" {
    numbers 100000 > plain
    "$GNU_SORT" -n plain plain > expected
    for packer in "${PACKERS[@]}"; do
        "$packer" -1 < plain > packed
        qxsort -n packed plain 2>&1 | cmp - expected
        qxsort -n - plain < packed 2>&1 | cmp - expected
        cat packed packed | "$BUILD/asan/qxsort" -n -S 300K 2>&1 | cmp - expected
        "$packer" < /dev/null | qxsort 2>&1 | cmp - /dev/null
    done
    printf 'n;v\r\nb;2\r\né;1\r\n' | iconv -f UTF-8 -t UTF-16 | gzip > packed
    qxsort --csv --header --key=v:n packed 2>&1 | cmp - <(printf 'n;v\r\né;1\r\nb;2\r\n')
}

@test "under -m too, also with few descriptors, and -c" {
    seq 30000 | split -n r/100 - part
    gzip part*
    qxsort -mn part* 2>&1 | cmp - <(seq 30000)
    limited -n 20 qxsort -mn part* 2>&1 | cmp - <(seq 30000)
    qxsort -mn --top=2 <(seq 900000 | gzip -1) partab.gz 2>&1 | cmp - <(seq 2)
    qxsort -cn partaa.gz
    run -1 qxsort -cnr partaa.gz
}

@test "damage or a missing program leaves -o as it was" {
    echo old > out
    for packer in "${PACKERS[@]}"; do
        seq 100000 | "$packer" -1 > whole
        head -c -3 whole > short
        { head -c 5000 whole; echo damage; tail -c +5008 whole; } > damaged
        for input in short damaged; do
            refuses "'$input' seems damaged" qxsort --quiet -n -o out "$input"
            refuses "'$input' seems damaged" qxsort --quiet -mn -o out "$input"
            refuses 'standard input seems damaged' bash -c "cat $input | qxsort --quiet -o out"
        done
        refuses "cannot start $packer*'whole'*install" env PATH=/nowhere "$BUILD/qxsort" -o out whole
    done
    [[ $(cat out) == old ]]
}

@test "-o packs as the input that it replaces, or as its name says" {
    for pair in gzip=gz zstd=zst xz=xz bzip2=bz2; do
        seq 50000 -1 1 | "${pair%=*}" -1 > data
        seq 50000 -1 1 | gzip > other
        qxsort -n -o data data
        qxsort -n -o "out.${pair#*=}" other
        for result in data "out.${pair#*=}"; do
            "${pair%=*}" -dc < "$result" | cmp - <(seq 50000)
        done
    done
    qxsort -n -o plain other
    qxsort -n -o plain.gz plain
    cmp plain plain.gz
    cmp plain <(seq 50000)
}

@test "a packer that fails loses nothing" {
    seq 9 | gzip > data.gz
    cp data.gz before
    mkdir bin
    printf '#!/bin/sh\n[ "$1" = -dc ] && exec %s -dc\necho half; exit 1\n' "$(command -v gzip)" > bin/gzip
    chmod +x bin/gzip
    PATH=$PWD/bin:$PATH refuses "'data.gz' is unchanged" qxsort -r -o data.gz data.gz
    cmp before data.gz
}

@test "--encoding=raw and the name sort unpack nothing" {
    seq 1000 | gzip > packed
    qxsort --encoding=raw --quiet packed | cmp - <("$GNU_SORT" packed)
    as_sort packed | cmp - <("$GNU_SORT" packed)
}
