"""What discovery creates, and values on their way between entities and displays."""

import pytest
from hass import Refused, wait_until
from premises import MODELS, OWN_SETTINGS, is_setting, state_for

PLANAR = "planar_ra"


@pytest.mark.usefixtures("every_model")
def test_every_setting_of_every_model_is_an_entity(premises, hass):
    registry, states = hass.registry(), hass.states()
    assert set(premises.models.values()) == set(MODELS)

    for name, model in premises.models.items():
        created = {
            unique_id.split(":")[2]
            for unique_id, entry in registry.items()
            if unique_id.startswith(f"sicp2mqtt:{name}:")
            and is_setting(unique_id)
            and entry["entity_id"] in states
        }
        settings = {setting["name"] for setting in MODELS[model]["settings"]}
        assert created == settings | OWN_SETTINGS, name


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.usefixtures("every_model")
def test_entities_show_what_the_display_holds(premises, hass, model):
    name = next(name for name in premises.models if premises.models[name] == model)
    registry = hass.registry()
    held = {
        registry[f"sicp2mqtt:{name}:{setting['name']}"]["entity_id"]: (
            premises.displays[name].value(setting["name"])
        )
        for setting in MODELS[model]["settings"]
        if "read" in setting["access"] and "when" not in setting
    }

    def differences():
        states = hass.states()
        return [
            f"{entity_id} is {states[entity_id]['state']!r} for {value!r}"
            for entity_id, value in held.items()
            if states[entity_id]["state"] != state_for(entity_id.split(".")[0], value)
        ]

    assert len(held) > 10
    premises.wait_none(differences, "the display's values")


@pytest.mark.usefixtures("every_model")
def test_ids_are_those_of_older_releases_whatever_the_area(premises, hass):
    """The oldest release ignores the ID that is asked for, and so shows that it is right."""
    asked = {key: entity["default_entity_id"] for key, entity in premises.announced().items()}
    given = {key: entry["entity_id"] for key, entry in hass.registry().items()}
    plain = [key for key in asked if " " not in asked[key]]

    assert hass.devices()["Lobby"]["area_id"] == "reception"
    assert given["sicp2mqtt:lobby:power"] == "switch.lobby_power"
    assert len(plain) > 0.9 * len(asked)
    assert {key: given[key] for key in plain if given[key] != asked[key]} == {}


def test_an_entity_that_comes_later_has_no_area_in_its_id_either(premises, hass):
    with premises.extra_display("stairs", "agneovo", options={"exclude": ["volume"]}) as options:
        area = hass.ask("config/area_registry/create", name="East wing")["area_id"]
        device = hass.devices()["Stairs"]["id"]
        hass.ask("config/device_registry/update", device_id=device, area_id=area)

        del options["exclude"]
        premises.bridge.reload()

        hass.wait_state("number.stairs_volume", premises.displays["stairs"].value("volume"))


def test_a_device_is_described_by_its_display(premises, hass):
    device, lobby = hass.devices()["Lobby"], premises.displays["lobby"]

    assert device["manufacturer"] == "Philips"
    assert device["model"] == lobby.value("model_name")
    assert device["sw_version"] == lobby.value("firmware")
    assert device["serial_number"] == lobby.value("serial_number")


def test_a_sensor_has_its_class_and_unit(hass):
    attributes = hass.entity("sensor.lobby_temperature")["attributes"]

    assert attributes["friendly_name"] == "Lobby Temperature"
    assert (attributes["device_class"], attributes["unit_of_measurement"]) == ("temperature", "°C")


def test_levels_are_sliders_and_exact_numbers_are_typed(hass):
    def mode(setting):
        return hass.entity(f"number.lobby_{setting}")["attributes"]["mode"]

    assert mode("volume") == "auto"
    assert [mode(name) for name in ("off_timer", "tiling_rows", "monitor_id")] == ["box"] * 3


def test_a_select_of_numbers_has_its_unit_in_its_name(premises, hass):
    entity = hass.entity(premises.entity_id("lobby", "power_on_delay"))

    assert entity["attributes"]["friendly_name"] == "Lobby Power-on delay (s)"


