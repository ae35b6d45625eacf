"""From an MQTT message to the bytes on the wire and back, for each family and each kind of link.

The frames are written out from the manuals. Most are their own examples.
"""

import pytest
from harness import FAMILIES, fake_display
from scenes import (
    QUICK_POLLS,
    SHORT_TIMEOUT_MS,
    HeldAnswer,
    entry,
    frames,
    over_both_links,
    read_all,
    scripted,
    sets_received,
    start,
)

# Setting, value, frame. A shared command carries the fake display's other values along.
SETS = {
    "philips-sicp-1.88": [
        ("audio_out_volume", 50, "07 01 00 44 16 32 66"),
        ("volume", 77, "07 01 00 44 4D 32 3D"),
        ("brightness", 100, "0C 01 00 32 64 37 37 37 37 37 03 6F"),
        ("input", "DVI-D", "09 01 00 AC 0E 00 01 00 AB"),
        ("power", "OFF", "06 01 00 18 01 1E"),
    ],
    "iiyama-lhxx54": [
        ("audio_out_volume", 0, "A6 01 00 00 00 05 01 44 16 00 F1"),
        ("volume", 50, "A6 01 00 00 00 05 01 44 32 00 D5"),
        ("brightness", 100, "A6 01 00 00 00 0A 01 32 64 37 37 37 37 37 03 CE"),
        ("input", "DVI-D", "A6 01 00 00 00 07 01 AC 0E 00 00 00 03"),
        ("power", "OFF", "A6 01 00 00 00 04 01 18 01 BB"),
    ],
    "iiyama-tfxx39": [
        ("audio_out_volume", 0, "A6 01 00 00 00 05 01 44 16 00 F1"),
        ("volume", 50, "A6 01 00 00 00 05 01 44 32 00 D5"),
        ("sharpness", 63, "A6 01 00 00 00 0A 01 32 37 37 37 3F 37 37 03 95"),
        ("input", "VGA", "A6 01 00 00 00 07 01 AC 05 00 00 00 08"),
        ("power", "OFF", "A6 01 00 00 00 04 01 18 01 BB"),
    ],
    "agneovo": [
        ("volume", 20, "A6 01 00 00 00 04 01 44 14 F2"),
        ("brightness", 100, "A6 01 00 00 00 08 01 32 64 37 37 14 37 DB"),
        ("input", "DVI-D", "A6 01 00 00 00 07 01 AC 09 01 00 00 05"),
        ("power", "OFF", "A6 01 00 00 00 04 01 18 01 BB"),
    ],
    "planar-ra": [
        ("volume", 30, "A6 01 00 00 00 04 01 AC 1E 10"),
        ("brightness", 50, "A6 01 00 00 00 04 01 1E 32 8E"),
        ("input", "VGA", "A6 01 00 00 00 04 01 A5 0A 0D"),
        ("power", "OFF", "A6 01 00 00 00 04 01 A3 01 00"),
    ],
}

# The gets of power and of volume.
A6_GETS = ["A6 01 00 00 00 03 01 19 BC", "A6 01 00 00 00 03 01 45 E0"]
GETS = {
    "philips-sicp-1.88": ["05 01 00 19 1D", "05 01 00 45 41"],
    "iiyama-lhxx54": A6_GETS,
    "iiyama-tfxx39": A6_GETS,
    "agneovo": A6_GETS,
    "planar-ra": ["A6 01 00 00 00 03 01 A4 01", "A6 01 00 00 00 03 01 AD 08"],
}

# A volume report, and the volume in it.
REPORTS = {
    "philips-sicp-1.88": ("07 01 00 45 4D 0A 04", 77),
    "iiyama-lhxx54": ("21 01 00 00 05 01 45 32 3C 6F", 50),
    "iiyama-tfxx39": ("21 01 00 00 05 01 45 32 00 53", 50),
    "agneovo": ("21 01 00 00 04 01 45 32 52", 50),
    "planar-ra": ("21 01 00 00 04 01 AD 19 91", 25),
}


