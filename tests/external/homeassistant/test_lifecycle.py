"""Entities while displays and programs come and go."""

import re
import signal

import pytest
from hass import wait_until
from premises import HEALTH, OWN_SETTINGS


def identities(hass):
    """An entity that was removed and made again would have another `id`."""
    return {key: (entry["id"], entry["entity_id"]) for key, entry in hass.registry().items()}


def still_available(hass, prefix):
    states = hass.states()
    return {
        key
        for key, entry in hass.registry().items()
        if key.startswith(prefix) and states[entry["entity_id"]]["state"] != "unavailable"
    }


def entities_of(hass, display):
    return {
        key.split(":")[2]: entry for key, entry in hass.registry().items() if f":{display}:" in key
    }


def change_volume_unseen(premises):
    """Give the new volume, which nobody but the display knows of yet."""
    canteen = premises.displays["canteen"]
    volume = str((int(canteen.value("volume")) + 7) % 60)
    canteen.change("volume", volume)
    return volume


def assert_all_is_back(premises, before, volume):
    premises.hass.wait_state("number.canteen_volume", volume)
    premises.wait_in_step()
    assert identities(premises.hass) == before
    premises.hass.call("number.set_value", "number.canteen_volume", value=int(volume) + 1)
    premises.wait_display("canteen", "volume", str(int(volume) + 1))


def test_entities_are_unavailable_while_their_display_is(premises, hass):
    before = identities(hass)
    health = {f"sicp2mqtt:canteen:{key}" for key in (*HEALTH, "profile")}

    premises.displays["canteen"].fault("unplugged")
    try:
        premises.wait_none(
            lambda: still_available(hass, "sicp2mqtt:canteen:") ^ health, "unavailability"
        )
        assert hass.state("switch.lobby_power") == "on"
        volume = change_volume_unseen(premises)
    finally:
        premises.displays["canteen"].fault("none")

    assert_all_is_back(premises, before, volume)


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL], ids=["stopped", "killed"])
def test_entities_are_unavailable_while_the_bridge_is_down(premises, hass, ending):
    before = identities(hass)

    if ending == signal.SIGKILL:
        premises.bridge.kill()
    else:
        premises.bridge.stop()
    try:
        premises.wait_none(
            lambda: still_available(hass, "sicp2mqtt:") ^ {"sicp2mqtt:bridge:state"},
            "unavailability",
        )
        hass.wait_state("binary_sensor.sicp2mqtt_bridge_state", "off")
        volume = change_volume_unseen(premises)
    finally:
        premises.bridge = premises.rig.run(premises.bridge.config)

    assert_all_is_back(premises, before, volume)


def test_entities_survive_a_broker_that_forgets_everything(premises, hass):
    before = identities(hass)

    premises.rig.restart_broker()

    assert_all_is_back(premises, before, change_volume_unseen(premises))
    lost = re.compile(r"Disconnected from MQTT|Error returned from MQTT server|Error re-connecting")
    assert [line for line in hass.take_complaints() if not lost.search(line)] == []


def test_entities_survive_a_restart_of_home_assistant(premises, hass):
    before = identities(hass)

    hass.stop()
    volume = change_volume_unseen(premises)
    hass.start()

    assert_all_is_back(premises, before, volume)


def test_a_removed_display_disappears_with_its_disabled_entities_too(premises, hass):
    before = identities(hass)

    with premises.extra_display("window", "philips-sicp-1.88"):
        assert any(entry["disabled_by"] for entry in entities_of(hass, "window").values())

    premises.wait_none(lambda: entities_of(hass, "window"), "the entities to go")
    wait_until(lambda: "Window" not in hass.devices(), "the device to go")
    assert identities(hass) == before


def test_a_device_deleted_in_home_assistant_is_back_after_a_reload(premises, hass):
    with premises.extra_display("hall", "iiyama-lhxx54"):
        hass.delete_device("Hall")
        hass.wait_state("switch.hall_power", None)
        # Its messages that clear the discovery topic must be through before the bridge's new one.
        hass.ask("call_service", domain="mqtt", service="publish", service_data={"topic": "done"})
        premises.rig.client.wait("done")

        premises.bridge.reload()

        hass.wait_state("switch.hall_power", "on")


def test_an_excluded_setting_loses_its_entity(premises, hass):
    with premises.extra_display("kiosk", "iiyama-lhxx54") as options:
        before = entities_of(hass, "kiosk")
        assert before["gamma"]["disabled_by"]

        options["exclude"] = ["contrast", "gamma"]
        premises.bridge.reload()

        wait_until(lambda: hass.entity("number.kiosk_contrast") is None, "the entity to go")
        # Older releases keep a disabled entity in their list.
        assert before.keys() - entities_of(hass, "kiosk").keys() - {"gamma"} == {"contrast"}
        premises.change("kiosk", "volume", 9)
        hass.wait_state("number.kiosk_volume", "9")


def test_a_display_in_standby_has_a_switch_and_gets_the_rest_once_it_is_on(premises, hass):
    with premises.extra_display("gate", "philips-sicp-2", "--off", "--standby", "refuse"):
        assert set(entities_of(hass, "gate")) == {"power", *HEALTH, *OWN_SETTINGS}

        hass.call("switch.turn_on", "switch.gate_power")

        hass.wait_state("number.gate_volume", premises.displays["gate"].value("volume"))
        assert hass.devices()["Gate"]["manufacturer"] == "Philips"
