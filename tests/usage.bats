#!/usr/bin/env bats
# The command line, and what goes wrong with it.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "wrong values name the option and what is allowed" {
    refuses '--sample*odd*sqrt' qxsort --sample=4
    refuses '--alpha*0.01 to 1' qxsort --alpha=0
    refuses '--alpha*0.01 to 1' qxsort --alpha=x
    refuses '--alpha*0.01 to 1' qxsort --alpha=0,5
    refuses 'heap*--alpha=1' qxsort -X heap --alpha=0.5
    refuses "'bubble'*merge, merge-bu, heap" qxsort -X bubble
    refuses '--skew*between 0 and 1' qxsort --skew=1
    refuses '--base*mergeinsertion' qxsort --base=x
    refuses '--seed' qxsort --seed=-1
    refuses '--sort*numeric' as_sort --sort=x
    refuses '--check*quiet' as_sort --check=
    refuses '--count*json' qxsort --count=xml
    refuses '--top' qxsort --top=-1
    refuses '--encoding*iconv -l' qxsort --encoding=klingon
    refuses '--decimal-comma*-N' qxsort -n --decimal-comma
    refuses 'QXSORT_ISA*portable' env QXSORT_ISA=neon qxsort
    refuses "'--bogus'*--help" qxsort --bogus
    refuses 'requires an argument*--help' qxsort -o
}

@test "what GNU sort refuses is refused, and what it takes is taken" {
    printf 'b 2\na 1\n' | tee in +x -- > /dev/null
    seq 20 > salt
    while read -ra arguments; do
        run --separate-stderr "$GNU_SORT" "${arguments[@]}" in < /dev/null
        expected="$status $output"
        run --separate-stderr as_sort "${arguments[@]}" in < /dev/null
        [[ "$status $output" == "$expected" ]] || fail "${arguments[*]}: $status $output" "GNU: $expected"
    done < <(tr ';' '\n' << 'END'
-ng;-nM;-hV;-nd;-Ri --random-source=salt;-RV --random-source=salt;-dV;-ng -k1,1r;-ng -k1,1;-k1n,1g;-k0;-k1.0;-k1,0;-k1,1.0;-k1x;-k,2;-k1.;-k1,;-k+2;-k2N
-k99999999999999999999999;-cC;-c -o x;-c in;-cm;-c --debug;--debug -o x;-o a -o b;-o a -o a;-tab;-t: -t,;-t: -t:
-t\0;-t\t;--parallel=0;--parallel=x;--parallel=1000;--p=1;--batch-size=1;--batch-size=99999999999
--batch-size=2;-S0;-S1b;-S1k;-S1m;-S1p;-S1P;-S1E;-S16E;-S1Z;-S10%;-S200%;-SK;-S%;-Sb;-S1KB;-S-1;-Sx;-S1.5M
--sort=n;--sort=general;--check=q;--check=s;--c;--rev;--st;--he=1;--files0-from=in
-y;-y 0;-y5;-y in;+1;+1 -2;+0.1r -1.1;+1 -2x;+x;-- +1;+1 -- +1;-1;-X heap;-N;--csv;--count;--quiet;-ksqrt
--random-source=missing;-R --random-source=missing;-R --random-source=in;--compress-program=a --compress-program=b
-T missing;-o missing/x;-o .;-m -;- -;.
END
    )
}

@test "POSIXLY_CORRECT ends the options at the first file, but for -o" {
    printf 'a\nb\n' > in
    printf 'c\n' > ./-r
    POSIXLY_CORRECT=1 same_as_gnu in -r
    POSIXLY_CORRECT=1 qxsort -r in -o out
    [[ $(cat out) == $'b\na' ]]
    printf 'd\n' > +1
    _POSIX2_VERSION=200112 same_as_gnu +1 in
}

@test "a missing file and a directory are named" {
    refuses "'missing': No such file" qxsort missing
    refuses "'.': Is a directory" qxsort .
    refuses "'a\\\\nb'" qxsort $'a\nb'
    refuses 'standard input: Bad file' bash -c 'qxsort <&-'
}

