#!/usr/bin/env bats
# Text of many lines, many bytes, long lines and many files.

load helper

# Gives each line of standard input a tail of that many bytes.
lengthened() {
    awk -v size="$1" 'BEGIN { for (tail = "x"; length(tail) < size;) tail = tail tail; tail = substr(tail, 1, size) }
        { print $0 tail }'
}

@test "more than 2^24 lines of text" {
    seq -w "$MANY" | tr 0-9 a-j > expected
    shuffled expected > in
    gives_either_way expected in
    gives expected 32 -f --parallel=16 < <(cat in)
    LC_ALL=en_US.UTF-8 gives expected 32 -u in
}

@test "more than 2^24 lines that tie keep their order" {
    seq "$MANY" | sed 's/^/same /' > in
    gives_either_way in -s -k1,1 in
    gives <(echo same 1) 16 -u -k1,1 in
}

@test "more than 4 GiB, in one batch and spilled" {
    seq -w 4400000 > keys
    shuffled keys | lengthened 1000 > in
    (($(stat -c %s in) > 1 << 32))
    gives <(lengthened 1000 < keys) 64 in
    (($(awk '/^MemAvailable/ { print $2 }' /proc/meminfo) > 7000000)) || skip 'one batch needs 7 GB of free memory'
    gives <(lengthened 1000 < keys) 5500 -T missing in
}

@test "lines of a megabyte" {
    seq -w 160 | lengthened 1000000 > expected
    shuffled expected > in
    for threads in 1 2 64; do
        gives expected 16 --parallel="$threads" in
    done
    gives expected 16 -nu < <(cat in in)
    gives expected 16 --csv -f in
    LC_ALL=en_US.UTF-8 gives expected 16 in
    gives <(head -n 100 expected) 16 --top=100 in
    gives <(sed 's/^/      1 /' expected) 16 --tally in
    gives /dev/null 16 -c --parallel=64 expected
    split -n r/40 expected part
    gives expected 16 -m part*
}

@test "lines that share their first 20 KB" {
    seq -w 10000 | rev | lengthened 20000 | rev > expected
    shuffled expected > in
    gives expected 70 -f in
    gives expected 8 -f --parallel=64 in
}

@test "a thousand files" {
    seq -w 10000000 | tr 0-9 a-j > expected
    split -n r/1000 -a 3 expected part
    for mib in 8 200; do
        gives expected "$mib" part*
        gives expected "$mib" -m --parallel=64 part*
    done
    gzip -1 part*
    gives expected 16 -m part*
}
