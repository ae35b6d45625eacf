"""Checks that a subscriber gets every topic of every display, with the right payload."""

import re
import subprocess
import time
from collections.abc import Iterable

from bench.stage import Stage

NAME = re.compile(rb"screen\d{4}")
ANY_NAME = b"screen0000"
PATIENCE_S = 30

Topics = dict[bytes, bytes]


def names(count: int) -> list[str]:
    return [f"screen{number:04}" for number in range(count)]


class Audit:
    """mosquitto_sub writes into a file, which is read only when it has stopped growing.

    So Python is neither the slowest link nor a rival for the processor. What the broker already
    holds does not count.
    """

    def __init__(self, stage: Stage) -> None:
        self._path = stage.path("heard")
        command = ["mosquitto_sub", "-h", "127.0.0.1", "-p", str(stage.broker.port)]
        command += ["-t", "#", "-T", "+/+/get", "-F", "%U %t %p", "-R"]
        with self._path.open("wb") as file:
            self._listener = subprocess.Popen(command, stdout=file)
        stage.callback(self.close)
        # The subscription stands once something that is published is heard.
        knock = ["mosquitto_pub", *command[1:5], "-t", "knock", "-m", "knock"]
        deadline = time.monotonic() + PATIENCE_S
        while self._path.stat().st_size == 0:
            assert time.monotonic() < deadline, "mosquitto_sub hears nothing"
            subprocess.run(knock, check=True)

    def close(self) -> None:
        self._listener.terminate()
        self._listener.wait()

    def _wait_for_silence(self, seconds: float) -> None:
        size = -1
        while size != (size := self._path.stat().st_size):
            time.sleep(seconds)

    def _messages(self) -> Iterable[tuple[float, bytes, bytes]]:
        with self._path.open("rb") as file:
            for line in file:
                if line.endswith(b"\n") and NAME.search(line):
                    stamp, topic, payload = line[:-1].split(b" ", 2)
                    yield float(stamp), topic, payload

    def final_topics(self) -> Topics:
        self._wait_for_silence(2)
        return {topic: payload for _, topic, payload in self._messages()}

    def wait_for(self, pattern: Topics, count: int) -> float:
        """Wait until `count` displays each show the pattern. Give the time.time() when they did."""
        wanted = {NAME.sub(name.encode(), topic) for name in names(count) for topic in pattern}
        deadline = time.monotonic() + PATIENCE_S
        while True:
            self._wait_for_silence(1)
            right_since: dict[bytes, float] = {}
            for stamp, topic, payload in self._messages():
                if pattern.get(NAME.sub(ANY_NAME, topic)) == NAME.sub(ANY_NAME, payload):
                    right_since.setdefault(topic, stamp)
                else:
                    right_since.pop(topic, None)
            if not (missing := wanted - right_since.keys()):
                self.close()
                return max(right_since.values())
            complaint = f"{len(missing)} topics are missing or wrong, such as {min(missing)!r}"
            assert time.monotonic() < deadline, complaint
