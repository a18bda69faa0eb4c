#!/usr/bin/env bats
# Counts of comparisons at the size that quickxsort(7) names.

load helper

@test "every variant withstands McIlroy's adversary at a million keys" {
    "$BUILD/unit/counts" adversary-at-a-million
}
