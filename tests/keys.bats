#!/usr/bin/env bats
# The ways to give a key that GNU sort lacks: from the end, by a regex, and between long separators.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

@test "negative fields count from the end" {
    sorts 'a/b/zed\nq/ant\nbee\n' 'q/ant\nbee\na/b/zed' -t/ --key=-1
    sorts 'New York 8 \nRio de Janeiro 6\nTokyo 14\n' 'Tokyo 14\nNew York 8 \nRio de Janeiro 6' -k -1,-1nr
    sorts 'a 10 \r\nb c 9 \r\n' 'b c 9 \r\na 10 \r' --key=-1n
    sorts 'x:b:1\ny:y:a:2\n' 'y:y:a:2\nx:b:1' -t: --key=-2,-2
    sorts 'x:ab\ny:y:ba\n' 'y:y:ba\nx:ab' -t: --key=-1.2
    sorts 'a 2K\nb c 1K\n' 'b c 1K\na 2K' --key=-1:size
    sorts '1,2\n2,0,1\n' '2,0,1\n1,2' -t, --key=-1n
    sorts 'a,"x,z"\r\nb,c,y\r\n,\r\n' 'b,c,y\r\na,"x,z"\r\n,\r' --csv -t, --key=-1r
    sorts 'ID  NAME\n1   z a\n2   b c\n' 'ID  NAME\n2   b c\n1   z a' --aligned --key=-1
}

@test "of fields before the start of the line, a key has those that there are" {
    sorts 'c:a\nx:b:b:b\n' 'x:b:b:b\nc:a' -t: --key=-3
    sorts 'x:b:b:b\nc:a\n' 'c:a\nx:b:b:b' -t: --key=-3,-3
    sorts 'a:b:z\nb:b:y\nc:a:a:x\n' 'c:a:a:x\na:b:z' -t: -u --key=2,-2
}

@test "a regex gives its first group or its whole match, and other lines come last" {
    sorts 'a t=11.8\nlost\nb c t=9.7\n' 'b c t=9.7\na t=11.8\nlost' --key='/t=([0-9.]+)/:n'
    sorts 'a t=11.8\nlost\nb c t=9.7\n' 'a t=11.8\nb c t=9.7\nlost' --key='/t=([0-9.]+)/' -nr
    sorts 'a 2 MB\nb 3 kB\n' 'b 3 kB\na 2 MB' --key='/[0-9]+ .B/:size'
    sorts 'x\nxb\nxa\n' 'xa\nxb\nx' --key='/x(.)?/'
    sorts 'a/2:n\r\nb/1:n\r\n' 'b/1:n\r\na/2:n\r' --key='//([0-9]):n$/'
    sorts 'a\0x2\nb\0x1\n' 'b\0x1\na\0x2' --key='/x(.)/' 2> /dev/null
    sorts 'a\nSize: 10\n\nb\nSize: 9\n' 'b\nSize: 9\n\na\nSize: 10' --records=paragraphs --key='/^Size: (.*)/:n'
    LC_ALL=en_US.UTF-8 sorts 'éb\néa\n' 'éa\néb' --key='/^.(.)/'
    on 'a\n' --key=/x/
    said "no line matches the key '/x/'"
}

@test "a regex knows the escapes of a tab and of line ends" {
    sorts 'a\t2\nb\t1\n' 'b\t1\na\t2' --key='/\t(.*)/'
    sorts 'atz\t1\nata\t2\n' 'ata\t2\natz\t1' -s --key='/^[^\t]*/'
    sorts 'a\\t2\nb\\t1\n' 'b\\t1\na\\t2' --key='/\\t(.*)/'
    sorts 'a\r\n2\r\nb\r\n1\r\n' 'b\r\n1\r\na\r\n2\r' --records=2 --key='/\r\n(.)/'
    sorts 'a 2\nb 1\n' 'b 1\na 2' --key='/\s(\w)\b/'
    sorts 'a*2\nb*1\n' 'b*1\na*2' --key='/[*?]\*?([0-9])/'
}

@test "a column that is really called so wins" {
    sorts '/x/,-1,c\n1,2,0\n2,1,x\n' '/x/,-1,c\n1,2,0\n2,1,x' --csv --header --key=/x/
    sorts '/x/,-1,c\n1,2,0\n2,1,9\n' '/x/,-1,c\n2,1,9\n1,2,0' --csv --header --key=-1
    sorts 'a,b\n1,x2\n2,x1\n' 'a,b\n2,x1\n1,x2' --csv --header --key='/x(.)/'
}

@test "a bound that lacks the key of a regex or a path gets a warning" {
    on 'a 1\nb 2\n' --key='/ (.)/' --from=2
    said "--from: '2' has nothing at '/ (.)/', so it comes last; give a whole line"
    sorts 'a 1\nb 2\n' 'b 2' --key='/ (.)/' --from='- 2'
    on '{"a":1}\n{"a":3}\n' --json --key=a:n --before=2
    said "--before: '2' has nothing at 'a'"
    sorts '{"a":1}\n{"a":3}\n' '{"a":1}' --json --key=a --before='{"a":2}'
    refuses "--from: 'x' is no JSON value" qxsort --json --from=x
}

@test "a separator may have several bytes" {
    sorts 'a:x::10\nb::9\n' 'b::9\na:x::10' -t :: -k2,2n
    sorts 'a:::b\na::a\n' 'a:::b\na::a' -t :: -k2,2
    sorts 'a§£10§x\nb§£9§y\n' 'b§£9§y\na§£10§x' -t § -k2N
    sorts 'n, v\na, 10\nb, 9\n' 'n, v\nb, 9\na, 10' -t ', ' --header --key=v:n
    sorts '1::20\n2::3\n' '2::3\n1::20' -t :: -t :: --key=-1n
    on 'a:b\n' -t :: -k2,2
    said "lacks the separator '::'"
}

@test "wrong calls" {
    refuses 'count from 1' qxsort --key=-0
    refuses 'mend the regular expression: Unmatched' qxsort --key='/(/'
    refuses 'expression: Unmatched' qxsort --key='/(/' --key='/a{2,1}/'
    refuses 'two slashes' qxsort --key=/a/n
    refuses 'back-reference' qxsort --key='/(a)\1/'
    refuses 'write \[0-9\]' qxsort --key='/\d+/'
    sorts '\\1\n' '\\1' --key='/[]\1[:alpha:]\2]|\\1|\\d/'
    refuses 'no classes between brackets' qxsort --key='/[\w-]+/'
    refuses 'before no letter but' qxsort --records='/^\x3e/'
    refuses 'leave out of the repeat' qxsort --key='/=(.*?);/'
    refuses 'one byte' qxsort --csv -t ::
    refuses 'two different' qxsort -t : -t ::
    refuses 'one byte' as_sort -t ::
    refuses 'cannot be' as_sort --key=-1
    refuses 'cannot be' as_sort --key=/a/
}
