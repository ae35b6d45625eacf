"""`get`, `set`, `backup` and `restore`, through a running bridge."""

import csv
import io
import json

import pytest
from harness import run_program
from scenes import PHILIPS, entry, read_all, start, with_unruly_broker

SETTINGS = ["power", "input", "volume", "*_gain", "tiling*", "serial_number", "temperature"]


class Shop:
    def __init__(self, rig):
        self.rig = rig
        self.lobby = rig.simulator(PHILIPS, "--set", "volume=11", "--set", "tiling_position=2")
        self.bar = rig.simulator("planar-ra", "--set", "volume=12")
        displays = {
            "lobby": entry(self.lobby, include=SETTINGS),
            "bar": entry(self.bar, "planar-ra", include=SETTINGS),
        }
        self.bridge = start(rig, displays, groups={"shop": ["lobby", "bar"]})
        read_all(rig, "lobby", "bar")

    def run(self, command, *arguments):
        done = run_program(command, "-c", self.bridge.path, *arguments)
        return done.returncode, done.stdout, done.stderr

    def wait_state(self, name, **values):
        self.rig.client.wait_json(name, lambda state: values.items() <= state.items())


@pytest.fixture
def shop(rig):
    return Shop(rig)


@with_unruly_broker
def test_get_and_set_work_for_a_display_and_a_group(shop):
    shop.lobby.change("volume", 13)  # by remote control, so only a fresh read shows it
    assert shop.run("get", "lobby", "volume") == (0, "13\n", "")
    assert shop.run("set", "shop", "volume", "3") == (0, "", "")
    assert (shop.lobby.value("volume"), shop.bar.value("volume")) == ("3", "3")
    assert shop.run("get", "shop", "power", "volume") == (0, "power: ON\nvolume: 3\n", "")


@pytest.mark.parametrize(
    "words",
    [
        ("get", "--json", "volume", "input"),
        ("get", "*_gain"),
        ("get", "volme"),
        ("get", "--json"),
        ("set", "volume=130"),
        ("set", '{"volume": 3, "brightness": 900, "strict": false}'),
        ("set", "input=hdmi", "2"),
    ],
)
def test_the_output_is_as_on_a_port(rig, words):
    bridge = start(rig, {"lobby": entry(rig.simulator(PHILIPS))})
    read_all(rig, "lobby")

    on_port = run_program(words[0], rig.simulator(PHILIPS).port, "--model", PHILIPS, *words[1:])
    named = run_program(words[0], "-c", bridge.path, "lobby", *words[1:])

    assert on_port.stdout or on_port.stderr or words[0] == "set"
    assert (named.returncode, named.stdout, named.stderr) == (
        on_port.returncode,
        on_port.stdout,
        on_port.stderr,
    )


def test_mistakes_and_a_stopped_bridge_are_named(shop):
    status, _, errors = shop.run("set", "loby", "volume=3")
    assert (status, 'did you mean "lobby"' in errors) == (2, True)
    status, _, errors = shop.run("get", "lobby", "--id", "2", "volume")
    assert (status, "--id goes with a port" in errors) == (2, True)

    shop.bridge.stop()
    status, _, errors = shop.run("set", "lobby", "volume=3")
    assert (status, "no bridge is running" in errors) == (1, True)


def test_a_backup_brings_back_what_differs(rig, shop):
    shop.wait_state("lobby", volume=11, tiling_position=2)
    shop.wait_state("bar", volume=12)
    status, text, _ = shop.run("backup")
    saved = json.loads(text)
    lobby = saved["displays"]["lobby"]["settings"]
    assert (status, saved["format"], list(saved["displays"])) == (0, 1, ["bar", "lobby"])
    assert (lobby["volume"], lobby["tiling_position"], list(lobby)) == (11, 2, sorted(lobby))
    assert not {"power", "temperature", "serial_number"} & set(lobby)

    lobby["monitor_id"] = 9
    path = rig.path("backup", ".json")
    path.write_text(json.dumps(saved, indent=1), encoding="utf-16", newline="\r\n")
    assert rig.client.set("lobby/volume", 40)["status"] == "ok"
    shop.wait_state("lobby", volume=40)

    status, shown, errors = shop.run("restore", "--dry-run", path)
    assert (status, shown) == (0, "lobby: volume: 40 -> 11\n")
    assert "skipped monitor_id" in errors
    assert shop.lobby.value("volume") == "40"

    assert shop.run("restore", path, "shop")[:2] == (0, "[1/1] lobby: restored 1 of 1 setting(s)\n")
    assert shop.lobby.value("volume") == "11"
    shop.wait_state("lobby", volume=11)
    shop.bridge.stop()
    assert shop.run("backup")[:2] == (0, text)


def test_the_inventory_keeps_text_as_text(rig):
    texts = ["--set", "serial_number=00012345678901", "--set", "model_name==1+1"]
    simulator = rig.simulator("philips-sicp-2", *texts, "--set", "operating_hours=70")
    include = ["power", "serial_number", "model_name", "operating_hours"]
    bridge = start(rig, {"lobby": entry(simulator, "philips-sicp-2", include=include)})
    rig.client.wait_json("lobby", lambda state: all(state.values()))

    [row] = csv.DictReader(io.StringIO(run_program("status", "-c", bridge.path, "--csv").stdout))

    assert (row["name"], row["address"], row["id"]) == ("lobby", simulator.port, "1")
    assert (row["serial_number"], row["model_name"]) == ("'00012345678901", "'=1+1")
    assert row["operating_hours"] == "70"
