"""What the owner of a thousand displays waits for: a change of profile, `status` and `backup`."""

import json
import time
from collections.abc import Iterator
from typing import Any

from harness import Bridge, Simulator, run_program

from bench.audit import names
from bench.report import Figure
from bench.scale import MODEL, first_read, start_site, topics_of_one
from bench.stage import Stage, resident_peak

PATIENCE_S = 120
PROFILES = {
    "day": {"power": "ON", "input": "VGA", "volume": 11},
    "night": {"power": "ON", "input": "DisplayPort", "volume": 12},
}


def volumes(simulator: Simulator) -> set[str]:
    simulator.value("volume")
    return {line.removeprefix("volume=") for line in simulator.output[-len(simulator.ports) :]}


def start_shop(stage: Stage, simulator: Simulator, more: dict[str, Any], volume: int) -> Bridge:
    """Return once every display is published with that volume."""
    client = stage.client("sicp2mqtt/shop/volume")
    bridge = start_site(stage, simulator, len(simulator.ports), more=more)
    client.wait_state("shop/volume", volume, PATIENCE_S)
    time.sleep(stage.size(10, 0))  # for the rest of the first read
    return bridge


def profile(stage: Stage) -> Iterator[Figure]:
    count = stage.size(1000, 20)
    simulator = stage.simulator(MODEL, "--count", count, "--set", "volume=10", "--answer-ms", 40)
    shop = {"displays": names(count)}
    plain = start_shop(stage, simulator, {"groups": {"shop": shop}}, 10)
    assert stage.client("sicp2mqtt/shop/result").set("shop", PROFILES["night"])["status"] == "ok"
    baseline = resident_peak(plain)
    plain.stop()
    stage.broker.restart()

    more = {"profiles": PROFILES, "groups": {"shop": shop | {"profile": "day"}}}
    bridge = start_shop(stage, simulator, more, 11)
    client = stage.client("sicp2mqtt/shop/result")
    start = time.monotonic()
    result = client.set("shop/profile", "night")
    seconds = time.monotonic() - start
    assert result["status"] == "ok", result
    assert volumes(simulator) == {"12"}
    yield Figure("A change of profile, 1,000 displays that take 40 ms", seconds, "s", value_max=5)
    measure, against = "Peak resident memory in that run", "the same sets, without profiles"
    yield Figure(measure, resident_peak(bridge), "MB", against, baseline, 1.1)


def timed_json(*arguments: object) -> tuple[float, Any]:
    start = time.monotonic()
    done = run_program(*arguments, timeout=PATIENCE_S)
    seconds = time.monotonic() - start
    assert done.returncode == 0, done.stderr
    return seconds, json.loads(done.stdout)


def inventory(stage: Stage) -> Iterator[Figure]:
    count = stage.size(1000, 20)
    simulator = stage.simulator(MODEL, "--count", count, "--set", "volume=10")
    bridge, _ = first_read(stage, simulator, count, topics_of_one(stage, simulator))

    seconds, status = timed_json("status", "-c", bridge.path, "--json")
    assert [row["name"] for row in status["displays"]] == names(count)
    assert {row["availability"] for row in status["displays"]} == {"online"}
    yield Figure("`status`, 1,000 displays", seconds, "s", value_max=10)

    seconds, backup = timed_json("backup", "-c", bridge.path)
    assert list(backup["displays"]) == names(count)
    assert {entry["settings"]["volume"] for entry in backup["displays"].values()} == {10}
    yield Figure("`backup`, 1,000 displays", seconds, "s", value_max=10)
