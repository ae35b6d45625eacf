"""One bridge for ten thousand displays, through a restart with everything retained."""

import json
import time
from collections.abc import Iterator
from typing import Any

from harness import Bridge, Client, wait_until

from bench.audit import DISCOVERY, STATE, retained
from bench.report import Figure
from bench.stage import Stage, resident_peak

MODEL = "philips-sicp-2"  # the largest table
EVERYDAY = ["power", "input", "volume", "mute", "brightness", "backlight"]
A_SIMULATOR = 2500  # each display takes two of its descriptors
A_CHECK = 100  # displays whose topics fit a stock Mosquitto's queue for one client
PATIENCE_S = 120


def wait_for_site(stage: Stage, bridge: Bridge, names: list[str], volume: int) -> None:
    """Return once every display has all its topics, from a bridge that has read that volume."""
    deadline = time.monotonic() + PATIENCE_S
    for portion in (names[start : start + A_CHECK] for start in range(0, len(names), A_CHECK)):
        count = str(len(portion) * (len(EVERYDAY) + 4))
        while missing := lacking(retained(stage, portion, "-C", count, "-W", "1"), portion, volume):
            assert time.monotonic() < deadline, f"{missing[0]} is incomplete:\n{bridge.tail(5)}"
            time.sleep(0.2)


def lacking(topics: dict[bytes, bytes], names: list[str], volume: int) -> list[str]:
    def read(form: str, name: str) -> Any:
        return json.loads(topics.get(form.format(name).encode(), b"{}"))

    return [
        name
        for name in names
        if read(STATE, name).get("volume") != volume
        or read(STATE + "/volume", name) != volume
        or "volume" not in read(DISCOVERY, name).get("components", {})
    ]


def wait_info(client: Client, count: int, since: int) -> None:
    client.wait("sicp2mqtt/bridge/info", lambda m: m.json["online"] == count, since, PATIENCE_S)


def fleet(stage: Stage) -> Iterator[Figure]:
    count = stage.size(10_000, 200)
    simulators = [
        stage.simulator(MODEL, "--count", min(A_SIMULATOR, count - first), "--set", "volume=11")
        for first in range(0, count, A_SIMULATOR)
    ]
    ports = [port for simulator in simulators for port in simulator.ports]
    names = [f"Screen{number:05}" for number in range(count)]
    displays = {
        name: {"port": port, "model": MODEL, "include": EVERYDAY.copy()}
        for name, port in zip(names, ports, strict=True)
    }
    last = DISCOVERY.format(names[-1])
    client = stage.client("sicp2mqtt/bridge/info", last)

    def start(volume: int) -> Bridge:
        since = client.mark()
        bridge = stage.bridge(displays)
        wait_info(client, count, since)
        wait_until(lambda: client.heard(last, since), "the last display's discovery", PATIENCE_S)
        wait_for_site(stage, bridge, names, volume)
        assert not bridge.logged("broker.*(kept|refused)|lost the broker|removed"), bridge.tail()
        return bridge

    bridge = start(11)
    measure = f"Peak resident memory, {count:,} displays with everyday settings"
    yield Figure(f"{measure}, first start", resident_peak(bridge), "MB", value_max=128e6)

    bridge.stop()
    for simulator in simulators:
        simulator.change("volume", 12)
    bridge = start(12)
    when = "restarted with everything retained"
    yield Figure(f"{measure}, {when}", resident_peak(bridge), "MB", value_max=128e6)
