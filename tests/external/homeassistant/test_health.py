"""The bridge as a device, and how trouble shows."""

import json

import pytest
from harness import run_program
from hass import YEAR_AND_MONTH, wait_until

OFFLINE = "sensor.sicp2mqtt_bridge_displays_offline"


def test_displays_and_groups_are_connected_through_the_bridge(hass):
    devices = hass.devices()
    bridge, version = devices["sicp2mqtt bridge"], run_program("--version").stdout.split()[-1]

    assert devices["Lobby"]["via_device_id"] == bridge["id"]
    assert devices["Ground floor"]["via_device_id"] == bridge["id"]
    assert bridge["sw_version"] == version
    hass.wait_state("sensor.sicp2mqtt_bridge_version", version)
    hass.wait_state("binary_sensor.sicp2mqtt_bridge_state", "on")


def test_an_offline_display_is_counted_and_tells_why(premises, hass):
    def last_error():
        return json.loads(premises.rig.client.value("sicp2mqtt/canteen/diagnostics"))["last_error"]

    hass.wait_state("binary_sensor.canteen_connectivity", "on")
    hass.wait_state(OFFLINE, "0")

    premises.displays["canteen"].fault("unplugged")
    try:
        hass.wait_state("binary_sensor.canteen_connectivity", "off")
        hass.wait_state(OFFLINE, "1")
        hass.wait_attributes(OFFLINE, displays=["canteen"])
        wait_until(lambda: hass.state("sensor.canteen_last_error") == last_error(), "the error")
    finally:
        premises.displays["canteen"].fault("none")

    hass.wait_state("binary_sensor.canteen_connectivity", "on")
    hass.wait_state(OFFLINE, "0")


def test_a_display_whose_silence_counts_as_off_has_a_switch_but_no_connectivity(premises, hass):
    options = {"standby": "silent", "timeout_ms": 500}
    with premises.extra_display("porch", "agneovo", "--standby", "silent", options=options):
        hass.wait_state("binary_sensor.porch_connectivity", "on")

        premises.displays["porch"].change("power", "OFF")

        hass.wait_state("binary_sensor.porch_connectivity", "off")
        hass.wait_state("switch.porch_power", "off")
        premises.displays["porch"].change("power", "ON")
        hass.wait_state("binary_sensor.porch_connectivity", "on")


def test_a_button_gives_a_new_display_the_settings_of_the_one_before(premises, hass):
    old = ["--set", "serial_number=OLD", "--set", "volume=61"]
    with premises.extra_display("till", "philips-sicp-1.88", *old):
        till = premises.displays["till"]
        hass.wait_state("number.till_volume", "61")
        assert premises.rig.client.get("till")["status"] == "ok"
        till.fault("unplugged")
        hass.wait_state("binary_sensor.till_connectivity", "off")
        till.change("serial_number", "NEW")
        till.change("volume", 5)
        till.fault("none")
        hass.wait_attributes("binary_sensor.till_problem", problems=["replaced"])
        hass.wait_state("number.till_volume", "5")

        hass.call("button.press", "button.till_restore_previous_settings")

        premises.wait_display("till", "volume", "61")
        hass.wait_state("binary_sensor.till_problem", "off")


@pytest.mark.skipif(YEAR_AND_MONTH <= (2026, 2), reason="this release has no MQTT groups")
def test_a_group_shows_its_members(hass):
    for entity in ("switch.{}_power", "number.{}_volume"):
        members = [entity.format("lobby"), entity.format("canteen")]
        hass.wait_attributes(entity.format("ground_floor"), group_entities=members)
