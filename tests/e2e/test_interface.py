"""An entity whose platform or unique_id changes loses its history, and breaks its automations."""

import json
import re

import pytest
from harness import ROOT
from scenes import MODELS, simulated, wait_entities

# The entities that are not in a model's record, which has one for each setting.
ALWAYS = {"availability": "binary_sensor", "diagnostics": "sensor", "problem": "binary_sensor"}
SOMETIMES = {
    "led_strip_light": "light",
    "restore_previous": "button",
    "vga_clock_control": "number",
    "vga_phase_control": "number",
}


def platforms_in(rig, name):
    message = rig.client.value(f"homeassistant/device/sicp2mqtt/{name}/config")
    assert json.loads(message)["device"]["identifiers"] == [f"sicp2mqtt:{name}"]
    return {
        entity["unique_id"].removeprefix(f"sicp2mqtt:{name}:"): entity["platform"]
        for entity in json.loads(message)["components"].values()
        if "unique_id" in entity
    }


@pytest.mark.parametrize("model", MODELS)
def test_discovery_has_just_the_released_ids(rig, model):
    record = (ROOT / f"tests/data/interface/{model}.txt").read_text()
    recorded = dict(re.findall(r"^(\w+) \w+ (\w+)", record, re.MULTILINE))
    simulated(rig, model, allow_dangerous=True)

    wait_entities(rig, "lobby", lambda found: found.keys() >= recorded.keys())

    assert dict(platforms_in(rig, "lobby").items() - SOMETIMES.items()) == recorded | ALWAYS
