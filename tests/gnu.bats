#!/usr/bin/env bats
# The same bytes as GNU sort.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "large inputs on every path, with many threads" {
    numbers 200000 > integers
    table 100000 > rows
    { cat integers; echo -5; echo 99999999999; echo total; } > mixed
    same_as_gnu --parallel=4 -n integers
    same_as_gnu --parallel=4 -nru mixed
    same_as_gnu --parallel=4 -t, -k4,4n -k2,2r rows
    same_as_gnu --parallel=4 -su -t, -k2.1,2.1 rows
    same_as_gnu --parallel=4 -n -S 8M mixed integers integers integers
    same_as_gnu --parallel=4 -t, -k3,3n -S 8M rows rows rows
}

@test "-n is exact, and takes neither a plus sign nor an exponent" {
    long=$(printf '9%.0s' {1..400})
    printf '%s\n' "${long}1" "${long}0" "-$long" "0.${long}1" "0.$long" 007 7 ' 7' -0 '' x +3 1e3 -.5 5. > in
    printf '1\0002\n3' >> in
    for flags in -n -nr -nu -ns -nsr; do same_as_gnu "$flags" in; done
    same_as_gnu -n /dev/null
}

@test "integers change their width and their sign, and turn into lines, anywhere in the stream" {
    numbers 600 2000000000 > start
    for later in -1 4294967296 -9223372036854775808 18446744073709551615 $'-1\n9223372036854775808' 007 -0 1.5; do
        { cat start; echo "$later"; cat start; } > in
        for flags in -n -nru -ns; do
            "$GNU_SORT" "$flags" in > expected
            for size in 1M 6K; do shrunken --quiet "$flags" -S "$size" in | cmp - expected; done
        done
    done
}

@test "patterns sort with every method" {
    seq 100000 > sorted
    tac sorted > reversed
    cat sorted reversed > organ
    repeat 100000 5 > equal
    for file in sorted reversed organ equal; do
        "$GNU_SORT" -n "$file" > expected
        for method in merge merge-bu heap; do qxsort -n -X "$method" -k 1 "$file" | cmp - expected; done
    done
}

@test "-g puts junk first, then NaN, then minus infinity, and ties as long double does" {
    sorts '1\n-inf\n-nan\nx\nnan\n0x10\ninf\n' 'x\n-nan\nnan\n-inf\n1\n0x10\ninf' -g --quiet
    printf '%s\n' 1.0000000000000000000000000000000000001 1 1.000000000000000001 1e5000 inf 1e-5000 0 > in
    same_as_gnu -gs in
    same_as_gnu -gu in
}

@test "where GNU's releases differ, the newer is right" {
    sorts '.config\n.bash_history\n.bashrc\n.A\n.0\n' '.0\n.A\n.bashrc\n.bash_history\n.config' -V
    sorts 'a.1\na.tar.gz\n.b.c\n.b\n' '.b\n.b.c\na.tar.gz\na.1' -V
    sorts 'nan(9)\nNAN\n-nan\nnan\n' '-nan\nnan(9)\nNAN\nnan' -gs
    sorts '5\n1\x802\n' '1\x802\n5' -n
    on ', 1\n' --debug -st, -k2,1n
    gave ', 1\n ^ no match for key'
}

@test "--debug names a missing locale, and global options that no key takes" {
    run -0 env LC_ALL=xx_XX qxsort --debug -bfr -k1,1n -t- -k2n /dev/null
    [[ $output == *'locale'*'is missing'*'minus sign'*'-b goes unused'*'-f goes unused'*'-r turns only'* ]]
    run -0 qxsort --debug -fr -k1,1n -k2,2 /dev/null
    [[ $output != *unused* && $output != *missing* && $output != *'-r '* ]]
}

@test "-h ranks sign, suffix and number, up to R and Q" {
    sorts '1Q\n2R\n3Y\n2000K\n1M\n-1K\n-5\n0G\n' '-1K\n-5\n0G\n2000K\n1M\n3Y\n2R\n1Q' -h --quiet
}

@test "-R keeps equal keys together and differs from run to run" {
    seq 500 | sed p | shuf > in
    qxsort -R in | tee first | uniq | wc -l | is 500
    qxsort -R in > second
    run -1 cmp first second
}

@test "a modifier cancels the global ones, but -r still turns the last resort" {
    sorts 'a 10\nb 9\nc 9\n' 'a 10\nc 9\nb 9' -nr -k2b --quiet
    sorts 'a 10\nb 9\nc 9\n' 'a 10\nb 9\nc 9' -nrs -k2b --quiet
    sorts 'b 9\na 9\n' 'b 9' -u -k2
}