@pytest.mark.parametrize(
    ("display", "setting", "before", "action", "data", "after"),
    [
        ("lobby", "mute", "OFF", "switch.turn_on", {}, "ON"),
        ("lobby", "power", "ON", "switch.turn_off", {}, "OFF"),
        ("lobby", "power", "OFF", "switch.turn_on", {}, "ON"),
        ("canteen", "volume", "5", "number.set_value", {"value": 41}, "41"),
        (PLANAR, "balance", "0", "number.set_value", {"value": -7}, "-7"),
        ("agneovo", "input", "VGA", "select.select_option", {"option": "HDMI 2"}, "HDMI 2"),
        ("lobby", "gamma", "Native", "select.select_option", {"option": "2.2"}, "2.2"),
        ("lobby", "power_on_delay", "Off", "select.select_option", {"option": "12"}, "12"),
        ("lobby", "power_on_delay", "12", "select.select_option", {"option": "Auto"}, "Auto"),
        ("lobby", "schedule_1_start", "unset", "text.set_value", {"value": "07:30"}, "07:30"),
        ("lobby", "schedule_1_start", "07:30", "text.set_value", {"value": "unset"}, "unset"),
        ("lobby", "schedule_1_days", "Sun", "text.set_value", {"value": "Mon,Tue"}, "Mon,Tue"),
        (PLANAR, "date", "2020-01-02", "text.set_value", {"value": "2030-12-31"}, "2030-12-31"),
    ],
)
def test_a_control_follows_the_display_and_changes_it(
    premises, hass, display, setting, before, action, data, after
):
    entity_id, platform = premises.entity_id(display, setting), action.split(".")[0]
    premises.change(display, setting, before)
    hass.wait_state(entity_id, state_for(platform, before))

    hass.call(action, entity_id, **data)

    premises.wait_display(display, setting, after)
    hass.wait_state(entity_id, state_for(platform, after))


def test_a_button_acts_once(premises, hass):
    premises.change("lobby", "volume", 20)
    hass.wait_state("number.lobby_volume", "20")

    hass.call("button.press", "button.lobby_volume_up")

    hass.wait_state("number.lobby_volume", "21")
    assert premises.displays["lobby"].value("volume") == "21"


def test_the_identify_button_blinks_the_screen(premises, hass):
    button, since = premises.entity_id("lobby", "blink"), premises.rig.client.mark()
    assert hass.entity(button)["attributes"]["device_class"] == "identify"

    hass.call("button.press", button)

    premises.wait_display("lobby", "backlight", "OFF")
    assert premises.rig.client.wait_results("lobby", 1, since)[0]["status"] == "ok"
    assert premises.displays["lobby"].value("backlight") == "ON"


def test_the_same_remote_key_can_be_pressed_twice(premises, hass):
    presses = int(premises.displays["lobby"].value("remote_key"))

    for count in (presses + 1, presses + 2):
        hass.call("select.select_option", "select.lobby_remote_key", option="Down")
        premises.wait_display("lobby", "remote_key", str(count))

    assert hass.state("select.lobby_remote_key") == "unknown"


def test_a_pin_reaches_the_display_and_is_not_kept(premises, hass):
    entity_id, since = premises.entity_id("lobby", "admin_menu_pin"), premises.rig.client.mark()

    hass.call("text.set_value", entity_id, value="135790")

    assert premises.rig.client.wait_results("lobby", 1, since)[0]["status"] == "ok"
    assert hass.state(entity_id) == "unknown"
    assert hass.entity(entity_id)["attributes"]["mode"] == "password"


def test_polling_alone_brings_a_change_at_the_display(premises, hass):
    for value in ("OFF", "ON"):
        premises.displays["lobby"].change("signal", value)
        hass.wait_state("binary_sensor.lobby_signal", value.lower())


def test_a_sensor_follows_the_display(premises, hass):
    premises.change("lobby", "temperature", 57)
    hass.wait_state("sensor.lobby_temperature", "57")


