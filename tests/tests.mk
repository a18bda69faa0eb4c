# Tests, fuzzers and linters. The Makefile includes this.

JOBS := $(shell nproc)
# Builds in a directory of its own, on all cores unless make already shares them out.
SUBMAKE = $(MAKE) --no-print-directory -s $(if $(findstring jobserver,$(MAKEFLAGS)),,-j$(JOBS))

UNITS := $(addprefix $(BUILD)/unit/,bytes bytes_generic engine hash counts worst_case orders numbers stages $(KERNELS:%=kernel_%))
LOCALES := $(addprefix $(BUILD)/locale/,$(addsuffix .UTF-8,en_US de_DE fr_FR sv_SE cs_CZ) de_DE.ISO-8859-1)
FUZZERS := $(addprefix $(BUILD)/fuzz/,keys numbers values formats csv tables json)
FUZZ_SECONDS ?= 600
# The builds that only tests use run briefly, so their time to compile counts most.
QUICK := -Og -g1
SANITIZE := -fno-sanitize-recover=all -fsanitize=
SHRUNKEN = CPPFLAGS='$(CPPFLAGS) -DSHRUNKEN'
BATS = bats $(if $(filter-out 1,$(JOBS)),--jobs $(JOBS) --no-parallelize-within-files) $(BATS_FLAGS)

.PHONY: check check-large check-roots gnu-sort test-programs units locales check-aarch64 fuzz lint lint-includes lint-format lint-tidy lint-shell \
        lint-man lint-python types types-gcc types-clang types-python

# Ubuntu's sort is that of uutils since 25.10, and GNU's is gnusort.
export GNU_SORT ?= $(firstword $(wildcard /usr/bin/gnusort) /usr/bin/sort)

check: gnu-sort test-programs $(BUILD)/sshd $(BUILD)/python3
	BUILD=$(abspath $(BUILD)) $(BATS) $(or $(TESTS),tests)

gnu-sort:
	@$(GNU_SORT) --version | grep -q 'GNU coreutils' || { \
	    echo "$(GNU_SORT) is not GNU sort, which the tests compare with; install that and set GNU_SORT" >&2; exit 2; }

$(BUILD)/sshd:
	tests/unpack-sshd $@

# The tests start Python hundreds of times. This skips any launcher such as pyenv's, which is slow.
$(BUILD)/python3:
	@mkdir -p $(@D)
	@ln -sf "$$(python3 -c 'import sys; print(sys.executable)')" $@

# Real sizes: this takes some minutes, 7 GB of memory and 10 GB in TMPDIR.
check-large: gnu-sort all $(BUILD)/unit/counts $(BUILD)/locale/en_US.UTF-8
	BUILD=$(abspath $(BUILD)) bats $(BATS_FLAGS) tests/large

check-roots: dist
	tests/fresh-root $(BUILD)/$(RELEASE).tar.gz $(or $(SUITES),bookworm trixie)

# The sanitizers get the shrunken limits of src/base/limits.h too, as small inputs then reach all paths.
test-programs:
	+$(SUBMAKE) all units locales $(BUILD)/faults.so
	+$(SUBMAKE) BUILD=$(BUILD)/shrunken $(SHRUNKEN) CFLAGS='$(QUICK)' all
	+$(SUBMAKE) BUILD=$(BUILD)/asan $(SHRUNKEN) CFLAGS='$(QUICK) $(SANITIZE)address,undefined' \
	    all $(filter-out %/hash %/worst_case,$(UNITS:$(BUILD)/%=$(BUILD)/asan/%))
	+$(SUBMAKE) BUILD=$(BUILD)/tsan $(SHRUNKEN) CFLAGS='$(QUICK) $(SANITIZE)thread' \
	    all $(BUILD)/tsan/unit/engine $(BUILD)/tsan/unit/stages

units: $(UNITS)
locales: $(LOCALES)

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/libqxsort.a
	@mkdir -p $(@D)
	$(LINK)

$(KERNELS:%=$(BUILD)/obj/tests/unit/kernel_%.o): $(BUILD)/obj/tests/unit/kernel_%.o: tests/unit/kernel.c
	@mkdir -p $(@D)
	$(COMPILE) $(call kernel_flags,$*) -c $< -o $@

$(BUILD)/obj/tests/unit/bytes_generic.o: tests/unit/bytes.c
	@mkdir -p $(@D)
	$(COMPILE) -DGENERIC -c $< -o $@

$(BUILD)/faults.so: tests/faults.c
	@mkdir -p $(@D)
	$(call brief,CC)$(CC) $(LANGUAGE) $(WARNINGS) -O1 -shared -fPIC $< -o $@

$(BUILD)/locale/%:
	@mkdir -p $(@D)
	$(call brief,LOCALE)localedef -i $(basename $*) -f $(subst .,,$(suffix $*)) $@.part && mv $@.part $@

# Only what the program itself runs is counted, at the real and at the shrunken limits. So the unit
# tests stay as they are, and the shrunken build stands in for those with sanitizers.
# An assertion is no branch that a test could take, and inlining would count a branch at each call.
COVERAGE := $(BUILD)/coverage
COUNTING = CFLAGS='-O0 -w --coverage -fprofile-update=atomic -DNDEBUG -Dalways_inline=unused' \
           LDFLAGS='-Wl,--wrap=_exit $(BUILD)/obj/tests/coverage.o'
