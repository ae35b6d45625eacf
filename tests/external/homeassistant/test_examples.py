"""The code in docs/home-assistant.md."""

import json
import os
import re
import subprocess

from harness import PATIENCE
from hass import wait_until
from premises import PAGE, shown


def test_the_entities_that_it_names_exist(hass):
    named = set(re.findall(r"`(\w+\.(?:lobby|canteen|sicp2mqtt)\w*)`", PAGE.read_text()))

    assert len(named) > 10
    assert named - hass.states().keys() == set()


def test_the_profile_starts_the_group_and_sets_it_up(premises, hass):
    select = "select.ground_floor_profile"
    for display in ("lobby", "canteen"):
        for setting, value in {"input": "VGA", "volume": 3, "power": "OFF"}.items():
            premises.change(display, setting, value)
    hass.wait_state("switch.ground_floor_power", "off")
    hass.wait_state(select, "manual")
    hass.wait_attributes(select, options=["meeting", "manual", "auto"])

    hass.call("select.select_option", select, option="meeting")

    for display in ("lobby", "canteen"):
        for setting, value in {"power": "ON", "input": "HDMI 2", "volume": "25"}.items():
            premises.wait_display(display, setting, value)
        hass.wait_state(f"select.{display}_profile", "meeting")
    hass.wait_state(select, "meeting")

    hass.call("select.select_option", "select.lobby_profile", option="manual")
    hass.wait_state(select, "unknown")
    hass.call("select.select_option", select, option="auto")
    hass.wait_state(select, "manual")


def test_the_automation_tells_of_a_refusal_and_not_of_success(premises, hass):
    hass.dismiss_notifications()
    assert premises.rig.client.set("agneovo/volume", 11)["status"] == "ok"

    premises.displays["agneovo"].fault("refused")
    try:
        hass.call("number.set_value", "number.agneovo_volume", value=12)
        (notification,) = wait_until(hass.notifications, "a notification")
    finally:
        premises.displays["agneovo"].fault("none")
        premises.rig.client.publish("sicp2mqtt/agneovo/get")

    assert notification["title"] == "agneovo: rejected"
    assert "the display answered" in notification["message"]
    hass.wait_state("number.agneovo_volume", "11")


def test_the_command_prints_the_discovery_message(premises, tmp_path):
    (tmp_path / "mosquitto_sub").write_text(f"-h 127.0.0.1\n-p {premises.rig.broker.open_port}\n")

    printed = subprocess.check_output(
        ["sh", "-ec", shown("sh", "mosquitto_sub")],
        env=os.environ | {"XDG_CONFIG_HOME": str(tmp_path)},
        timeout=PATIENCE,
    )

    assert json.loads(printed)["device"]["name"] == "Lobby"
