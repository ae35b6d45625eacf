# docs/performance.md says what is measured, and how.
#   make bench                    every row
#   make bench ROWS='tcp slider'  those rows
#   make bench-record             every row, and the figures go into docs/performance.md
#   make bench-brief              the checks of every row, with little work and no figures

BENCH_BUILD := $(BUILD)/tests/bench
BENCH_BARE := $(addprefix $(BENCH_BUILD)/,bare_client bare_loop)
BENCH_PEERS := $(addprefix $(BENCH_BUILD)/,bare_echo stopwatch)

.PHONY: bench bench-record bench-brief bench-programs

bench-record: BENCH_FLAGS = --record docs/performance.md
bench-brief: BENCH_FLAGS = --brief

bench bench-record bench-brief:
	@tools/need-packages build test interop
	@$(MAKE) --silent $(SUBMAKE_FLAGS) all bench-programs $(INTEROP_VENV)/stamp
	@SICP2MQTT_PROGRAM=$(abspath $(PROGRAM)) PYTHONPATH=tests:tests/support $(PYTHON) -m bench $(BENCH_FLAGS) $(ROWS)

bench-programs: $(BENCH_BARE) $(BENCH_PEERS) $(BENCH_BUILD)/heap_meter.so

$(BENCH_BARE): %: %.o $(BENCH_BUILD)/tool.o
	$(LINK) -o $@ $^

$(BENCH_PEERS): %: %.o $(BENCH_BUILD)/tool.o $(BENCH_BUILD)/peer.o
	$(LINK) -o $@ $^ $(LIBRARY_LIBS)

$(BENCH_BUILD)/heap_meter.so: tests/bench/heap_meter.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) -fPIC -shared -o $@ $<
