"""Displays that say nothing, or take long over it. No display here has a `timeout_ms`.

The cases only wait, so they run side by side, each with a broker and a bridge of its own.
"""

import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from harness import Client, Simulator, wait_until

from bench.latency import LOBBY, time_sets
from bench.report import Figure
from bench.stage import ANSWER_SECONDS, Stage, side_by_side
from bench.wall import PATIENCE_S, watch
from bench.wire import requests_on

ANSWER = ("--answer-ms", round(ANSWER_SECONDS * 1000))
LACKED = "signal|schedule*|failover*|tiling*|pip*|led_strip*|*sensor*|osd*|*_gain|*_offset"
IIYAMA_ON = bytes.fromhex("18 02")  # from its manual; the checksum follows


@dataclass(frozen=True)
class Chain:
    """iiyama displays on one TCP port, which are the group `wall`."""

    line: Simulator
    client: Client
    ids: range

    def wait_all(self, topic: str, value: str) -> None:
        for number in self.ids:
            self.client.wait_state(f"d{number}/{topic}", value, PATIENCE_S)

    def wait_held(self, setting: str, value: str) -> None:
        def held() -> bool:
            return all(self.line.value(setting, number) == value for number in self.ids)

        wait_until(held, f"every {setting} to be {value}", PATIENCE_S)

    def timed_set(self, payload: dict[str, str], *statuses: str) -> float:
        start = time.monotonic()
        result = self.client.set("wall", payload, PATIENCE_S)
        assert result["status"] in statuses, result
        return time.monotonic() - start


def start_chain(
    stage: Stage, count: int, *habits: object, broadcast: bool = True, **options: Any
) -> Chain:
    ids = range(1, stage.size(count, 2) + 1)
    line = stage.simulator(*["iiyama-lh"] * len(ids), "--verbose", *ANSWER, *habits)
    common = {"port": line.port, "model": "iiyama-lh"} | options
    displays = {f"d{number}": common | {"id": number} for number in ids}
    groups = {"wall": {"displays": list(displays), "broadcast": broadcast}}
    chain = Chain(line, watch(stage), ids)
    stage.bridge(displays, more={"groups": groups}, patient=False)
    chain.wait_all("power", "OFF" if "--off" in habits else "ON")
    time.sleep(stage.size(30, 0))  # the first read is over, or they have long been asleep
    return chain


def start_silent_chain(stage: Stage, count: int, *habits: object, broadcast: bool = True) -> Chain:
    standby = ("--standby", "hears-on", "--start-ms", stage.size(8000, 500))
    return start_chain(stage, count, *standby, *habits, broadcast=broadcast, standby="silent")


def time_volume_sets(stage: Stage, line: Simulator, rounds: int) -> list[float]:
    client = watch(stage)
    stage.bridge({"lobby": {"port": line.port, "model": "philips-sicp-2"}}, patient=False)
    client.wait(f"{LOBBY}/volume", lambda message: message.text != "None", timeout=PATIENCE_S)
    times = time_sets(stage, rounds, 500)
    assert line.value("volume") == str(1 + (rounds - 1) % 59)  # as the stopwatch counts
    return times


def ignored_gets(stage: Stage) -> Iterator[Figure]:
    habit = ("--lacks", LACKED, "--fault", "unknown-unanswered")
    line = stage.simulator("philips-sicp-2", *ANSWER, *habit)
    worst = statistics.quantiles(time_volume_sets(stage, line, stage.size(60, 3)), n=20)[-1]
    measure = "Set to result, while a `philips-sicp-2` ignores what it lacks, 95th percentile"
    yield Figure(measure, worst, "ms", value_max=0.3)


def slow_serial(stage: Stage) -> Iterator[Figure]:
    line = stage.serial_line("philips-sicp-2", "--answer-ms", 700)
    usual = statistics.median(time_volume_sets(stage, line, stage.size(10, 1)))
    yield Figure("Set to result, on a serial display that takes 700 ms, median", usual, "s")


def power_cut(stage: Stage) -> Iterator[Figure]:
    chain = start_chain(stage, 9)
    start = time.monotonic()
    chain.line.fault("dead")
    chain.wait_all("availability", "offline")
    measure = "Nine on one port lose power, until all are offline"
    yield Figure(measure, time.monotonic() - start, "s", value_max=20)


def on_after_off(stage: Stage) -> Iterator[Figure]:
    chain = start_silent_chain(stage, 9)
    chain.client.send("wall/power", "OFF")
    time.sleep(1)
    start = time.time()
    chain.client.send("wall/power", "ON")
    results = chain.client.wait_results("wall", 2, timeout=PATIENCE_S)
    assert {result["status"] for result in results} <= {"ok", "sent"}, results
    chain.wait_held("power", "ON")

    ons = [frame for frame in requests_on(chain.line) if frame.data[-3:-1] == IIYAMA_ON]
    last = max(
        next(frame.time for frame in ons if frame.monitor_id in (0, number)) for number in chain.ids
    )
    measure = "Nine that are silent in standby: `ON` a second after `OFF`, until the last has it"
    yield Figure(measure, last - start, "s", value_max=30)


def asleep(count: int, target: float | None, stage: Stage) -> Iterator[Figure]:
    chain = start_silent_chain(stage, count, "--off")
    seconds = chain.timed_set({"power": "ON", "input": "VGA"}, "ok")
    chain.wait_held("input", "VGA")
    measure = f"{count} of them, which take 8 s to start: `ON` and an input, until the result"
    yield Figure(measure, seconds, "s", value_max=target)


def off(acknowledged: bool, stage: Stage) -> Iterator[Figure]:
    habits = () if acknowledged else ("--fault", "off-unanswered")
    chain = start_silent_chain(stage, 9, *habits, broadcast=acknowledged)
    seconds = chain.timed_set({"power": "OFF"}, "ok", "sent")
    chain.wait_held("power", "OFF")
    case = (
        "Broadcast `OFF` to nine of them"
        if acknowledged
        else "`OFF` to nine that never acknowledge it"
    )
    yield Figure(f"{case}, until the result", seconds, "s", value_max=25)


def silence(stage: Stage) -> Iterator[Figure]:
    cases: list[Callable[[Stage], Iterator[Figure]]] = [
        ignored_gets,
        slow_serial,
        power_cut,
        on_after_off,
        partial(asleep, 25, 45),
        *stage.size([partial(asleep, 50, None)], []),
        partial(off, True),
        partial(off, False),
    ]
    for figures in side_by_side(cases, stage.brief):
        yield from figures