@over_both_links
@pytest.mark.parametrize("family", FAMILIES)
def test_sets_become_the_frames_of_the_manual(rig, family, pty):
    scene = scripted(rig, family, pty=pty)

    for setting, value, _ in SETS[family]:
        result = rig.client.set(f"lobby/{setting}", value)
        assert result == {"status": "ok", "set": {setting: value}}
        rig.client.wait_state(f"lobby/{setting}", value)

    scene.bridge.stop()
    assert sets_received(scene.display) == [frame for _, _, frame in SETS[family]]
    assert scene.line.received == b"".join(request.frame for request in scene.line.requests)


@over_both_links
@pytest.mark.parametrize("family", FAMILIES)
def test_polled_reports_become_state(rig, family, pty):
    scene = scripted(rig, family, pty=pty, poll=QUICK_POLLS)
    for setting, value in {
        "power": "ON",
        "input": "HDMI 1",
        "volume": 22,
        "brightness": 55,
    }.items():
        rig.client.wait_state(f"lobby/{setting}", value)
    assert set(GETS[family]) <= set(frames(scene.line.requests))

    report, volume = REPORTS[family]
    get = GETS[family][1]
    scene.display.hook = lambda request: bytes.fromhex(report) if repr(request) == get else None

    rig.client.wait_state("lobby/volume", volume)
    assert sets_received(scene.display) == []


def test_a_philips_display_without_the_group_byte_is_found(rig):
    display = fake_display()
    display.framing = "philips-no-group"
    scripted(rig, display=display, timeout_ms=SHORT_TIMEOUT_MS)

    assert rig.client.set("lobby/volume", 77)["status"] == "ok"
    assert set(sets_received(display)) == {"06 01 44 4D 0A 04"}


@over_both_links
def test_a_chain_of_different_models_shares_one_link(rig, pty):
    first, second = fake_display("agneovo", 1), fake_display("planar-ra", 7)
    line = rig.line(first, second, pty=pty)
    start(rig, {"left": entry(line, "agneovo"), "right": entry(line, "planar-ra", id=7)})
    read_all(rig, "left", "right")

    assert rig.client.set("right/volume", 30)["status"] == "ok"
    assert rig.client.state("left/volume") == "22"
    assert rig.client.set("left/volume", 20)["status"] == "ok"

    assert sets_received(first) == ["A6 01 00 00 00 04 01 44 14 F2"]
    assert sets_received(second) == ["A6 07 00 00 00 04 01 AC 1E 16"]
    assert pty or line.connections == 1


def test_a_link_has_one_request_in_flight_and_holds_up_no_other(rig):
    slow, neighbour, elsewhere = fake_display(), fake_display(monitor_id=2), fake_display()
    chain, other = rig.line(slow, neighbour), rig.line(elsewhere)
    start(rig, {"slow": entry(chain), "next": entry(chain, id=2), "other": entry(other)})
    read_all(rig, "slow", "next", "other")

    held = HeldAnswer(slow, 0xAC)
    rig.client.send("slow/input", "VGA")
    held.wait()
    rig.client.send("next/volume", 5)
    assert rig.client.set("other/volume", 6)["status"] == "ok"
    assert chain.requests[-1].body[0] == 0xAC

    held.release(chain)
    assert rig.client.wait_results("slow", 1)[0]["status"] == "ok"
    assert rig.client.wait_results("next", 1)[0]["status"] == "ok"


def test_a_simulated_chain_at_the_pace_of_a_serial_line(rig):
    simulator = rig.simulator("iiyama-lhxx54", "agneovo:9", "--baud", 9600, pty=True)
    displays = {
        "left": entry(simulator, "iiyama-lhxx54"),
        "right": entry(simulator, "agneovo", id=9),
    }
    start(rig, displays, poll=QUICK_POLLS)

    assert rig.client.set("right/volume", 3)["status"] == "ok"
    simulator.change("input", "VGA", 1)

    rig.client.wait_state("left/input", "VGA")
    assert (simulator.value("volume", 1), simulator.value("volume", 9)) == ("25", "3")
