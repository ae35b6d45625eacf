"""Each status that a set can end in, and the rules by which a set becomes frames."""

from datetime import UTC, datetime

import pytest
from harness import fake_display, wait_until
from scenes import (
    QUICK_POLLS,
    SHORT_TIMEOUT_MS,
    HeldAnswer,
    entry,
    frames,
    read_all,
    scripted,
    sets_received,
    simulated,
    wait_entities,
)


def test_nothing_is_claimed_before_the_ack(rig):
    scene = scripted(rig)
    held = HeldAnswer(scene.display, 0x44)

    rig.client.send("lobby", {"volume": 30, "request_id": "a1"})
    held.wait()
    rig.client.sync()
    assert rig.client.results("lobby") == []
    assert rig.client.state("lobby/volume") == "22"

    held.release(scene.line)
    expected = {"status": "ok", "set": {"volume": 30}, "request_id": "a1"}
    assert rig.client.wait_results("lobby", 1) == [expected]
    assert rig.client.state("lobby/volume") == "30"


@pytest.mark.parametrize(
    ("family", "status", "words"),
    [
        ("philips-sicp-1.88", "00 15", "NACK"),
        ("philips-sicp-1.88", "00 18", "NAV (not available)"),
        ("agneovo", "00 01", "too high"),
    ],
)
def test_a_refusal_is_rejected_with_its_reason(rig, family, status, words):
    display = scripted(rig, family).display
    display.hook = lambda request: display.frame(status) if request.body[0] == 0x44 else None

    result = rig.client.set("lobby/volume", 30)

    assert (result["status"], result["failed"]) == ("rejected", "volume")
    assert words in result["error"]
    assert "30" not in rig.client.states("lobby/volume")


def test_silence_is_a_timeout_after_two_retries(rig):
    display = scripted(rig, timeout_ms=SHORT_TIMEOUT_MS).display
    display.hook = lambda request: b"" if request.body[0] == 0x44 else None

    assert rig.client.set("lobby/volume", 77)["status"] == "timeout"
    assert sets_received(display) == ["07 01 00 44 4D 0A 05"] * 3
    assert "77" not in rig.client.states("lobby/volume")


def test_a_key_press_is_never_repeated(rig):
    display = scripted(rig, "agneovo", timeout_ms=SHORT_TIMEOUT_MS).display
    display.hook = lambda request: b"" if request.body[0] == 0xFD else None

    assert rig.client.set("lobby/remote_key", "Power")["status"] == "timeout"
    assert rig.client.get("lobby/volume")["status"] == "ok"
    assert sets_received(display) == ["A6 01 00 00 00 04 01 FD A0 FF"]


def test_a_command_without_a_reply_is_only_sent(rig):
    display = scripted(rig, "iiyama-tfxx39", allow_dangerous=True).display
    display.hook = lambda request: b"" if request.body[0] == 0x01 else None

    assert rig.client.set("lobby/factory_reset", "PRESS")["status"] == "sent"
    wait_until(lambda: display.received(0x01), "the reset")
    assert frames(display.received(0x01)) == ["A6 01 00 00 00 03 01 01 A4"]
    wait_entities(rig, "lobby", lambda found: "factory_reset" in found)


def test_a_dangerous_command_needs_permission(rig):
    display = scripted(rig, "iiyama-tfxx39").display

    result = rig.client.set("lobby/factory_reset", "PRESS")

    assert result["status"] == "invalid"
    assert "allow_dangerous" in result["error"]
    assert display.received(0x01) == []
    assert "factory_reset" not in wait_entities(rig, "lobby")


def test_waiting_changes_to_one_command_share_a_frame_and_the_newest_wins(rig):
    scene = scripted(rig)
    held = HeldAnswer(scene.display, 0xAC)
    rig.client.send("lobby/input", "DVI-D")
    held.wait()

    for setting, value in (("volume", 1), ("audio_out_volume", 50), ("volume", 77)):
        rig.client.send(f"lobby/{setting}", value)
    first = rig.client.wait_results("lobby", 1)[0]
    assert (first["status"], first["set"]) == ("superseded", {"volume": 1})
    held.release(scene.line)

    assert [result["status"] for result in rig.client.wait_results("lobby", 4)[1:]] == ["ok"] * 3
    assert frames(scene.display.received(0x44)) == ["07 01 00 44 4D 32 3D"]


