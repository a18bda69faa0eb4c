#!/usr/bin/env bats
# Budgets, spilling and threads.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "spilled runs keep -s and -u, in one pass or several" {
    table 60000 > in
    for flags in -s -u -r; do
        same_as_gnu "$flags" -t, -k4,4n -S 200K in
        same_as_gnu "$flags" -t, -k4,4n -S 0 --batch-size=3 in
    done
    is_empty_directory "$TMPDIR"
}

@test "-S bounds the peak, for files and pipes" {
    numbers 5000000 > integers
    table 1000000 > rows
    (($(peak_kib qxsort -n -S 12M integers) <= 12 * 1024))
    (($(peak_kib qxsort -n -S 12M < <(cat integers)) <= 12 * 1024))
    (($(peak_kib qxsort -t, -k3,3n -S 16M --parallel=64 rows) <= 16 * 1024))
    qxsort -c -t, -k3,3n out
}

# Sorts as GNU sort does, with a peak that stays under -S: within MIB ARG...
within() {
    local peak
    peak=$(peak_kib qxsort --quiet -S "$1M" "${@:2}")
    ((peak <= $1 * 1024)) || fail "$peak KiB under -S $1M: ${*:2}"
    "$GNU_SORT" "${@:2}" | cmp - out
}

@test "-S holds for long lines, which may come late, and on many threads" {
    for start in $(numbers 24); do printf '%s%01000000d\n' "$start" 0; done > long
    within 16 long
    (($(peak_kib qxsort --quiet --csv -S 16M long) <= 16 * 1024))
    table 100000 > rows
    within 16 --parallel=8 -t, -k2,2 rows long rows
    qxsort long | split -n r/24 - part
    within 16 -m part*
}

@test "-S holds for many empty lines that might have been a footer, or that part paragraphs" {
    head -c 1500000 /dev/zero | tr '\0' '\n' > empty
    { cat empty && printf 'b\na\ntotal\n'; } > in
    (($(peak_kib qxsort --quiet --footer -S 16M in) <= 16 * 1024))
    { cat empty && printf 'a\nb\ntotal\n'; } | cmp - out
    { echo b && for _ in {1..16}; do cat empty; done && echo a; } > in
    (($(peak_kib qxsort --records=paragraphs -S 16M in) <= 16 * 1024))
    printf 'a\n\nb\n' | cmp - out
}

@test "-S holds for keys that are long and alike" {
    awk 'BEGIN { while (n++ < 3000) printf "%05000d\n", rand() * 1e9 }' > in
    within 24 -f in
}

@test "-S holds for numbers with many exceptions, and for very short lines" {
    seq 1000000 | sed '20000~20s/$/.5/' > in
    within 16 -n in
    { numbers 100000; head -c 500000 /dev/zero | tr '\0' '\n'; } > in
    within 8 -n --parallel=1 in
}

@test "-S holds where long lines hide the short ones from the sample" {
    awk 'BEGIN { for (i = 0; i < 4000; i++) { printf "%03000d\na\n", 0
        for (j = 0; j < 40; j++) printf "b%d\n", rand() * 100 } }' > in
    within 12 in
}

@test "-S holds for a large --top" {
    table 600000 > in
    (($(peak_kib qxsort --top=250000 -S 20M in) <= 20 * 1024))
    "$GNU_SORT" in | sed -n 1,250000p | cmp - out
}

@test "a numeric file costs its numbers alone, whatever their spelling" {
    numbers 2000000 100000000 > integers
    for spelling in 's/..$/.&/' 's/$/\r/' 's/^/000000000/; s/.*\(.\{10\}\)$/\1/' '0~100s/.*/NA/'; do
        sed "$spelling" integers > in
        (($(peak_kib qxsort -n --quiet --parallel=2 in) < 24 * 1024))
        "$GNU_SORT" -cn out
        [[ $(wc -c < out) == $(wc -c < in) ]]
    done
}

@test "repeats cost no memory under -u and --tally" {
    numbers 2000000 500 | sed 's/^/one of only a few different lines: /' > in
    (($(peak_kib qxsort -u --parallel=2 in) < 16 * 1024))
    [[ $(wc -l < out) == 500 ]]
    (($(peak_kib qxsort --tally --parallel=2 in) < 16 * 1024))
    [[ $(awk '{ sum += $1 } END { print NR, sum }' out) == '500 2000000' ]]
}

@test "integers spill smaller than their text" {
    numbers 1000000 10 > in
    limited -f 500 qxsort -n -S 1M in | cmp - <("$GNU_SORT" -n in)
}

@test "the default budget respects ulimit -v and -d" {
    table 1500000 > in
    qxsort in > expected
    limited -v 30000 qxsort in | cmp - expected
    limited -d 20000 qxsort -S 1G in | cmp - expected
}

