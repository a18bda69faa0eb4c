#!/usr/bin/env bats
# The options that let several runs share one sort: --piece, --drop-header, --manifest and --index.
# shellcheck disable=SC2154 # bats sets stderr

load helper

# Prints the sums of the lines, bytes and hashes of these manifests.
totals() {
    local file count size sum lines=0 bytes=0 hash=0
    for file; do
        read -r count size sum _ < "$file"
        lines=$((lines + count)) bytes=$((bytes + size)) hash=$((hash + 0x$sum))
    done
    echo "$lines $bytes $hash"
}

@test "each line is in exactly one piece, whatever the lengths" {
    local file count k
    table 9000 > many
    { echo a && repeat 3000 x | tr -d '\n' && printf '\n\n\nb\nunended'; } > uneven
    printf '\xef\xbb\xbfb\na\n' > marked
    : > empty
    for file in many uneven marked empty; do
        qxsort -m --quiet "$file" > expected
        for count in 1 2 7; do
            for ((k = 1; k <= count; k++)); do qxsort -m --quiet --piece="$k/$count" "$file"; done | cmp - expected
        done
    done
    qxsort --piece=2/4 many > piece
    (($(wc -c < piece) > $(wc -c < many) / 4 - 30 && $(wc -c < piece) < $(wc -c < many) / 4 + 30))
    printf 'b\n1\0a\n2\0' > zero
    qxsort -z --piece=2/2 zero | cmp - <(printf 'a\n2\0')
}

@test "each piece has the header, and the pieces merge into the sorted file" {
    { echo id,word,price,group && table 9000; } > in
    local key=(--header -s '-t,' --key=group:n)
    for k in 1 2 3; do qxsort "${key[@]}" --piece=$k/3 -o "piece$k" in; done
    qxsort "${key[@]}" in > expected
    qxsort -m "${key[@]}" piece? | cmp - expected
    qxsort -m "${key[@]}" --drop-header piece? | cmp - <(tail -n +2 expected)
}

@test "--piece applies to each file, and limits a range" {
    seq 10000 29999 | tee a > b
    qxsort -u --piece=2/2 a b | cmp - <(seq 20000 29999)
    qxsort --piece=1/2 - - < a | cmp - <(seq 10000 19999)
    qxsort -r --piece=1/1 -o b b && tac a | cmp - b
    qxsort -m --piece=2/2 --from=19990 --before=20002 a | is $'20000\n20001'
}

@test "manifests add up over pieces and over ranges, and show a changed byte" {
    local file merge
    numbers 30000 500 | qxsort -n > large
    head -n 300 large > small
    for file in large small; do
        qxsort -n --manifest=whole "$file" > out
        [[ $(< whole) == "$(wc -l < "$file") $(wc -c < "$file") "????????????????" $(wc -c < out)" ]]
        for k in 1 2 3; do qxsort --piece=$k/3 --manifest="piece$k" "$file" > out; done
        [[ $(totals piece?) == "$(totals whole)" ]]
        for merge in -s -m -mu; do
            qxsort -n $merge --before=2 --manifest=low "$file" > out
            qxsort -n $merge --from=2 --top=1 --manifest=high "$file" > out
            [[ $(totals low high) == "$(totals whole)" && $(< high) == *' 2' ]]
        done
    done
    sed '1s/0/1/' small | qxsort --manifest=changed > out
    [[ $(cut -d ' ' -f 1,2,4 changed) == "$(cut -d ' ' -f 1,2,4 whole)" && $(< changed) != "$(< whole)" ]]
}

@test "--index lists the line at every Nth byte, once" {
    table 30000 > in
    for step in 1 7 5000 999999999; do
        qxsort --header --index=$step --manifest=index in > out
        awk -v step=$step 'NR > 1 { end += length($0) + 1; if (mark < end) print; while (mark < end) mark += step }' out |
            cmp - <(head -n -1 index)
    done
}

@test "a range keeps the groups of --per whole" {
    sorts 'b 2\na 1\nb 1\nc 0\n' 'b 1\nb 2' --per=1,1 --from='b 2' --before='c 9'
}

@test "wrong calls" {
    seq 3 | tee in | gzip > in.gz
    for piece in 0/2 3/2 1 1/ 1/2x 1/9999999999; do refuses --piece qxsort --piece=$piece in; done
    refuses "cannot divide 'in.gz'" qxsort --piece=1/2 in.gz
    refuses 'cannot divide*pipe' qxsort --piece=1/2 <(seq 3)
    for option in --csv --records=2 --footer; do refuses 'leave out --piece' qxsort --piece=1/2 $option in; done
    refuses "other pieces of 'in'" qxsort --piece=1/2 -o ./in in
    refuses 'other pieces of standard input' sh -c 'qxsort -m --piece=2/2 1<> in < in'
    refuses --manifest qxsort --index=5 in
    refuses '--index and --records' qxsort --index=5 --manifest=m --records=3 in
    refuses '-c and --manifest' qxsort -c --manifest=m in
    refuses 'would overwrite' qxsort --manifest=in ./in
    refuses 'would overwrite' qxsort --manifest=in -o in in.gz
    refuses 'would overwrite' qxsort --manifest=new -o ./new in
    refuses 'would overwrite' sh -c 'qxsort --manifest=empty in > empty'
    printf 'in\0%.0s' {1..8} > names
    refuses "overwrite 'names'" qxsort --manifest=names --files0-from=names
    refuses "overwrite 'names'" qxsort --manifest=names -R --random-source=names in
    refuses "overwrite 'names'" qxsort --manifest=./names --sort=list --list-from=names in
    refuses "'missing/m'" qxsort --manifest=missing/m in
    refuses "'/dev/full'" qxsort --manifest=/dev/full -o out in
    seq 3 | cmp - in
}
