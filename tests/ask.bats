#!/usr/bin/env bats
# --compare-program.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

# Writes ./judge, which answers with that Python expression of a and b, and logs each question.
judge() {
    cat > judge << END
#!/usr/bin/env python3
import random, sys
with open("questions", "w") as log:
    for a, b in zip(sys.stdin, sys.stdin):
        log.write(a[:-1] + "|" + b)
        print($1, flush=True)
END
    chmod +x judge
}

asks() {
    qxsort --compare-program=./judge "$@"
}

@test "a hundred items take about 526 questions, which is what --count says" {
    judge 'int(a) - int(b)'
    total=0
    for seed in $(seq 10); do
        seq 100 | qxsort -R --random-source=<(sha256sum <<< "$seed") > in
        run -0 --separate-stderr asks --count in
        [[ $output == "$(seq 100)" && $(reported comparisons) == "$(wc -l < questions)" ]]
        total=$((total + $(reported comparisons)))
    done
    ((total < 10 * 529))
}

@test "equal items keep their order, and identical ones are not asked about" {
    judge '"<=>"[(int(a[:2]) > int(b[:2])) - (int(a[:2]) < int(b[:2])) + 1]'
    numbers 3000 900 | awk '{ print $1 + 100 }' > in
    for options in -s -sr -u -ur '-s --top=7' '-ur --top=7' '-s --top=2000' '-s -Xheap-bits --base=none'; do
        read -ra words <<< "$options"
        run -0 --separate-stderr asks "${words[@]}" --count in
        qxsort "${words[@]}" --key=1.1,1.2 in | is "$output"
        [[ $(reported comparisons) == "$(wc -l < questions)" ]]
        awk -F '|' '$1 == $2 || asked[$0]++' questions | cmp - /dev/null
    done
}

@test "--top asks far less" {
    judge 'int(a) - int(b)'
    seq 1000 | qxsort -R > in
    asks --top=1 in | cmp - <(echo 1)
    [[ $(wc -l < questions) == 999 ]]
    asks --top=10 -r in | cmp - <(seq 1000 -1 991)
    (($(wc -l < questions) < 1090))
}

@test "it gets the keys, of tables too, and checks" {
    judge 'len(a) - len(b)'
    sorts 'n,v\r\n"a\nb","x,y"\r\n,\r\nc,z\r\n' 'n,v\r\nc,z\r\n"a\nb","x,y"\r\n,\r' --csv --header --key=v --compare-program=./judge
    [[ $(cat questions) == 'x,y|z' ]]
    refuses "line 2*line break" asks --csv --header in
    sorts 'a  bb c\nd e f\n' 'd e f\na  bb c' -k2,2 -k3,3 --compare-program='python3 judge'
    [[ $(cat questions) == $'bb\tc|e\tf' ]]
    printf 'b\nb\naa\nc\n' > in
    run -1 --separate-stderr asks -c in
    said 'in:4: disorder: c'
    run -1 --separate-stderr asks -cu in
    said 'in:2: disorder: b'
    head -3 in | asks -c
}

@test "answers that contradict each other give some order of all the lines" {
    for answer in 'random.randrange(-9, 9)' -1 1; do
        judge "$answer"
        for variant in --top=100 --top=1000 '-Xheap --base=none' '-Xheap-bits --base=none --sample=1'; do
            if [[ $variant == -X* || $answer != random* ]]; then seq 300; else seq 1000; fi > in
            read -ra words <<< "$variant"
            "$BUILD/asan/qxsort" --compare-program=./judge "${words[@]}" in > out
            qxsort -n "${words[@]}" in | wc -l > expected
            qxsort -nu out | wc -l | cmp - expected
        done
    done
}

@test "a program that fails, and options that cannot work" {
    seq 3 | tee in > out
    refuses 'ended before it answered question 1' qxsort --compare-program=true -o out in
    refuses 'question 2' qxsort --compare-program='read a; read b; echo 1' -o out in
    refuses 'failed with status 3' qxsort --compare-program='exit 3' -o out in
    refuses "answered 'maybe' to question 1" qxsort --compare-program='yes maybe' -o out in
    refuses "cannot start './missing'" qxsort --compare-program=./missing -o out in
    cmp in out
    for option in -m --tally --debug -n --sort=date; do
        refuses "--compare-program and $option exclude" asks "$option" in
    done
    refuses 'cannot reverse some' asks -k1,1r -k2,2 in
}

@test "surplus answers are an error, whenever they come" {
    seq 3 | tee in > out
    for program in 'yes 1' 'while read a && read b; do printf "1\n1\n"; done' \
        'while read a && read b; do echo 1; done; sleep 0.1; echo "<"'; do
        refuses 'more answers than' qxsort --compare-program="$program" -o out in
    done
    cmp in out
    sorts '2\n1\n' '1\n2' --compare-program='read a; read b; echo $((a - b)); echo; echo bye'
}

@test "a process that the program leaves behind is not waited for" {
    mkfifo hold
    seq 2 | timeout 60 qxsort --compare-program='cat hold & read a; read b; echo 0' > out 3>&-
    : > hold
    cmp out <(seq 2)
}

@test "a shell command is taken though a directory on the PATH cannot be searched" {
    mkdir -m 0 closed
    ((EUID != 0)) || powerless=(setpriv '--bounding-set=-dac_override,-dac_read_search')
    seq 2 | "${powerless[@]}" env PATH="$PWD/closed" "$BUILD/qxsort" \
        --compare-program='read a; read b; echo $((b - a))' | cmp - <(seq 2 -1 1)
}

@test "the manual's two programs work" {
    sed 's/\\e/\\/g' "$ROOT/man/qxsort.1" | awk '/^#!/ { file = "example" ++n } /^\.Ed/ { file = "" } file { print > file }'
    chmod +x example1 example2
    sorts '1:0.9\n1.0\n1.00\n1.0~rc1\n' '1.0~rc1\n1.0\n1.00\n1:0.9' --compare-program=./example1
    printf 'tea\ncoffee\n' > in
    script -qec 'qxsort --compare-program=./example2 -o out in' /dev/null <<< 2 > screen
    grep -q '2) coffee' screen
    [[ $(xargs < out) == 'coffee tea' ]]
}