@test "inputs and the output are checked before a long read" {
    mkfifo never
    refuses "'missing'" timeout 20 qxsort never missing
    refuses "'nowhere/out'" timeout 20 qxsort never -o nowhere/out
}

@test "a failed write is an error" {
    seq 10 > in
    refuses 'standard output: No space' bash -c 'qxsort in > /dev/full'
    refuses 'standard output' bash -c 'qxsort in >&-'
    refuses 'standard output' bash -c 'qxsort --help > /dev/full'
    run -2 bash -c 'qxsort --count in 2> /dev/full'
}

@test "a closed descriptor stays closed under its name in /dev" {
    seq 10 > in
    refuses "'/dev/stdout'*closed" bash -c 'qxsort -o /dev/stdout in >&-'
    refuses "'/dev/fd/1'*closed" bash -c 'qxsort -o /dev/fd/1 in <&- >&-'
    refuses "'/dev/stdin'*closed" bash -c 'qxsort /dev/stdin <&-'
    run -2 bash -c 'qxsort -o /dev/stderr in 2>&-'
    qxsort -n -o out in <&- >&- 2>&-
    cmp in out
}

@test "a wrong option gets the same line in any language" {
    LC_ALL=fr_FR.UTF-8 LANGUAGE=fr refuses "sort: unrecognized option '--invalid-arg'; see" as_sort --invalid-arg
}

@test "a closed pipe ends it quietly" {
    numbers 500000 > in
    run --separate-stderr env --default-signal=PIPE bash -c 'qxsort -n in | head -1; exit "${PIPESTATUS[0]}"'
    [[ $status == 141 && -z $stderr ]]
}

@test "--files0-from" {
    printf 'b' > 'x y'
    printf 'a\n' > z
    printf 'x y\0z' > list
    same_as_gnu --files0-from=list
    qxsort --files0-from=- < list | is $'a\nb'
    refuses 'names no file' qxsort --files0-from=/dev/null
    printf 'z\0\0' > list
    refuses "'list', name 2" qxsort --files0-from=list
}

@test "--help has the common options first and examples; as sort it has only GNU's options" {
    run -0 qxsort --help
    [[ $output == *'Common options'*--numeric-sort*--csv*Examples:* ]]
    options() { grep -oE '^ +(-., )?--[a-z0-9-]+' | grep -oE -- '--.*' | "$GNU_SORT" -u; }
    as_sort --help | options | diff - <("$GNU_SORT" --help | options)
    run -0 qxsort --version
    [[ $output =~ ^qxsort\ [0-9]+\.[0-9]+\.[0-9]+$ ]]
}

# Prints each start of a word that no other word shares.
unique_prefixes() {
    printf '%s\n' "$@" | awk '{ for (i = 1; i <= length; i++) n[substr($0, 1, i)]++ }
        END { for (prefix in n) if (n[prefix] == 1) print prefix }'
}

@test "no abbreviation of a released option has become ambiguous" {
    local prefix
    for prefix in $(unique_prefixes aligned alpha base batch-size before buffer-size check comments \
        compare-program compress-program count csv date-order debug decimal-comma decimal-point \
        dictionary-order encoding field-separator files0-from footer from general-numeric-sort header \
        help human-numeric-sort ignore-case ignore-leading-blanks ignore-nonprinting key loose-numbers \
        merge method month-sort numeric-sort output parallel predict progress quiet random-sort \
        random-source reverse sample seed skew sort stable tally temporary-directory top unique version \
        version-sort zero-terminated) a al com comp; do
        qxsort "--$prefix" < /dev/null > /dev/null 2>> errors || true
    done
    has_line '.*requires an argument.*' < errors
    run ! grep -E 'ambiguous|unrecognized' errors
}

@test "no abbreviation of a released word of --sort has changed its meaning" {
    local word prefix
    # The other words came later than those of GNU sort, and left them their abbreviations.
    for word in g:general-numeric h:human-numeric m:month n:numeric r:random v:version \
        numb:number da:date si:size du:duration i:ip se:semver l:length; do
        for prefix in $(unique_prefixes "${word#*:}"); do
            [[ $prefix != "${word%:*}"* ]] || qxsort --sort="$prefix" --sort="${word#*:}" < /dev/null
        done
    done
}