@test "the default budget and threads respect a cgroup of either version" {
    table 1500000 > in
    mkdir -p v{1,2}/proc/self v2/sys/fs/cgroup/a/b v1/sys/fs/cgroup/{memory,cpu}/a
    echo 0::/a/b > v2/proc/self/cgroup
    echo max > v2/sys/fs/cgroup/a/b/memory.max
    echo 25000000 > v2/sys/fs/cgroup/a/memory.max
    echo '50000 100000' > v2/sys/fs/cgroup/a/cpu.max
    printf '4:memory:/a\n2:cpu,cpuacct:/a\n' > v1/proc/self/cgroup
    echo 25000000 > v1/sys/fs/cgroup/memory/a/memory.limit_in_bytes
    echo 100000 | tee v1/sys/fs/cgroup/cpu/a/cpu.cfs_{quota,period}_us > /dev/null
    for root in v1 v2; do
        peak=$(peak_kib env FAULT=cgroup,log-threads FAULT_FILE=$root LD_PRELOAD="$BUILD/faults.so" qxsort in 2> log)
        ((peak < 20000))
        [[ ! -s log ]]
        FAULT_FILE=$root refuses 'a line of over 1[0-5] MiB' faulty cgroup 0 qxsort /dev/zero
    done
}

@test "memory.high lowers the default budget alone, and version 1 counts limits from above" {
    mkdir -p v{1,2}/proc/self v2/sys/fs/cgroup v1/sys/fs/cgroup/memory
    echo 0::/ > v2/proc/self/cgroup
    echo 50000000 > v2/sys/fs/cgroup/memory.high
    echo 'anon 50000000' > v2/sys/fs/cgroup/memory.stat
    { table 600000; head -c 3000000 /dev/zero; } > in
    FAULT_FILE=v2 faulty cgroup 0 qxsort -S 100M -T missing in | cmp - <("$GNU_SORT" in)
    FAULT_FILE=v2 refuses "'missing'" faulty cgroup 0 qxsort -T missing in

    echo 4:memory:/ > v1/proc/self/cgroup
    echo 9223372036854771712 > v1/sys/fs/cgroup/memory/memory.limit_in_bytes
    echo 'hierarchical_memory_limit 20000000' > v1/sys/fs/cgroup/memory/memory.stat
    FAULT_FILE=v1 refuses "'missing'" faulty cgroup 0 qxsort -T missing in
}

@test "no more is mapped than the input can need" {
    table 6000 > in
    faulty log-big-maps 16000000 qxsort in 2>&1 | cmp - <("$GNU_SORT" in)
}

@test "memory that cannot be had leads to spilling" {
    table 300000 > in
    faulty no-big-maps 2000000 qxsort in | cmp - <("$GNU_SORT" in)
    refuses "'missing'*-T" faulty no-big-maps 2000000 qxsort -T missing in
}

@test "a line longer than the budget sorts; one too long for memory is refused" {
    { seq 20000; head -c 5000000 /dev/zero | tr '\0' 5; echo; seq 20000; } > in
    qxsort -S 0 in | cmp - <("$GNU_SORT" in)
    qxsort -nu -S 0 in | cmp - <(head -n 20001 in)
    refuses "'/dev/zero' has a line*too long" limited -v 200000 qxsort /dev/zero
}

@test "thousands of files sort and merge with six descriptors" {
    seq 6000 | split -n r/2000 -a 3 - part
    seq 6000 > expected
    limited -n 6 qxsort -n --batch-size=2 -S 0 part* | cmp - expected
    limited -n 6 qxsort -mn --batch-size=2 part* | cmp - expected
    limited -n 6 qxsort -mn -T . -T "$TMPDIR" -o out part*
    cmp out expected
    limited -n 12 qxsort -mn --compress-program=gzip partaa* | cmp - <("$GNU_SORT" -n partaa*)
}

@test "-T comes before TMPDIR, and several take turns" {
    table 20000 > in
    refuses "'missing': No such file*-T" env TMPDIR=missing qxsort -S 0 in
    TMPDIR=missing same_as_gnu -S 0 -T . in
    refuses "'missing'" qxsort -S 0 -T . -T missing in
}

@test "--compress-program packs the runs" {
    table 30000 > in
    numbers 100000 > integers
    printf '#!/bin/sh\necho "call $1" >> calls\nexec gzip "$@"\n' > packer
    chmod +x packer
    qxsort -S 200K --batch-size=4 --compress-program=./packer in | cmp - <("$GNU_SORT" in)
    grep -qx 'call ' calls
    grep -qx 'call -d' calls
    same_as_gnu -n -S 200K --compress-program=gzip integers
}

@test "small input starts no threads, and large input no more than it may" {
    numbers 10000 > small
    numbers 400000 > large
    starts_threads() {
        faulty log-threads 0 "${@:2}" 2> log > /dev/null
        [[ $(wc -l < log) == "$1" ]] || fail "$(wc -l < log) threads for: ${*:2}"
    }
    starts_threads 0 qxsort -n --parallel=8 small
    starts_threads 0 qxsort --parallel=8 < <(cat small)
    starts_threads 3 qxsort -n --parallel=4 large
    starts_threads 0 taskset -c "$(taskset -cp $$ | grep -oE '[0-9]+$')" qxsort -n large
}