def test_a_change_made_with_the_remote_survives_a_set_of_its_neighbour(rig):
    display = scripted(rig).display
    display["45"] = "16 32"

    assert rig.client.set("lobby/volume", 77)["status"] == "ok"
    assert sets_received(display) == ["07 01 00 44 4D 32 3D"]
    rig.client.wait_state("lobby/audio_out_volume", 50)


def test_json_is_applied_in_order_but_power_off_last(rig):
    display = scripted(rig).display

    result = rig.client.set("lobby", {"power": "off", "brightness": 1, "volume": 2})

    assert result == {"status": "ok", "set": {"power": "OFF", "brightness": 1, "volume": 2}}
    assert [r.body[0] for r in display.requests if r.body[0] in display.sets] == [0x32, 0x44, 0x18]


def test_json_stops_at_the_first_failure(rig):
    display = scripted(rig).display
    del display.sets[0xAC]

    result = rig.client.set("lobby", {"volume": 5, "input": "VGA", "brightness": 1})

    assert (result["status"], result["failed"]) == ("rejected", "input")
    assert display["45"] == "05 0A"
    assert display.received(0x32) == []


def test_values_are_read_as_people_type_them(rig):
    simulated(rig, "philips-sicp-2")

    for setting, typed, meant in [
        ("volume", " 50.0\n", 50),
        ("volume", '"7"', 7),
        ("mute", "true", "ON"),
        ("mute", "0", "OFF"),
        ("mute", "Toggle", "ON"),
        ("schedule_1_start", "7:30", "07:30"),
        ("schedule_1_start", "UNSET", "unset"),
        ("input", "hdmi2", "HDMI 2"),
    ]:
        assert rig.client.set(f"lobby/{setting}", typed) == {
            "status": "ok",
            "set": {setting: meant},
        }
        rig.client.wait_state(f"lobby/{setting}", meant)
    assert rig.client.set("lobby", {"mute": False})["set"] == {"mute": "OFF"}


def test_an_action_is_carried_out_each_time_and_what_it_moves_is_read(rig):
    simulator = simulated(rig, "planar-ra", "--set", "volume=10").simulator

    for _ in range(3):
        rig.client.send("lobby/volume_up", "PRESS")

    assert [result["status"] for result in rig.client.wait_results("lobby", 3)] == ["ok"] * 3
    assert simulator.value("volume_up") == "3"
    rig.client.wait_state("lobby/volume", 13)
    assert rig.client.state("lobby/volume_up") is None


def test_a_refused_get_is_unknown_until_the_input_changes(rig):
    display = scripted(rig, poll=QUICK_POLLS | {"normal": 3600}).display
    display.hook = lambda request: display.refusal() if request.body[0] == 0x33 else None
    assert rig.client.get("lobby/brightness")["status"] == "rejected"
    rig.client.wait_state("lobby/brightness", "None")

    display.hook = None
    display["AD"] = "05 00 01 00"

    rig.client.wait_state("lobby/brightness", 55)


def test_include_and_exclude_keep_settings_off_the_line(rig):
    display = scripted(rig, include=["power", "*volume", "input"], exclude=["input"]).display

    assert rig.client.set("lobby/input", "VGA")["status"] == "invalid"
    assert rig.client.set("lobby/brightness", 1)["status"] == "invalid"
    assert display.received(0xAD) == display.received(0x33) == sets_received(display) == []
    assert rig.client.state("lobby/input") is None
    assert not {"input", "brightness"} & set(wait_entities(rig, "lobby"))


