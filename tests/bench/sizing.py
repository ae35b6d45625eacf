"""What one display of each model asks of a 9600-baud line, by counting the bytes."""

import time
from collections.abc import Iterator

from harness import ROOT

from bench.stage import BYTE_SECONDS, NO_POLLS, Stage, bytes_carried

HEAD = (
    "Model",
    "Reading every setting",
    "Line time at the default intervals",
    "Displays that fill half a line",
    "Displays that fill it",
)
DEFAULT_POLLS = {"fast": 2, "normal": 30, "slow": 300}
SPEED_UP = 25


def rows(stage: Stage) -> Iterator[list[str]]:
    """Two displays a model: one is read once, and one polled faster than life for a slow period."""
    models = sorted({path.stem for path in (ROOT / "mappings").glob("*.yaml")} - {"vocabulary"})
    idle = [stage.simulator(model) for model in models]
    polled = [stage.simulator(model) for model in models]
    hurried = {name: seconds / SPEED_UP for name, seconds in DEFAULT_POLLS.items()}
    displays = {}
    for index, model in enumerate(models):
        displays[f"idle{index}"] = {"port": idle[index].port, "model": model, "poll": NO_POLLS}
        displays[f"polled{index}"] = {"port": polled[index].port, "model": model, "poll": hurried}
    stage.bridge(displays)

    time.sleep(hurried["slow"])  # the first interval is shortened, to spread the polls
    before = [bytes_carried(simulator) for simulator in polled]
    time.sleep(hurried["slow"])
    after = [bytes_carried(simulator) for simulator in polled]
    for index, model in enumerate(models):
        share = (after[index] - before[index]) * BYTE_SECONDS / DEFAULT_POLLS["slow"]
        start = bytes_carried(idle[index])
        stage.read_everything(f"idle{index}")
        reading = (bytes_carried(idle[index]) - start) * BYTE_SECONDS
        fits = (str(int(part / share)) for part in (0.5, 1))
        yield [f"`{model}`", f"{reading:.1f} s", f"{share * 100:.1f} %", *fits]
