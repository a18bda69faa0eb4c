# Benchmarks and the paper's tables. The Makefile includes this; README.md here has the results.

.PHONY: bench bench-commands bench-engine paper

bench:
	$(MAKE) bench-commands
	$(MAKE) bench-engine

bench-commands: $(BUILD)/qxsort $(BUILD)/locale/en_US.UTF-8
	PYTHONDONTWRITEBYTECODE=1 LOCPATH=$(abspath $(BUILD)/locale) scripts/bench/commands.py $(BUILD)/qxsort $(BUILD)/bench $(BENCH)

bench-engine: $(BUILD)/bench/engine
	$<

$(BUILD)/bench/engine: scripts/bench/engine.cc $(BUILD)/obj/scripts/bench/engine_shim.o $(BUILD)/libqxsort.a
	@mkdir -p $(@D)
	$(call brief,CXX)$(CXX) -O2 -Wall -Wextra $^ -pthread -lhwy_contrib -lhwy -o $@

paper: $(BUILD)/qxsort
	scripts/paper.py $< $(BUILD)/paper
