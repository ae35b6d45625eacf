"""How long an installer waits for `scan`."""

import contextlib
import socket
import time
from collections.abc import Iterator, Sequence

import yaml
from harness import ReservedPort, run_program

from bench.report import Figure
from bench.stage import Stage

FLEET = 40
MODEL = "philips-sicp-2"
NETWORK = "127.23.0"
HOSTS = range(1, 255)


def timed_scan(targets: Sequence[str], flags: Sequence[object], ports: Sequence[str] = ()) -> float:
    """It must find a display on each of the ports, which by default are the targets."""
    began = time.monotonic()
    done = run_program("scan", *targets, *flags, timeout=300)
    seconds = time.monotonic() - began
    assert done.returncode == 0, done.stderr
    found = yaml.safe_load(done.stdout)["displays"].values()
    assert [(display["port"], display["model"]) for display in found] == [
        (port, MODEL) for port in ports or targets
    ]
    return seconds


def scan(stage: Stage) -> Iterator[Figure]:
    ports = stage.simulator(MODEL, "--count", FLEET, "--answer-ms", 40).ports
    forms: dict[str, list[object]] = {"`scan --ids 1`": ["--ids", 1]}
    if not stage.brief:
        forms["`scan`"] = []
    for command, flags in forms.items():
        one = timed_scan(ports[:1], flags)
        if not flags:
            yield Figure("`scan` of one TCP display that takes 40 ms", one, "s", value_max=4)
        yield Figure(
            f"{command} of {FLEET} TCP displays that take 40 ms to answer",
            timed_scan(ports, flags),
            "s",
            "one such display",
            one,
            ratio_max=2,
        )

    chain = stage.simulator(MODEL, MODEL, "--answer-ms", 40, "--answer-ms", "2:700").port
    seconds = timed_scan([chain], stage.size([], ["--ids", "1-2"]), [chain, chain])
    yield Figure("`scan` that also finds its neighbour, which takes 700 ms", seconds, "s")


def never_answer(stage: Stage, host: str, port: int) -> None:
    """Linux drops each further attempt to connect to a listener whose queue is full."""
    stage.enter_context(socket.create_server((host, port), backlog=0))
    stage.enter_context(socket.create_connection((host, port)))


def subnet(stage: Stage) -> Iterator[Figure]:
    port = stage.enter_context(contextlib.closing(ReservedPort())).number
    taken = HOSTS[7::8][: stage.size(30, 3)]
    ports = [
        stage.simulator(
            MODEL,
            "--tcp",
            f"{NETWORK}.{host}:{port}",
            "--answer-ms",
            40,
            "--set",
            f"serial_number=HA1A0917000{host:03}",
        ).port
        for host in taken
    ]
    target, measure = [f"{NETWORK}.0/24:{port}"], "`scan` of a /24 with 30 such displays"
    yield Figure(measure, timed_scan(target, [], ports), "s", value_max=10)

    for host in set(HOSTS) - set(taken):
        never_answer(stage, f"{NETWORK}.{host}", port)
    measure += ", where absent hosts never answer"
    yield Figure(measure, timed_scan(target, [], ports), "s", value_max=10)
