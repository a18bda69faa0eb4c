# All output goes to $(BUILD). README.md lists the targets.

VERSION := 1.2.0

BUILD ?= build
CFLAGS ?= -O2 -g -D_FORTIFY_SOURCE=2 -fstack-protector-strong -fstack-clash-protection -fPIE
# Binding all symbols at the start (-z now) would make a sort of ten lines 4% slower.
LDFLAGS ?= -pie -Wl,-z,relro

WARNINGS := -Wall -Wextra -Wshadow -Wconversion -Wformat=2 -Wstrict-prototypes \
            -Wmissing-prototypes -Wvla -Wno-missing-field-initializers
LANGUAGE := -std=c11 -D_GNU_SOURCE -DVERSION='"$(VERSION)"' -Isrc -pthread -fno-math-errno -fopenmp-simd

# Starts a recipe's line: prints $(1) and the target in place of the command, unless V=1 or -s is given.
SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
brief = $(if $(filter 1,$(V)),,@$(if $(SILENT),,printf '  %-7s %s\n' $(1) $@; ))

COMPILE = $(call brief,CC)$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
# Only an unoptimized build needs libm, for sqrt.
LINK = $(call brief,LINK)$(CC) $(CFLAGS) $(LDFLAGS) -pthread $^ -Wl,--as-needed -lm -o $@

# The vector sources are compiled once for each instruction set, and the program picks at run time.
MACHINE := $(firstword $(subst -, ,$(shell $(CC) -dumpmachine)))
ISAS_x86_64 := sse4 avx2 avx512
ISAS_aarch64 := neon
ISAS := portable $(ISAS_$(MACHINE))
FLAGS_sse4 := -msse4.2 -mpopcnt
FLAGS_avx2 := -mavx2 -mbmi -mbmi2 -mpopcnt
FLAGS_avx512 := $(FLAGS_avx2) -mavx512f -mavx512dq -mavx512bw -mavx512vl
isa_flags = $(FLAGS_$(1)) -DISA_$(1)
kernel_flags = $(call isa_flags,$(word 1,$(subst _, ,$(1)))) \
               -DKEY_BITS=$(word 2,$(subst _, ,$(1))) -DKERNEL=kernel_$(1)
codec_flags = $(call isa_flags,$(1)) $(if $(filter avx512,$(1)),-mavx512vbmi -mavx512vbmi2) -DCODEC=codec_$(1)

KERNEL_SOURCE := src/engine/vector/quickmergesort.c
KERNELS := $(ISAS:%=%_32) $(ISAS:%=%_64)
CODEC_SOURCE := src/io/codec/vector.c
CODECS := $(filter-out portable,$(ISAS))
SOURCES := $(filter-out $(KERNEL_SOURCE) $(CODEC_SOURCE),$(wildcard src/*/*.c src/*/*/*.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o) $(KERNELS:%=$(BUILD)/obj/kernel/%.o) \
           $(CODECS:%=$(BUILD)/obj/codec/%.o)

# The system maps code in pieces of 64 KiB as it is reached, and each piece costs a short run about 1%.
# So what every sort goes through is linked first, side by side.
ALWAYS_RUN := cli/* job/* base/* io/* parse/* sort/* advice/* engine/* io/codec/portable merge/range \
              order/conventions order/key order/locate order/ordering order/collation/* order/named/list \
              record/lines sinks/audit table/header
LINKED_FIRST := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(ALWAYS_RUN:%=src/%.c))) \
                $(filter %/$(lastword $(ISAS)).o %/$(lastword $(ISAS))_64.o,$(filter-out $(BUILD)/obj/src/%,$(OBJECTS)))

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all clean

all: $(BUILD)/qxsort

$(BUILD)/qxsort: $(BUILD)/obj/src/main.o $(LINKED_FIRST) $(BUILD)/libqxsort.a
	$(LINK)

$(BUILD)/libqxsort.a: $(OBJECTS)
	$(call brief,AR)$(RM) $@ && $(AR) qcs $@ $^

$(BUILD)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(KERNELS:%=$(BUILD)/obj/kernel/%.o): $(BUILD)/obj/kernel/%.o: $(KERNEL_SOURCE) Makefile
	@mkdir -p $(@D)
	$(COMPILE) $(call kernel_flags,$*) -c $< -o $@

$(CODECS:%=$(BUILD)/obj/codec/%.o): $(BUILD)/obj/codec/%.o: $(CODEC_SOURCE) Makefile
	@mkdir -p $(@D)
	$(COMPILE) $(call codec_flags,$*) -c $< -o $@

-include $(wildcard $(addprefix $(BUILD)/obj/,*/*.d */*/*.d */*/*/*.d))

clean:
	$(RM) -r $(BUILD)

include scripts/install.mk scripts/measure.mk tests/tests.mk