@test "a huge offset saturates" {
    sorts 'b\na\n' 'b\na' -s -k1.99999999999999999999999
    sorts 'b\na\n' 'a\nb' -s -k1,1.99999999999999999999999
}

@test "lines that split off one at a time, and long shared starts" {
    awk 'BEGIN { for (i = 0; i < 700; i++) { s = s "ab"; print s "c"; print s " " i } }' | shuf > stairs
    for locale in C en_US.UTF-8; do
        for flags in -r -V -fu -k1,1; do LC_ALL=$locale same_as_gnu "$flags" stairs; done
    done
}

@test "contractions collate as the locale says" {
    printf '%s\n' chata hrad cena Chor cz ihned > in
    LC_ALL=cs_CZ.UTF-8 same_as_gnu in
    LC_ALL=cs_CZ.UTF-8 qxsort in | xargs | is 'cena cz hrad chata Chor ihned'
}

@test "locale variables combine as POSIX says" {
    printf '%s\n' 'a 1,5' 'B 1,25' 'b 1.200' > in
    unset LC_ALL
    LANG=en_US.UTF-8 LC_COLLATE=C same_as_gnu in
    LANG=C LC_NUMERIC=de_DE.UTF-8 same_as_gnu -k2n in
    LANG=en_US.UTF-8 LC_TIME=xx_XX same_as_gnu in 2> /dev/null
}

@test "-c names the first line out of order, across blocks too, and -C says nothing" {
    seq 300000 | sed '200000s/.*/5/' > in
    run -1 --separate-stderr qxsort -cn in
    said 'in:200000: disorder: 5'
    run -1 qxsort -Cn in
    [[ -z $output ]]
    seq 300000 | qxsort -cnu
    run -1 qxsort -cu <<< $'a\na'
}

@test "-c and -m stream in constant memory" {
    checking=$(seq 10000000 | peak_kib qxsort -cn)
    merging=$(peak_kib qxsort -mn <(seq 1 2 6000000) <(seq 2 2 6000000))
    ((checking < 20000 && merging < 20000))
    seq 6000000 | cmp - out
}

@test "different lines that collate as equal keep their order" {
    printf '\1\n\xff\n%.0s' {1..50} > in
    LC_ALL=sv_SE.UTF-8 same_as_gnu in
    LC_ALL=sv_SE.UTF-8 qxsort --count in 2> /dev/null | cmp - <(LC_ALL=sv_SE.UTF-8 "$GNU_SORT" in)
}

@test "many lines that differ only in case or punctuation, even if strxfrm is wrong" {
    printf '%s\n' {a,A}{,-,.}{b,B}{,_,😀}{é,É,e}{,\!} > in
    printf 'a\0%s\n' {b,B}{c,C}{d,D}{e,E}{f,F} >> in
    export LC_ALL=en_US.UTF-8
    for flags in -s -ru -fk1,1; do
        same_as_gnu "$flags" in in
        faulty wrong-strxfrm 0 qxsort "$flags" in in | cmp - <("$GNU_SORT" "$flags" in in)
    done
    # These cross several buckets, and get only the start of their transformed keys.
    printf 'x%s\n' {😀,😁,😂,-,.}{😀,🙂,_,,😎}{😀,😍,+}{,😀😀😀😀😀😀}{😢,=,😀,😡} > in
    for flags in -s -ru -S64K; do
        shrunken --quiet "$flags" in | cmp - <("$GNU_SORT" "$flags" in)
    done
}

@test "lines that differ only in case take few calls of strcoll under a small -S" {
    printf '%s\n' {a,A}{b,B}{c,C}{d,D}{e,E}{f,F}{g,G}{h,H}{i,I}{j,J}{k,K}{l,L}{m,M}{n,N}{o,O} > sorted
    seq 99999 > seed
    shuf --random-source=seed sorted > in
    LC_ALL=en_US.UTF-8 faulty log-strcoll 0 qxsort -S8M --parallel=2 in 2> calls | cmp - sorted
    (($(wc -l < calls) > 0 && $(wc -l < calls) < 5 * $(wc -l < in)))
}

@test "-m reads FIFOs that one process feeds" {
    mkfifo a b
    { seq 1 2 9; seq 2 2 10 >&4; } > a 4> b &
    timeout 20 qxsort -mn a b | cmp - <(seq 10)
}
