#!/usr/bin/env bats
# --json. The differential test holds it against Python's json module too.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

# Standard input is in this order, and comes back in it from the reverse: in_order ARG...
in_order() {
    cat > expected
    tac expected | qxsort --json -s --verify "$@" 2>&1 | cmp - expected
}

@test "values go by type, and numbers by their exact value" {
    printf '{"v":%s}\n' false true -1e400 -1 -0.5E-400 0 1e-400 0.1 0.10000000000000000001 9007199254740992 \
        9007199254740993 1e+400 '""' '"\t"' '"10"' '"9"' '"A"' '"\u0042"' '"a"' '"a\u0000"' '"é"' '"\uffff"' \
        '"\ud83d\ude00"' '[1]' '{}' null | in_order --key=v
    printf '%s\n' 9 10 '"a"' | in_order
    printf '{"v":%s}\n' 1 1.0 10e-1 '"\/"' '"/"' | qxsort --json -u --key=v | is $'{"v":1}\n{"v":"\\/"}'
    printf '{"v":"%s"}\n' a '\u0042' c | LC_ALL=en_US.UTF-8 in_order --key=v
}

@test "missing members, null and blank lines come last in either direction" {
    printf '%s\n' '{"v":null}' '{"w":{"v":5}}' '{"v":1}' '' '[3]' '{"v":2}' > in
    qxsort --json -s --key=v in | is $'{"v":1}\n{"v":2}\n{"v":null}\n{"w":{"v":5}}\n\n[3]'
    for key in v:r v:nr v:number:r; do
        qxsort --json -s --key=$key in 2>&1 | is $'{"v":2}\n{"v":1}\n{"v":null}\n{"w":{"v":5}}\n\n[3]'
    done
}

@test "paths" {
    printf '{"items": [{"price": %s}, {"price": %s}]}\n' 2 9 10 1 | in_order --key=items.0.price
    printf '[%s,%s]\n' 9 2 1 10 | in_order --key=1
    printf '%s\n' '{"log.level":1}' '{"log":{"level":2}}' '{"\u006cog":{"level":3}}' | in_order --key=.log.level
    printf '%s\n' '{"a":9,"a":1}' '{"s":"\"a\":0","ab":0,"a":2}' | in_order --key=a
    printf '%s\n' '{"a:n":2}' '{"a:n":10}' | in_order --key=a:n:
    printf '%s\n' '{"a":1,"b":2}' '{"a":1,"b":1}' '{"a":2,"b":3}' | in_order -k a -k b:r
}

@test "an order reads a string without its quotes and escapes" {
    printf '{"v":%s}\n' '"9"' 10 '"\u0031\u0031"' | in_order --key=v:n
    printf '{"v":"%s"}\n' 2025-01-01T10:00:00+03:00 '2025\/01\/01 07:30' | in_order --key=v:date
    printf '{"v":"%s"}\n' a B | in_order -f --key=v
}

@test "a path that no line has gets a list of those there are" {
    on '{"ts":2,"user":{"name":"a","tags":[]},"at":[{"x":1},2],"no":null}\n' --json --key=time
    said "no line has a value at 'time'*'ts, user.name, user.tags, at.0.x'"
    { repeat 100000 '{"a":1}' && echo '{"b":1}'; } > in
    qxsort --json --key=b --top=1 in 2>&1 | is '{"b":1}'
}

@test "the first line that is no JSON is an error, in every mode" {
    for line in x '{"a":1' '{"a":1}}' '{"a":1,}' '[1 2]' '{a:1}' '{"a" 1}' 01 1. .5 1e - +1 NaN tru '"\x"' '"\u12"' \
        $'"\t"' '"open' '{"a":1} {"a":2}' '[,1]'; do
        printf '%s\n' '{"a":1}' "$line" '?' > in
        refuses "'in', line 2: *JSON value" qxsort --json --key=a in
    done
    { seq -f '{"a":%.0f}' 200000 && echo '{"a":'; } > in
    for mode in -c -m --top=1 -S0 --count; do
        refuses "'in', line 200001" sh -c 'qxsort --json --quiet --key=a "$0" in > /dev/null' "$mode"
    done
}

@test "a pretty-printed file is told what to do, and can be sorted as records" {
    printf '{\n  "a": 2\n}\n{\n  "a": 1\n}\n' > in
    refuses 'line 1*jq -c' qxsort --json --key=a in
    qxsort --json --records='/^\{/' --key=a in | is $'{\n  "a": 1\n}\n{\n  "a": 2\n}'
}

@test "what other programs write in place of JSON Lines is named" {
    on '{"a":1,"b":NaN}\n' --json
    said 'JSON lacks NaN and Infinity'
    on '[-Infinity]\n' --json
    said 'JSON lacks NaN and Infinity'
    on '{"a":"NaN",}\n' --json
    said 'is no JSON value; mend'
    on '{"a":1}\r{"a":2}\r' --json
    said 'has a CR where a line should end'
    on '[{"a":2},{"a":1}]\n' --json --key=a
    said "the input is one array*jq -c '.\[\]'"
}

@test "nesting is limited to 1,000 levels" {
    nested() { python3 -c "print('[' * $1 + ']' * $1)"; }
    nested 1000 > in
    qxsort --json in | cmp - in
    for depth in 1001 3000000; do
        nested $depth > in
        refuses 'more than 1,000 levels' qxsort --json --key=0.0 in
    done
}

@test "CRLF, a byte-order mark, a header and --debug" {
    sorts '\xef\xbb\xbf{"a":2}\r\n{"a":1}\r\n' '{"a":1}\r\n{"a":2}\r' --json --key=a
    sorts 'no JSON\n{"a":2}\n{"a":1}\n' 'no JSON\n{"a":1}\n{"a":2}' --json --header --key=a
    printf '{"a":"x"}\n{}\n' | qxsort --json -s --debug --key=a 2> /dev/null |
        is $'{"a":"x"}\n     ___\n{}\n^ no match for key'
}

@test "wrong calls" {
    refuses '--json and -t' qxsort --json -t,
    refuses '--csv and --json' qxsort --csv --json
    refuses 'give --key a path' qxsort --json +1
    refuses "cannot be ''" qxsort --json --key=
    refuses 'mend the regular expression' qxsort --json --key='/(/'
    refuses 'unrecognized' as_sort --json
}
