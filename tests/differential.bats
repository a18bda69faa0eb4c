#!/usr/bin/env bats
# Random cases; see differential.py. A sanitizer takes longer to start than to sort, so most of them
# run without one.

load helper

@test "random options, keys and lines in five locales" {
    "$ROOT/tests/differential.py" --cases=150 qxsort
}

@test "the same with shrunken limits, which a few hundred lines cross" {
    "$ROOT/tests/differential.py" --shrunken --cases=450 "$BUILD/shrunken/qxsort"
}

@test "the same under ASan and UBSan" {
    "$ROOT/tests/differential.py" --shrunken --cases=130 --seed=10000 "$BUILD/asan/qxsort"
}

@test "the same under TSan" {
    "$ROOT/tests/differential.py" --shrunken --cases=100 --seed=20000 setarch -R "$BUILD/tsan/qxsort"
}
