"""Which inputs a select offers, and under which names."""

import yaml
from premises import shown

AWKWARD = {
    "HDMI 1": "{{ 1 / 0 }}",
    "HDMI 2": "{% if %}",
    "HDMI 3": 'Bob\'s "PC" \\n }}',
    "DisplayPort": "b'1'",
    "DVI-D": "1.50",
    "VGA": "Café ☕",
    "Browser": "[True]",
}


def test_a_display_offers_the_inputs_that_it_says_it_has(premises, hass):
    reported = premises.displays["lobby"].value("available_inputs").split(", ")

    offered = hass.entity("select.lobby_input")["attributes"]["options"]

    assert sorted(offered) == sorted(reported)


def test_a_group_offers_what_every_member_has(hass):
    lobby, canteen, group = (
        set(hass.entity(f"select.{name}_input")["attributes"]["options"])
        for name in ("lobby", "canteen", "ground_floor")
    )

    assert "HDMI 1" in group
    assert group == lobby & canteen


def test_an_input_outside_the_list_is_unknown_and_no_error(premises, hass):
    for label, state in [("HDMI 1", "HDMI 1"), ("Component", "unknown"), ("VGA", "VGA")]:
        premises.change("lobby", "input", label)
        hass.wait_state("select.lobby_input", state)


def test_the_owners_names_are_shown_and_follow_a_reload(premises, hass):
    (example,) = yaml.safe_load(shown("yaml", "inputs:"))["displays"].values()
    select, inputs = "select.studio_input", {"inputs": example["inputs"]}

    with premises.extra_display("studio", "philips-sicp-2", options=inputs) as options:
        hass.wait_attributes(select, options=["Signage", "Laptop"])
        hass.call("select.select_option", select, option="Laptop")
        premises.wait_display("studio", "input", "HDMI 2")
        hass.wait_state(select, "Laptop")
        assert premises.rig.client.value("sicp2mqtt/studio/input") == "HDMI 2"
        for payload, name in [("Signage", "Signage"), ("VGA", "unknown"), ("HDMI 2", "Laptop")]:
            assert premises.rig.client.set("studio/input", payload)["status"] == "ok"
            hass.wait_state(select, name)

        options["inputs"] = AWKWARD
        premises.bridge.reload()

        hass.wait_attributes(select, options=list(AWKWARD.values()))
        hass.wait_state(select, AWKWARD["HDMI 2"])
        for label, name in AWKWARD.items():
            hass.call("select.select_option", select, option=name)
            premises.wait_display("studio", "input", label)
            hass.wait_state(select, name)
