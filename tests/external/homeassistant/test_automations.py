"""The automation in deploy/examples, with its delay cut short."""

import pytest
from hass import wait_until
from premises import EXAMPLES


@pytest.fixture(autouse=True)
def _automation(hass):
    package = (EXAMPLES / "home-assistant-automations.yaml").read_text()
    assert "seconds: 30" in package
    hass.dismiss_notifications()
    hass.load_package("example", package.replace("seconds: 30", "seconds: 1"), "automation")
    yield
    hass.load_package("example", "automation: []", "automation")


def wait_notified(hass, *messages):
    def shown():
        return [notification["message"].strip() for notification in hass.notifications()]

    wait_until(lambda: shown() == list(messages), lambda: f"{messages}, not {shown()}")


def test_problems_show_on_their_displays_on_the_bridge_and_in_one_notification(premises, hass):
    count = "sensor.sicp2mqtt_bridge_displays_with_problems"
    hass.wait_state("binary_sensor.lobby_problem", "off")
    hass.wait_state(count, "0")

    premises.change("lobby", "temperature", 92)
    premises.displays["canteen"].fault("unplugged")
    try:
        hass.wait_state("binary_sensor.lobby_problem", "on")
        hass.wait_attributes("binary_sensor.lobby_problem", problems=["too_hot"])
        hass.wait_attributes("binary_sensor.canteen_problem", problems=["offline"])
        hass.wait_state(count, "2")
        wait_notified(hass, "- canteen: offline\n- lobby: too hot")
    finally:
        premises.change("lobby", "temperature", 40)
        premises.displays["canteen"].fault("none")

    hass.wait_state("binary_sensor.lobby_problem", "off")
    wait_notified(hass)


def test_a_stopped_bridge_is_reported(premises, hass):
    premises.bridge.stop()
    try:
        wait_notified(hass, "sicp2mqtt has stopped, or cannot reach the broker.")
    finally:
        premises.bridge = premises.rig.run(premises.bridge.config)

    wait_notified(hass)
    premises.wait_in_step()
