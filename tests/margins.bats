#!/usr/bin/env bats
# Rows that are not data: rules of dashes, totals, notes and further header rows.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

# The only warning names OPTION. With that, ROWS are reversed in silence and all else stays:
# advises OPTION TOP ROWS BOTTOM ARG...
advises() {
    on "$2$3$4" "${@:5}"
    said "use $1 to keep"
    { printf '%b' "$2"; printf '%b' "$3" | tac; printf '%b' "$4"; } > expected
    qxsort "${@:5}" "$1" in 2>&1 | diff expected -
}

silent() {
    on "$@"
    [[ $status == 0 && -z $stderr ]] || fail "for $1: $stderr"
}

@test "rules of dashes stay where they are" {
    rule='+----+-------+\n' names='| id | total |\n' one='| 10 |    20 |\n' two='|  2 |   100 |\n'
    for format in --csv --aligned "-t|"; do
        sorts "$rule$names$rule$two$one$rule" "$rule$names$rule$one$two$rule" "$format" --header --key=total:n
        sorts "$rule$names$rule$two$one$rule\n" "$rule$names$rule$one$rule" "$format" --header --key=total:n --top=1
        sorts "$names|:-|-:|\n$two$one" "$names|:-|-:|\n$one$two" "$format" --header --key=total:n
        advises --footer=2 "$rule$names$rule" "$two$one" "${rule}2 rows in set (0.00 sec)\n\n" "$format" --header --key=total:n
    done
    top='┌───┬─────┐\n│ n │  v  │\n├───┼─────┤\n' end='└───┴─────┘'
    sorts "$top│ a │ y z │\n│ b │ x   │\n$end" "$top│ b │ x   │\n│ a │ y z │\n$end" --aligned -k2,2
    printf '%b' "$rule$names$rule$two$rule" > one
    printf '%b' "$rule$names$rule$one$rule" > other
    for mode in -s -m; do
        qxsort "$mode" --aligned --key=total:n one other 2>&1 | cmp - <(printf '%b' "$rule$names$rule$one$two$rule")
    done
    advises --header=2 'n,v\n---,---\n' 'b,2\na,1\n' '' --csv --header=1 -k2,2N
    on "$rule$names$rule$two$rule$one$rule" --aligned --key=total:N
    said 'line 5*between rows*grep'
}

@test "a total or a note below gets the right --footer" {
    rows='Oak,30,1.5\nFir,24,2\nElm,7,0.25\n'
    while IFS='|' read -r count bottom; do
        advises "--footer=$count" 'tree,n,v\n' "$rows" "$bottom" --csv --header --key=tree
    done << 'END'
1|Grand Total,60,4\n\n
1|All woods,61,3.75\n
1|,61,\n
1|Exported 2024-05-06 10:00,,\n
1|End\n
1|"Note: it has\ntwo lines",,\n
2|,,\nFigures,,\n
2|---,---,---\nAverage,20,1\n
3|Subtotal,61,1\nLoss,1,1\nTotal,60,0\n
4|Total,61,3.75\n\nSource: the forester,,\nLast updated,2024,\n
END
    advises --footer=2 'tree,n,v\n' "$rows" 'Grand total,1,1\nSource: x\n' --csv --header --footer --key=tree
    advises --footer=1 ' id | total \n----+-------\n' '  2 |   100\n 10 |    20\n' '(2 rows)\n\n' --aligned --key=total:n
    advises --footer=1 'Disk   Size\n' 'sda      1G\nsdb     20G\n' 'total   21G\n' --header --key=size:hr
    advises --footer=2 '| n | v |\n|---|---|\n' '| a | 1 |\n| b | 2 |\n' '| Total | 3 |\n|---|---|\n' --aligned --key=v:nr
    printf 'n,v\na,1\nTotal,1\n' > one
    printf 'n,v\nb,2\nz,3\n' > other
    run -0 --separate-stderr qxsort --csv --header --key=v:nr one other
    said "'one', line 3*--footer=1"
}

