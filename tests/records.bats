#!/usr/bin/env bats
# --records: several lines as one. The differential test holds it against a model too.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "a number of lines, where a newline is a blank and may be the separator" {
    sorts '@r2\nACG\n+\n@II\n@r1\nTTGA\n+\nIIII\n' '@r1\nTTGA\n+\nIIII\n@r2\nACG\n+\n@II' --records=4 --key=1,1
    sorts 'a\n10\nb\n9' 'b\n9\na\n10' --records=2 --key=2n
    sorts 'a z\n1\nb\n0\n' 'b\n0\na z\n1' --records=2 -t $'\n' --key=2,2
    sorts 'a z\n1\nb\n0\n' 'b\n0\na z\n1' --records=2 -t '\n' --key=-1
    sorts 'b\n\n\n\n' '\n\nb' --records=2
}

@test "a last record that is cut short is an error, in any file, and -o stays" {
    printf 'title\nb\n1\na\n' > short
    printf 'title\nc\n2\n' | tee whole > old
    refuses "'short', line 4: the last record has only 1 of 2 lines" qxsort --records=2 --header short whole
    refuses 'last record' qxsort --records=2 --header -m -o whole whole short
    cmp whole old
}

@test "blank lines at the end of a file are no record that is cut short" {
    printf 'b\n1\n2\n\n \r\n' > one
    printf 'a\n\n\n\n' > two
    qxsort --records=3 --verify one two | cmp - <(printf 'a\n\n\nb\n1\n2\n')
    qxsort --records=3 -m two one | cmp - <(printf 'a\n\n\nb\n1\n2\n')
}

@test "paragraphs get one empty line between them, which ends as they do" {
    printf '\n\nb\n2\n\n\n\na\n \n1\n\n' | qxsort --records=paragraphs | cmp - <(printf 'a\n \n1\n\nb\n2\n')
    printf '\xef\xbb\xbfb\r\n\r\na\r\n1\r\n' | qxsort --records=para | cmp - <(printf 'a\r\n1\r\n\r\nb\r\n')
    printf '\n\n' | qxsort --records=paragraphs | cmp - /dev/null
    sorts '# note\n\n\nb\n\na\n' '# note\n\na\n\nb' --records=paragraphs --comments
    sorts 'b\n\na\n\n\nTotal\n' 'a\n\nb\n\nTotal' --records=paragraphs --footer
    sorts 'b\r\n\r\na\r\n\r\nTotal\r\n' 'a\r\n\r\nb\r\n\r\nTotal\r' --records=paragraphs --footer
    sorts 'b\n\na\n]\n' 'a\n\nb\n]' --records=paragraphs --footer
    sorts 'b\n\na\n\nb\n' '      1 a\n\n      2 b' --records=paragraphs --tally
}

@test "a regex starts each record, and what comes before the first stays on top" {
    printf 'started\n2 failed\n  at b\n  at a\n1 ok' > one
    printf 'restarted\n0 ok\r\n' > two
    qxsort --records='/^[0-9]+ [a-z]+$/' one two | is $'started\nrestarted\n0 ok\r\n1 ok\n2 failed\n  at b\n  at a'
    on 'b\na\n' --records='/^>/'
    gave 'b\na'
    said "no line that matches '/^>/'"
}

@test "a record may be far longer than a block" {
    { echo '>b' && seq 400000 && echo '>a' && seq 300000; } > in
    qxsort --records='/^>/' --verify in | cmp - <(echo '>a' && seq 300000 && echo '>b' && seq 400000)
}

@test "messages count records" {
    on 'a\n1\nc\n2\nb\n3\n' --records=2 -c
    [[ $status == 1 && $stderr == 'qxsort: in:3: disorder: b\n3' ]]
    on 'a\n7\nb\n2e6\n' --records=2 --key=2,2n
    said "'in', record 2: "
}

@test "--debug underlines a record as under -z" {
    printf 'b\n1\0a\n2\0' | qxsort -z --debug --key=2,2n 2> /dev/null > expected
    printf 'b\n1\na\n2\n' | qxsort --records=2 --debug --key=2,2n 2> /dev/null | cmp - expected
}

@test "FASTQ and FASTA that are sorted as lines get advice that works" {
    on '@r2\nACGT\n+\nIIII\n@r1\nTTGA\n+\nIIII\n'
    said 'FASTQ*--records=4'
    on '>chr2\r\nacgtN\r\n\r\n>chr1\r\nMKV*\r\n' -V
    said "FASTA*--records='/^>/'"
    sorts '>chr2\nAC\n>chr1\nGT\n' '>chr1\nGT\n>chr2\nAC' --records='/^>/'
    sorts '> you wrote\nNO\nit is not\n' '> you wrote\nNO\nit is not'
    sorts '@bob\neve\n+1\nzed\n' '+1\n@bob\neve\nzed'
}

@test "wrong calls" {
    printf 'a\nb\0\n' > in
    refuses "'in', line 2 has a NUL" qxsort --records=2 in
    refuses "--records cannot be '0'" qxsort --records=0
    refuses 'paragraphs' qxsort --records=fastq
    refuses 'mend the regular expression' qxsort --records='/(/'
    refuses 'two slashes' qxsort --records=/a
    refuses '-z and --records' qxsort --records=2 -z
    refuses '--csv and --records' qxsort --records=2 --csv
    refuses 'give it once' qxsort --records=2 --records=3
    refuses 'unrecognized' as_sort --records=2
}
