#!/usr/bin/env bats
# qxsort-cluster, against an sshd on loopback.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper
load sshd

cluster() {
    "$ROOT/scripts/qxsort-cluster" --block=100k "$@"
}

# The cluster writes what qxsort does alone: same_as_local HOSTS ARG...
same_as_local() {
    qxsort "${@:2}" > expected
    cluster --sshlogin="$1" "${@:2}" > got
    cmp expected got
}

# The cluster succeeds, and its lines are these words: gives WORDS ARG...
gives() {
    cluster "${@:2}" > got
    [[ $(xargs < got) == "$1" ]] || fail "got:" "$(cat got)"
}

@test "the output is the local one, under -s, -u and -z too" {
    table 15000 > in
    for flag in -s -u -r; do same_as_local "$HOST,:" "$flag" -t, -k4,4n in; done
    tr '\n,' '\0\n' < in > zero
    cluster --sshlogin="$HOST" -z < zero > out
    qxsort -z zero > expected
    cmp expected out
    run -0 cluster --sshlogin="$HOST" /dev/null
    [[ -z $output ]]
    is_empty_directory "$TMPDIR"
}

@test "the locale goes along, and a host without it is an error" {
    printf '%s\n' b A a B > in
    LC_ALL=en_US.UTF-8 gives 'a A b B' --sshlogin="$HOST" in
    remote 'export LC_ALL=C'
    LC_ALL=en_US.UTF-8 run -2 cluster --sshlogin="$HOST" --remote-qxsort="$PWD/remote" in
    [[ $output == *'has this locale'* ]]
}

@test "quotes and spaces in options and names stay text" {
    mkdir "odd {} 'dir'"
    for separator in "'" '"' ' ' ';' '$' '{'; do
        printf 'a%s2\nb%s1' "$separator" "$separator" > "it's \$(here)"
        printf '\xef\xbb\xbfc%s0\n' "$separator" > ./'-x "y"'
        cluster --sshlogin="$HOST" -T "odd {} 'dir'" -t "$separator" -k2n -o 'o u t' -- "it's \$(here)" '-x "y"'
        [[ $(cut -c1 'o u t' | xargs) == 'c b a' ]]
    done
}

@test "a host that is down or fails once leads to a retry" {
    table 15000 > in
    same_as_local "1/$DEAD_HOST,$HOST" in
    remote 'mkdir once 2> /dev/null && { head -n 3; exit 1; }'
    cluster --sshlogin="$HOST" --remote-qxsort="$PWD/remote" in > got
    cmp expected got
    [[ -d once ]]
}

@test "hosts that keep failing or lose lines lead to an error, and no output" {
    table 6000 > in
    echo old > out
    run -2 cluster --sshlogin="1/$DEAD_HOST" -o out in
    remote 'qxsort "$@" | sed 2d; exit'
    run -2 cluster --sshlogin="$HOST" --remote-qxsort="$PWD/remote" -o out in
    [[ $output == *'the hosts returned'* && $(cat out) == old ]]
    is_empty_directory "$TMPDIR"
}

@test "the hosts' messages are shown" {
    seq 3 > in
    remote 'echo "no space left" >&2; exit 2'
    run -2 cluster --sshlogin="$HOST" --retries=1 --remote-qxsort="$PWD/remote" in
    [[ $output == *"host $HOST: no space left"* ]]
    run -2 cluster --sshlogin=: --retries=1 --remote-qxsort=false in
    [[ $output == *'this machine: the job ended with status 1 and no message'* ]]
}

@test "parallel expands nothing in the program's path or in the options" {
    local odd=$'{} {.} {/} {#} {%} {1} {= $_=1 =} \'a=\xc3\xaf\n"'
    mkdir -p "$odd"
    ln -s "$BUILD/qxsort" "$odd/qxsort"
    printf 'a\1772\nb\1771\n' > in
    cluster --sshlogin="$HOST" --remote-qxsort="$PWD/$odd/qxsort" -t $'\177' -k2 in > got
    tac in | cmp - got
    cd "$odd"
    seq 3 | gives '3 2 1' --sshlogin=: --remote-qxsort=./qxsort -r
}

