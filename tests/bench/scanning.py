"""How long an installer waits for `scan`."""

import time
from collections.abc import Iterator, Sequence

import yaml
from harness import run_program

from bench.report import Figure
from bench.stage import Stage

FLEET = 40
MODEL = "philips-sicp-2"


def timed_scan(ports: Sequence[str], flags: Sequence[object]) -> float:
    began = time.monotonic()
    done = run_program("scan", *ports, *flags, timeout=300)
    seconds = time.monotonic() - began
    assert done.returncode == 0, done.stderr
    found = yaml.safe_load(done.stdout)["displays"].values()
    assert [(display["port"], display["model"]) for display in found] == [
        (port, MODEL) for port in ports
    ]
    return seconds


def scan(stage: Stage) -> Iterator[Figure]:
    ports = stage.simulator(MODEL, "--count", FLEET, "--answer-ms", 40).ports
    forms: dict[str, list[object]] = {"`scan --ids 1`": ["--ids", 1]}
    if not stage.brief:
        forms["`scan`"] = []
    for command, flags in forms.items():
        one = timed_scan(ports[:1], flags)
        yield Figure(
            f"{command} of {FLEET} TCP displays that take 40 ms to answer",
            timed_scan(ports, flags),
            "s",
            "one such display",
            one,
            ratio_max=2,
        )
