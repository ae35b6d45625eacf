"""Home Assistant's own main(), in a process that can reach nothing but loopback.

This file runs under Home Assistant's Python, not the tests'.
"""

import importlib
import socket
import sys

LOOPBACK = {"127.0.0.1", "::1", "localhost"}
PLATFORMS = ("binary_sensor", "button", "light", "number", "select", "sensor", "switch", "text")


def host_of(event, arguments):
    """The host that an audited socket call names, or None."""
    if event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"):
        return arguments[0]
    if event in ("socket.bind", "socket.connect", "socket.sendto", "socket.sendmsg"):
        endpoint, address = arguments
        # The MQTT client binds to ("", 0) before it connects, which chooses nothing.
        if address not in (None, ("", 0)) and endpoint.family in (socket.AF_INET, socket.AF_INET6):
            return address[0]
    return None


def refuse_other_hosts(event, arguments):
    host = host_of(event, arguments)
    if host is not None and host not in LOOPBACK:
        raise PermissionError(f"{event} for {host!r}: this Home Assistant stays on loopback")


def main():
    sys.addaudithook(refuse_other_hosts)
    from homeassistant import __main__, bootstrap, config_entries

    # No configuration turns these off, and their HTTP client starts multicast DNS.
    bootstrap.DEFAULT_INTEGRATIONS -= {"analytics", "marketplace"}
    # Entities that were enabled are created 30 s later.
    config_entries.RELOAD_AFTER_UPDATE_DELAY = 3
    # It would import each in a thread, which rebuilds validators that are in use meanwhile. On a
    # busy machine, an entity then fails now and again with KeyError: 'payload_available'.
    for platform in PLATFORMS:
        importlib.import_module(f"homeassistant.components.mqtt.{platform}")
    return __main__.main()


if __name__ == "__main__":
    sys.exit(main())