@test "-o onto an input is synced, and keeps the file's mode and links" {
    seq 3 > f
    chmod 640 f
    ln -s f link
    run -2 faulty no-sync 0 "$ROOT/scripts/qxsort-cluster" --sshlogin=: -r -o link f
    [[ $output == *"'link': Input/output error; it is unchanged" && $(xargs < f) == '1 2 3' ]]
    printf 4 > other
    cluster --sshlogin=: -r -o link - other < f
    [[ $(xargs < f) == '4 3 2 1' && -L link && $(stat -c %a f) == 640 ]]
}

@test "-o refuses an input that is binary, or that it cannot write back as it was" {
    seq 3 > plain
    gzip < plain > compressed
    iconv -t UTF-16 plain > wide
    { bzip2 < plain && echo rest; } > trailing
    tar -cf binary plain
    cksum plain compressed wide trailing binary > before
    for file in compressed wide trailing; do
        refuses "'$file' is compressed*name another file" cluster --sshlogin=: -o "$file" plain "./$file"
    done
    refuses "'plain'*not UTF-8" cluster --sshlogin=: --encoding=latin1 -o plain plain
    refuses "'binary'*--encoding=raw" cluster --sshlogin=: -o binary binary
    refuses "cannot compress 'new.gz'" cluster --sshlogin=: -o new.gz compressed
    cksum plain compressed wide trailing binary | cmp - before
    is_empty_directory "$TMPDIR"
    printf 'b\0a\0' > zero
    cluster --sshlogin=: -z -o zero zero
    printf 'a\0b\0' | cmp - zero
}

@test "-o does not replace a file that a pipe may come from, if that was not read whole" {
    seq 3 > f
    { bzip2 < f && echo rest; } > trailing
    cp trailing before
    run -2 cluster --sshlogin=: --quiet -o trailing < <(cat trailing)
    [[ $output == *'trailing garbage'*"'trailing' is not overwritten"* ]]
    cmp trailing before
    cluster --sshlogin=: -r -o f < <(cat f)
    [[ $(xargs < f) == '3 2 1' ]]
}

@test "a decompressor's message is shown, even under --quiet" {
    { seq 3 | bzip2 && echo rest; } > in
    run -0 --separate-stderr cluster --sshlogin=: --quiet in
    said 'trailing garbage'
}

@test "-o does not replace an input that has grown during the sort" {
    seq 3 > f
    remote '[ "$1" = --verify ] || echo late >> f'
    refuses "'f' has changed" cluster --sshlogin=: --remote-qxsort=./remote -r -o f f
    [[ $(xargs < f) == '1 2 3 late' ]]
}

@test "hosts verify if asked, and unasked where -o replaces an input and their qxsort can" {
    seq 3 > f
    remote 'case "$*" in *--encoding=raw*--verify*) echo yes >> verified; esac'
    gives '1 2 3' --sshlogin=: --remote-qxsort=./remote --verify f
    cluster --sshlogin=: --remote-qxsort=./remote -r -o f f
    [[ $(xargs < verified) == 'yes yes' && $(xargs < f) == '3 2 1' ]]
    remote 'case "$*" in *--verify*) echo "unrecognized option" >&2; exit 2; esac'
    cluster --sshlogin=: --remote-qxsort=./remote -o f f
    [[ $(xargs < f) == '1 2 3' ]]
}

@test "JSON, groups, quantiles, records of N lines, and a list that the hosts cannot see" {
    table 8000 > in
    awk -F, '{ printf "{\"price\":%s,\"group\":%d}\n", $3, $4 }' in > json
    same_as_local : --json --per=group --key=price:r --top=2 json
    same_as_local : -t, --per=-1 -u --quantiles=0.5,1 in
    same_as_local : --records=4 --tally=most --key='/,([A-Z])/' in
    { seq 49 -1 0 && numbers 2900; } > list
    qxsort -t, --key=4:list --list-from=list in > expected
    cluster --sshlogin="$HOST" -t, --key=4:list --list-from=- in < list | cmp - expected
    refuses 'room for 32 KiB' cluster --sshlogin=: --sort=list --list-from=<(seq 9000) in
}

