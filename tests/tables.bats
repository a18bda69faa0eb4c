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

# The two rows change places by each of the keys: swaps TOP FIRST SECOND KEY...
swaps() {
    for key in "${@:4}"; do
        sorts "$1$2\n$3\n" "$1$3\n$2" --aligned --key="$key"
    done
}

@test "--aligned finds its header below a title" {
    swaps 'Kernel IP routing table\nDestination     Gateway         Flags Metric Ref    Use Iface\n' \
        '0.0.0.0         192.0.2.1       UG    600    0        0 wlan0' \
        '192.0.2.0       0.0.0.0         U     50     0        0 eth0' metric:n iface 4,4n
    swaps 'Active Internet connections (only servers)\nProto Recv-Q Send-Q Local Address           Foreign Address         State\n' \
        'tcp        0     12 127.0.0.1:631           0.0.0.0:*               LISTEN' \
        'udp        0      0 0.0.0.0:68              0.0.0.0:*' send-q:n 'local address' state 3,3n
    swaps 'top - 09:49:08 up 10 min,  0 user,  load average: 1.57\nTasks:  95 total,   2 running\n\n  PID USER      PR S  %CPU COMMAND\n' \
        '31745 root      20 S  37.5 bash' '    9 lp        20 R   6.2 top' pid:n user %cpu:n 5,5n
    swaps 'Desired=Unknown/Install\n| Status=Not/Inst\n|/ Err?=(none) (Status,Err: uppercase=bad)\n||/ Name    Version Description\n+++-=======-=======-===========\n' \
        'ii  zsh     5.9-4   a shell' 'rc  adduser 3.134   add users | groups' name version:V 2,2
    swaps 'procs ---memory--- --swap--\n r  b  swpd  free   si   so\n' ' 6  0     0  2374    0    0' ' 4  0     0   900    0    0' free:n 4,4n
    on 'Harvest\nfarm  2020  2021\nAsh      9     1\nElm      7     2\n' --aligned -k2,2n
    gave 'Harvest\nfarm  2020  2021\nElm      7     2\nAsh      9     1'
    said '--header=2'
    sorts "$(< in)" "$output" --aligned --header=2 -k2,2n
    sorts "$(< in)" "$output" --aligned --key=2020:n
}

@test "--aligned reads row labels, wide cells and names that touch" {
    swaps '        total   used\n' 'Mem:     7.6G   1.1G' 'Swap:    512M     0B' total:size used:size 1,1r
    swaps '       city  n\n' '0  New York  5' '1      Bern  3' city n:n
    swaps '           mpg cyl\n' 'Mazda RX4 21.0   6' 'Valiant   18.1   4' mpg:n cyl:n
    swaps 'Address   Flags Mask   Iface\n' '10.0.0.7  CM           eth0' '10.0.0.2  C            eth1' flags
    swaps 'Send-Q Local Address:Port\n' '128          0.0.0.0:2024' '5               [::]:22' send-q:n 'local address:port:r'
    swaps 'Module    Size  Used by\nfuse        16  0\n' 'zram     28672  2' 'nf_conntrack_x 900  1 zram' size:n used:n module
    swaps 'Item        Colour  Qty\nold hat     blue      1\nold hen     brown     2\n' \
        'some cap    red       9' 'a much longer one  green     5' colour qty:n
    swaps ' id |  name  \n----+--------\n' '  1 | b|a' '    | a|b' name id
    sorts 'n  v\nb  2\na  1\n\n' 'n  v\na  1' --aligned --key=v:n --top=1
}

@test "a header with another number of fields is not matched to the rows in silence" {
    for mark in '#' '#Fields:' '%'; do
        sorts "$mark t v n\n1.25 30 5\n2.50 10 9\n" "$mark t v n\n2.50 10 9\n1.25 30 5" --header --key=v:n
    done
    qxsort --header --key=v:n in in 2>&1 > out | cmp - /dev/null
    sorts '#\tt\tv\n1\t30\n2\t10\n' '#\tt\tv\n2\t10\n1\t30' --csv --header --key=v:n
    sorts '# t v\n1 9 30\n2 8 10\n' '# t v\n2 8 10\n1 9 30' --header --key=t:n
    sorts 'Disk Use% Mounted on\nsda   40% /\nsdb    9% /home\n' 'Disk Use% Mounted on\nsdb    9% /home\nsda   40% /' --header --key=use%:n
    for input in '"a" "b"\n"r1" 10 2\n"r2" 3 40\n' 'first name "b"\nAl 10\nEdna 3\n'; do
        on "$input" --header --key='"b"'
        said 'line 2*another number of fields'
    done
    on 'x,a,b\n1,20\n3,4\n' --csv --header --key=a:n
    said 'line 2*another number of fields'
    on '        total   used\nMem:     7600   1100\nSwap:     512      0\n' --header --key=used:n
    said 'use --aligned'
    printf '"pet" "kg"\n"old dog" 21.5\n' > in
    refuses "-t ' '" qxsort --csv --header --key=kg in
    qxsort --csv --header --key=kg -t ' ' in
}

@test "a CSV file whose lines end in CR alone keeps them" {
    sorts 'n,v\r"b\nc",30\r\r"a\rd",4' 'n,v\r"a\rd",4\r"b\nc",30\r\r' --csv --header --key=v:N
    sorts '# c\rsep=;\rn;v\rb;2\ra;1\r\n' '# c\rsep=;\rn;v\ra;1\rb;2\r' --csv --comments --header --key=n
    sorts '"n\rm",v\nb,"x\ry"\na,z\n' '"n\rm",v\na,z\nb,"x\ry"' --csv --header -k1,1
    on 'n,v\nb,x\ry\na,z\n' --csv --header -k1,1
    said 'line 2*CR without LF'
    printf 'n,v\ra,1\r' > old
    refuses "'old' end in CR alone*'in'" qxsort --csv in old
    table 40000 > lines
    cut -d, -f1 lines > numbers
    for file in lines numbers; do
        qxsort --csv -nr "$file" | tr '\n' '\r' > expected
        tr '\n' '\r' < "$file" > in
        qxsort --csv -nr --verify in 2>&1 | cmp - expected
        qxsort --csv -nr -S200K < <(cat in) 2>&1 | cmp - expected
        qxsort --csv -nr -c expected
    done
}

@test "long runs of comments in several files are joined" {
    { seq -f '##contig=%g' 30000; printf '#POS\n2\n'; } > one
    { seq -f '##contig=%g' 2 30001; printf '#POS\n1\n'; } > other
    qxsort --comments -n one other 2>&1 | cmp - <(seq -f '##contig=%g' 30001; printf '#POS\n1\n2\n')
}
