"""The shape of Home Assistant's discovery. tests/homeassistant/ feeds it to the real one."""

import json
import re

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
        return re.match(entity.get("ptrn", ""), state)
    if state == "None":
        return True
    if platform == "number":
        return entity["min"] <= int(state) <= entity["max"]
    if platform in ("switch", "binary_sensor"):
        return state in ("ON", "OFF")
    return state in entity.get("options", [state])


def topic_in(entity, key):
    return entity[key].replace("~", entity.get("~", "~"))


def check_entity(setting, entity, retained):
    topic = f"sicp2mqtt/lobby/{setting}"
    assert entity["platform"] in PLATFORMS
    assert entity["unique_id"] == f"sicp2mqtt:lobby:{setting}"
    assert "object_id" not in entity
    assert entity["def_ent_id"].lower().startswith(f"{entity['platform']}.lobby")
    if entity["platform"] in READ_ONLY:
        assert entity.get("ent_cat") != "config"
        assert "cmd_t" not in entity
    else:
        assert topic_in(entity, "cmd_t") == f"{topic}/set"
    if topic in retained:
        assert topic_in(entity, "stat_t") == topic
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
    everyday = {setting for setting, entity in found.items() if "ent_cat" not in entity}
    assert {"power", "input", "volume"} <= everyday
    assert len(everyday) < 12
    assert found["schedule_1_start"]["en"] is False


def test_discovery_can_be_turned_off(rig):
    displays = {"lobby": entry(rig.line(fake_display()))}
    bridge = start(rig, displays, homeassistant={"discovery": False})
    read_all(rig, "lobby")
    bridge.stop()

    assert all(topic.startswith("sicp2mqtt/") for topic in rig.retained())