# These files test scripts, documents and units, or measure the memory that counting would add to.
COVERAGE_TESTS = $(filter-out $(patsubst %,tests/%.bats,cluster docs engine memory parts),$(wildcard tests/*.bats))

.PHONY: coverage coverage-programs
coverage: gnu-sort coverage-programs
	find $(COVERAGE) -name '*.gcda' -delete
	BUILD=$(abspath $(COVERAGE)) $(BATS) $(or $(TESTS),$(COVERAGE_TESTS)); \
	status=$$?; tests/coverage.py $(COVERAGE) && exit $$status

coverage-programs:
	+$(SUBMAKE) units locales $(BUILD)/faults.so $(BUILD)/obj/tests/coverage.o
	+$(SUBMAKE) BUILD=$(COVERAGE) $(COUNTING) all
	+$(SUBMAKE) BUILD=$(COVERAGE)/shrunken $(SHRUNKEN) $(COUNTING) all
	ln -sfr $(addprefix $(BUILD)/,unit locale faults.so) $(COVERAGE)
	ln -sfr $(BUILD)/unit $(COVERAGE)/shrunken
	for sanitizer in asan tsan; do ln -sfn shrunken $(COVERAGE)/$$sanitizer; done

# There, char is unsigned and long double has 113 bits.
QEMU := qemu-aarch64 -L /usr/aarch64-linux-gnu
CROSS := CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar
CROSS_CASES = tests/differential.py --cases=$(or $(CASES),1000) --other-long-double
check-aarch64: $(LOCALES)
	+$(SUBMAKE) BUILD=$(BUILD)/aarch64 $(CROSS) CPPFLAGS=-Werror all units
	+$(SUBMAKE) BUILD=$(BUILD)/aarch64/shrunken $(CROSS) $(SHRUNKEN) CFLAGS='$(QUICK)' all
	set -e; export LOCPATH=$(abspath $(BUILD)/locale) LC_ALL=en_US.UTF-8; \
	for unit in bytes engine orders numbers stages kernel_portable_32 kernel_portable_64 kernel_neon_32 kernel_neon_64; do \
	    $(QEMU) $(BUILD)/aarch64/unit/$$unit; done; \
	$(CROSS_CASES) $(QEMU) $(BUILD)/aarch64/qxsort; \
	$(CROSS_CASES) --shrunken $(QEMU) $(BUILD)/aarch64/shrunken/qxsort

fuzz:
	+$(SUBMAKE) BUILD=$(BUILD)/fuzzing CC=clang CFLAGS='-O1 -g1 $(SANITIZE)fuzzer-no-link,address,undefined' \
	    $(FUZZERS:$(BUILD)/%=$(BUILD)/fuzzing/%)
	set -e; for fuzzer in $(FUZZERS:$(BUILD)/%=$(BUILD)/fuzzing/%); do mkdir -p $$fuzzer-corpus; \
	    $$fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=256 -verbosity=0 -print_final_stats=1 \
	        -dict=tests/fuzz/values.dict -artifact_prefix=$$fuzzer- $$fuzzer-corpus; done

$(FUZZERS): $(BUILD)/fuzz/%: $(BUILD)/obj/tests/fuzz/%.o $(BUILD)/libqxsort.a
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer

C_FILES = $(shell find src tests scripts -name '*.[ch]' -o -name '*.cc')
PER_ISA := $(KERNEL_SOURCE) $(CODEC_SOURCE) tests/unit/kernel.c
SHELL_FILES = .ci/run $(addprefix scripts/,bootstrap distcheck make-deb qxsort-cluster unpack-gnu-sort bench/cluster completions/qxsort.bash) \
              tests/check-includes tests/fresh-root tests/unpack-sshd $(wildcard scripts/cluster/* tests/*.bats tests/*.bash tests/large/*)
SCRIPTS_PYTHON = $(wildcard scripts/*.py scripts/*/*.py)

lint: lint-includes lint-format lint-tidy lint-shell lint-man lint-python

lint-includes:
	tests/check-includes

lint-format:
	clang-format --dry-run --Werror $(C_FILES)

# The analyzer's default depth takes three times as long.
TIDY_FLAGS := -Isrc -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=30000

# A line for each run: the file, and after "--" how to compile it.
lint-tidy:
	@{ printf '%s --\n' $(filter-out $(PER_ISA),$(filter %.c,$(C_FILES))); \
	   $(foreach k,$(KERNELS),echo $(KERNEL_SOURCE) -- $(call kernel_flags,$(k));) \
	   $(foreach c,$(CODECS),echo $(CODEC_SOURCE) -- $(call codec_flags,$(c));) \
	   echo tests/unit/kernel.c -- $(call kernel_flags,portable_64); \
	} | sed 's/$$/ -std=c11 -D_GNU_SOURCE -DVERSION=\\"0\\" $(TIDY_FLAGS)/' | xargs -P $(JOBS) -L 1 clang-tidy --quiet
	clang-tidy --quiet scripts/bench/engine.cc -- $(TIDY_FLAGS)

lint-shell:
	shellcheck -x $(SHELL_FILES)

# Which other manuals are installed here is no fault of ours.
lint-man:
	! mandoc -Tlint man/* 2>&1 | grep -Ev 'referenced manual not found|outdated mandoc.db'

lint-python:
	flake8 $(SCRIPTS_PYTHON) tests

types: types-gcc types-clang types-python

# gcc finds much only when it optimizes, unlike clang.
types-gcc:
	+$(SUBMAKE) BUILD=$(BUILD)/gcc CC=gcc CPPFLAGS=-Werror CFLAGS='$(filter-out -g,$(CFLAGS))' all

types-clang:
	+$(SUBMAKE) BUILD=$(BUILD)/clang CC=clang CFLAGS='-Werror -fsyntax-only' \
	    $(patsubst $(BUILD)/%,$(BUILD)/clang/%,$(OBJECTS) $(BUILD)/obj/src/main.o)

types-python:
	mypy --strict --cache-dir=$(BUILD)/mypy $(SCRIPTS_PYTHON)
