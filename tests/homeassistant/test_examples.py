"""The files in deploy/examples, and the code in docs/home-assistant.md."""

import json
import os
import subprocess

from harness import PATIENCE, wait_until
from premises import shown

PLAYER = "media_player.lobby"


def wait_player(hass, **expected):
    def attributes():
        return hass.entity(PLAYER)["attributes"]

    wait_until(lambda: expected.items() <= attributes().items(), lambda: f"{attributes()}")


def test_the_media_player_follows_the_display(premises, hass):
    for setting, value in {"volume": 35, "input": "VGA", "mute": "ON"}.items():
        premises.change("lobby", setting, value)

    wait_player(hass, volume_level=0.35, source="VGA", is_volume_muted=True)
    assert {"HDMI 1", "VGA"} < set(hass.entity(PLAYER)["attributes"]["source_list"])


def test_the_media_player_controls_the_display(premises, hass):
    for action, data, setting, value in [
        ("turn_off", {}, "power", "OFF"),
        ("turn_on", {}, "power", "ON"),
        ("select_source", {"source": "DisplayPort"}, "input", "DisplayPort"),
        ("volume_mute", {"is_volume_muted": False}, "mute", "OFF"),
        ("volume_mute", {"is_volume_muted": True}, "mute", "ON"),
    ]:
        hass.call(f"media_player.{action}", PLAYER, **data)
        premises.wait_display("lobby", setting, value)
        if setting == "power":
            hass.wait_state(PLAYER, value.lower())


def test_the_media_players_volume_stays_in_range(premises, hass):
    for action, data, volume in [
        ("volume_set", {"volume_level": 0.99}, 99),
        ("volume_up", {}, 100),
        ("volume_down", {}, 98),
        ("volume_set", {"volume_level": 0.01}, 1),
        ("volume_down", {}, 0),
        ("volume_up", {}, 2),
    ]:
        hass.call(f"media_player.{action}", PLAYER, **data)
        premises.wait_display("lobby", "volume", str(volume))
        wait_player(hass, volume_level=volume / 100)


def test_the_script_starts_the_group_and_sets_it_up(premises, hass):
    for display in ("lobby", "canteen"):
        for setting, value in {"input": "VGA", "volume": 3, "power": "OFF"}.items():
            premises.displays[display].change(setting, value)
    hass.wait_state("switch.ground_floor_power", "off")

    hass.call("script.turn_on", "script.presentation")

    for display in ("lobby", "canteen"):
        for setting, value in {"power": "ON", "input": "HDMI 2", "volume": "25"}.items():
            premises.wait_display(display, setting, value)


def test_the_automation_tells_of_a_refusal_and_not_of_success(premises, hass):
    def notifications():
        return hass.ask("persistent_notification/get")

    hass.ask("call_service", domain="persistent_notification", service="dismiss_all")
    assert premises.rig.client.set("agneovo/volume", 11)["status"] == "ok"

    premises.displays["agneovo"].fault("refused")
    try:
        hass.call("number.set_value", "number.agneovo_volume", value=12)
        (notification,) = wait_until(notifications, "a notification")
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
