#!/usr/bin/env bats
# The C property tests in unit/, plain and under the sanitizers.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

kernels_here() {
    echo portable
    grep -qw asimd /proc/cpuinfo && echo neon
    grep -qw sse4_2 /proc/cpuinfo && echo sse4
    grep -qw avx2 /proc/cpuinfo && echo avx2
    grep -qw avx512bw /proc/cpuinfo && echo avx512
    true
}

@test "the engine sorts every size, pattern and variant on each instruction set" {
    "$BUILD/unit/engine"
}

@test "so it does under ASan and UBSan" {
    "$BUILD/asan/unit/engine"
}

@test "the engine's threads pass TSan" {
    setarch -R "$BUILD/tsan/unit/engine" threads
}

@test "networks, partitioning and the swapping merge work in each kernel" {
    for isa in $(kernels_here); do
        for unit in "$BUILD"{,/asan}/unit/kernel_"$isa"_{32,64}; do "$unit"; done
    done
}

@test "scanning finds the same bytes with any primitives" {
    for unit in "$BUILD"{,/asan}/unit/bytes{,_generic}; do "$unit"; done
}

@test "lines that are held as numbers print back, and sort as they compare" {
    "$BUILD/asan/unit/numbers"
    for locale in {en_US,de_DE}.UTF-8; do LC_ALL=$locale "$BUILD/unit/numbers" random-formats; done
}

@test "the sort, merge and table stages work without a job" {
    for stage in sort merge columns table; do "$BUILD/asan/unit/stages" "$stage"; done
    "$BUILD/unit/stages" even-buckets # the shrunken sample is too small for that
    LC_ALL=en_US.UTF-8 "$BUILD/unit/stages"
    for stage in sort merge; do setarch -R "$BUILD/tsan/unit/stages" "$stage"; done
}

@test "no normalized key contradicts its order's comparison" {
    for locale in C {en_US,de_DE,fr_FR,sv_SE,cs_CZ}.UTF-8; do
        LC_ALL=$locale "$BUILD/asan/unit/orders" keys-agree
        LC_ALL=$locale QXSORT_ISA=portable "$BUILD/unit/orders" keys-agree
    done
    "$BUILD/asan/unit/orders" worded-keys-agree
    "$BUILD/unit/orders" floats-near-ties
}

@test "the collation weights are those of strxfrm" {
    for locale in {en_US,sv_SE,cs_CZ}.UTF-8; do
        LC_ALL=$locale "$BUILD/unit/orders" weights-are-strxfrms
    done
}

@test "the hash spreads lines of every length, and has a new seed each time" {
    "$BUILD/unit/hash"
}
