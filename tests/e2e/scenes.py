"""The starting points that most tests share, and ways to look at what the bridge has published."""

import json
import re
from dataclasses import dataclass

import pytest
from harness import ROOT, Bridge, FakeDisplay, Simulator, fake_display, wait_until
from harness.lines import Line

MODELS = sorted({path.stem for path in ROOT.glob("mappings/*.yaml")} - {"vocabulary"})
PHILIPS = "philips-sicp-1.88"
MODEL_OF_EACH_FRAMING = (PHILIPS, "planar-ra")
NOT_SETTINGS = ("availability", "diagnostics", "problem")

# Seconds. With the first, only what a test does puts frames on the line.
NO_POLLS = {"fast": 3600, "normal": 3600, "slow": 3600}
QUICK_POLLS = {"fast": 0.05, "normal": 0.5, "slow": 3600}

# For a test that waits for time-outs, and for one in which a busy machine must not cause any.
SHORT_TIMEOUT_MS = 200
LONG_TIMEOUT_MS = 10000

over_both_links = pytest.mark.parametrize("pty", [False, True], ids=["tcp", "serial"])
with_unruly_broker = pytest.mark.brokers("mosquitto", "unruly")
on_unruly_broker = pytest.mark.brokers("unruly", only=True)
on_mosquitto = pytest.mark.brokers("mosquitto", only=True)


def slow(*values):
    """One case of a parametrized test, which is left out of `make test`."""
    return pytest.param(*values, marks=pytest.mark.slow)


@dataclass
class Scripted:
    display: FakeDisplay
    line: Line
    bridge: Bridge


@dataclass
class Simulated:
    simulator: Simulator
    bridge: Bridge


class HeldAnswer:
    """Makes a fake display keep back its answer to the next request with that code."""

    def __init__(self, display, code):
        self._answer = None

        def hook(request):
            if request.body[0] != code or self._answer:
                return None
            self._answer = display.obey(request)
            return b""

        display.hook = hook

    def wait(self):
        wait_until(lambda: self._answer, "the request whose answer is to be held")

    def release(self, line):
        line.send(self._answer)


def released(model):
    """The name, kind and platform of each setting in the record of released ones."""
    record = (ROOT / f"tests/data/interface/{model}.txt").read_text()
    return re.findall(r"^(\w+) (\w+) (\w+)", record, re.MULTILINE)


def entry(source, model=PHILIPS, **options):
    """The configuration of a display on a line or a simulator."""
    return {"port": source.port, "model": model, "timeout_ms": LONG_TIMEOUT_MS} | options


def start(rig, displays, **sections):
    """Start a bridge that polls nothing unless told to, and return once it takes messages."""
    since = rig.client.mark()
    bridge = rig.bridge(displays, **({"poll": NO_POLLS} | sections))
    wait_online(rig, bridge, since)
    return bridge


def wait_online(rig, bridge, since=0):
    topic = bridge.config["mqtt"].get("base_topic", "sicp2mqtt") + "/bridge/state"
    bridge.wait_for(lambda: "online" in rig.client.texts(topic, since), "it is online")


def wait_every_value(rig, name):
    rig.client.wait_json(
        name, lambda state: all(rig.client.state(f"{name}/{key}") for key in state)
    )


def read_all(rig, *names):
    """Return once these displays have been read in full, and their values published."""
    for name in names:
        if rig.client.version == 5:
            assert rig.client.get(name)["status"] == "ok"
        else:
            wait_every_value(rig, name)
        wait_until(lambda name=name: rig.client.state(f"{name}/power"), f"the power of {name}")


def scripted(rig, family=PHILIPS, *, pty=False, display=None, **options):
    """A bridge that has read a fake display called `lobby`."""
    display = display or fake_display(family)
    line = rig.line(display, pty=pty)
    bridge = start(rig, {"lobby": entry(line, **({"model": family} | options))})
    read_all(rig, "lobby")
    return Scripted(display, line, bridge)


def simulated(rig, model=PHILIPS, *arguments, pty=False, **options):
    """A bridge that has read a simulated display called `lobby`."""
    simulator = rig.simulator(model, *arguments, pty=pty)
    bridge = start(rig, {"lobby": entry(simulator, model, **options)})
    read_all(rig, "lobby")
    return Simulated(simulator, bridge)


def wait_polls(display, code, count):
    """Return once a fake display has had that many more requests with the code."""
    target = len(display.received(code)) + count
    wait_until(lambda: len(display.received(code)) >= target, f"{count} more polls")


def frames(requests):
    """Requests as the manuals print them."""
    return [repr(request) for request in requests]


def sets_received(display):
    return frames(request for request in display.requests if request.body[0] in display.sets)


def discovery_topic(name, base="sicp2mqtt", prefix="homeassistant"):
    return f"{prefix}/device/{base}/{name}/config"


def entities(payload):
    """The components of a discovery message that are settings, less those that it removes."""
    components = json.loads(payload)["components"].values() if payload else []
    kept = (c for c in components if "unique_id" in c and c["platform"] != "light")
    named = {c["unique_id"].split(":")[-1]: c for c in kept}
    return {name: c for name, c in named.items() if name not in NOT_SETTINGS}


def wait_entities(rig, name, test=lambda found: "volume" in found):
    def passing():
        found = entities(rig.client.value(discovery_topic(name)))
        return test(found) and found

    return wait_until(passing, f"the entities of {name}")


def topics_of(rig, name):
    """The retained topics that belong to a display or a group."""
    return {topic for topic in rig.retained() if name in topic.split("/")}


def wait_published(rig, *names):
    """Return once these displays have all their retained topics."""
    read_all(rig, *names)
    for name in names:
        wait_entities(rig, name)
        wait_every_value(rig, name)
        rig.client.wait(f"sicp2mqtt/{name}/diagnostics")
    rig.client.wait("sicp2mqtt/bridge/info")


def wait_removed(rig, name):
    wait_until(lambda: not topics_of(rig, name), lambda: f"the removal of {topics_of(rig, name)}")
