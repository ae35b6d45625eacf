"""How long a set takes, and how well a serial line is used."""

import statistics
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

from harness import PROGRAM, Bridge

from bench.report import Figure
from bench.stage import ENDLESS_POLLS, NO_POLLS, TOOLS, Stage, numbers_from, resident
from bench.wire import Frame, distinct_exchanges, frames_on, wire_time

# Requests and their replies, as the manuals give them.
PLANAR_SET = ("A6 01 00 00 00 04 01 AC 1E 10", "21 01 00 00 04 01 00 00 25")
PHILIPS_GET = ("05 01 00 45 41", "07 01 01 45 19 1E 45")
PHILIPS_SET = ("07 01 00 44 19 1E 45", "06 01 01 00 06 00")

LOBBY, ECHO = "sicp2mqtt/lobby", "bare_echo/lobby"
SERIAL_ROUNDS, SERIAL_PAUSE_MS = 60, 50  # the pause outlasts the read-back of the set before
TCP_ROUNDS, TCP_PAUSE_MS, TCP_TURNS = 100, 3, 5


def start_bridge(stage: Stage, port: str, model: str, polls: bool = False) -> Bridge:
    displays = {"lobby": {"port": port, "model": model}}
    bridge = stage.bridge(displays, ENDLESS_POLLS if polls else NO_POLLS)
    stage.read_everything("lobby")
    return bridge


def time_bare(port: str, rounds: int, pause_ms: int, frames: Sequence[str]) -> list[float]:
    return numbers_from(TOOLS / "bare_client", port, rounds, pause_ms, *frames)


def run_stopwatch(
    stage: Stage, under: str, qos: int, rounds: int, pause_ms: int, burst: int
) -> tuple[list[float], list[float]]:
    """How long each round took, and the time.monotonic() of its last message."""
    topics = f"{under}/volume/set", f"{under}/result"
    program = TOOLS / "stopwatch"
    numbers = numbers_from(program, stage.broker.port, *topics, qos, rounds, pause_ms, burst)
    return numbers[::2], numbers[1::2]


def time_sets(
    stage: Stage, rounds: int, pause_ms: int, qos: int = 0, under: str = LOBBY
) -> list[float]:
    return run_stopwatch(stage, under, qos, rounds, pause_ms, burst=1)[0]


def time_serial(
    stage: Stage, model: str, frames: Sequence[str], polls: bool = False
) -> tuple[list[float], list[float]]:
    """The bridge's times and the bare client's, one after the other on the same line."""
    line = stage.serial_line(model)
    rounds = stage.size(SERIAL_ROUNDS, 3)
    bare = time_bare(line.port, rounds, SERIAL_PAUSE_MS, frames)
    start_bridge(stage, line.port, model, polls)
    return time_sets(stage, rounds * (3 if polls else 1), SERIAL_PAUSE_MS), bare


def serial(stage: Stage) -> Iterator[Figure]:
    ours, bare = time_serial(stage, "planar-ra", PLANAR_SET)
    measure = "Set to result, 9600 baud, idle line, median"
    yield Figure(measure, median(ours), "ms", "a bare exchange", median(bare), 1.1)


def philips(stage: Stage) -> Iterator[Figure]:
    ours, bare = time_serial(stage, "philips-sicp-1.88", PHILIPS_GET + PHILIPS_SET)
    measure = "Set to result, 9600 baud, idle line, `philips-sicp-1.88`, median"
    yield Figure(measure, median(ours), "ms", "a bare read and write", median(bare))


def busy(stage: Stage) -> Iterator[Figure]:
    ours, bare = time_serial(stage, "planar-ra", PLANAR_SET, polls=True)
    measure = "Set to result, 9600 baud, polls fill the line, 95th percentile"
    worst = statistics.quantiles(ours, n=20)[-1]
    yield Figure(measure, worst, "ms", "a bare exchange, median", median(bare), 3)


