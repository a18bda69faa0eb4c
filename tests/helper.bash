# What all the test files share. Each test starts in an empty directory, with qxsort on its PATH.
# shellcheck disable=SC2154 # bats sets status, output and stderr

bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
BUILD=${BUILD:-$ROOT/build}
export GNU_SORT=${GNU_SORT:-/usr/bin/sort}

setup() {
    # Bats ends a test at the first command that fails. These extend that to pipelines and to x=$(...).
    # The status of <(...), and of a $(...) among other words, is still lost: keep qxsort out of those.
    set -o pipefail
    shopt -s inherit_errexit
    export LC_ALL=C LOCPATH=$BUILD/locale PATH=$BUILD:$PATH:/usr/sbin TMPDIR=$BATS_TEST_TMPDIR/tmp
    unset QXSORT_ISA POSIXLY_CORRECT LANGUAGE
    mkdir "$TMPDIR" "$BATS_TEST_TMPDIR/work"
    cd "$BATS_TEST_TMPDIR/work" || return
}

fail() {
    printf '%s\n' "$@" >&2
    return 1
}

# Seeded random integers: numbers COUNT [LIMIT]
numbers() {
    awk -v n="$1" -v limit="${2:-4000000000}" \
        'BEGIN { srand(1); while (n-- > 0) printf "%.0f\n", int(rand() * limit) }'
}

# Seeded rows of a serial number, a word, a price and a small integer: table COUNT
table() {
    awk -v n="$1" 'BEGIN { srand(2); for (i = 1; i <= n; i++)
        printf "%d,%c%c%x,%.2f,%d\n", i, 65 + rand() * 26, 97 + rand() * 26, rand() * 99, rand() * 1000, rand() * 50 }'
}

# Unlike `yes | head`, this does not end in SIGPIPE: repeat COUNT LINE
repeat() {
    head -n "$1" < <(yes -- "$2")
}

# Standard input is this text, but for newlines at its end: COMMAND | is TEXT
is() {
    local got
    got=$(cat)
    [[ $got == "$1" ]] || fail "expected:" "$1" "got:" "$got"
}

# Unlike `grep -q`, this reads on, so the writer gets no SIGPIPE: COMMAND | has_line REGEX
has_line() {
    grep -x -- "$1" > /dev/null || fail "no line is '$1'"
}

# qxsort with the limits of src/base/limits.h shrunken, so that a few hundred lines cross them all.
shrunken() {
    "$BUILD/shrunken/qxsort" "$@"
}

as_sort() {
    ln -sf "$BUILD/qxsort" "$BATS_TEST_TMPDIR/sort"
    "$BATS_TEST_TMPDIR/sort" "$@"
}

# Both programs succeed with these arguments, and write the same bytes.
same_as_gnu() {
    "$GNU_SORT" "$@" > "$BATS_TEST_TMPDIR/expected"
    qxsort --quiet "$@" > "$BATS_TEST_TMPDIR/got"
    cmp "$BATS_TEST_TMPDIR/expected" "$BATS_TEST_TMPDIR/got" || fail "differs from GNU sort: $*"
}

# Keeps a run that gave the advice in $stderr, with its files, for teardown_file: record_advice ARG...
record_advice() {
    local folder file files=()
    folder=$(mktemp -d "$BATS_FILE_TMPDIR/advice.XXXXXX")
    for file in "$@" "${@#*=}" right; do
        [[ $file == /* || ! -f $file || " ${files[*]} " == *" $file "* ]] || files+=("$file")
    done
    cp --parents -- "${files[@]}" "$folder"
    printf '%s\0' "$BATS_TEST_DESCRIPTION" "$LC_ALL" "$PATH" "$LOCPATH" "$stderr" "$@" > "$folder/.run"
}

# Any `run --separate-stderr qxsort` that gets advice on a file is recorded.
eval "plain_$(declare -f run)"
run() {
    local options=
    plain_run "$@" || return
    while [[ $1 == [-!]* ]]; do options+=$1 && shift; done
    [[ $1 == qxsort && $options == *--separate-stderr* && -f ${!#} &&
        $stderr =~ (warning:|,\ line\ [0-9]+:).*\;.*\ (-|LC_) ]] || return 0
    record_advice "${@:2}"
}

# All that advice is then followed, and must work.
teardown_file() {
    local recorded=("$BATS_FILE_TMPDIR"/advice.*)
    [[ ! -d ${recorded[0]} ]] || "$ROOT/tests/follow.py" "${recorded[@]}"
}

# Runs qxsort on INPUT, which may have backslash escapes: on INPUT ARG...
on() {
    printf '%b' "$1" > in
    run --separate-stderr qxsort "${@:2}" in
    ((status <= 2)) || fail "status $status:" "$stderr"
}

gave() {
    [[ $status == 0 && $output == "$(printf '%b' "$1")" ]] || fail "status $status, output:" "$output" "$stderr"
}

# It succeeds with this output and says nothing: sorts INPUT OUTPUT ARG...
sorts() {
    on "$1" "${@:3}"
    gave "$2"
    [[ -z $stderr ]] || fail "unexpected: $stderr"
}

# Standard error is one line that matches this glob, and no crash followed it.
said() {
    ((status <= 2)) || fail "status $status after: $stderr"
    [[ $stderr != *$'\n'* && $stderr == *$1* ]] || fail "expected one line with '$1', got:" "$stderr"
}

# The command ends with status 2, no output and one line: refuses GLOB COMMAND...
refuses() {
    run --separate-stderr "${@:2}" < /dev/null
    [[ $status == 2 && -z $output ]] || fail "status $status, output '$output' for: ${*:2}"
    said "$1"
}

# A value from the report of --count in $stderr.
reported() {
    sed -n "s/^$1: //p" <<< "$stderr"
}

# Runs a command with system calls that misbehave; see faults.c: faulty FAULT AFTER COMMAND...
faulty() {
    env FAULT="$1" FAULT_AFTER="$2" LD_PRELOAD="$BUILD/faults.so" "${@:3}"
}

# Runs a command under `ulimit` with no descriptors but the standard ones: limited LIMIT VALUE COMMAND...
limited() {
    # shellcheck disable=SC2016
    bash -c 'for ((fd = 3; fd < 20; fd++)); do exec {fd}>&-; done; ulimit "$1" "$2" && exec "${@:3}"' - "$@"
}

peak_kib() {
    /usr/bin/time -f %M -o "$BATS_TEST_TMPDIR/peak" "$@" > out && cat "$BATS_TEST_TMPDIR/peak"
}

is_empty_directory() {
    [[ -z $(ls -A "$1") ]] || fail "left in $1: $(ls -A "$1")"
}
