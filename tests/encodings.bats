#!/usr/bin/env bats
# Byte-order marks and encodings.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "a UTF-8 mark is no part of the first line, in any file" {
    printf '\xef\xbb\xbf5\n1\n' > a
    printf '\xef\xbb\xbf3\n' > b
    qxsort -n a b 2>&1 | cmp - <(printf '1\n3\n5\n')
    qxsort -mn b <(cat b) | cmp - <(printf '3\n3\n')
}

@test "UTF-16 and UTF-32 are decoded, and -o onto an input keeps encoding and mark" {
    { printf '\xef\xbb\xbf'; seq 90000 -1 1 | sed 's/$/ é😀/'; } > text
    { printf '\xef\xbb\xbf'; seq 90000 | sed 's/$/ é😀/'; } > sorted
    for encoding in UTF-8 UTF-{16,32}{LE,BE}; do
        iconv -f UTF-8 -t "$encoding" text > in
        faulty stutter 0 qxsort -n in | cmp - <(tail -c +4 sorted)
        qxsort -n -o in in
        iconv -f UTF-8 -t "$encoding" sorted | cmp - in
    done
}

@test "--encoding names another one" {
    sorts 'z\n\xe9\n\x80\n' 'z\né\n€' --encoding=cp1252
    qxsort -r --encoding=cp1252 -o in in
    printf '\x80\n\xe9\nz\n' | cmp - in
    printf '😀\n' | iconv -f UTF-8 -t UTF-16 > other
    refuses "does not fit cp1252*'in'" qxsort --encoding=cp1252 -o in in other
    printf '\x80\n\xe9\nz\n' | cmp - in
}

@test "--encoding=raw and the name sort leave every byte alone" {
    printf '\xef\xbb\xbf5\n1\n' > in
    "$GNU_SORT" -n in > expected
    qxsort -n --quiet --encoding=raw in | cmp - expected
    as_sort -n in 2>&1 | cmp - expected
}

@test "bytes that do not decode are an error with their line" {
    printf '\xff\xfea\0\n\0\0\xdcb\0' > in
    refuses "'in', line 2: not valid UTF-16LE" qxsort in
    printf '\xff\xfea\0\n\0b' > in
    refuses "'in', line 2" qxsort in
}

@test "bytes that would not come back leave the file untouched" {
    for case in 'CP932 \x87\x90' 'BIG5 \xf9\xfa' 'CP1258 a\xec'; do
        { seq 90000; printf '%b\n' "${case#* }"; } | tee old > in
        refuses "'in', line 90001: ${case% *} would not give these bytes back" qxsort --encoding="${case% *}" -o in in
        cmp old in
        qxsort --encoding="${case% *}" -o other in
    done
    printf '\x82\xa2\n\x82\xa0' > in
    qxsort --encoding=CP932 -o in in
    printf '\x82\xa0\n\x82\xa2\n' | cmp - in
}

@test "no mark is added" {
    for encoding in UTF-16 UTF-32; do
        printf 'b\na\n' | iconv -t "${encoding}LE" > in
        qxsort --encoding="$encoding" -o in in
        printf 'a\nb\n' | iconv -t "${encoding}LE" | cmp - in
    done
}

@test "decoded text is collated as the locale's character set" {
    export LC_ALL=de_DE.ISO-8859-1
    for encoding in UTF-8 UTF-16LE; do
        printf '\xef\xbb\xbfz\nöl\nn\nob\n' | iconv -f UTF-8 -t "$encoding" > in
        qxsort in | cmp - <(printf 'n\nob\nöl\nz\n')
        qxsort -o in in
        printf '\xef\xbb\xbfn\nob\nöl\nz\n' | iconv -f UTF-8 -t "$encoding" | cmp - in
    done
    printf 'a\n\x80\n' > in
    refuses 'line 2*ISO-8859-1*UTF-8 locale' qxsort --encoding=CP1252 in
}
