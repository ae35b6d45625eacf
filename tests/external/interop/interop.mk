# `make test-interop` tries us against other people's programs: the simulator and our frames against
# pyamasicp, a client from PyPI, and our telnet against ser2net. It needs root, since ser2net can
# announce itself by multicast DNS, and so runs where there is only loopback.

INTEROP_VENV := $(BUILD)/interop/venv
SER2NET_ROOT := $(BUILD)/interop/ser2net
SER2NET := $(SER2NET_ROOT)/usr/sbin/ser2net

.PHONY: test-interop

test-interop:
	@tools/need-packages build test interop
	@$(MAKE) $(SUBMAKE_FLAGS) all $(INTEROP_VENV)/stamp $(SER2NET)
	@SICP2MQTT_PROGRAM=$(abspath $(PROGRAM)) SER2NET=$(abspath $(SER2NET)) tools/loopback-only \
	    $(INTEROP_VENV)/bin/python tests/run --workers $(TEST_WORKERS) tests/external/interop

# pytest is Debian's. The client asks for Python 3.12, but uses nothing that Debian's 3.11 lacks;
# its releases for 3.11 import Home Assistant and broadcast Wake-on-LAN.
$(INTEROP_VENV)/stamp: tests/external/interop/requirements.txt
	$(PYTHON) -m venv --clear --system-site-packages $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --ignore-requires-python \
	    --requirement $<
	@touch $@

# Unpacked and not installed, for the package would start a service on the machine's serial ports.
$(SER2NET):
	@rm -rf $(SER2NET_ROOT) && mkdir -p $(SER2NET_ROOT)
	cd $(SER2NET_ROOT) && { apt-get download -qq ser2net || \
	    { apt-get update -qq && apt-get download -qq ser2net; }; } && dpkg-deb --extract *.deb .