def tcp(stage: Stage) -> Iterator[Figure]:
    """The three take turns, since times this short drift with the state of the machine."""
    bridged, spare = stage.simulator("planar-ra", "--count", 2).ports
    start_bridge(stage, bridged, "planar-ra")
    stage.daemon("bare_echo", stage.broker.port, f"{ECHO}/volume/set", f"{ECHO}/result")
    for qos in (0, 1):
        ours, echo, bare = [], [], []
        for _ in range(stage.size(TCP_TURNS, 1)):
            ours += time_sets(stage, TCP_ROUNDS, TCP_PAUSE_MS, qos=qos)
            echo += time_sets(stage, TCP_ROUNDS, TCP_PAUSE_MS, qos=qos, under=ECHO)
            bare += time_bare(spare, TCP_ROUNDS, TCP_PAUSE_MS, PLANAR_SET)
        measure = f"Set to result, TCP, QoS {qos}, median"
        against = "a bare echo and a bare exchange"
        yield Figure(measure, median(ours), "µs", against, median(echo) + median(bare), 2)


def pyamasicp(stage: Stage) -> Iterator[Figure]:
    bridged, spare = stage.simulator("iiyama-lhxx54", "--count", 2).ports
    bridge = start_bridge(stage, bridged, "iiyama-lhxx54")
    rounds = stage.size(TCP_ROUNDS * TCP_TURNS, 10)
    ours = time_sets(stage, rounds, TCP_PAUSE_MS)
    python = PROGRAM.parent / "interop/venv/bin/python"
    script = Path(__file__).with_name("time_pyamasicp.py")
    *theirs, memory = numbers_from(python, "-I", script, spare.split(":")[-1], rounds, TCP_PAUSE_MS)
    measure = "Set to result, TCP, `iiyama-lhxx54`, median"
    against = "pyamasicp without its sleep, and with no broker"
    yield Figure(measure, median(ours), "µs", against, median(theirs))
    yield Figure("Resident memory in that run", resident(bridge), "MB", "pyamasicp", memory)


def is_report(reply: Frame) -> bool:
    """A refusal has the code 0. Identification meets some, which are no part of a reading."""
    return reply.data[6] != 0


def read(stage: Stage) -> Iterator[Figure]:
    line = stage.serial_line("planar-ra", "--verbose")
    start_bridge(stage, line.port, "planar-ra")
    client = stage.client("harness/response/+")
    rounds, start = stage.size(5, 1), time.monotonic()
    for _ in range(rounds):
        assert client.get("lobby")["status"] == "ok"
    seconds = (time.monotonic() - start) / rounds
    line.stop()

    # Each request counts once, so that a needless one cannot lengthen the baseline.
    pairs = [pair for pair in distinct_exchanges(frames_on(line)) if is_report(pair[1])]
    baseline = sum(wire_time(pair) for pair in pairs)
    against = f"the wire time of its {len(pairs)} exchanges"
    yield Figure("Reading every setting, 9600 baud", seconds, "s", against, baseline, 1.05)


def slider(stage: Stage) -> Iterator[Figure]:
    bursts, messages = stage.size(10, 1), 200
    line = stage.serial_line("planar-ra", "--verbose")
    bare = time_bare(line.port, stage.size(20, 1), SERIAL_PAUSE_MS, PLANAR_SET)
    start_bridge(stage, line.port, "planar-ra")
    to_result, sent = run_stopwatch(stage, LOBBY, 0, bursts, 3 * SERIAL_PAUSE_MS, messages)
    line.stop()

    # The log gives the time of day at which the display acted, rounded down to a millisecond.
    offset = time.time() - time.monotonic() - 0.001
    set_volume = bytes.fromhex(PLANAR_SET[0])[:-2]
    sets = [frame for frame in frames_on(line) if frame.data.startswith(set_volume)]
    to_display = []
    for number, (start, wait) in enumerate(zip(sent, to_result, strict=True), 1):
        pause = start + wait + SERIAL_PAUSE_MS / 1000  # after the result, before the next burst
        last = [frame for frame in sets if frame.time - offset < pause][-1]
        wanted = 1 + (number * messages - 1) % 59  # as the stopwatch counts
        assert last.data[-2] == wanted, "the display does not hold the last value"
        to_display.append(last.time - offset - start)
    measure = "200 slider messages in a second: last one to the display, worst of 10"
    yield Figure(measure, max(to_display), "ms", "a bare exchange", median(bare), 3)
