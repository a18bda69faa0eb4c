# Benchmarks and the paper's tables. The Makefile includes this; README.md here has the results.

.PHONY: bench bench-commands bench-slow-cases bench-cluster bench-engine paper

# The baseline. If it is empty, that is the GNU sort that is installed.
NEWER_SORT ?= $(BUILD)/gnu-trixie/sort

bench:
	$(MAKE) bench-commands
	$(MAKE) bench-slow-cases
	$(MAKE) bench-cluster
	$(MAKE) bench-engine

$(BUILD)/gnu-%/sort:
	scripts/unpack-gnu-sort $* $(@D)

bench-commands: $(BUILD)/qxsort $(BUILD)/locale/en_US.UTF-8 $(NEWER_SORT)
	PYTHONDONTWRITEBYTECODE=1 LOCPATH=$(abspath $(BUILD)/locale) scripts/bench/commands.py $< $(BUILD)/bench \
	    --gnu=$(or $(NEWER_SORT),$(GNU_SORT)) $(BENCH)

bench-slow-cases: $(BUILD)/qxsort locales
	LOCPATH=$(abspath $(BUILD)/locale) tests/slow_cases.py $< $(BENCH)

$(BUILD)/bench/%-5000000.txt:
	@mkdir -p $(@D)
	cd scripts/bench && python3 -Bc 'from inputs import *; input_file(Path("$(abspath $(@D))"), "$*", 5000000)'

bench-cluster: $(BUILD)/qxsort $(BUILD)/bench/csv-5000000.txt
	PATH=$(abspath $(BUILD)):$$PATH scripts/bench/cluster $(word 2,$^) 12 $(BUILD)/bench -t, -k3,3n

bench-engine: $(BUILD)/bench/engine
	$<

$(BUILD)/bench/engine: scripts/bench/engine.cc $(BUILD)/obj/scripts/bench/engine_shim.o $(BUILD)/libqxsort.a
	@mkdir -p $(@D)
	$(call brief,CXX)$(CXX) -O2 -Wall -Wextra $^ -pthread -lhwy_contrib -lhwy -o $@

paper: $(BUILD)/qxsort
	scripts/paper.py $< $(BUILD)/paper