def test_a_text_that_is_no_time_is_refused_by_home_assistant(hass):
    with pytest.raises(Refused, match="pattern"):
        hass.call("text.set_value", "text.lobby_schedule_1_end", value="25:00")

    assert all("pattern" in line for line in hass.take_complaints())


@pytest.mark.parametrize(
    "setting", ["mute", "volume", "input", "schedule_2_start", "temperature", "signal", "platform"]
)
def test_what_the_display_refuses_to_tell_is_unknown(premises, hass, setting):
    entity_id, lobby = premises.entity_id("lobby", setting), premises.displays["lobby"]
    platform = entity_id.split(".")[0]
    known = state_for(platform, lobby.value(setting))
    hass.wait_state(entity_id, known)

    lobby.fault("refused")
    try:
        premises.rig.client.publish(f"sicp2mqtt/lobby/{setting}/get")
        hass.wait_state(entity_id, "None" if platform == "text" else "unknown")
    finally:
        lobby.fault("none")
        premises.rig.client.publish("sicp2mqtt/lobby/get")
    hass.wait_state(entity_id, known)


@pytest.mark.parametrize("text", ["{{ 1 }}", "{% if %}", '<b>"\\'])
def test_text_from_a_display_stays_text(premises, hass, text):
    premises.change("lobby", "serial_number", text)

    hass.wait_state("sensor.lobby_serial_number", text)
    wait_until(lambda: hass.devices()["Lobby"]["serial_number"] == text, "the device's serial")


def test_a_group_has_the_everyday_controls_that_its_members_share(premises, hass):
    entities = {
        entry["entity_id"] for key, entry in hass.registry().items() if ":ground_floor:" in key
    }

    assert entities == {
        "switch.ground_floor_power",
        "select.ground_floor_input",
        "select.ground_floor_profile",
        "number.ground_floor_volume",
        "number.ground_floor_brightness",
    }
    # The lobby has a mute, and is identified seconds before the canteen, which has none.
    messages = premises.rig.client.texts("homeassistant/device/sicp2mqtt/ground_floor/config")
    assert [message for message in messages if '"mute"' in message] == []


def test_a_group_sets_its_members_and_is_unknown_while_they_differ(premises, hass):
    hass.call("number.set_value", "number.ground_floor_volume", value=33)
    premises.wait_display("lobby", "volume", "33")
    premises.wait_display("canteen", "volume", "33")
    hass.wait_state("number.ground_floor_volume", "33")

    premises.change("canteen", "volume", 34)

    hass.wait_state("number.ground_floor_volume", "unknown")


def test_a_lenient_group_has_what_any_member_has(premises, hass):
    premises.bridge.config["groups"]["all"] = {"displays": ["lobby", "canteen"], "strict": False}
    premises.change("lobby", "mute", "OFF")
    premises.bridge.reload()
    try:
        hass.wait_state("switch.all_mute", "off")
        assert premises.announced(["all"])["sicp2mqtt:all:mute"]["group"] == [
            "sicp2mqtt:lobby:mute"
        ]

        hass.call("switch.turn_on", "switch.all_mute")

        premises.wait_display("lobby", "mute", "ON")
    finally:
        premises.remove("groups", "all")


def test_a_wall_is_a_switch_that_is_on_only_while_every_member_is_tiled(premises, hass):
    left, right, wall = "lobby", PLANAR, "switch.shop_video_wall"
    premises.bridge.config["groups"]["shop"] = {"layout": [[left, right]]}
    premises.bridge.reload()
    try:
        hass.wait_state(wall, "off")

        hass.call("switch.turn_on", wall)
        hass.wait_state(wall, "on")
        for position, member in enumerate((left, right), start=1):
            premises.wait_display(member, "tiling", "ON")
            premises.wait_display(member, "tiling_position", str(position))

        premises.change(right, "tiling", "OFF")
        wait_until(lambda: hass.state(wall) != "on", "the wall to be broken")

        hass.call("switch.turn_off", wall)
        premises.wait_display(left, "tiling", "OFF")
        hass.wait_state(wall, "off")
    finally:
        premises.remove("groups", "shop")
