"""time_pyamasicp.py PORT ROUNDS PAUSE_MS

Sets the volume with pyamasicp at random moments. Prints the seconds that each set took, then this
process's resident bytes. It imports little, so that the memory is the library's and Python's.

The library sleeps for 0.3 s after every call. That is left out, or any rival would look fast.
"""

import random
import sys
import time
from types import SimpleNamespace

from pyamasicp import client
from pyamasicp.commands import Commands


def main(port: int, rounds: int, pause_ms: int) -> None:
    client.time = SimpleNamespace(sleep=lambda _: None)
    display = Commands(client.Client("127.0.0.1", port), b"\x01")
    for turn in range(rounds):
        volume = 1 + turn % 59
        time.sleep(random.uniform(1, 2) * pause_ms / 1000)
        start = time.perf_counter()
        display.set_volume(volume, 30)
        print(time.perf_counter() - start)
    assert display.get_volume() == [volume, 30], "the display does not hold the last value"
    with open("/proc/self/smaps_rollup") as counters:
        print(next(int(line.split()[1]) * 1024 for line in counters if line.startswith("Rss:")))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
