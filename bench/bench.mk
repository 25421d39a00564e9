# Each bench/bench_NAME.py prints its figures beside a baseline from the same run. bench/NAME.c becomes
# build/bench/NAME for the scripts to call. `make bench AREA=match` runs one.
BENCH_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard bench/*.c))

.PHONY: bench
bench: $(BUILD)/cellkit $(BENCH_PROGRAMS) $(PRELOADS) ## Measure speed and memory against baselines (AREA=match for one)
	@scripts/install-packages test
	@for script in $(wildcard bench/bench_$(AREA).py); do \
		CELLKIT_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests/support $(PYTHON) -B $$script || exit 1; done

$(BUILD)/bench/%: bench/%.c $(BUILD)/libcellkit-internal.a
	@mkdir -p $(@D)
	@$(COMPILE) -Wall -Wextra $(LDFLAGS) $< $(BUILD)/libcellkit-internal.a $(LIBS) -o $@
