"""Problems, replacing a display, `blink` and `serial_number`, in the real program."""

import time

from harness import fake_display, run_program, wait_until

POLL = {"fast": 0.2, "normal": 0.2}
PICTURE_SET, VOLUME_SET, INPUT_SET = 0x32, 0x44, 0xAC


def numbered(serial_number):
    """A Philips that takes 40 ms over each answer, as real ones do."""
    display = fake_display()
    display["15"] = serial_number.encode()
    hear = display.hear
    display.hear = lambda request: (time.sleep(0.04), hear(request))[1]
    return display


def lobby(line, **keys):
    include = ["power", "input", "volume", "brightness", "temperature", "serial_number", "blink"]
    return {"lobby": {"port": line.port, "poll": POLL, "include": include, **keys}}


def wait_problems(rig, *problems):
    rig.client.wait_json("lobby/diagnostics", lambda found: found["problems"] == list(problems))


def test_a_hot_display_is_a_problem_in_its_diagnostics_the_bridges_info_and_the_log(rig):
    display = numbered("A1")
    display["2F"] = "5C FF"
    bridge = rig.bridge(lobby(rig.line(display)))

    wait_problems(rig, "too_hot")

    rig.client.wait_json("bridge/info", lambda info: info["problems"] == {"lobby": ["too_hot"]})
    bridge.wait_log("too_hot: 92 degrees")


def test_a_display_that_was_replaced_while_the_bridge_was_down_gets_the_old_settings(rig):
    old, new = numbered("OLD1"), numbered("NEW1")
    old["45"], old["AD"] = "09 0A", "06 00 01 00"
    line = rig.line(old)
    bridge = rig.bridge(lobby(line, serial_number="OLD1"))
    known = {"serial_number": "OLD1", "volume": 9, "input": "HDMI 2"}
    rig.client.wait_json("lobby", lambda state: known.items() <= state.items())
    bridge.stop()

    line.displays = [new]
    bridge = rig.bridge(lobby(line, serial_number="OLD1"))
    wait_problems(rig, "wrong_serial_number")
    assert 'write serial_number: "NEW1"' in rig.client.set("lobby/volume", "5")["error"]

    bridge.stop()
    rig.bridge(lobby(line, serial_number="NEW1"))
    rig.client.wait_json("lobby/diagnostics", lambda found: "replaced" in found["problems"])
    assert not new.received(VOLUME_SET)

    assert rig.client.set("lobby/restore_previous", "PRESS")["status"] == "ok"
    assert (new.received(VOLUME_SET)[0].body[1], new.received(INPUT_SET)[0].body[1]) == (9, 0x06)
    rig.client.wait_json("lobby/diagnostics", lambda found: "replaced" not in found["problems"])


def test_blink_publishes_no_passing_value_and_a_set_waits_for_it(rig):
    display = numbered("A1")
    rig.bridge(lobby(rig.line(display)))
    rig.client.wait_state("lobby/brightness", "55")
    since = rig.client.mark()

    rig.client.send("lobby/blink", "PRESS")
    wait_until(lambda: display.received(PICTURE_SET), "the first blink")
    rig.client.send("lobby/brightness", "60")

    results = rig.client.wait_results("lobby", 2, since)
    assert [result["status"] for result in results] == ["ok", "ok"]
    assert [request.body[1] for request in display.received(PICTURE_SET)] == [0, 55] * 3 + [60]
    assert rig.client.states("lobby/brightness", since) == ["60"]


def test_blink_works_with_set_on_a_port(rig):
    simulator = rig.simulator("agneovo", "--answer-ms", "40")

    done = run_program("set", simulator.port, "--model", "agneovo", "blink=PRESS")

    assert done.returncode == 0, done.stderr
    assert simulator.value("backlight") == "ON"


def test_usb_that_is_reported_as_the_media_player_does_not_drop_the_volume(rig):
    simulator = rig.simulator("philips-sicp-2", "--misreport-input", "USB=Media player")

    done = run_program("set", simulator.port, "input=USB", "volume=30")

    assert done.returncode == 0, done.stderr
    assert simulator.value("volume") == "30"
