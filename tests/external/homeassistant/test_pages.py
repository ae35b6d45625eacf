"""What an owner sees in a browser."""

import contextlib
import json
import re

import pytest
from browser import Browser
from hass import DEBIAN_ROOT, VENV, wait_until
from premises import DASHBOARD

CARD = "ha-device-entities-card"
ROW = "hui-generic-entity-row"
TILE = "hui-tile-card"


@pytest.fixture(scope="module")
def browser(premises):
    with contextlib.closing(Browser(premises.hass)) as browser:
        yield browser


@pytest.mark.usefixtures("every_model")
def test_every_icon_is_one_that_the_frontend_has(premises):
    (listing,) = DEBIAN_ROOT.glob(f"{VENV}/lib/*/*/hass_frontend/static/mdi/iconList.json")
    known = {icon["name"] for icon in json.loads(listing.read_text())}

    used = set(re.findall(r'"mdi:([^"]*)"', json.dumps([premises.announced(), DASHBOARD])))

    assert len(used) > 50
    assert used - known == set()


def test_a_new_device_page_has_the_everyday_controls_and_hides_the_rare(premises, browser):
    with premises.extra_display("foyer", "philips-sicp-2"):
        browser.open(premises.device_page("Foyer"))
        controls, settings, diagnostics = browser.wait_rows(CARD, ROW, counts=[7, 10, 6])

    assert controls == ["Backlight", "Brightness", "Input", "Mute", "Power", "Profile", "Volume"]
    assert "Contrast" in settings
    assert "Red gain" not in settings
    assert diagnostics == [
        "Connectivity",
        "Last error",
        "Operating hours",
        "Problem",
        "Signal",
        "Temperature",
    ]


@pytest.mark.usefixtures("every_model")
def test_a_displays_section_of_the_dashboard_suits_every_model(premises, hass):
    """Only what it shows under a condition may be missing."""
    ((group, lobby, canteen),) = (view["sections"] for view in DASHBOARD["views"])
    assert json.dumps(lobby).lower().replace("lobby", "canteen") == json.dumps(canteen).lower()

    needed = {card["entity"] for card in group["cards"] if "entity" in card}
    for name in premises.models:
        for card in lobby["cards"]:
            parts = [card, *(b for b in card.get("badges", []) if "visibility" not in b)]
            needed |= {part["entity"].replace("lobby", name) for part in parts if "entity" in part}

    assert len(needed) > 5 * len(premises.models)
    assert needed - hass.states().keys() == set()


def test_the_dashboard_shows_every_tile_and_its_switch_works(premises, hass, browser):
    (view,) = DASHBOARD["views"]
    cards = [card for section in view["sections"] for card in section["cards"]]
    tiles = [card for card in cards if card["type"] == "tile" and "visibility" not in card]
    premises.change("lobby", "input", "DVI-D")

    browser.open(premises.add_dashboard())

    icons = browser.wait("ha-tile-icon", len(tiles))
    wait_until(lambda: "DVI-D" in browser.words(), "the lobby's input on the page")
    assert browser.find("hui-error-card, hui-warning") == []
    for power in ("OFF", "ON"):
        browser.click(icons[0])
        premises.wait_display("lobby", "power", power)
        premises.wait_display("canteen", "power", power)
        wait_until(lambda p=power: p.title() in browser.words(browser.find(TILE)[0]), "the tile")