@pytest.mark.parametrize(
    ("target", "payload"),
    [
        ("nobody", b'{"volume":1,"request_id":"a1"}'),
        ("lobby", b'{"volume":[[[[[[[[[1]]]]]]]]],"request_id":"a1"}'),
        ("lobby", b'{"input":"\xff","request_id":"a1"}'),
        ("lobby", b'{"input":"\\u0000","request_id":"a1"}'),
        ("lobby", b'{"input":"%s","request_id":"a1"}' % (b"x" * 20000)),
        ("lobby", b'{"volume":1,"request_id":"a1"} and more'),
        ("lobby/volume", b'{"volume":1,"request_id":"a1"}'),
    ],
    ids=["unknown-name", "deep", "not-utf-8", "nul", "large", "trailing", "bare-value"],
)
def test_the_request_id_of_an_invalid_set_is_echoed(rig, target, payload):
    scripted(rig)

    result = rig.client.set(target, payload)

    assert (result["status"], result["request_id"]) == ("invalid", "a1")


def test_an_invalid_set_is_logged_but_a_flood_of_them_is_not(rig):
    bridge = scripted(rig).bridge

    rig.client.set("lobby/volume", 101)
    for number in range(50):
        rig.client.send(f"lobby/nonsense_{number}", 1)
    rig.client.wait_results("lobby", 51)
    bridge.stop()

    failures = bridge.logged("warning: lobby: a set .*failed")
    assert "a set of volume failed (invalid)" in failures[0]
    assert len(failures) == 10


def test_a_set_for_a_display_that_was_already_silent_is_logged(rig):
    port = rig.line(fake_display()).port
    bridge = rig.bridge({"attic": {"port": port, "id": 2, "timeout_ms": 50}})
    rig.client.wait_state("attic/availability", "offline")

    assert rig.client.set("attic/volume", 5)["status"] == "timeout"
    bridge.stop()

    assert len(bridge.logged(r"warning: attic: a set of volume failed \(timeout\)")) == 1


def test_a_pin_reaches_the_display_but_no_log_result_or_retained_topic(rig):
    table = rig.path("mappings") / "locked.yaml"
    table.parent.mkdir()
    pin = "{set: 0x73 XX XX XX XX XX XX, type: text, form: digits, length: 6, secret: true}"
    table.write_text(f"extends: agneovo\ncommands:\n  menu_pin: {pin}\n")
    display = fake_display("agneovo")
    display.hook = lambda request: display.frame("00 00") if request.body[0] == 0x73 else None
    displays = {
        "lobby": entry(rig.line(display), "locked"),
        "attic": entry(rig.line(fake_display())),
    }
    config = rig.config(displays, mappings_dir=str(table.parent), groups={"all": ["lobby"]})
    bridge = rig.run(config, "--verbose")
    rig.client.wait_state("bridge/state", "online")
    read_all(rig, "lobby")

    for target, payload, status in [
        ("lobby/menu_pin", "918273", "ok"),
        ("lobby", {"menu_pin": 918273}, "ok"),
        ("all", {"menu_pin": 918273, "volume": 1000}, "invalid"),
        ("lobby/menu_pin", "9182735", "invalid"),
        ("lobby/menu_pim", "918273", "invalid"),
        ("lobby", {"volume": 1000, "MENU_PIN": "918273"}, "invalid"),
        ("lobby", '{"menu_pin":"918273"', "invalid"),
        ("attic/menu_pin", "918273", "invalid"),
        ("nobody", {"menu_pin": "918273"}, "invalid"),
    ]:
        assert rig.client.set(target, payload)["status"] == status, (target, payload)
    bridge.stop()

    assert [request.body[1:] for request in display.received(0x73)] == [b"918273"] * 2
    published = [m.text for m in rig.client.messages if not m.topic.endswith("/set")]
    for text in (*published, *bridge.log):
        assert "918273" not in text
        assert "39 31 38 32 37 33" not in text


def test_the_times_in_the_diagnostics_are_this_computers(rig):
    port = rig.line(fake_display()).port
    before = datetime.now(UTC).replace(microsecond=0)
    rig.run(rig.config({"attic": {"port": port, "id": 2, "timeout_ms": 50}}), env={"TZ": "JST-9"})

    diagnostics = rig.client.wait_json("attic/diagnostics", lambda found: found["silent_since"])

    for key in ("silent_since", "last_error_at"):
        assert before <= datetime.fromisoformat(diagnostics[key]) <= datetime.now(UTC)
