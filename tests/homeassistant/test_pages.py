"""What an owner sees in a browser."""

import contextlib
import json
import re

import pytest
from browser import Browser
from harness import wait_until
from hass import VENV
from premises import DASHBOARD

CARD = "ha-device-entities-card"
ROW = "hui-generic-entity-row"
TILE = "hui-tile-card"


@pytest.fixture(scope="module")
def browser(premises):
    with contextlib.closing(Browser(premises.hass)) as browser:
        yield browser


def test_every_icon_is_one_that_the_frontend_has(premises):
    (listing,) = VENV.glob("lib/*/site-packages/hass_frontend/static/mdi/iconList.json")
    known = {icon["name"] for icon in json.loads(listing.read_text())}

    used = set(re.findall(r'"mdi:([^"]*)"', json.dumps([premises.announced(), DASHBOARD])))

    assert len(used) > 50
    assert used - known == set()


def test_a_new_device_page_has_the_everyday_controls_and_hides_the_rare(premises, browser):
    with premises.extra_display("foyer", "philips-sicp-2"):
        browser.open(premises.device_page("Foyer"))
        controls, settings, diagnostics = browser.wait_rows(CARD, ROW, counts=[6, 10, 3])

    assert controls == ["Backlight", "Brightness", "Input", "Mute", "Power", "Volume"]
    assert "Contrast" in settings
    assert "Red gain" not in settings
    assert diagnostics == ["Operating hours", "Signal", "Temperature"]


def test_the_dashboard_shows_every_tile_and_its_switch_works(premises, hass, browser):
    (view,) = DASHBOARD["views"]
    cards = [card for section in view["sections"] for card in section["cards"]]
    entities = set(re.findall(r'"entity": "([^"]+)"', json.dumps(cards)))
    assert entities - hass.states().keys() == set()
    premises.change("lobby", "input", "DVI-D")

    browser.open(premises.add_dashboard())

    icons = browser.wait("ha-tile-icon", sum(card["type"] == "tile" for card in cards))
    wait_until(lambda: "DVI-D" in browser.words(), "the lobby's input on the page")
    assert browser.find("hui-error-card, hui-warning") == []
    for power in ("OFF", "ON"):
        browser.click(icons[0])
        premises.wait_display("lobby", "power", power)
        premises.wait_display("canteen", "power", power)
        wait_until(lambda p=power: p.title() in browser.words(browser.find(TILE)[0]), "the tile")
