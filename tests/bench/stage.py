"""The processes of one measurement, all on loopback, and what the kernel knows about them."""

import contextlib
import itertools
import os
import re
import shutil
import struct
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from harness import PROGRAM, Bridge, Client, Process, ReservedPort, Simulator

TOOLS = PROGRAM.parent / "tests/bench"
BAUD = 9600
BYTE_SECONDS = 10 / BAUD  # with start and stop bit
ANSWER_SECONDS = 0.04  # what a realistic display takes over each answer
BRIEF_TIMEOUT_MS = 10000
NO_POLLS = dict.fromkeys(("fast", "normal", "slow"), 604800)
ENDLESS_POLLS = dict.fromkeys(("fast", "normal", "slow"), 0.001)

Size = TypeVar("Size")
Item = TypeVar("Item")


class StockBroker:
    """Mosquitto without a configuration file, which makes it listen on loopback only."""

    def __init__(self) -> None:
        self._reserved = ReservedPort()
        self.port: int = self._reserved.number
        self._start()

    def _start(self) -> None:
        program = shutil.which("mosquitto", path=f"{os.environ['PATH']}:/usr/sbin")
        self._process = Process([program, "-p", self.port])
        self.version: str = self._process.wait_log(r"version \S+ running").split()[-2]

    def restart(self) -> None:
        self._process.end()
        self._start()

    def close(self) -> None:
        self._process.end()
        self._reserved.close()


class Stage(contextlib.ExitStack):
    """Stops what it has started, last first, when the `with` block is left.

    On a `brief` stage, a row makes all its checks with little work, and its figures are dropped.
    It must then pass however busy the machine is.
    """

    def __init__(self, folder: Path, brief: bool) -> None:
        super().__init__()
        self.brief = brief
        self._folder = folder
        self._numbers = itertools.count()

    def size(self, full: Size, brief: Size) -> Size:
        return brief if self.brief else full

    def path(self, stem: str) -> Path:
        return self._folder / f"{stem}{next(self._numbers)}"

    @cached_property
    def broker(self) -> StockBroker:
        return self.enter_context(contextlib.closing(StockBroker()))

    def client(self, *topics: str) -> Client:
        client = Client(self.broker.port, topics=topics)
        self.callback(client.close)
        return client

    def simulator(self, *arguments: object) -> Simulator:
        simulator = Simulator(*arguments)
        self.callback(simulator.stop)
        return simulator

    def serial_line(self, *arguments: object) -> Simulator:
        return self.simulator(*arguments, "--pty", self.path("tty"), "--baud", BAUD)

    def bridge(
        self,
        displays: dict[str, Any],
        poll: dict[str, Any] | None = None,
        more: dict[str, Any] | None = None,
        patient: bool = True,
        **options: Any,
    ) -> Bridge:
        """Start a bridge, without waiting for it. The options are those of Process.

        `more` has further keys of the configuration. On a brief stage a `patient` bridge has a long
        time-out, since a simulator that has to wait for the processor is not a silent display.
        """
        if self.brief and patient:
            displays = {
                name: {"timeout_ms": BRIEF_TIMEOUT_MS} | display
                for name, display in displays.items()
            }
        config = {"mqtt": {"host": "127.0.0.1", "port": self.broker.port}, "displays": displays}
        config |= ({"poll": poll} if poll else {}) | (more or {})
        bridge = Bridge(self.path("config"), config, **options)
        self.callback(bridge.stop)
        return bridge

    def read_everything(self, name: str) -> dict[str, Any]:
        """Return once the bridge has read all of that display, with the values."""
        topics = ("sicp2mqtt/bridge/state", "harness/response/+")
        with contextlib.closing(Client(self.broker.port, topics=topics)) as client:
            client.wait_state("bridge/state", "online")
            answer = client.get(name)
        assert answer["status"] == "ok", answer
        return dict(answer["get"])

    def daemon(self, tool: str, *arguments: object) -> Process:
        """Start one of the C programs that run until they are stopped."""
        process = Process([TOOLS / tool, *arguments])
        self.callback(process.end)
        process.wait_log("^ready$")
        return process


@contextlib.contextmanager
def new_stage(brief: bool = False) -> Iterator[Stage]:
    with (
        tempfile.TemporaryDirectory(prefix="bench-") as folder,
        Stage(Path(folder), brief) as stage,
    ):
        yield stage


def side_by_side(
    rows: Sequence[Callable[[Stage], Iterator[Item]]], brief: bool
) -> list[list[Item]]:
    """Run them all at once, each on a stage of its own, and give what each has yielded."""

    def run(row: Callable[[Stage], Iterator[Item]]) -> list[Item]:
        with new_stage(brief) as stage:
            return list(row(stage))

    if len(rows) == 1:  # in the main thread, a signal ends it at once
        return [run(rows[0])]
    with ThreadPoolExecutor(len(rows)) as pool:
        return list(pool.map(run, rows))


class HeapMeter:
    """Reads the counters of a process that was started with `environment`."""

    def __init__(self, stage: Stage) -> None:
        self._file = stage.path("heap")
        self._file.write_bytes(bytes(16))
        self.environment = {
            "LD_PRELOAD": str(TOOLS / "heap_meter.so"),
            "HEAP_METER_FILE": str(self._file),
        }

    def _read(self, index: int) -> int:
        number: int = struct.unpack("qq", self._file.read_bytes())[index]
        assert number > 0, "the heap meter was not loaded"
        return number

    def allocations(self) -> int:
        return self._read(0)

    def bytes_held(self) -> int:
        return self._read(1)


def numbers_from(*command: object) -> list[float]:
    """Run a program to its end, and give the numbers that it prints."""
    words = [str(word) for word in command]
    done = subprocess.run(words, stdout=subprocess.PIPE, check=True, timeout=120)
    return [float(word) for word in done.stdout.split()]


def _counter(process: Process, file: str, name: str) -> int:
    text = Path(f"/proc/{process.pid}/{file}").read_text()
    return int(re.findall(rf"^{name}:\s*(\d+)", text, re.MULTILINE)[0])


def resident(process: Process) -> int:
    """In bytes, with its share of every library counted in full."""
    return _counter(process, "smaps_rollup", "Rss") * 1024


def resident_peak(process: Process) -> int:
    return max(_counter(process, "status", "VmHWM") * 1024, resident(process))


def cpu_seconds(process: Process) -> float:
    """Of its main thread, in user space and in the kernel."""
    return int(Path(f"/proc/{process.pid}/schedstat").read_text().split()[0]) / 1e9


def sleeps(process: Process) -> int:
    return _counter(process, "status", "voluntary_ctxt_switches")


def exchanges(simulator: Simulator) -> int:
    """A simulator on TCP makes one read() for each request."""
    return _counter(simulator, "io", "syscr")


def bytes_carried(simulator: Simulator) -> int:
    """In both directions, for a simulator on TCP that logs nothing."""
    return _counter(simulator, "io", "rchar") + _counter(simulator, "io", "wchar")
