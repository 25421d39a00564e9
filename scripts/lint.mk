# A stamp for each file, so that a second run checks only what changed.
C_FILES := $(sort $(shell find include src tests bench $(wildcard firmware) -name '*.[ch]'))
SHELL_FILES := .ci/run $(shell grep -rlE '^.!.*\b(ba)?sh$$' scripts tests)
# firmware/firmware.mk checks what needs the AVR headers.
TIDY_FILES := $(filter-out firmware/% tests/firmware/avr/%,$(filter %.c,$(C_FILES)))

.PHONY: lint format
lint: $(TIDY_FILES:%=$(BUILD)/lint/%.tidy) $(SOURCES:%=$(BUILD)/lint/%.strict) ## Run the linters and the strict type check
	clang-format --dry-run --Werror $(C_FILES)
	shellcheck $(SHELL_FILES)
	$(PYTHON) -m flake8 .
.SILENT: lint

format: ## Format the C files
	@clang-format -i $(C_FILES)

$(BUILD)/lint/%.tidy: % .clang-tidy
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) -Itests -I. -MM -MP -MT $@ -MF $@.d $<
	@clang-tidy --quiet $< -- $(LANGUAGE) -Itests -I. > $@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

$(BUILD)/lint/%.strict: %
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) -Werror -fsyntax-only -MMD -MP -MT $@ -MF $@.d $<
	@touch $@
