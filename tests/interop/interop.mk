# `make test-interop` tries the simulator and our frames against pyamasicp, a client from PyPI.

INTEROP_VENV := $(BUILD)/interop/venv

.PHONY: test-interop

test-interop:
	@tools/need-packages build test interop
	@$(MAKE) $(SUBMAKE_FLAGS) all $(INTEROP_VENV)/stamp
	@SICP2MQTT_PROGRAM=$(abspath $(PROGRAM)) $(INTEROP_VENV)/bin/python tests/run \
	    --workers $(TEST_WORKERS) tests/interop

# pytest is Debian's. The client asks for Python 3.12, but uses nothing that Debian's 3.11 lacks;
# its releases for 3.11 import Home Assistant and broadcast Wake-on-LAN.
$(INTEROP_VENV)/stamp: tests/interop/requirements.txt
	$(PYTHON) -m venv --clear --system-site-packages $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --ignore-requires-python \
	    --requirement $<
	@touch $@
