"""A wall: nine displays on one 9600-baud line, which take 40 ms over each answer.

These rows mostly wait for the wire, so the walls of one row run side by side.
"""

import statistics
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from harness import Client, Simulator
from harness.process import wait_until

from bench.latency import PLANAR_SET, time_bare, time_sets
from bench.report import Figure
from bench.stage import ANSWER_SECONDS, BAUD, ENDLESS_POLLS, NO_POLLS, Stage
from bench.wire import Frame, distinct_exchanges, frames_on, requests_on, wire_time

IDS = range(1, 10)
EVERYDAY = ("power", "input", "volume")
PATIENCE_S = 180  # dead displays are given up within their share of the line, which takes a while

# Philips codes, from the manual. A request's code is its fourth byte.
GET_INPUT, SET_POWER = 0xAD, 0x18


@dataclass(frozen=True)
class Wall:
    name: str
    line: Simulator
    dead: range

    def names(self, ids: Iterable[int] = IDS) -> list[str]:
        return [f"{self.name}{number}" for number in ids]

    def displays(self, **options: Any) -> dict[str, Any]:
        """For a configuration. The time-out is the default, since dead displays cost just that."""
        common = {"port": self.line.port, **options}
        if self.dead:
            common["timeout_ms"] = 2000 if self.line.port.startswith("tcp:") else 500
        return {name: common | {"id": at} for at, name in zip(IDS, self.names(), strict=True)}

    def wait_until_known(self, client: Client) -> None:
        """Until the dead are offline, and the everyday settings of the others are published."""
        for name in self.names(number for number in IDS if number not in self.dead):
            for setting in EVERYDAY:
                topic = f"sicp2mqtt/{name}/{setting}"
                client.wait(topic, lambda message: message.text != "None", timeout=PATIENCE_S)
        for name in self.names(self.dead):
            client.wait_state(f"{name}/availability", "offline", PATIENCE_S)


def build_wall(
    stage: Stage,
    name: str,
    model: str,
    *arguments: object,
    dead: int = 0,
    tcp: bool = False,
    answer_seconds: float = ANSWER_SECONDS,
) -> Wall:
    """The last `dead` displays are dead. With `tcp`, the line is behind an adapter."""
    dead_ids = IDS[len(IDS) - dead :]
    words = [*[model] * len(IDS), "--verbose", "--answer-ms", round(answer_seconds * 1000)]
    words += [*arguments, *(word for number in dead_ids for word in ("--dead", number))]
    line = stage.simulator(*words, "--baud", BAUD) if tcp else stage.serial_line(*words)
    return Wall(name, line, dead_ids)


def watch(stage: Stage) -> Client:
    return stage.client(*(f"sicp2mqtt/+/{last}" for last in (*EVERYDAY, "availability", "result")))


def time_of_one_round(stage: Stage, model: str) -> float:
    """Of the wall's fast polls: those that a lone display goes on getting when no others are."""
    line = stage.simulator(model, "--verbose")
    bridge = stage.bridge({"lone": {"port": line.port, "model": model}}, NO_POLLS | {"fast": 0.05})
    stage.read_everything("lone")
    earlier = len(requests_on(line))
    wait_until(lambda: len(requests_on(line)) > earlier + 200, "many rounds of polls")
    bridge.stop()
    line.stop()

    frames = frames_on(line)
    fast = {frame.data for frame in requests_on(line)[-100:]}
    pairs = [pair for pair in distinct_exchanges(frames) if pair[0].data in fast]
    return len(IDS) * sum(wire_time(pair) + ANSWER_SECONDS for pair in pairs)


def longest_gap(requests: list[Frame], monitor_id: int, start: float, end: float) -> float:
    """The wait for the first read counts, and so does the time since the last."""
    own = (frame for frame in requests if frame.monitor_id == monitor_id)
    reads = [frame.time for frame in own if frame.data[3] == GET_INPUT and start < frame.time < end]
    return max(after - before for before, after in pairwise([start, *reads, end]))


def fresh(stage: Stage) -> Iterator[Figure]:
    model, start_seconds = "philips-sicp-2", stage.size(5, 1)
    one_round = time_of_one_round(stage, model)
    started = build_wall(stage, "started", model)
    standby = ("--off", "--standby", "refuse", "--start-ms", start_seconds * 1000)
    woken = build_wall(stage, "woken", model, *standby)
    client, start = watch(stage), time.time()
    stage.bridge(started.displays(model=model) | woken.displays(model=model))

    for name in woken.names():
        client.wait_state(f"{name}/power", "OFF", PATIENCE_S)
    for name in woken.names():
        client.send(f"{name}/power", "ON")
    time.sleep(stage.size(70, 0))  # most of the first read, and two rounds of the normal polls
    for wall in (started, woken):
        wall.wait_until_known(client)
    end = time.time()

    for wall in (started, woken):
        for number in IDS:
            wall.line.change("volume", number, number)
    for wall in (started, woken):
        for number, name in zip(IDS, wall.names(), strict=True):
            client.wait_state(f"{name}/volume", number, PATIENCE_S)

    switched = reversed([frame for frame in requests_on(woken.line) if frame.data[3] == SET_POWER])
    for wall, since, when in (
        (started, dict.fromkeys(IDS, start), "from start-up on"),
        (
            woken,
            {frame.monitor_id: frame.time + start_seconds for frame in switched},
            "after the wall is switched on",
        ),
    ):
        requests = requests_on(wall.line)
        gap = max(longest_gap(requests, number, since[number], end) for number in IDS)
        measure = f"Longest gap between two reads of a display's input, {when}"
        yield Figure(measure, gap, "s", "one round of the fast polls", one_round, 3, headline=True)


