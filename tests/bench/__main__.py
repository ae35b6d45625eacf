"""Prints each figure beside its baseline. A missed target is reported; a wrong result fails."""

import argparse
import os
import re
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path

from bench import fleet, latency, managing, scale, scanning, silence, sizing, wall
from bench.report import FIGURES_HEAD, Figure, record, table_head, table_row
from bench.stage import Stage, new_stage, side_by_side

ROWS: dict[str, Callable[[Stage], Iterator[Figure]]] = {
    row.__name__: row
    for row in (
        wall.sets,
        wall.fresh,
        wall.auto,
        wall.dead,
        silence.silence,
        latency.serial,
        latency.busy,
        latency.philips,
        latency.read,
        latency.slider,
        latency.tcp,
        scale.memory,
        scale.campus,
        fleet.fleet,
        scale.load,
        managing.profile,
        managing.inventory,
        scale.allocations,
        scale.soak,
        latency.pyamasicp,
        scanning.scan,
        scanning.subnet,
    )
}
WAITING = (
    "sets",
    "fresh",
    "auto",
    "dead",
    "silence",
)  # for the wire, so they use little processor time


def batches(chosen: list[str]) -> list[list[str]]:
    """The rows of a batch run side by side."""
    waiting = [name for name in chosen if name in WAITING]
    return ([waiting] if waiting else []) + [[name] for name in chosen if name not in WAITING]


def describe_machine() -> str:
    names = re.findall(r"^[Mm]odel(?: name)?\s*: (\D.*)", Path("/proc/cpuinfo").read_text(), re.M)
    system = os.uname()
    with new_stage() as stage:
        return (
            f"Measured on {os.cpu_count()} cores of {names[0] if names else system.machine}, "
            f"Linux {'.'.join(system.release.split('.')[:2])}, Mosquitto {stage.broker.version}; "
            f"load average {os.getloadavg()[0]:.1f} at the start."
        )


def show(lines: Iterable[str]) -> list[str]:
    """Prints each line as it comes."""
    kept = []
    for line in lines:
        print(line, flush=True)
        kept.append(line)
    return kept


def measure_figures(chosen: list[str]) -> dict[str, list[str]]:
    machine = show([describe_machine(), ""])[:1]
    head = show(table_head(FIGURES_HEAD))
    tables = {"machine": machine, "wall": [*head], "figures": [*head]}
    for batch in batches(chosen):
        for figure in chain(*side_by_side([ROWS[name] for name in batch], brief=False)):
            tables["wall" if figure.headline else "figures"] += show([table_row(figure.cells())])
    print()
    return tables


def measure_sizing() -> list[str]:
    with new_stage() as stage:
        return show(table_head(sizing.HEAD)) + show(map(table_row, sizing.rows(stage)))


def check(chosen: list[str]) -> None:
    rows: dict[str, Callable[[Stage], Iterator[object]]] = {**ROWS, "sizing": sizing.rows}
    for batch in batches(chosen):
        start = time.monotonic()
        side_by_side([rows[name] for name in batch], brief=True)
        print(f"{', '.join(batch)}: right, in {time.monotonic() - start:.0f} s", flush=True)
    print(f"{len(chosen)} passed, 0 failed")


def main() -> None:
    known = [*ROWS, "sizing"]
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of: {', '.join(known)}")
    parser.add_argument("--record", type=Path, metavar="PAGE", help="put the tables in this page")
    parser.add_argument("--brief", action="store_true", help="check each row, and time nothing")
    options = parser.parse_args()
    if unknown := set(options.rows) - set(known):
        parser.error(f"there is no row {unknown.pop()}; there are: {', '.join(known)}")
    if options.record and (options.rows or options.brief):
        parser.error("only a whole run can be recorded")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("bench: stopped"))

    chosen = options.rows or known
    if options.brief:
        check(chosen)
        return
    figures = [name for name in chosen if name in ROWS]
    tables = measure_figures(figures) if figures else {}
    if "sizing" in chosen:
        tables["sizing"] = measure_sizing()
    for name, lines in tables.items() if options.record else ():
        record(options.record, name, lines)


if __name__ == "__main__":
    main()
