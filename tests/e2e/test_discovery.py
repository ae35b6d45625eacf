"""The shape of discovery messages. tests/external/homeassistant/ gives them to Home Assistant."""

import json
import re
from collections import Counter

import pytest
from harness import fake_display, run_program
from scenes import (
    MODELS,
    discovery_topic,
    entities,
    entry,
    read_all,
    scripted,
    simulated,
    start,
    wait_entities,
)

# One unknown root key or platform makes Home Assistant drop the whole device.
ROOT_KEYS = {"device", "origin", "components", "availability", "availability_mode", "qos"}
PLATFORMS = {"switch", "number", "select", "text", "button", "sensor", "binary_sensor"}
READ_ONLY = {"sensor", "binary_sensor"}


def admits(entity, state):
    """Whether Home Assistant takes that payload for the entity without a complaint."""
    platform = entity["platform"]
    if platform == "text":
        return re.match(entity.get("pattern", ""), state)
    if state == "None":
        return True
    if platform == "number":
        return entity["min"] <= int(state) <= entity["max"]
    if platform in ("switch", "binary_sensor"):
        return state in ("ON", "OFF")
    return state in entity.get("options", [state])


def check_entity(setting, entity, retained):
    topic = f"sicp2mqtt/lobby/{setting}"
    assert entity["platform"] in PLATFORMS
    assert entity["unique_id"] == f"sicp2mqtt:lobby:{setting}"
    assert "object_id" not in entity
    assert entity["default_entity_id"].lower().startswith(f"{entity['platform']}.lobby")
    if entity["platform"] in READ_ONLY:
        assert entity.get("entity_category") != "config"
        assert "command_topic" not in entity
    else:
        assert entity["command_topic"] == f"{topic}/set"
    if topic in retained:
        assert entity["state_topic"] == topic
        assert admits(entity, retained[topic])


@pytest.mark.parametrize("model", MODELS)
def test_every_setting_has_an_entity_that_takes_its_state(rig, model):
    simulated(rig, model, allow_dangerous=True)
    table = json.loads(run_program("models", "--json", model).stdout)
    settings = {setting["name"] for setting in table["settings"]}

    found = wait_entities(rig, "lobby", lambda found: found.keys() >= settings)

    retained = rig.retained()
    message = json.loads(retained[discovery_topic("lobby")])
    assert {"device", "origin", "components"} <= message.keys() <= ROOT_KEYS
    for setting in settings:
        check_entity(setting, found[setting], retained)
    names = Counter(entity.get("name") for entity in message["components"].values())
    assert [name for name, count in names.items() if name and count > 1] == []


@pytest.mark.parametrize(("name", "dangerous"), [("reception", True), ("meeting_room_left", False)])
def test_the_largest_message_fits_the_128_kib_of_aws_iot(rig, name, dangerous):
    simulator = rig.simulator("philips-sicp-2")
    displays = {name: entry(simulator, "philips-sicp-2", allow_dangerous=dangerous)}
    start(rig, displays, profiles={"open": {"power": "ON"}, "closed": {"power": "OFF"}})
    read_all(rig, name)
    wait_entities(rig, name, lambda found: {"profile", "volume"} <= found.keys())

    sizes = [len(text.encode()) for text in rig.client.texts(discovery_topic(name))]
    assert 100_000 < max(sizes) < 128 * 1024


def test_the_device_and_its_everyday_controls(rig):
    scripted(rig, name="Lobby screen", area="Lobby")
    topic = discovery_topic("lobby")
    message = rig.client.wait(topic, lambda m: m.json["device"].get("model") == "BDL4230E").json
    found = entities(json.dumps(message))

    device = message["device"]
    assert (device["name"], device["suggested_area"]) == ("Lobby screen", "Lobby")
    assert device["manufacturer"] == "Philips"
    assert message["availability_mode"] == "all"
    assert {source["topic"] for source in message["availability"]} == {
        "sicp2mqtt/bridge/state",
        "sicp2mqtt/lobby/availability",
    }
    kinds = {"power": "switch", "input": "select", "volume": "number", "volume_up": "button"}
    assert {setting: found[setting]["platform"] for setting in kinds} == kinds
    assert (found["volume"]["min"], found["volume"]["max"]) == (0, 100)
    everyday = {setting for setting, entity in found.items() if "entity_category" not in entity}
    assert {"power", "input", "volume"} <= everyday
    assert len(everyday) < 12
    assert found["schedule_1_start"]["enabled_by_default"] is False


def test_discovery_can_be_turned_off(rig):
    displays = {"lobby": entry(rig.line(fake_display()))}
    bridge = start(rig, displays, homeassistant={"discovery": False})
    read_all(rig, "lobby")
    bridge.stop()

    assert all(topic.startswith("sicp2mqtt/") for topic in rig.retained())


def inputs_of(rig, name, test=lambda select: True):
    found = wait_entities(rig, name, lambda found: "input" in found and test(found["input"]))
    return found["input"]


def test_a_group_offers_the_inputs_of_all_under_the_names_they_agree_on(rig):
    listed = {
        "left": {"VGA": "Till", "HDMI 2": "Laptop", "HDMI 1": "Signage", "DVI-D": "Camera"},
        "right": {"HDMI 1": "Signage", "HDMI 2": "Console", "VGA": "Till"},
    }
    displays = {
        name: entry(rig.simulator("agneovo"), "agneovo", inputs=inputs)
        for name, inputs in listed.items()
    }
    displays["plain"] = entry(rig.simulator("agneovo"), "agneovo")
    start(rig, displays, groups={"floor": list(displays)})

    assert inputs_of(rig, "left")["options"] == ["Till", "Laptop", "Signage", "Camera"]
    assert inputs_of(rig, "floor")["options"] == ["Till", "HDMI 2", "Signage"]
    assert inputs_of(rig, "floor")["group"] == [f"sicp2mqtt:{name}:input" for name in displays]
    assert "value_template" not in inputs_of(rig, "plain")


def test_inputs_that_a_display_reports_late_reach_its_group_too(rig):
    simulator = rig.simulator("philips-sicp-2")
    start(rig, {"lobby": entry(simulator, "philips-sicp-2")}, groups={"floor": ["lobby"]})
    inputs_of(rig, "floor", lambda select: len(select["options"]) == 8)

    simulator.change("available_inputs", "HDMI 2, VGA")
    rig.client.publish("sicp2mqtt/lobby/available_inputs/get")

    for name in ("lobby", "floor"):
        inputs_of(rig, name, lambda select: sorted(select["options"]) == ["HDMI 2", "VGA"])


def test_an_owners_setting_called_problem_keeps_its_entity(rig):
    table = rig.path("mappings") / "own.yaml"
    table.parent.mkdir()
    table.write_text("extends: agneovo\ncommands:\n  problem: {get: 0x7E, range: 0..9}\n")
    displays = {"lobby": entry(rig.line(fake_display("agneovo")), "own")}
    start(rig, displays, mappings_dir=str(table.parent))
    wait_entities(rig, "lobby")

    message = rig.client.value(discovery_topic("lobby"))
    assert message.count('"problem":{') == 1
    assert json.loads(message)["components"]["problem"]["state_topic"] == "sicp2mqtt/lobby/problem"
