"""A running release is replaced by this tree, on the same broker and with the same files."""

import json
import os
import shutil
from pathlib import Path
from string import Template

import pytest
from harness import PROGRAM, Rig, wait_until
from harness.program import Service

RELEASES_FOLDER = Path(os.environ["RELEASES_FOLDER"])

# What stands behind the displays of the configuration files in this folder.
SIMULATED = {
    "lobby": "agneovo",
    "canteen": "agneovo",
    "asleep": "planar-ra",
    "unplugged": "iiyama-tfxx39",
    "copied": "iiyama-lhxx54",
    "extended": "agneovo",
}
EXTENSION = "extends: agneovo\ntitle: Quiet\ncommands:\n  volume: {range: 0..55}\n"

# These displays cannot be asked for their limits, so the broker is the only place that has them.
WITH_LIMITS = ("lobby", "canteen", "asleep", "extended")
LIMITS = {"volume_min": 20, "volume_max": 55, "volume_start": 40}


class Site(Rig):
    """A broker, displays, and the files of a user of that release."""

    def __init__(self, folder, release):
        super().__init__(folder)
        self.release = RELEASES_FOLDER / release
        self.files = folder / "etc"
        self.configuration = self.files / "sicp2mqtt.yaml"

    def install(self):
        tables = self.release / "mappings"
        models = {path.stem for path in tables.glob("*.yaml")} - {"vocabulary"}
        added = {model.replace(".", "_"): model for model in sorted(models)}
        added["removed"] = "agneovo"  # the last line of the file
        self.displays = {name: self.simulator(model) for name, model in (SIMULATED | added).items()}
        self.use_broker(passwords={"bridge": "secret"}).start()

        (self.files / "mappings").mkdir(parents=True)
        shutil.copy(tables / "iiyama-lhxx54.yaml", self.files / "mappings/my-iiyama.yaml")
        (self.files / "mappings/quiet-neovo.yaml").write_text(EXTENSION)
        (self.files / "password").write_text("secret\n")
        ports = {name: display.port for name, display in self.displays.items()}
        template = Template(Path(__file__).with_name(f"{self.release.name}.yaml").read_text())
        text = template.substitute(ports, broker=self.broker.port)
        for name, model in added.items():
            text += f"  {name}: {{<<: *shop, port: '{ports[name]}', model: {model}}}\n"
        self.configuration.write_text(text)

    def start(self, program, names):
        """Return once that program has read these displays, and published all that it read."""
        since = self.client.mark()
        bridge = Service(["run", "-c", self.configuration], program)
        self.callback(bridge.stop)
        bridge.wait_for(lambda: "online" in self.client.states("bridge/state", since), "its start")
        for name in names:
            wait_until(lambda name=name: self.client.get(name)["status"] == "ok", f"all of {name}")
            self.client.wait(discovery(name), lambda message: "volume" in message.text, since)
        return bridge

    def contents(self):
        return {path: path.read_bytes() for path in self.files.rglob("*") if path.is_file()}


def discovery(name):
    return f"homeassistant/device/sicp2mqtt/{name}/config"


def entities(payload):
    """What Home Assistant knows each entity by. A component without a unique_id removes one."""
    components = json.loads(payload)["components"].items()
    return {(key, c["platform"], c["unique_id"]) for key, c in components if "unique_id" in c}


def belongs_to(name, topic):
    return name in topic.split("/")


@pytest.fixture(params=os.environ["RELEASES"].split())
def site(request, tmp_path):
    with Site(tmp_path, request.param) as site:
        site.install()
        yield site


def test_no_entity_value_or_file_is_lost(site):
    client, displays = site.client, site.displays
    old = site.start(site.release / "sicp2mqtt", displays)
    for name in WITH_LIMITS:
        assert client.set(name, LIMITS)["status"] == "ok"
        client.wait_json(name, lambda state: state["volume_start"] == 40)
    assert client.set("asleep/power", "OFF")["status"] == "ok"
    client.wait_state("asleep/power", "OFF")
    displays["unplugged"].fault("unplugged")
    client.wait_state("unplugged/availability", "offline")
    # When the topics of this display have gone, the new bridge has done its clean-up.
    site.configuration.write_text(site.configuration.read_text().partition("  removed:")[0])
    old.stop()
    files, since = site.contents(), client.mark()
    before = {t: text for t, text in site.retained().items() if not belongs_to("removed", t)}

    site.start(PROGRAM, displays.keys() - {"asleep", "unplugged", "removed"})
    wait_until(lambda: not any(belongs_to("removed", t) for t in site.retained()), "the clean-up")

    after = site.retained()
    assert before.keys() - after.keys() == set()
    assert [topic for topic in before if "" in client.texts(topic, since)] == []
    for topic in (topic for topic in before if topic.startswith("homeassistant/")):
        for payload in client.texts(topic, since):
            assert entities(before[topic]) - entities(payload) == set(), topic
    for name in ("asleep", "unplugged"):
        topic = f"sicp2mqtt/{name}"
        for key in ("volume", "input", "brightness"):
            assert after[f"{topic}/{key}"] == before[f"{topic}/{key}"], (name, key)
            assert str(json.loads(after[topic])[key]) == before[f"{topic}/{key}"], (name, key)
    for name in WITH_LIMITS:
        for setting, value in LIMITS.items():
            assert set(client.states(f"{name}/{setting}", since)) <= {str(value)}, (name, setting)
        assert json.loads(after[f"sicp2mqtt/{name}"]).items() >= LIMITS.items(), name
    assert site.contents() == files

    # The limits share one frame, so a set shows what the new bridge has remembered.
    assert client.set("asleep/power", "ON")["status"] == "ok"
    for name in WITH_LIMITS:
        assert client.set(f"{name}/volume_start", 50)["status"] == "ok"
        assert [displays[name].value(setting) for setting in LIMITS] == ["20", "55", "50"], name
