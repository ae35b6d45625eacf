"""An entity whose platform or unique_id changes loses its history, and breaks its automations."""

import json

import pytest
from scenes import MODELS, released, simulated, wait_entities


@pytest.mark.parametrize("model", MODELS)
def test_discovery_has_just_the_released_ids(rig, model):
    recorded = {f"sicp2mqtt:lobby:{name}": platform for name, _, platform in released(model)}
    simulated(rig, model, allow_dangerous=True)

    found = wait_entities(rig, "lobby", lambda found: len(found) >= len(recorded))

    assert {entity["unique_id"]: entity["platform"] for entity in found.values()} == recorded
    message = json.loads(rig.client.value("homeassistant/device/sicp2mqtt/lobby/config"))
    assert message["device"]["identifiers"] == ["sicp2mqtt:lobby"]
