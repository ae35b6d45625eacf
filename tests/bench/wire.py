"""What went over a simulated line, from the log of a simulator with --verbose."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from harness import Simulator

from bench.stage import BYTE_SECONDS

LOGGED_FRAME = re.compile(r"(\S+ \S+) debug: (received|sent) ([0-9A-F ]+)$")


@dataclass(frozen=True)
class Frame:
    time: float  # as time.time() gives it, of its last byte if it is a request
    is_request: bool
    data: bytes

    @property
    def monitor_id(self) -> int:
        return self.data[1]


def frames_on(line: Simulator, since: int = 0) -> list[Frame]:
    return [
        Frame(
            datetime.fromisoformat(hit[1]).timestamp(), hit[2] == "received", bytes.fromhex(hit[3])
        )
        for hit in map(LOGGED_FRAME.match, line.log[since:])
        if hit
    ]


def requests_on(line: Simulator, since: int = 0) -> list[Frame]:
    return [frame for frame in frames_on(line, since) if frame.is_request]


def wire_time(frames: Sequence[Frame]) -> float:
    return sum(len(frame.data) for frame in frames) * BYTE_SECONDS


def distinct_exchanges(frames: Sequence[Frame]) -> list[tuple[Frame, Frame]]:
    """Each different request once, with its reply, on a line where every request gets one."""
    requests = [frame for frame in frames if frame.is_request]
    replies = [frame for frame in frames if not frame.is_request]
    return list({pair[0].data: pair for pair in zip(requests, replies, strict=True)}.values())
