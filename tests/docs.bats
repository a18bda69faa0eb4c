#!/usr/bin/env bats
# The manual, the completions and the installation keep in step with the program.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

long_options() {
    qxsort --help | grep -oE '^ +(-., )?--[a-z0-9-]+' | grep -oE -- '--.*'
}

short_options() {
    qxsort --help | grep -oE '^  -[a-zA-Z]' | tr -d ' '
}

# Standard input has the lines of this file, in any order and any number of times.
same_set() {
    "$GNU_SORT" -u | diff - <("$GNU_SORT" -u "$1")
}

# Runs each "$ command" of a text, and compares what it prints with the lines that follow it.
run_examples() {
    awk '/^\$ / { close(file); file = sprintf("%03d", ++n); print substr($0, 3) > (file ".sh"); printf "" > (file ".out"); next }
         /^(```|\.Ed)/ { file = "" }
         file { print > (file ".out") }'
    for example in [0-9]*.sh; do
        bash -e -o pipefail "$example" > printed 2>&1 || fail "$(cat "$example" printed)"
        diff "${example%.sh}.out" printed || fail "$(cat "$example")"
    done
}

plain_text() {
    sed 's/\\&//g; s/\\e/\\/g' "$ROOT/man/$1"
}

@test "the manual has an entry for each option, and no other" {
    entries() { sed -n '/^\.Sh OPTIONS/,/^\.Sh [^O]/p' "$ROOT/man/qxsort.1" | grep '^\.It Fl'; }
    long_options | same_set <(entries | grep -oE 'Fl -[a-z0-9-]+' | sed 's/Fl /-/')
    short_options | same_set <(entries | grep -oE 'Fl [a-zA-Z]\b' | sed 's/Fl /-/')
}

@test "bash completes each option, and values" {
    complete_words() {
        bash -c 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _qxsort; printf "%s\n" "${COMPREPLY[@]}"' \
            "$ROOT/scripts/completions/qxsort.bash" qxsort "$@"
    }
    long_options | same_set <(complete_words -- | tr -d =)
    [[ $(complete_words --method = heap-) == heap-bits && $(complete_words -X merge-) == merge-bu ]]
    [[ $(complete_words --count =) == json && -z $(complete_words --count '') ]]
}

@test "zsh completes each option" {
    zsh -fc '_arguments() { print -rl -- "${@:3}"; }; source "$0"' "$ROOT/scripts/completions/qxsort.zsh" > specs
    { long_options; short_options; } | same_set <(grep -oP '^\*?\K-(-[a-z0-9-]+|\w)' specs)
}

@test "fish completes each option" {
    HOME=$PWD fish --no-config -c 'source $argv; complete -C "qxsort -"' "$ROOT/scripts/completions/qxsort.fish" > offered
    { long_options; short_options; } | same_set <(grep -oP '^-[\w-]+' offered)
}

@test "the README's examples print what it shows" {
    run_examples < "$ROOT/README.md"
}

@test "so do those of qxsort(1)" {
    plain_text qxsort.1 | run_examples
}

@test "so do those of quickxsort(7)" {
    plain_text quickxsort.7 | run_examples
}

@test "so do those of qxsort-cluster(1)" {
    plain_text qxsort-cluster.1 | PATH=$ROOT/scripts:$PATH PARALLEL_HOME=$PWD run_examples
}

@test "the examples of --help run" {
    seq 3 > numbers.txt
    echo word > words.txt
    printf 'item,count,price,sold\na,1,2,2024-03-15\n' > sales.csv
    qxsort --help | sed -n '/^Examples:/,/^$/s/^  //p' > examples
    [[ -s examples ]]
    bash -e examples
}

@test "make install and uninstall honour DESTDIR and PREFIX" {
    make -sC "$ROOT" install BUILD="$BUILD" DESTDIR="$PWD/a root" PREFIX=/opt/q
    seq 9 10 | 'a root/opt/q/libexec/qxsort/sort' | is $'10\n9'
    [[ ! -e 'a root/opt/q/bin/sort' ]]
    [[ -f 'a root/opt/q/share/man/man7/quickxsort.7' ]]
    make -sC "$ROOT" uninstall DESTDIR="$PWD/a root" PREFIX=/opt/q
    [[ -z $(find 'a root' ! -type d) ]]
}
