"""Checks that every topic of every display reaches the broker, with the right payload.

A stock Mosquitto drops messages for a subscriber that is 1,000 behind, and a site's values come
faster than even mosquitto_sub takes them. So only states and discovery are followed as they come,
and the rest is fetched from the retained store afterwards, a few displays at a time.
"""

import re
import subprocess
import time
from collections.abc import Iterator, Sequence

from bench.stage import Stage

# With a capital, a name is its own title in discovery. Entity IDs have it in lower case.
NUMBER = re.compile(rb"(?<=[Ss]creen)\d{4}")
FIRST = b"0000"
REPLY_TIME = re.compile(rb'(?<="reply_ms":)\d+')  # each display has its own
STATE, DISCOVERY = "sicp2mqtt/{}", "homeassistant/device/sicp2mqtt/{}/config"
BROKER_QUEUE = 1000
PATIENCE_S = 60

Topics = dict[bytes, bytes]


def names(count: int) -> list[str]:
    return [f"Screen{number:04}" for number in range(count)]


def client_command(program: str, stage: Stage, topics: Sequence[str]) -> list[str]:
    address = ["-h", "127.0.0.1", "-p", str(stage.broker.port)]
    return [program, *address, *(word for topic in topics for word in ("-t", topic))]


def renamed(pattern: Topics, name: str) -> Topics:
    number = name[-len(FIRST) :].encode()
    return {NUMBER.sub(number, key): NUMBER.sub(number, text) for key, text in pattern.items()}


def retained(stage: Stage, displays: Sequence[str], *limits: str) -> Topics:
    """What the broker holds for these displays. The limits are mosquitto_sub's -C and -W."""
    topics = [form.format(name) for name in displays for form in (STATE + "/#", DISCOVERY)]
    command = [*client_command("mosquitto_sub", stage, topics), "-F", "%t %p", *limits]
    lines = subprocess.run(command, capture_output=True, timeout=PATIENCE_S).stdout.splitlines()
    parts = (REPLY_TIME.sub(b"1", line).partition(b" ") for line in lines)
    return {topic: payload for topic, _, payload in parts}


def check_retained(stage: Stage, pattern: Topics, count: int) -> None:
    """Values that cannot be read come last, once the bridge has found them absent."""
    everyone, step = names(count), BROKER_QUEUE // len(pattern)
    deadline = time.monotonic() + PATIENCE_S
    for displays in (everyone[start : start + step] for start in range(0, count, step)):
        wanted = dict(item for name in displays for item in renamed(pattern, name).items())
        while True:
            found = retained(stage, displays, "-C", str(len(wanted)), "-W", "10")
            if not (wrong := [topic for topic in wanted if found.get(topic) != wanted[topic]]):
                break
            assert time.monotonic() < deadline, f"{wrong[0]!r} is {found.get(wrong[0])!r}"


class Listener:
    """Hears the states and discovery messages that are published from now on.

    mosquitto_sub writes them to a file, which is read only when it has stopped growing, so that
    Python is no rival for the processor.
    """

    def __init__(self, stage: Stage) -> None:
        self._path = stage.path("heard")
        topics = ["knock", STATE.format("+"), DISCOVERY.format("+")]
        command = [*client_command("mosquitto_sub", stage, topics), "-R", "-F", "%U %t %p"]
        with self._path.open("wb") as file:
            self._process = subprocess.Popen(command, stdout=file)
        stage.callback(self._close)
        deadline = time.monotonic() + PATIENCE_S
        while self._path.stat().st_size == 0:
            assert time.monotonic() < deadline, "mosquitto_sub hears nothing"
            subprocess.run(
                [*client_command("mosquitto_pub", stage, ["knock"]), "-m", "?"], check=True
            )

    def _close(self) -> None:
        self._process.terminate()
        self._process.wait()
        self._path.unlink(missing_ok=True)

    def _messages_after_silence(self) -> Iterator[tuple[float, bytes, bytes]]:
        size = -1
        while size != (size := self._path.stat().st_size):
            time.sleep(1)
        with self._path.open("rb") as file:
            for line in file:
                if line.endswith(b"\n"):
                    stamp, topic, payload = line[:-1].split(b" ", 2)
                    yield float(stamp), topic, payload

    def wait_for(self, pattern: Topics, count: int) -> float:
        """Wait until `count` displays each show the pattern. Give the time.time() when they did."""
        wanted = {
            form.format(name).encode() for name in names(count) for form in (STATE, DISCOVERY)
        }
        deadline = time.monotonic() + PATIENCE_S
        while True:
            right_since: dict[bytes, float] = {}
            for stamp, topic, payload in self._messages_after_silence():
                if pattern.get(NUMBER.sub(FIRST, topic)) == NUMBER.sub(FIRST, payload):
                    right_since.setdefault(topic, stamp)
                else:
                    right_since.pop(topic, None)
            if not (missing := wanted - right_since.keys()):
                self._close()
                return max(right_since.values())
            complaint = f"{len(missing)} topics are missing or wrong, such as {min(missing)!r}"
            assert time.monotonic() < deadline, complaint