def auto(stage: Stage) -> Iterator[Figure]:
    model = "iiyama-lhxx54"
    times: dict[str, list[float]] = {"auto": [], model: []}
    client = watch(stage)
    for turn in range(stage.size(3, 1)):
        for index, (configured, seconds) in enumerate(times.items()):
            wall = build_wall(stage, f"wall{turn}{index}_", model)
            start = time.monotonic()
            bridge = stage.bridge(wall.displays(model=configured, timeout_ms=500))
            wall.wait_until_known(client)
            seconds.append(time.monotonic() - start)
            bridge.stop()
            for number, name in zip(IDS, wall.names(), strict=True):
                for setting in EVERYDAY:
                    assert client.state(f"{name}/{setting}") == wall.line.value(setting, number)

    measure = "From start-up until every power, input and volume is published, `model: auto`"
    found, named = map(statistics.median, times.values())
    yield Figure(measure, found, "s", "with the model named", named, 1.4, headline=True)


def sets(stage: Stage) -> Iterator[Figure]:
    walls = {
        "all nine alive": build_wall(stage, "whole", "planar-ra"),
        "five of the nine dead": build_wall(stage, "serial", "planar-ra", dead=5),
        "five of the nine dead, over TCP": build_wall(stage, "tcp", "planar-ra", dead=5, tcp=True),
    }
    bare = [time_bare(wall.line.port, stage.size(10, 2), 5, PLANAR_SET) for wall in walls.values()]
    client = watch(stage)
    stage.bridge({k: v for w in walls.values() for k, v in w.displays(model="planar-ra").items()})

    def time_wall(wall: Wall) -> list[float]:
        rounds = stage.size(100, 5)
        wall.wait_until_known(client)
        times = time_sets(stage, rounds, 150, under=f"sicp2mqtt/{wall.names()[0]}")
        assert wall.line.value("volume") == str(1 + (rounds - 1) % 59)  # as the stopwatch counts
        return times

    with ThreadPoolExecutor(len(walls)) as pool:
        ours = list(pool.map(time_wall, walls.values()))
    for (which, wall), times, baseline in zip(walls.items(), ours, bare, strict=True):
        yield Figure(
            f"Set to result, {which}, 95th percentile",
            statistics.quantiles(times, n=20)[-1],
            "ms",
            "a bare exchange",
            statistics.median(baseline),
            5 if wall.dead else None,
            headline=True,
        )


def share_lost(wall: Wall, client: Client, seconds: float) -> float:
    """Polls fill the line, so it is lost from each search until the next request."""
    wall.wait_until_known(client)
    since = len(wall.line.log)
    time.sleep(seconds)

    def searches() -> list[tuple[Frame, Frame]]:
        pairs = pairwise(requests_on(wall.line, since))
        return [(frame, after) for frame, after in pairs if frame.monitor_id in wall.dead]

    deadline = time.monotonic() + PATIENCE_S
    while len(found := searches()) < 2 or {pair[0].monitor_id for pair in found} != {*wall.dead}:
        assert time.monotonic() < deadline, f"some of the dead in {wall.name} are not searched for"
        time.sleep(1)
    lost = sum(after.time - frame.time for frame, after in found[:-1])
    return lost / (found[-1][0].time - found[0][0].time)


def dead(stage: Stage) -> Iterator[Figure]:
    counts = stage.size((1, 5, 8), (2,))
    walls = [
        build_wall(stage, f"{'tcp' if tcp else 'serial'}{count}_", "planar-ra", dead=count, tcp=tcp)
        for count in counts
        for tcp in (False, True)
    ]
    walls.append(build_wall(stage, "instant", "planar-ra", dead=1, answer_seconds=0))
    options = {"model": "planar-ra", "include": list(EVERYDAY)}
    client = watch(stage)
    stage.bridge({k: v for w in walls for k, v in w.displays(**options).items()}, ENDLESS_POLLS)

    with ThreadPoolExecutor(len(walls)) as pool:
        *lost, instant = pool.map(lambda wall: share_lost(wall, client, stage.size(32, 0)), walls)
    for wall in walls:
        wall.line.write_line(f"alive {IDS[-1]}")
    for wall in walls:
        client.wait_state(f"{wall.names()[-1]}/availability", "online", PATIENCE_S)

    for count, serial, tcp in zip(counts, lost[::2], lost[1::2], strict=True):
        measure = f"Line time lost with {count} of the nine dead, the worse of serial and TCP"
        yield Figure(measure, max(serial, tcp), "%", value_max=0.15, headline=True)
    measure = "Line time lost to one offline display in a chain of nine"
    yield Figure(measure, instant, "%", "all line time", value_max=0.1)
