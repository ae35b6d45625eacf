"""Memory and processor time, from one display to a thousand."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from resource import RLIMIT_NOFILE, getrlimit, setrlimit
from signal import SIGCONT, SIGSTOP
from statistics import median
from typing import Any

from harness import Bridge, Process, Simulator
from harness.process import wait_until

from bench.audit import DISCOVERY, STATE, Listener, Topics, check_retained, names, retained
from bench.report import Figure
from bench.stage import (
    ENDLESS_POLLS,
    HeapMeter,
    Stage,
    cpu_seconds,
    exchanges,
    resident,
    resident_peak,
    sleeps,
)

MODEL = "planar-ra"
POWER_GET = "A6 01 00 00 00 03 01 A4 01"
SETTLE_S, STEADY_S = 6, 10

NO_GROWTH = 1.01  # room for each display's last error, and for the requests under way
SOAK_FAULTS = (
    *(f"{name}=0.1%" for name in ("doubled", "noise", "echo", "short", "long", "refused")),
    *(f"{name}=0.01%" for name in ("lost", "cut", "corrupt", "misaddressed", "reset")),
    "late=80,0.01%",
    "unchanged=10%",
    "stale=50%",
)


def limit_open_files() -> None:
    """Far too few for a thousand displays, until the bridge raises it."""
    setrlimit(RLIMIT_NOFILE, (256, getrlimit(RLIMIT_NOFILE)[1]))


def start_site(stage: Stage, simulator: Simulator, count: int, **options: Any) -> Bridge:
    """The model is named, since the time-out of a wrong framing would pad the first read."""
    ports = zip(names(count), simulator.ports, strict=False)
    displays = {name: {"port": port, "model": MODEL} for name, port in ports}
    return stage.bridge(displays, preexec_fn=limit_open_files, **options)


def topics_of_one(stage: Stage, simulator: Simulator) -> Topics:
    """What a bridge with a single display publishes. The broker is empty afterwards."""
    bridge = start_site(stage, simulator, 1)
    (name,) = names(1)
    levels = ["availability", *stage.read_everything(name)]
    needed = {form.format(name).encode() for form in (STATE, DISCOVERY)}
    needed |= {f"{STATE.format(name)}/{level}".encode() for level in levels}
    topics: Topics = {}

    def has_settled() -> bool:
        """Some messages are merged or held back, so it takes two looks that agree."""
        nonlocal topics
        earlier, topics = topics, retained(stage, [name], "-W", "2")
        return topics == earlier and needed <= topics.keys()

    wait_until(has_settled, lambda: f"the topics {needed - topics.keys()}")
    bridge.stop()
    stage.broker.restart()
    return topics


def memory(stage: Stage) -> Iterator[Figure]:
    bridge = start_site(stage, stage.simulator(MODEL), 1)
    stage.read_everything(*names(1))
    echo = stage.daemon("bare_echo", stage.broker.port, "set", "result")
    time.sleep(stage.size(2, 0))
    measure, against = "Resident memory, one display", "a minimal libmosquitto client"
    yield Figure(measure, resident(bridge), "MB", against, resident(echo), value_max=6e6)


@dataclass(frozen=True)
class Load:
    cpu_share: float
    polls_a_second: float
    sleeps_a_second: float

    @property
    def cpu_a_poll(self) -> float:
        return self.cpu_share / self.polls_a_second


def load_of(process: Process, simulator: Simulator, seconds: float) -> Load:
    def counters() -> tuple[float, ...]:
        return time.monotonic(), cpu_seconds(process), exchanges(simulator), sleeps(process)

    before = counters()
    time.sleep(seconds)
    wait_until(lambda: exchanges(simulator) > before[2], "a poll")
    elapsed, *counts = (new - old for new, old in zip(counters(), before, strict=True))
    return Load(*(count / elapsed for count in counts))


def bare_load(stage: Stage, simulator: Simulator, rate: int, sleeps_max: float = math.inf) -> Load:
    """With the smallest batch of polls that keeps it to that many sleeps a second.

    Each reply may wake it too. If no batch is enough, it takes the one that sleeps least.
    """
    tried: dict[int, float] = {}
    for batch in (1, 2, 3, 4, 5, 6, 8, 12, 16, 32, 64, 128):
        loop = stage.daemon("bare_loop", rate, batch, POWER_GET, *simulator.ports)
        tried[batch] = 0 if stage.brief else load_of(loop, simulator, 1).sleeps_a_second
        loop.end()
        if tried[batch] <= sleeps_max:
            break
    loop = stage.daemon(
        "bare_loop", rate, min(tried, key=tried.__getitem__), POWER_GET, *simulator.ports
    )
    found = load_of(loop, simulator, stage.size(STEADY_S, 0.2))
    loop.end()
    return found


def first_read(
    stage: Stage, simulator: Simulator, count: int, pattern: Topics
) -> tuple[Bridge, float]:
    """The bridge, and the seconds from its start until a subscriber had every full state."""
    listener = Listener(stage)
    bridge = start_site(stage, simulator, count)
    start = time.time()
    return bridge, listener.wait_for(pattern, count) - start


def load(stage: Stage) -> Iterator[Figure]:
    few, many = stage.size((100, 1000), (2, 20))
    turns = stage.size(3, 1)
    simulator = stage.simulator(MODEL, "--count", many)
    pattern = topics_of_one(stage, simulator)
    reads: dict[int, list[float]] = {few: [], many: []}
    loads = {}
    for count, times in reads.items():
        for turn in range(turns):
            bridge, seconds = first_read(stage, simulator, count, pattern)
            times.append(seconds)
            if turn == turns - 1:
                time.sleep(stage.size(SETTLE_S, 0))
                loads[count] = load_of(bridge, simulator, stage.size(STEADY_S, 0.2))
            bridge.stop()
            stage.broker.restart()

    rate = math.ceil(loads[many].polls_a_second)
    against = "100 displays"
    measure = "First full read, 1,000 displays, median of 3"
    yield Figure(measure, median(reads[many]), "s", against, median(reads[few]), 12)
    measure = f"Steady share of one core, 1,000 displays, {rate:,} polls a second"
    yield Figure(measure, loads[many].cpu_share, "%", against, loads[few].cpu_share, 12)

    measure, ours = "CPU time a poll, 1,000 displays", loads[many].cpu_a_poll
    bare = bare_load(stage, simulator, rate)
    yield Figure(measure, ours, "µs", "a bare epoll loop", bare.cpu_a_poll, 1.5)
    bare = bare_load(stage, simulator, rate, loads[many].sleeps_a_second)
    against = "that loop, batched to wake as seldom as the bridge, or as it can"
    yield Figure(measure, ours, "µs", against, bare.cpu_a_poll)


def campus(stage: Stage) -> Iterator[Figure]:
    count = stage.size(1000, 50)
    simulator = stage.simulator(MODEL, "--count", count)
    pattern = topics_of_one(stage, simulator)

    def checked_figure(when: str) -> Figure:
        check_retained(stage, pattern, count)
        measure = f"Peak resident memory, 1,000 displays, {when}"
        return Figure(measure, resident_peak(bridge), "MB", value_max=32e6)

    bridge, _ = first_read(stage, simulator, count, pattern)
    yield checked_figure("first full read")

    # Held still, so that the subscriber is back first and hears what the bridge itself sends.
    bridge.send_signal(SIGSTOP)
    stage.broker.restart()
    listener = Listener(stage)
    bridge.send_signal(SIGCONT)
    listener.wait_for(pattern, count)
    yield checked_figure("after a broker restart")

    bridge.stop()
    bridge, _ = first_read(stage, simulator, count, pattern)
    yield checked_figure("restarted with everything retained")


def allocations(stage: Stage) -> Iterator[Figure]:
    simulator, meter = stage.simulator(MODEL), HeapMeter(stage)
    start_site(stage, simulator, 1, poll=ENDLESS_POLLS, env=meter.environment)
    stage.read_everything(*names(1))
    time.sleep(stage.size(3, 0.2))
    allocated, polls = meter.allocations(), exchanges(simulator)
    time.sleep(stage.size(3, 0.2))
    measure = f"Allocations in {exchanges(simulator) - polls:,} polls that find no change"
    yield Figure(measure, meter.allocations() - allocated, "", value_max=0)


def soak(stage: Stage) -> Iterator[Figure]:
    count, timeout_ms = stage.size((25, 50), (5, 2000))
    faults = [word for fault in SOAK_FAULTS for word in ("--fault", fault)]
    simulator, meter = stage.simulator(MODEL, "--count", count, *faults), HeapMeter(stage)
    client = stage.client("sicp2mqtt/+/result", "sicp2mqtt/+/availability", DISCOVERY.format("+"))
    ports = zip(names(count), simulator.ports, strict=True)
    options = {"model": MODEL, "timeout_ms": timeout_ms}
    displays = {name: {"port": port} | options for name, port in ports}
    bridge = stage.bridge(displays, ENDLESS_POLLS, env=meter.environment)
    for name in names(count):  # discovery is part of the start, and waits for the broker
        client.wait(DISCOVERY.format(name), timeout=60)
    deadline = time.monotonic() + 300

    def memory_after(total: int) -> tuple[int, int]:
        turn = 0
        while exchanges(simulator) < total:
            assert time.monotonic() < deadline, f"only {exchanges(simulator):,} exchanges so far"
            turn += 1
            client.send(f"{names(count)[turn % count]}/volume", turn % 59)
            simulator.write_line(f"brightness {turn % 100}")
            time.sleep(0.02)
        return resident(bridge), meter.bytes_held()

    early = memory_after(exchanges(simulator) + 10_000)
    late = memory_after(exchanges(simulator) + stage.size(1_000_000, 10_000))
    against = "just after the start"
    for index, kind in enumerate(("Resident memory", "Heap in use")):
        measure = f"{kind} after a million exchanges with faults"
        yield Figure(measure, late[index], "kB", against, early[index], NO_GROWTH)
