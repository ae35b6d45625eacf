"""The LED strip as a light."""

import pytest

LIGHT = "light.lobby_led_strip"
SETTINGS = ("led_strip", "led_strip_red", "led_strip_green", "led_strip_blue")


@pytest.fixture(autouse=True)
def _red_at_full_brightness(premises, hass):
    for setting, value in zip(SETTINGS, ("ON", 255, 0, 0), strict=True):
        premises.change("lobby", setting, value)
    hass.wait_attributes(LIGHT, rgb_color=[255, 0, 0], brightness=255)


def wait_strip(premises, *values):
    for setting, value in zip(SETTINGS, values, strict=True):
        premises.wait_display("lobby", setting, str(value))


def test_colour_and_brightness_reach_the_display_and_the_other_entities(premises, hass):
    hass.call("light.turn_on", LIGHT, rgb_color=[0, 255, 100], brightness=102)

    wait_strip(premises, "ON", 0, 102, 40)
    hass.wait_attributes(LIGHT, rgb_color=[0, 255, 100], brightness=102)
    hass.wait_state("number.lobby_led_strip_blue", "40")


def test_it_keeps_its_colour_while_it_is_off(premises, hass):
    hass.call("light.turn_off", LIGHT)
    wait_strip(premises, "OFF", 255, 0, 0)
    hass.wait_state(LIGHT, "off")
    hass.wait_state("switch.lobby_led_strip", "off")

    hass.call("light.turn_on", LIGHT, brightness=51)

    wait_strip(premises, "ON", 51, 0, 0)
    hass.wait_attributes(LIGHT, rgb_color=[255, 0, 0], brightness=51)


def test_a_display_without_a_strip_leaves_it_unknown(premises, hass):
    premises.displays["lobby"].fault("refused")
    try:
        premises.rig.client.publish("sicp2mqtt/lobby/led_strip/get")
        hass.wait_state(LIGHT, "unknown")
    finally:
        premises.displays["lobby"].fault("none")
        premises.rig.client.publish("sicp2mqtt/lobby/get")
    hass.wait_state(LIGHT, "on")
