#!/usr/bin/env bats
# Compressed input, and output like it.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

PROGRAMS=(gzip zstd xz bzip2)

@test "each kind is decompressed, from files and pipes, whatever its name" {
    numbers 30000 > plain
    "$GNU_SORT" -n plain plain > expected
    for program in "${PROGRAMS[@]}"; do
        "$program" -1 < plain > data
        qxsort -n data plain 2>&1 | cmp - expected
        qxsort -n - plain < data 2>&1 | cmp - expected
        cat data data | "$BUILD/asan/qxsort" -n -S 100K 2>&1 | cmp - expected
        "$program" < /dev/null | qxsort 2>&1 | cmp - /dev/null
    done
    printf 'n;v\r\nb;2\r\né;1\r\n' | iconv -f UTF-8 -t UTF-16 | gzip > data
    qxsort --csv --header --key=v:n data 2>&1 | cmp - <(printf 'n;v\r\né;1\r\nb;2\r\n')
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

@test "-m finds descriptors for compressed files that follow a plain one" {
    seq -w 30000 | tee plain | gzip -1 | tee {1..16}.gz > /dev/null
    for descriptors in 12 21 40; do
        limited -n "$descriptors" qxsort -mu -o out.gz plain {1..16}.gz
        gzip -dc out.gz | cmp - plain
    done
}

@test "damage or a missing program leaves -o as it was" {
    echo old > out
    for program in "${PROGRAMS[@]}"; do
        seq 100000 | "$program" -1 > whole
        head -c -3 whole > short
        { head -c 5000 whole; echo damage; tail -c +5008 whole; } > damaged
        for input in short damaged; do
            refuses "'$input' seems damaged" qxsort --quiet -n -o out "$input"
            refuses "'$input' seems damaged" qxsort --quiet -mn -o out "$input"
            refuses 'standard input seems damaged' bash -c "cat $input | qxsort --quiet -o out"
        done
        refuses "cannot start $program*'whole'*install" env PATH=/nowhere "$BUILD/qxsort" -o out whole
    done
    [[ $(cat out) == old ]]
}

@test "data after the compressed stream is reported, whatever the environment, and never lost" {
    export GZIP=-q BZIP=-q BZIP2=-q XZ_OPT='-qq --single-stream' XZ_DEFAULTS=-qq
    for program in "${PROGRAMS[@]}"; do
        for lines in 1 400000; do
            { seq 9 | "$program"; seq 100 "$((100 + lines))"; } | tee old > f
            refuses "'$program' *said '$program: *'f'" qxsort --quiet -o f f
            refuses "'$program' *said*standard input" bash -c 'cat f 2> /dev/null | qxsort -o f'
            cmp old f
        done
    done
    run -0 --separate-stderr qxsort --quiet f
    gave "$(seq 9)"
    said "warning: 'bzip2' said*trailing garbage*'f' may not have been read whole"
    run -0 --separate-stderr qxsort <(cat f 2> /dev/null)
    gave "$(seq 9)"
    said 'trailing garbage'
}

# Leaves only these programs in ./bin, each of which lists its calls in ./calls.
only_programs() {
    rm -rf bin calls && mkdir bin
    for name; do
        printf '#!/bin/sh\necho %s $* >> calls\nexec %s "$@"\n' "$name" "$(command -v "$name")" > "bin/$name"
        chmod +x "bin/$name"
    done
}

with_bin() {
    env PATH="$PWD/bin" "$BUILD/qxsort" --parallel=1 "$@"
}

@test "a large file goes through the fastest program that is installed, both ways" {
    numbers 40000 > plain
    "$GNU_SORT" plain plain > expected
    while read -r own called installed; do
        # shellcheck disable=SC2086 # several names
        only_programs $installed
        { "$own" < plain && "$own" < plain; } > f
        with_bin -o f f
        "$own" -dc < f | cmp - expected
        paste -sd+ calls | tr -d ' ' | is "$called"
    done <<'END'
gzip igzip-dc+igzip-c gzip pigz igzip
gzip pigz-dcp1+pigz-cp1 gzip pigz
gzip gzip-dc+gzip-c gzip
bgzip igzip-dc+bgzip-c@1 gzip igzip bgzip
bzip2 lbzip2-dcn1+lbzip2-cn1 bzip2 lbzip2
xz xz-dcT1+xz-cT1 xz
zstd zstd-dc+zstd-cT1 zstd
END
}

@test "whatever the fast program overlooks, the result and the message are those of the format's own" {
    numbers 80000 > plain
    for pair in gzip=igzip gzip=pigz bzip2=lbzip2; do
        "${pair%=*}" -1 < plain > whole
        for tail in 'echo' 'head -c 5 whole' 'head -c 512 /dev/zero' 'echo garbage; cat whole' 'head -c -3 whole' \
            'head -c 5000 whole; echo damage; tail -c +5008 whole'; do
            { cat whole && eval "$tail"; } > f
            only_programs "${pair%=*}"
            { with_bin f || echo "status $?"; } &> expected
            only_programs "${pair%=*}" "${pair#*=}"
            { with_bin f || echo "status $?"; } 2>&1 | cmp - expected
            cut -d' ' -f1 calls | xargs | is "${pair#*=} ${pair%=*}"
        done
    done
}

@test "a fast program that fails on a sound file loses nothing" {
    numbers 80000 | tee plain | gzip -1 > f
    only_programs gzip
    printf '#!/bin/sh\n%s -dc | %s -c 100001\nexit 1\n' "$(command -v gzip)" "$(command -v head)" > bin/igzip
    chmod +x bin/igzip
    with_bin f 2>&1 | cmp - <("$GNU_SORT" plain)
}

@test "options in the environment reach a compressor only, and what it says is passed on" {
    seq 9 | bzip2 > f
    BZIP2=-v qxsort f 2>&1 | cmp - <(seq 9)
    BZIP2='-v -1' run -0 --separate-stderr qxsort -r -o f f
    said "warning: 'bzip2' said*bits/byte*'f'"
    seq 9 -1 1 | bzip2 -1 | cmp - f
    { seq 3 | xz; seq 4 6 | xz; } > f
    XZ_OPT=--single-stream qxsort f | cmp - <(seq 6)
}

@test "a decompressor may say more than a pipe holds" {
    seq 9 | gzip > f
    mkdir bin
    printf '#!/bin/sh\n{ seq 100000; echo last words; } >&2\nexec %s "$@"\n' "$(command -v gzip)" > bin/gzip
    chmod +x bin/gzip
    PATH=$PWD/bin:$PATH run -0 --separate-stderr timeout 60 qxsort f
    gave "$(seq 9)"
    said "said '...*100000 last words'; 'f'"
}

@test "zstd's advice on a long window is passed on, and works" {
    seq 9 | zstd --long=31 > f
    refuses "--long=31*give that option to zstd -dc*'f'" qxsort f
    zstd -dc --long=31 f | qxsort | cmp - <(seq 9)
}

@test "a merge that stops early still has the file that it replaces checked to its end" {
    seq -w 900000 | gzip -1 > whole
    seq -w 900000 > plain
    { cat whole; echo more; } | tee old > f
    for early in --top=0 --top=2 --before=000003; do
        refuses 'trailing garbage' qxsort -m "$early" -o f f
        refuses 'trailing garbage' qxsort -m "$early" -o f plain f
    done
    refuses 'trailing garbage' qxsort --top=0 -o f plain f
    cmp old f
    qxsort -m --top=2 -o whole whole
    gzip -dc < whole | cmp - <(head -2 plain)
}

@test "zstd may start with any skippable frame" {
    for magic in 50 57 5f; do
        { printf '%b*M\x18\x03\0\0\0a\nb' "\\x$magic"; seq 9 | zstd; } > f
        qxsort -r -o f f
        zstd -dc < f | cmp - <(seq 9 -1 1)
    done
}

@test "bgzip comes back as bgzip, or with a warning" {
    printf 'chr1\t%d\t99\n' 30 10 20 | bgzip > f.bed.gz
    for result in other.bed.gz f.bed.gz; do
        qxsort -k2,2n -o "$result" f.bed.gz 2>&1 | cmp - /dev/null
        tabix -p bed "$result"
        tabix "$result" chr1 | cmp - <(printf 'chr1\t%d\t99\n' 10 20 30)
    done
    mkdir bin
    ln -s "$(command -v gzip)" bin
    run -0 --separate-stderr env PATH="$PWD/bin" "$BUILD/qxsort" -r -o f.bed.gz f.bed.gz
    said "warning: cannot start bgzip*'f.bed.gz' is written as plain gzip"
    gzip -dc f.bed.gz | cmp - <(printf 'chr1\t%d\t99\n' 30 20 10)
}

@test "a file of bgzip that ends between two blocks is reported, and never replaced" {
    for lines in 9 90000; do
        numbers "$lines" | tee plain | bgzip > whole
        head -c -28 whole | tee old > f
        refuses "'f' lacks the empty block*nothing is overwritten" qxsort -o f f
        refuses 'standard input lacks the empty block' bash -c 'cat f | qxsort -o f'
        cmp old f
        run -0 --separate-stderr qxsort --quiet -n f
        gave "$("$GNU_SORT" -n plain)"
        said "warning: 'f' lacks*cut short"
        gzip < plain > plain.gz
        cat f plain.gz | qxsort -nu 2>&1 | cmp - <("$GNU_SORT" -nu plain)
        qxsort -n <(cat whole) 2>&1 | cmp - <("$GNU_SORT" -n plain)
    done
}

@test "-o compresses as the input that it replaces, or as its name says" {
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

@test "a compressor that fails loses nothing" {
    seq 9 | gzip > data.gz
    cp data.gz before
    mkdir bin
    printf '#!/bin/sh\n[ "$1" = -dc ] && exec %s -dc\necho half; echo no luck >&2; exit 1\n' "$(command -v gzip)" > bin/gzip
    chmod +x bin/gzip
    PATH=$PWD/bin:$PATH refuses "said 'no luck'; 'data.gz' is unchanged" qxsort -r -o data.gz data.gz
    cmp before data.gz
}

@test "--encoding=raw and the name sort decompress nothing" {
    seq 1000 | gzip > data
    qxsort --encoding=raw --quiet data | cmp - <("$GNU_SORT" data)
    as_sort data | cmp - <("$GNU_SORT" data)
}
