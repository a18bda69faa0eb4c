#!/usr/bin/env bats
# qxsort-cluster --output-dir, against an sshd on loopback.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper
load sshd

cluster() {
    "$ROOT/scripts/qxsort-cluster" --output-dir=out "$@"
}

is_complete_as() {
    [[ -e out/_SUCCESS && ! -e out/.work ]] || fail "not complete:" "$(ls -A out)"
    qxsort --quiet "$@" > "$BATS_TEST_TMPDIR/expected"
    cat out/part-* | cmp - "$BATS_TEST_TMPDIR/expected"
}

# Two hosts sort into three parts, as qxsort does alone.
same_as_local() {
    rm -rf out
    cluster --sshlogin="$HOST,:" --parts=3 "$@"
    is_complete_as "$@"
}

@test "the parts are the local output, under -s, -u, --tally and -z too" {
    table 15000 > in
    for flag in -s -u --tally; do same_as_local "$flag" -t, -k4,4n in; done
    [[ $(echo out/*) == 'out/_SUCCESS out/part-00000 out/part-00001 out/part-00002' ]]
    tr '\n,' '\0\n' < in | head -c -1 > zero
    same_as_local -zr --header=2 zero
}

@test "headers, byte-order marks, compressed and decoded files, unended lines and odd names" {
    rows() { echo id,word,price,group && table "$1"; }
    : > empty
    { printf '\xef\xbb\xbf' && rows 20000 | head -c -1; } > "it's {} \$(here)"
    rows 3000 | gzip > compressed
    rows 50 | iconv -t UTF-16 > wide
    rows 0 > ./-only
    local odd="odd {} {2} {#} {= die =} 'dir'"
    mkdir "$odd"
    mv empty it* compressed wide ./-only "$odd"
    cd "$odd"
    same_as_local -s --header -t, --key=price:nr -- empty it* compressed wide -only
    rm -r out
    echo price,id > moved
    refuses "moved*column 'price' is not where" cluster --sshlogin=: --retries=1 --header -t, --key=price:n compressed moved
}

@test "no lines, and fewer than parts" {
    : > in
    same_as_local in
    printf 'a\0b\nc' > in
    same_as_local in
}

@test "parts are even on sorted and skewed keys, and this machine sees only the sample" {
    { seq 3000000 && seq 5000000 1000 90000000; } > in
    # The jobs run under sshd and not under this shell, so their bytes are not counted.
    moved() { (cluster --sshlogin="$HOST" --parts=4 -n "$@" && awk '/^[rw]char/ { sum += $2 } END { print sum }' "/proc/$BASHPID/io"); }
    head -n 30000 in > little
    idle=$(moved little)
    rm -r out
    busy=$(moved in)
    ((idle > 0 && busy - idle < $(wc -c < in) / 200))
    is_complete_as -n in
    for part in out/part-*; do (($(wc -c < "$part") < $(wc -c < in) * 125 / 400)); done
}

@test "hosts that are down or lost midway cost no job its tries" {
    table 30000 > in
    remote '[ -z "$FRAIL" ] || case "$*" in *--files0-from*) touch '"'$BATS_FILE_TMPDIR'"'/frail-is-down; kill -9 0; esac'
    run -0 cluster --sshlogin="frail,1/$DEAD_HOST,dead2,$HOST" --retries=1 --remote-qxsort=./remote in
    [[ $output == *"warning: host $DEAD_HOST: "* && $output == *'warning: host frail: '* ]]
    is_complete_as in
}

@test "a job that is killed is tried again, and one that keeps failing is named" {
    table 3000 > in
    remote 'case "$*" in *--encoding=raw*) mkdir once 2> /dev/null && kill -9 0; esac'
    cluster --sshlogin="$HOST" --remote-qxsort=./remote in
    [[ -d once ]]
    is_complete_as in
    rm -r out
    echo 1,5 >> in
    refuses "host $HOST: qxsort: '$PWD/in', line 3001: *decimal" cluster --sshlogin="$HOST" --block=1M -N in
    refuses "host $HOST: *needs qxsort" cluster --sshlogin="$HOST" --retries=1 --remote-qxsort=false in
}

@test "a second call goes on where the first stopped, and only with the same files" {
    table 30000 > in
    remote 'case "$*" in *--from=*) [ ! -e broken ] || { echo no space >&2; exit 2; };; esac; echo "$*" >> calls'
    touch broken
    again() { cluster --sshlogin="$HOST" --parts=2 --retries=1 --remote-qxsort=./remote "$@"; }
    refuses "host $HOST: no space" again in
    [[ $(ls -A out) == .work ]]
    refuses 'unfinished sort with other' again -r in
    rm broken calls
    again in
    [[ $(grep -c -e --from= calls) == 1 && $(grep -cv -e --from= -e /dev/null -e ' -C' calls) == 0 ]]
    is_complete_as in
    rm calls
    again in
    [[ ! -e calls ]]
    echo more >> in
    refuses 'holds another result' again in
}

@test "an input that is rewritten with the same size and time is not taken for the old one" {
    printf '1\n2\n' > in
    printf '3\n4\n' > new
    touch -r in new
    cluster --sshlogin=: in
    cp -p new in
    refuses 'holds another result' cluster --sshlogin=: in
    rm -r out
    remote 'case "$*" in *--encoding=raw*) qxsort "$@" && cp -p new in; exit; esac'
    refuses 'has changed during the sort' cluster --sshlogin=: --remote-qxsort=./remote in
    refuses 'unfinished sort*changed files' cluster --sshlogin=: in
}

@test "there is no _SUCCESS if a host loses lines or has another locale" {
    table 3000 > in
    for phase in '*--files0-from*' '*--encoding=raw*'; do
        remote "case \"\$*\" in $phase) qxsort \"\$@\" | sed 2d; exit; esac"
        refuses ' lines' cluster --sshlogin=: --retries=1 --remote-qxsort=./remote in
        [[ $(ls -A out) == .work ]]
        rm -r out
    done
    tr 'A-M' 'a-m' < in | cut -d, -f2 > words
    remote 'export LC_ALL=C'
    LC_ALL=en_US.UTF-8 refuses "host $HOST sorts in another order" cluster --sshlogin="$HOST" --remote-qxsort=./remote words
    LC_ALL=en_US.UTF-8 cluster --sshlogin="$HOST" words
    LC_ALL=en_US.UTF-8 is_complete_as words
}

@test "a warning of the hosts comes once, and --quiet hides all but a decompressor's" {
    seq 50000 | sed 's/00$/e2/' > in
    run -0 --separate-stderr cluster --sshlogin=: -n in
    said "'$PWD/in', line 100: '1e2' is misread"
    rm -r out
    { bzip2 < in && echo rest; } > trailing
    run -0 --separate-stderr cluster --sshlogin=: --block=1M --quiet -n in trailing
    said "trailing garbage*'$PWD/trailing'"
}

@test "the manual's scripts for Slurm" {
    sed 's/\\e/\\/g' "$ROOT/man/qxsort-cluster.1" | awk '/^#!/ { n++; on = 1 } /^\.Ed/ { on = 0 } on { print > ("script" n) }'
    printf '#!/bin/sh\nprintf "node1\\nnode2\\n"\n' > scontrol
    printf '#!/bin/sh\necho "$5" >> "%s/nodes"\nshift 5\nexec "$@"\n' "$PWD" > srun
    chmod +x script? scontrol srun
    seq 50000 | tac > numbers
    PATH=$PWD:$ROOT/scripts:$PATH PARALLEL_SSH=$PWD/script2 ./script1
    seq 50000 > expected
    cat sorted/part-0000{0,1} | cmp - expected
    run -0 qxsort -u nodes
    [[ $output == $'node1\nnode2' ]]
}

@test "wrong calls" {
    seq 3 > in
    refuses 'name files that they share' cluster --sshlogin=:
    refuses '-o and --output-dir' cluster --sshlogin=: --out=x in
    refuses --parts cluster --sshlogin=: --parts=0 in
    refuses --block cluster --sshlogin=: --block=much in
    refuses '--parts needs' "$ROOT/scripts/qxsort-cluster" --sshlogin=: --parts=2 in
    mkdir out
    touch out/part-00000
    refuses 'has parts already' cluster --sshlogin=: in
}
