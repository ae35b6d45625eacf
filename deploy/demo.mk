# `make demo` works alone on a new Debian machine.

.PHONY: demo

demo:
	@tools/need-packages build demo
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@deploy/demo/run $(PROGRAM)
