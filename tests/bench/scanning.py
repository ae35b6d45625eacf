"""How long an installer waits for `scan`."""

import time
from collections.abc import Iterator, Sequence

import yaml
from harness import run_program

from bench.report import Figure
from bench.stage import Stage

FLEET = 40
MODEL = "philips-sicp-2"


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
