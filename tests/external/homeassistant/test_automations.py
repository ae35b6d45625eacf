"""The automations in deploy/examples. Each test runs one alone, and cuts its waits short."""

import contextlib
import datetime
import zoneinfo

import yaml
from hass import wait_until
from premises import EXAMPLES

PACKAGE = (EXAMPLES / "home-assistant-automations.yaml").read_text()


@contextlib.contextmanager
def loaded(hass, automations):
    hass.dismiss_notifications()
    hass.load_package("automations", yaml.safe_dump({"automation": automations}), "automation")
    try:
        yield
    finally:
        hass.load_package("automations", "automation: []", "automation")


def running(hass, identifier, **changes):
    """Load that automation, with those changes to its trigger."""
    (automation,) = (a for a in yaml.safe_load(PACKAGE)["automation"] if a["id"] == identifier)
    (trigger,) = automation["triggers"]
    changes = changes or {"for": {"seconds": 1}}
    assert changes.keys() <= trigger.keys()
    trigger.update(changes)
    return loaded(hass, [automation | {"initial_state": True}])


def test_all_load_as_they_are(hass):
    automations = [a | {"initial_state": False} for a in yaml.safe_load(PACKAGE)["automation"]]

    with loaded(hass, automations):
        # One that is invalid would be unavailable.
        states = [hass.state(f"automation.{a['alias'].replace(' ', '_')}") for a in automations]

    assert states == ["off"] * 5


def test_displays_go_off_at_night(premises, hass):
    hass.wait_state("switch.ground_floor_power", "on")
    now = datetime.datetime.now(zoneinfo.ZoneInfo(hass.ask("get_config")["time_zone"]))
    # Several times, since a busy machine may load it too late for the first.
    times = [f"{now + datetime.timedelta(seconds=s):%H:%M:%S}" for s in (2, 5, 10, 25)]

    with running(hass, "displays_off_at_night", at=times):
        premises.wait_display("lobby", "power", "OFF")
        premises.wait_display("canteen", "power", "OFF")

    assert premises.rig.client.set("ground_floor/power", "ON")["status"] == "ok"
    hass.wait_state("switch.ground_floor_power", "on")


def test_the_signage_input_comes_back(premises, hass):
    premises.change("lobby", "input", "HDMI 1")
    hass.wait_state("select.lobby_input", "HDMI 1")

    with running(hass, "lobby_back_to_signage"):
        premises.displays["lobby"].change("input", "VGA")
        premises.wait_display("lobby", "input", "HDMI 1")


def test_heat_is_reported(premises, hass):
    premises.change("lobby", "temperature", 40)
    hass.wait_state("sensor.lobby_temperature", "40")

    with running(hass, "display_too_hot"):
        premises.change("lobby", "temperature", 71)
        (notification,) = wait_until(hass.notifications, "a notification")

    assert notification["title"] == "Lobby is too hot"
    assert "71 °C" in notification["message"]


def test_an_offline_display_is_reported_with_its_error(premises, hass):
    with running(hass, "display_offline"):
        premises.displays["canteen"].fault("unplugged")
        try:
            (notification,) = wait_until(hass.notifications, "a notification")
        finally:
            premises.displays["canteen"].fault("none")

    assert notification["title"] == "Canteen is offline"
    assert notification["message"].removeprefix("Last error: ") not in ("unknown", "unavailable")
    hass.wait_state("switch.canteen_power", "on")


def test_a_stopped_bridge_is_reported(premises, hass):
    with running(hass, "display_bridge_offline"):
        premises.bridge.stop()
        try:
            (notification,) = wait_until(hass.notifications, "a notification")
        finally:
            premises.bridge = premises.rig.run(premises.bridge.config)

    assert notification["title"] == "The display bridge is offline"
    premises.wait_in_step()