@test "each abbreviation that version 1.1 took keeps its meaning" {
    local option
    printf '%s\n' '$1.10' '$1.9' > in
    gives '$1.9 $1.10' --sshlogin=: --ver --q --qu --to=2 in
    gives '$1.9 $1.10' --sshlogin=: --l -r in
    for option in --da --dat --date --date-; do refuses '--date-order is for' cluster --sshlogin=: $option=dmy in; done
    for option in --p --pa --par; do refuses '--parts needs' cluster --sshlogin=: $option=2 in; done
}

@test "each option of qxsort is taken, or refused with a reason" {
    local option refusal taken=()
    qxsort --help | grep -oE '^ {2,6}(-[a-zA-Z]\b(, --[a-z0-9-]+)?|--[a-z0-9-]+)' | grep -oE -- '-[-a-zA-Z0-9]+' > options
    # shellcheck source=scripts/cluster/refuse.bash
    source "$ROOT/scripts/cluster/refuse.bash"
    # shellcheck disable=SC2317 # refuse calls it
    die() { refusal=$1; }
    while read -r option; do
        refusal=''
        refuse "$option"
        [[ -n $refusal ]] || taken+=("$option" 1)
    done < options
    ((${#taken[@]} > 100))
    cluster --help "${taken[@]}" | has_line 'Usage: .*'
    refuses '-R is not available, as each host would shuffle' cluster -nR
    "$ROOT/scripts/qxsort-cluster" --version | cmp - <(qxsort --version)
}

@test "--block and --retries take the numbers that version 1.1 took" {
    seq 3 > in
    for size in .50M 010k 1e5 1PI; do gives '3 2 1' --sshlogin=: -r --block=$size --retries=080000 in; done
    for size in 0 0.0k 1e99 1MB; do refuses --block cluster --sshlogin=: --block=$size in; done
}

@test "wrong calls" {
    refuses 'cut through them; add --output-dir' cluster --sshlogin=: --records=paragraphs
    for key in --key=-1R --key=2,2bR --per=/a/:R --key=1:random --key=+1R,2; do refuses shuffle cluster --sshlogin=: $key; done
    refuses 'add a --key' cluster --sshlogin=: --json -u --per=id
    refuses "values from 'missing'" cluster --sshlogin=: --sort=list --list-from=missing
    refuses "'-' is not a host" cluster --sshlogin=-
    refuses 'no hosts' cluster --sshlogin=
    refuses --block cluster --sshlogin=: --block='{}'
    refuses --retries cluster --sshlogin=: --retries=many
    refuses --sshlogin cluster
    refuses "'missing'" cluster --sshlogin=: missing
    refuses --key=3 cluster --sshlogin=: -k3
    refuses '--footer is not available, as' cluster --sshlogin=: -n --footer=2 -R
    refuses "unrecognized option '--nonsense'" cluster --sshlogin=: --nonsense
    refuses --key cluster --sshlogin=: --key='{= die =}'
}

@test "--sshloginfile takes all of parallel's names, and the program may be relative" {
    seq 3 > in
    remote 'echo "${SSH_CONNECTION:+far}" > where'
    mkdir home
    echo "$HOST" | tee home/sshloginfile > home/mine
    for name in .. mine - <(echo "$HOST"); do
        rm -f where
        PARALLEL_HOME=$PWD/home gives '3 2 1' --sshloginfile="$name" --remote-qxsort=./remote -r in <<< "$HOST"
        [[ $(cat where) == far ]]
    done
    gives '3 2 1' --sshlogin=: --remote-qxsort=./remote -r in
    PARALLEL_HOME=$PWD refuses 'cannot read the hosts' cluster --sshloginfile=.. in
    refuses 'names no host' cluster --sshloginfile=/dev/null in
    refuses 'both hosts and lines' cluster --sshloginfile=-
}