@test "further rows above get the right --header" {
    rows='Oak,30,1.5\nFir,24,2\nElm,7,0.25\n'
    advises --header=2 'tree,n,v\n,count,m\n' "$rows" '' --csv --header --key=n:N
    advises --header=2 'tree,n,v\nWoods,61,3.75\n' "$rows" '' --csv --header --key=n:N
    advises --header=4 'sep=,\nTrees\ntree,n,v\nName,How many?,How tall?\n,,(m)\n' "$rows" '' --csv --header --key=n:N
    advises --header=3 'Rain, by year\nUnits: mm\nYear,Value\n' '1999,710\n1987,655\n' '' --csv --header -k1,1
    advises --header=2 '# note\n#tree,n,v\n,count,m\n' "$rows" '' --csv --comments --header --key=n:N
    advises --header=1 'tree,n,v\n' "$rows" '' --csv -k1,1
    advises --header=2 'tree  height  girth\n        (m)   (cm)\n' 'Oak       30     90\nFir       24     60\n' '' --aligned --key=height:N
}

@test "rows that are data get no warning" {
    for row in 'Ash,,' 'Ash,NA,NA' 'Ash,few,1' 'Sea pine,,' 'Total Recall,5,1' ',9,9' 'Ash,1000,9'; do
        silent "tree,n,v\nOak,30,1.5\nFir,24,2\nElm,7,0.25\n$row\n" --csv --header -k1,1
        silent "tree,n,v\n$row\nOak,30,1.5\nFir,24,2\nElm,7,0.25\n" --csv --header -k1,1r
    done
    silent 'sex,n\nMen,1\nTotal,3\nMen,2\nTotal,5\n' --csv --header --key=n:nr
    silent 'chr,at\n1,500\n2,30\nX,7\nY,9\n' --csv --header --key=at:n
    silent 'word,means\nwhole,all\ntotal,sum\n' --csv --header --key=word
    silent 'n,v\na,1\nb,2\nTotal,3\n' --csv --header --key=v:n
    silent 'said\nhello there, all of you: welcome\nbye\n' --header
}

@test "a row that is the sum of a few others by chance is no total" {
    for rows in 'a,10\nb,20\nc,30\nd,60' 'a,12\nb,5\nc,9\nd,20\ne,46' 'a,120\nb,80\nc,50\nd,250'; do
        silent "n,v\n$rows\n" --csv --header --key=v:nr
    done
    advises --footer=1 'n,v\n' 'a,10\nb,20\nc,30\n' 'All three,60\n' --csv --header --key=v:nr
    advises --footer=1 'n,v\n' 'a,12.25\nb,20.5\nc,31\n' 'Fund,63.75\n' --csv --header --key=v:nr
    advises --footer=1 'n,v\n' "$(seq -f 'r,%g0' 6)\n" 'Fund,210\n' --csv --header --key=v:nr
}

@test "the margins of large, piped and spilled input are found" {
    awk 'BEGIN { print "name,text,n\n,free text,count"; srand(3)
        for (i = 0; i < 30000; i++) { n = int(rand() * 900); sum += n; printf "r%d,\"a\n,\"\"b\",%d\n", i, n }
        print "All,," sum "\n\n\"Source:\nx\",," }' > in
    check() {
        [[ ${#stderr_lines[@]} == 2 && $stderr == *'line 2: '*--header=2*"line 60003: 'All"*--footer=3* ]] || fail "$stderr"
    }
    run -0 --separate-stderr qxsort --csv --header --key=n:Nr -o out in
    check
    run -0 --separate-stderr qxsort --csv --header --key=n:Nr -S200K -o out < <(cat in)
    check
    qxsort --csv --header=2 --footer=3 --key=n:Nr -S200K in > out 2>&1
    cmp <(head -2 out; tail -4 out) <(head -2 in; tail -4 in)

    rule=+-------+
    { printf '%s\n' $rule '|     n |' $rule; seq -f '| %5g |' 60000; echo $rule; } > in
    { head -3 in; seq -f '| %5g |' 60000 -1 1; echo $rule; } > expected
    qxsort --aligned --key=n:nr in 2>&1 | cmp - expected
    qxsort --aligned --key=n:nr -S200K < <(cat in) 2>&1 | cmp - expected
    qxsort --aligned --key=n:nr -c expected
}

@test "a total is found below a quoted cell that is longer than the margin" {
    { echo name,text,n; seq -f 'r%g,x,1' 9000; echo 'long,"'; repeat 30000 'y""'; echo '",1'
        seq -f 's%g,x,1' 20; echo Total,,9021; } > in
    run -0 --separate-stderr qxsort --csv --header --key=n:Nr -o out in
    said "line 39024: 'Total*--footer=1"
}
