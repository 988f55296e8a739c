# The C library's own checks: make OUT=folder. tests/EdgeBci.Portability.Tests/Native builds the other targets.
OUT ?= ../../../artifacts/native
SOURCES := ../ebci_kernels.c ../ebci_ring.c
INPUTS := $(SOURCES) $(wildcard ../*.h *.h) Makefile | $(OUT)
STRICT := -std=c99 -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror -O2 -I..
SANITISE := -g -fsanitize=undefined,address -fno-sanitize-recover=all
M4 := arm-none-eabi-gcc $(STRICT) -mcpu=cortex-m4 -mthumb -mfloat-abi=soft -ffreestanding -nostdlib

.PHONY: check
check: $(OUT)/ring-undefined $(OUT)/ring-threads $(OUT)/linked-m4.o
	$(OUT)/ring-undefined
	setarch -R $(OUT)/ring-threads
	@echo "Cortex-M4: only integer division from outside, so no heap and no floating point; no data; at most 8 KiB of code."
	test -z "$$(arm-none-eabi-nm -u $(OUT)/library-m4.o | grep -v __aeabi_ldivmod)"
	arm-none-eabi-size $(OUT)/linked-m4.o | awk '{ print } NR == 2 { fits = $$1 <= 8192 && $$2 + $$3 == 0 } END { exit !fits }'

$(OUT)/ring-undefined: ring_test.c $(INPUTS)
	$(CC) $(STRICT) $(SANITISE) -pthread $< ../ebci_ring.c -o $@

$(OUT)/ring-threads: ring_test.c $(INPUTS)
	$(CC) $(STRICT) -g -fsanitize=thread -pthread $< ../ebci_ring.c -o $@

$(OUT)/library-m4.o: $(INPUTS)
	$(M4) -r $(SOURCES) -o $@

$(OUT)/linked-m4.o: $(OUT)/library-m4.o
	$(M4) -r $< -lgcc -o $@

$(OUT)/replay: replay_host.c replay.c $(INPUTS)
	$(CC) $(STRICT) $(SANITISE) $< replay.c $(SOURCES) -o $@

$(OUT)/replay-m4.elf: replay_m4.c replay.c m4.ld $(OUT)/library-m4.o
	$(M4) -T m4.ld $< replay.c $(OUT)/library-m4.o -lgcc -o $@

$(OUT)/libebci.so: $(INPUTS)
	$(CC) $(STRICT) -shared -fPIC $(SOURCES) -o $@

$(OUT):
	mkdir -p $@
