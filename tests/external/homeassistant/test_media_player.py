"""The package that `sicp2mqtt homeassistant` prints."""

import pytest
from premises import MODELS

PLAYER = "media_player.lobby"
# Home Assistant's MediaPlayerEntityFeature, by the setting that it needs.
FEATURES = {"power": 128 | 256, "input": 2048, "volume": 4 | 1024, "mute": 8}


@pytest.mark.usefixtures("every_model")
def test_every_display_has_a_player_with_just_what_it_has(premises, hass):
    for name, model in premises.models.items():
        settings = {setting["name"] for setting in MODELS[model]["settings"]}
        features = sum(FEATURES[setting] for setting in settings & FEATURES.keys())

        hass.wait_attributes(f"media_player.{name}", supported_features=features)


def test_the_player_follows_the_display(premises, hass):
    for setting, value in {"volume": 35, "input": "VGA", "mute": "ON"}.items():
        premises.change("lobby", setting, value)

    hass.wait_attributes(PLAYER, volume_level=0.35, source="VGA", is_volume_muted=True)
    assert {"HDMI 1", "VGA"} < set(hass.entity(PLAYER)["attributes"]["source_list"])


def test_the_player_controls_the_display(premises, hass):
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


def test_the_volume_stays_in_range(premises, hass):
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
        hass.wait_attributes(PLAYER, volume_level=volume / 100)


def test_half_volume_is_half_of_the_displays_own_range(premises, hass):
    hass.call("media_player.volume_set", "media_player.planar_ra", volume_level=0.5)

    premises.wait_display("planar_ra", "volume", "30")
    hass.wait_attributes("media_player.planar_ra", volume_level=0.5)


def test_a_player_works_whatever_its_display_and_inputs_are_called(premises, hass):
    title, player = 'Büro "{{ 1,000 }}" & Co\'s', "media_player.buro_1000_co_s"
    inputs = {"HDMI 1": "{{ PC }}", "VGA": "1.50"}
    options = {"name": title, "area": "Annex", "inputs": inputs}
    usual = premises.media_players()

    with premises.extra_display("office", "philips-sicp-2", options=options):
        premises.wait_none(
            lambda: {"sicp2mqtt:office:volume"} - hass.registry().keys(), "its model to be known"
        )
        hass.load_package("players", premises.media_players(), "template", "universal")
        try:
            assert premises.entity_id("office", "power") == "switch.buro_1000_co_s_power"
            hass.wait_state(player, "on")
            hass.wait_attributes(player, friendly_name=title, source_list=list(inputs.values()))

            for label, name in reversed(inputs.items()):
                hass.call("media_player.select_source", player, source=name)
                premises.wait_display("office", "input", label)
            hass.call("media_player.volume_set", player, volume_level=0.25)
            hass.call("media_player.volume_mute", player, is_volume_muted=True)

            hass.wait_attributes(player, source="{{ PC }}", volume_level=0.25, is_volume_muted=True)
        finally:
            hass.load_package("players", usual, "universal", "template")
