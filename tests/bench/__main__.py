"""Prints each figure beside its baseline. A missed target is reported; a wrong result fails."""

import argparse
import contextlib
import os
import re
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from bench import latency, scale, sizing
from bench.report import FIGURES_HEAD, Figure, record, table_head, table_row
from bench.stage import Stage

ROWS: dict[str, Callable[[Stage], Iterator[Figure]]] = {
    row.__name__: row
    for row in (
        latency.serial,
        latency.busy,
        latency.philips,
        latency.read,
        latency.slider,
        latency.tcp,
        latency.dead,
        scale.memory,
        scale.campus,
        scale.load,
        scale.allocations,
        scale.soak,
        latency.pyamasicp,
    )
}


@contextlib.contextmanager
def new_stage() -> Iterator[Stage]:
    with tempfile.TemporaryDirectory(prefix="bench-") as folder, Stage(Path(folder)) as stage:
        yield stage


def describe_machine() -> str:
    names = re.findall(r"^[Mm]odel(?: name)?\s*: (\D.*)", Path("/proc/cpuinfo").read_text(), re.M)
    system = os.uname()
    with new_stage() as stage:
        return (
            f"Measured on {os.cpu_count()} cores of {names[0] if names else system.machine}, "
            f"Linux {'.'.join(system.release.split('.')[:2])}, Mosquitto {stage.broker.version}; "
            f"load average {os.getloadavg()[0]:.1f} at the start."
        )


def figures_table(chosen: list[str]) -> Iterator[str]:
    yield from (describe_machine(), "", *table_head(FIGURES_HEAD))
    for name in chosen:
        with new_stage() as stage:
            yield from (table_row(figure.cells()) for figure in ROWS[name](stage))


def sizing_table() -> Iterator[str]:
    yield from table_head(sizing.HEAD)
    with new_stage() as stage:
        yield from map(table_row, sizing.rows(stage))


def main() -> None:
    known = [*ROWS, "sizing"]
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of: {', '.join(known)}")
    parser.add_argument("--record", type=Path, metavar="PAGE", help="put the tables in this page")
    options = parser.parse_args()
    if unknown := set(options.rows) - set(known):
        parser.error(f"there is no row {unknown.pop()}; there are: {', '.join(known)}")
    if options.rows and options.record:
        parser.error("only a whole run can be recorded")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("bench: stopped"))

    chosen = options.rows or known
    tables = {}
    if figures := [name for name in chosen if name in ROWS]:
        tables["figures"] = figures_table(figures)
    if "sizing" in chosen:
        tables["sizing"] = sizing_table()
    for name, table in tables.items():
        lines = []
        for line in table:
            print(line, flush=True)
            lines.append(line)
        print()
        if options.record:
            record(options.record, name, lines)


if __name__ == "__main__":
    main()
