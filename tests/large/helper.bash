# Real sizes, for `make check-large`. GNU sort would take too long on them, so each input is made
# from its sorted form.

load ../helper

# More lines than a field of 24 bits can count.
export MANY=17000000

# Shuffles the same way every time.
shuffled() {
    shuf --random-source=<(seq inf) "$@"
}

# Sorts under -S, and checks the output and the peak memory: gives EXPECTED MIB ARG...
gives() {
    local peak=$BATS_TEST_TMPDIR/peak
    /usr/bin/time -f %M -o "$peak" qxsort --quiet -S "$2M" "${@:3}" | cmp - "$1" || fail "wrong result: ${*:2}" || return
    (($(< "$peak") <= $2 * 1024)) || fail "$(< "$peak") KiB under -S $2M: ${*:3}"
}

# The same in one batch, and then spilled: gives_either_way EXPECTED ARG...
gives_either_way() {
    gives "$1" 2000 -T missing "${@:2}"
    gives "$1" 24 --parallel=4 "${@:2}"
}
