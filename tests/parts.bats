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
    remote 'case "$*" in *--index*) mkdir once 2> /dev/null && kill -9 0;; *--files0-from*) echo 1; kill -9 $$; esac'
    refuses "host $HOST: the job was killed; if memory" cluster --sshlogin="$HOST" --retries=2 --remote-qxsort=./remote in
    [[ -d once && $(ls out/.work/unfinished) == sort-0.* ]]
    remote 'ls out/.work/unfinished > unfinished'
    cluster --sshlogin=: --remote-qxsort=./remote in
    [[ $(< unfinished) == merge-0.?????? ]]
    is_complete_as in
    rm -r out
    echo 1,5 >> in
    refuses "host $HOST: qxsort: '$PWD/in', line 3001: *decimal*remove '$PWD/out' first" cluster --sshlogin="$HOST" --block=1M -N in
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
    [[ $(grep -c -e --from= calls) == 1 && $(wc -l < calls) == 1 ]]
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
    remote 'case "$*" in *--index*) qxsort "$@" && cp -p new in; exit; esac'
    refuses 'has changed during the sort' cluster --sshlogin=: --remote-qxsort=./remote in
    refuses 'unfinished sort*changed files' cluster --sshlogin=: in
}

@test "there is no _SUCCESS if a host loses lines or has another locale" {
    table 3000 > in
    for phase in '*--files0-from*' '*--index*'; do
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

@test "a byte that changes in a run between the sort and the merge is noticed" {
    seq 1000 2999 > in
    remote 'case "$*" in *--files0-from*) sed -i "$(cat damage)" out/.work/sort/0/lines; esac'
    echo s/2999/3999/ > damage
    refuses 'the 2000 lines that the hosts merged are not the 2000' cluster --sshlogin=: --remote-qxsort=./remote -u in
    rm -r out
    echo s/1500/3500/ > damage
    refuses 'runs are damaged' cluster --sshlogin=: --retries=1 --remote-qxsort=./remote in
    [[ $(ls -A out) == .work ]]
}

@test "each job is one qxsort, which reads the files itself" {
    table 9000 > in
    remote 'echo "$*" >> calls'
    local options=(--header --drop-header --parallel=1 --batch-size=9 --compress-program=gzip -u '-t,' '-k4,4n')
    cluster --sshlogin=: --parts=2 --verify --remote-qxsort=./remote "${options[@]}" in
    [[ $(wc -l < calls) == 4 && $(grep -c -e "--piece=[12]/2 .*$PWD/in" calls) == 2 ]]
    [[ $(grep -c -e '--parallel=1 --batch-size=9 --compress-program=gzip' calls) == 4 ]]
    is_complete_as "${options[@]}" in
    grep -qx 'lines 8999' out/_SUCCESS
}

@test "each group of --per stays in one part, and other cuts of the result make one part" {
    table 9000 > in
    for cut in '--top=2 --key=3,3nr' '--tally=most --quantiles=0,0.5 --key=2.1,2.1' '-u --top=3'; do
        read -ra cut <<< "$cut"
        rm -rf out
        cluster --sshlogin=: --parts=3 -t, --per=-1n "${cut[@]}" in
        is_complete_as -t, --per=-1n "${cut[@]}" in
        [[ -s out/part-00002 ]]
    done
    rm -r out
    cluster --sshlogin="$HOST,:" --tally=most --top=5 --key='/,([A-Z])/' in
    is_complete_as --tally=most --top=5 --key='/,([A-Z])/' in
    refuses 'without --per, --quantiles needs the whole' cluster --sshlogin=: --parts=2 --quantiles=0.5 in
}

@test "JSON, long separators, and the orders hex, list and date by a format" {
    table 4000 | awk -F, '{ printf "{\"n\":%d,\"at\":\"%02d0109\",\"id\":\"%x\",\"k\":\"\351%d\"}\n", $1, $4 % 28 + 1, $3, $4 % 3 }' > in
    printf '\3512\n\3510\n\3511\n' > list
    local keys=(--encoding=latin1 --json --key=k:list --key=at:date --date-format=%d%m%y --key=id:hex)
    cluster --sshlogin="$HOST" --parts=2 "${keys[@]}" --list-from=<(cat list) in
    is_complete_as "${keys[@]}" --list-from=list in
    refuses 'holds another result' cluster --sshlogin=: --parts=2 "${keys[@]}" --list-from=<(tac list) in
    rm -r out
    printf '%s\n' 1::low 2::high 3::low > in
    cluster --sshlogin=: --parts=2 -t:: --key=2:list --list=high,low in
    is_complete_as -t:: --key=2:list --list=high,low in
}

@test "records of several lines stay whole" {
    printf 'top\n>b\n2\n\n>a\n1\n' > one
    printf 'too\n>c\n0\n\n>a\n0\n' > two
    for rule in 3 paragraphs '/^>/'; do
        rm -rf out
        cluster --sshlogin=: --block=1 --records=$rule one two
        is_complete_as --records=$rule one two
    done
    refuses 'cannot find its range' cluster --sshlogin=: --parts=2 --records=3 one
}

@test "a directory of version 1.1 is accepted, unless an input has changed since" {
    seq 3 > in
    call=$(printf '%s\0' --version-sort -s -u 0 '' '' '' {LANG,LC_{ALL,COLLATE,CTYPE,NUMERIC,TIME}} "$PWD/in" "$(stat -c '%s %Y' in)" |
        sed -z 's/^L[A-Z_]*$/&=/; s/^LC_ALL=$/&C/' | sha256sum | cut -c-32)
    unset LANG LC_COLLATE LC_CTYPE LC_NUMERIC LC_TIME
    mkdir -p out/.work/sort/0
    echo "$call" > out/.work/call
    run -0 --separate-stderr cluster --sshlogin=: --ver -u in
    said 'starting over'
    is_complete_as in
    printf 'call %s\nlines 3\npart-00000 6\n' "$call" > out/_SUCCESS
    cluster --sshlogin=: --remote-qxsort=false --ver -u in
    sleep 0.02
    seq 4 6 > new
    touch -r in new
    cp -p new in
    refuses 'holds another result' cluster --sshlogin=: --ver -u in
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
