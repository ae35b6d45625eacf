"""What one display of each model asks of a 9600-baud line, by counting bytes and exchanges."""

import time
from collections.abc import Iterator

from harness import ROOT, Simulator

from bench.stage import ANSWER_SECONDS, BYTE_SECONDS, NO_POLLS, Stage, bytes_carried, exchanges

HEAD = (
    "Model",
    "One round of the fast polls",
    "Reading every setting",
    "Share of the line at the default intervals",
    "Displays that fill the line",
)
DEFAULT_POLLS = {"fast": 2, "normal": 30, "slow": 300}
SPEED_UP = 25


def line_time(simulator: Simulator) -> float:
    """What its traffic so far would have taken on a serial line, with a display that is slow."""
    return bytes_carried(simulator) * BYTE_SECONDS + exchanges(simulator) * ANSWER_SECONDS


def rows(stage: Stage) -> Iterator[list[str]]:
    """Three displays a model. Two of them are polled faster than life, for one slow period."""
    models = sorted({path.stem for path in (ROOT / "mappings").glob("*.yaml")} - {"vocabulary"})
    hurried = {name: seconds / SPEED_UP for name, seconds in DEFAULT_POLLS.items()}
    polls = {"idle": NO_POLLS, "fast": NO_POLLS | {"fast": hurried["fast"]}, "all": hurried}
    simulators = {(kind, model): stage.simulator(model) for kind in polls for model in models}
    names = {(kind, model): f"{kind}{models.index(model)}" for kind, model in simulators}
    stage.bridge(
        {
            names[kind, model]: {"port": simulator.port, "model": model, "poll": polls[kind]}
            for (kind, model), simulator in simulators.items()
        }
    )

    period = stage.size(hurried["slow"], 0)
    time.sleep(period)  # the first interval is shortened, to spread the polls
    before = {key: line_time(simulator) for key, simulator in simulators.items()}
    time.sleep(period)
    share = {
        key: (line_time(simulator) - before[key]) / DEFAULT_POLLS["slow"]
        for key, simulator in simulators.items()
    }
    for model in models:
        start = line_time(simulators["idle", model])
        stage.read_everything(names["idle", model])
        reading = line_time(simulators["idle", model]) - start
        assert reading > 0, f"nothing was asked of {model}"
        if not stage.brief:
            yield [
                f"`{model}`",
                f"{share['fast', model] * DEFAULT_POLLS['fast']:.2f} s",
                f"{reading:.1f} s",
                f"{share['all', model] * 100:.0f} %",
                str(int(1 / share["all", model])),
            ]
