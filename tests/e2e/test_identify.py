"""Choosing the table: `model: auto`, the guard against a wrong one, and tables of the user's."""

import re

import pytest
from harness import FAMILIES, ROOT, FakeDisplay, fake_display
from scenes import (
    MODELS,
    PHILIPS,
    QUICK_POLLS,
    SHORT_TIMEOUT_MS,
    discovery_topic,
    entities,
    entry,
    frames,
    read_all,
    scripted,
    sets_received,
    simulated,
    start,
    wait_entities,
)

# Gets that change nothing under any of the four manuals with A6 framing. A4 is Planar's power.
HARMLESS_A6_CODES = {0x19, 0xA1, 0xA2, 0xA4, 0xC8}


def automatic(source, **options):
    """Finding the framing takes a time-out for each one that is wrong."""
    return entry(source, "auto", timeout_ms=SHORT_TIMEOUT_MS, **options)


@pytest.mark.parametrize("model", MODELS)
def test_auto_finds_every_model(rig, model):
    simulator = rig.simulator(model)
    bridge = start(rig, {"lobby": automatic(simulator)})

    bridge.wait_log(f"lobby: identified as {re.escape(model)}$")
    rig.client.wait_json("lobby/diagnostics", lambda found: found["model"] == model)
    assert rig.client.set("lobby/volume", 12)["status"] == "ok"
    assert simulator.value("volume") == "12"


@pytest.mark.parametrize("family", FAMILIES)
def test_auto_finds_each_family_from_the_answers_in_its_manual(rig, family):
    display = fake_display(family)
    bridge = start(rig, {"lobby": automatic(rig.line(display))})

    bridge.wait_log(f"lobby: identified as {re.escape(family)}$")
    rig.client.wait_state("lobby/volume", 22)
    assert sets_received(display) == []


def test_an_unknown_model_is_described_and_asked_only_harmless_things(rig):
    display = fake_display("iiyama-tfxx39")
    display["A1 00"] = b"XB2483"
    bridge = start(rig, {"lobby": automatic(rig.line(display))})

    bridge.wait_log(r'the model cannot be told: .*"XB2483".*sicp2mqtt models')
    result = rig.client.set("lobby/volume", 5)

    assert result["status"] == "invalid"
    assert "XB2483" in result["error"]
    assert {request.body[0] for request in display.requests} <= HARMLESS_A6_CODES


def test_the_wrong_table_is_never_used(rig):
    """Planar's poll of the picture style would reset this display's sound."""
    display = fake_display("iiyama-tfxx39")
    other = fake_display("agneovo", 2)
    line = rig.line(display, other)
    displays = {"lobby": entry(line, "planar-ra"), "other": entry(line, "agneovo", id=2)}
    bridge = start(rig, displays, poll=QUICK_POLLS)

    bridge.wait_log(r"lobby: this is not the configured model, planar-ra: .*fits iiyama-tfxx39")
    asked = len(display.requests)
    result = rig.client.set("lobby/power", "OFF")
    read_all(rig, "other")

    assert result["status"] == "invalid"
    assert "iiyama-tfxx39" in result["error"]
    rig.client.wait_state("lobby/availability", "offline")
    assert len(display.requests) == asked
    assert {request.body[0] for request in display.requests} <= HARMLESS_A6_CODES


def test_the_guard_can_be_turned_off(rig):
    display = fake_display("iiyama-tfxx39")
    scripted(rig, display=display, model="iiyama-lhxx54", verify_model=False)

    assert rig.client.set("lobby/volume", 5)["status"] == "ok"


def test_a_display_that_gives_no_identity_is_trusted(rig):
    display = FakeDisplay("a6", {"19": "02", "45": "16"}, {0x44: "45"})
    scripted(rig, "agneovo", display=display)

    assert rig.client.set("lobby/volume", 20)["status"] == "ok"
    assert sets_received(display) == ["A6 01 00 00 00 04 01 44 14 F2"]


def test_a_display_found_in_standby_is_switched_on_and_then_identified(rig):
    simulator = rig.simulator("agneovo", "--off", "--standby", "refuse", "--start-ms", 300)
    bridge = start(rig, {"lobby": automatic(simulator)}, poll=QUICK_POLLS)
    rig.client.wait_state("lobby/power", "OFF")
    assert "volume" not in wait_entities(rig, "lobby", lambda found: "power" in found)

    assert rig.client.set("lobby", {"volume": 9, "power": "ON"})["status"] == "ok"

    assert simulator.value("volume") == "9"
    bridge.wait_log("identified as agneovo")
    wait_entities(rig, "lobby")


def test_entities_stay_over_a_restart_in_standby(rig):
    simulator = rig.simulator(PHILIPS, "--standby", "refuse")
    first = start(rig, {"lobby": automatic(simulator)})
    read_all(rig, "lobby")
    before = wait_entities(rig, "lobby")
    first.stop()
    simulator.change("power", "OFF")
    since = rig.client.mark()

    start(rig, {"lobby": automatic(simulator)}, poll=QUICK_POLLS)
    rig.client.wait_state("lobby/power", "OFF")
    assert rig.client.get("lobby/power")["status"] == "ok"
    assert rig.retained()["sicp2mqtt/lobby/volume"] == "25"
    assert rig.client.set("lobby", {"power": "ON", "volume": 9})["status"] == "ok"

    rig.client.wait(discovery_topic("lobby"), since=since)
    for payload in rig.client.texts(discovery_topic("lobby"), since):
        assert entities(payload).keys() == before.keys()


@pytest.mark.parametrize(("version", "status"), [("v2.03", "invalid"), ("v2.10", "ok")])
def test_a_command_that_harms_older_firmware_waits_for_the_version(rig, version, status):
    simulated(rig, "philips-sicp-2", "--set", f"sicp_version={version}")

    assert rig.client.set("lobby/remote_key", "Home")["status"] == status
    wait_entities(rig, "lobby", lambda found: ("remote_key" in found) == (status == "ok"))


def test_the_example_of_adding_a_model_works(rig):
    section = (ROOT / "docs/mappings.md").read_text().split("## Add a model")[1]
    table = re.search(r"```yaml\n(.*?)```", section, re.DOTALL)[1]
    name = re.search(r"/([\w.-]+)\.yaml`", section)[1]
    assert len(table.splitlines()) < 20
    folder = rig.path("mappings")
    folder.mkdir()
    (folder / f"{name}.yaml").write_text(table)
    display = FakeDisplay("philips", {"19": "02", "AD": "30 00 00 00"}, {0xAC: "AD"})

    start(rig, {"lobby": entry(rig.line(display), name)}, mappings_dir=str(folder))

    rig.client.wait_state("lobby/input", "VGA")
    assert rig.client.set("lobby/input", "HDMI 2")["status"] == "ok"
    assert frames(display.received(0xAC)) == ["09 01 00 AC 22 00 00 00 86"]
    found = wait_entities(rig, "lobby")
    assert found["input"]["options"] == ["HDMI 1", "HDMI 2", "VGA"]
    assert "remote_lock" in found
    assert "keypad_lock" not in found
