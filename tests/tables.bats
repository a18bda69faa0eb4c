#!/usr/bin/env bats
# What stands above, below and between the rows of a table.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "--comments keeps leading comments on top, before any header" {
    sorts '#z\n\n#y "\nb\na\n#x\n' '#z\n\n#y "\n#x\na\nb' --comments
    sorts '// "a;b\nn,v\nb,1\na,2\n' '// "a;b\nn,v\na,2\nb,1' --comments=// --csv --header --key=n
    vcf='##v=4\n#CHROM\tPOS\tID\n'
    sorts "${vcf}c\t50\t.\nc\t9\t.\n" "${vcf}c\t9\t.\nc\t50\t." --comments --header --key=chrom --key=POS:n
    printf '##v=4\n##extra\n#CHROM\tPOS\tID\nc\t20\t.\n' > other
    qxsort --comments -k2,2n in other 2>&1 | cut -f2 | xargs | is '##v=4 ##extra POS 9 20 50'
    refuses 'cannot be empty' qxsort --comments= in
}

@test "--footer keeps the last lines of each file below" {
    sorts 'n,v\na,1\nb,2\n"To\ntal",3\n\n' 'n,v\nb,2\na,1\n"To\ntal",3' --csv --header --footer --key=v:nr
    sorts 'b\na' 'b\na' --footer=5
    { seq 200000; seq 3000 | sed 's/^/end /'; } > in
    { seq 200000 -1 1; seq 3000 | sed 's/^/end /'; } > expected
    qxsort -nr --footer=3000 in 2>&1 | cmp - expected
    qxsort -nr --footer=3000 -S300K < <(cat in) 2>&1 | cmp - expected
    qxsort -cnr --footer=3000 expected
    printf '2\n4\nx\n' > one
    printf '1\n3\ny' > other
    qxsort -n --footer one other 2>&1 | xargs | is '1 2 3 4 x y'
    qxsort -mn --footer=3000 --top=1 in | sed -n '1,2p; $p' | xargs | is '1 end 1 end 3000'
}

@test "empty rows of a CSV go last" {
    for key in -k1,1 -k1,1r -k2,2n -k2,2nr -k2,2N -k1,1V; do
        on ',\n\n,-1\n\r\n' --csv --quiet "$key" -s
        gave ',-1\n,\n\n\r'
    done
    sorts 'n,v\nb,1\na,2\n\n' 'n,v\na,2' --csv --header --key=n --top=1
    seq -100000 100000 | sed '0~1000s/.*//' > in
    for mode in -n -nr -r; do
        qxsort --csv "$mode" in > out 2>&1
        { grep . in | qxsort "$mode"; grep -v . in; } | cmp - out
        qxsort --csv -c "$mode" out
        qxsort --csv -S300K "$mode" in | cmp - out
    done
}

@test "--aligned finds cells by the header" {
    header='CONTAINER ID   COMMAND     PORTS    LAST SEEN     SIZE\n'
    one='0123456789ab   "run it…"            2 weeks ago   1.2GB\n'
    two='ba9876543210   "a"         80/tcp   3 days ago    13kB\n'
    for key in size:size 'last seen:duration' COMMAND ports:r 'container id:r' 5,5:size; do
        sorts "$header$one$two" "$header$two$one" --aligned --key="$key"
    done
    top='USER   PID %CPU   RSS COMMAND\n---- ----- ----\n'
    sorts "${top}root 12345 10.0 99999 a b\nlongname 7  2.5    10 c\n" \
        "${top}longname 7  2.5    10 c\nroot 12345 10.0 99999 a b" --aligned --key=pid:n --key=%cpu:n --key=rss:n
    wide='  VSZ  RSS  TTY  STAT\n'
    sorts "${wide}21474836480 90 ? S\n   10    7  ?    R\n" "${wide}   10    7  ?    R\n21474836480 90 ? S" --aligned --key=rss:n
    printf 'USER  PID\n' > other
    refuses "'other', line 1*do not stand" qxsort --aligned in other
    refuses '--aligned and --csv' qxsort --aligned --csv in
}

@test "the header is found below any title" {
    for title in '# a note' '# one, two; "three' 'Prose' 'Source,Survey'; do
        { repeat 300 "$title"; printf '\nname;code;v\nb;2;x\na;1;y\n'; } > in
        for key in code:n 2,2n; do
            [[ $title != Source* || $key == code:n ]] || continue # else the title is a table too
            qxsort --csv --header --quiet --key="$key" in | cmp - <(head -302 in; tail -2 in | tac)
        done
    done
    { repeat 5000 '# a long note, of which there are many'; printf 'n|v\nb|2\na|1\n'; } > in
    qxsort --csv --header --key=v:n in 2>&1 | tail -3 | xargs | is 'n|v a|1 b|2'
    on '"Source","WDI",\n\nland,2020,2021\nb,2,1\na,1,1\n' --csv --header -k2,2n
    gave '"Source","WDI",\n\nland,2020,2021\na,1,1\nb,2,1'
    on 'Source,Survey\nname,code,v\nb,2,x\na,1,y\n' --csv --header -k2,2n
    gave 'Source,Survey\nname,code,v\na,1,y\nb,2,x'
}

@test "a header that only looks like a title stays the header" {
    sorts '#,name\n2,a\n1,b\n' '#,name\n1,b\n2,a' --csv --header -k1,1n
    sorts '# x,y\n2,1\n1,2\n' '# x,y\n1,2\n2,1' --csv --header -k1,1n
    sorts 'a,b,\n2,1,\n1,2,x\n' 'a,b,\n1,2,x\n2,1,' --csv --header -k1,1n
}

@test "bars and tabs separate too" {
    sorts 'n|v\na|10\nb, Inc|9\n' 'n|v\nb, Inc|9\na|10' --csv --header --key=v:N
    sorts 'b|1\na|2\nc\nd\n' 'a|2\nb|1\nc\nd' --csv
    sorts 'a\t2\nb x\t1\n' 'b x\t1\na\t2' -t '\t' -k2,2n
    on 'b,1|x\na,2|y\n' --csv -k2,2r
    gave 'a,2|y\nb,1|x'
    said "',' is taken*'|' fits*-t"
}

@test "an error about a column names its cause" {
    printf 'n,v\na,10\n' > in
    refuses 'add --csv' qxsort --header --key=v in
    printf 'IMAGE ID  SIZE\n' > in
    refuses 'add --aligned' qxsort --header --key='image id' in
    printf 'n;\xc8\xe1stka\n' > in
    refuses '--encoding' qxsort --csv --header --key=Částka in
    qxsort --csv --header --key=Částka --encoding=CP1250 in
}
