"""Displays that are slow, silent in standby, or choosy about what they are sent."""

import pytest
from harness import PATIENCE, fake_display, run_program, wait_until
from scenes import (
    PHILIPS,
    QUICK_POLLS,
    SHORT_TIMEOUT_MS,
    scripted,
    sets_received,
    simulated,
    slow,
    start,
)

LEGACY = "philips-sicp-legacy"
QUICK = {"timeout_ms": SHORT_TIMEOUT_MS, "poll": QUICK_POLLS}


def test_a_display_that_goes_off_without_a_word_can_be_switched_on_again(rig):
    habits = ["--standby", "hears-on", "--fault", "off-unanswered", "--answer-ms", 20]
    simulator = simulated(rig, PHILIPS, *habits, pty=True, **QUICK).simulator

    assert rig.client.set("lobby/power", "OFF")["status"] == "sent"
    rig.client.wait_state("lobby/power", "OFF")
    assert rig.client.set("lobby", {"power": "ON", "volume": 9})["status"] == "ok"

    assert (simulator.value("power"), simulator.value("volume")) == ("ON", "9")
    assert "offline" not in rig.client.states("lobby/availability")


@pytest.mark.parametrize("gap_ms", [500, slow(950)])
def test_a_display_that_wants_a_long_pause_is_identified_by_the_bridge(rig, gap_ms):
    simulator = rig.simulator(LEGACY, "--fault", f"needs-gap={gap_ms}", pty=True)
    bridge = start(rig, {"lobby": {"port": simulator.port}})

    bridge.wait_log(f"identified as {LEGACY}", timeout=3 * PATIENCE)
    assert rig.client.set("lobby/power", "OFF")["status"] == "ok"
    assert simulator.value("power") == "OFF"


@pytest.mark.parametrize("gap_ms", [500, slow(950)])
def test_a_display_that_wants_a_long_pause_is_identified_by_scan(rig, gap_ms):
    simulator = rig.simulator(LEGACY, "--fault", f"needs-gap={gap_ms}", pty=True)

    done = run_program("scan", simulator.port, "--ids", 1, timeout=4 * PATIENCE)

    assert f"model: {LEGACY}" in done.stdout


@pytest.mark.parametrize(
    ("model", "named"),
    [(PHILIPS, "auto"), slow("iiyama-lhxx54", "auto"), slow("planar-ra", "planar-ra")],
)
def test_set_switches_on_a_display_that_is_silent_in_standby_once_it_is_told(rig, model, named):
    """Planar's ON is another set on an iiyama, so it goes only to a display that is named so."""
    simulator = rig.simulator(model, "--off", "--standby", "hears-on", pty=True)

    done = run_program("set", simulator.port, "power=ON")
    assert done.returncode == 1
    assert "add --standby silent" in done.stderr

    flags = ("--standby", "silent", "--model", named)
    done = run_program("set", simulator.port, "power=ON", *flags, timeout=90)
    assert (done.returncode, simulator.value("power")) == (0, "ON"), done.stderr


def test_the_picture_goes_to_the_new_input(rig):
    habits = ["--switch-ms", 1000, "--per-input", "brightness", "--set", "brightness=55"]
    simulator = simulated(rig, PHILIPS, *habits, "--set", "input=HDMI 1").simulator

    assert rig.client.set("lobby", {"input": "HDMI 2", "brightness": 30})["status"] == "ok"

    assert (simulator.value("input"), simulator.value("brightness")) == ("HDMI 2", "30")
    simulator.change("input", "HDMI 1")
    wait_until(lambda: simulator.value("input") == "HDMI 1", "the old input")
    assert simulator.value("brightness") == "55"


def test_ten_presses_are_ten_steps(rig):
    display = scripted(rig).display
    since = rig.client.mark()

    for _ in range(10):
        rig.client.send("lobby/volume", "UP")

    assert {result["status"] for result in rig.client.wait_results("lobby", 10, since)} == {"ok"}
    assert display["45"] == "20 0A"  # from 16


def test_raw_gives_the_answer_on_both_ways_in(rig):
    scripted(rig, allow_dangerous=True)
    assert rig.client.set("lobby/raw", "45") == {
        "status": "ok",
        "set": {"raw": "45"},
        "reply": "45 16 0A",
    }

    line = rig.line(fake_display(PHILIPS))
    assert "45 16 0A" in run_program("set", line.port, "--allow-dangerous", "raw=45").stdout


def test_now_is_the_local_time(rig):
    simulator = rig.simulator("planar-ra", "--set", "date=2020-01-01")
    dates = set()

    for zone in ("<+14>-14", "<-12>12"):  # 26 hours apart, so never on the same day
        done = run_program("set", simulator.port, "date=now", env={"TZ": zone})
        assert done.returncode == 0, done.stderr
        dates.add(simulator.value("date"))

    assert len(dates - {"2020-01-01"}) == 2


def test_an_option_that_the_display_cannot_take_now_is_refused_beforehand(rig):
    simulator = simulated(rig, "planar-ra", "--set", "vga_resolution=1024x768").simulator

    result = rig.client.set("lobby/vga_resolution", "1680x1050")

    assert result["status"] == "invalid"
    assert "1024x768" in result["error"]
    assert simulator.value("vga_resolution") == "1024x768"
    assert rig.client.set("lobby/vga_resolution", "1366x768")["status"] == "ok"


@pytest.mark.parametrize(
    ("model", "setting", "risky", "safe"),
    [
        ("planar-ra", "eco_mode", "Low power standby", "Normal"),
        ("planar-ra", "wake_on_lan", "OFF", "ON"),
        ("philips-sicp-2", "power_save", "Mode 1", "Mode 3"),
    ],
)
def test_a_mode_that_may_not_hear_on_works_with_a_warning(rig, model, setting, risky, safe):
    simulator = simulated(rig, model).simulator

    result = rig.client.set(f"lobby/{setting}", risky)

    assert (result["status"], simulator.value(setting)) == ("ok", risky)
    assert "switch" in result["warning"] or "ON" in result["warning"]
    assert "warning" not in rig.client.set(f"lobby/{setting}", safe)


def test_the_window_count_does_not_switch_the_windows_off(rig):
    display = fake_display(PHILIPS)
    display["A2 01"], display["A2 02"] = b"Himalaya", b"1.0"
    display.sets = display.sets | {0xFB: None}
    scripted(rig, display=display, model="philips-himalaya-1.0")

    assert rig.client.set("lobby/multi_window_count", "3")["status"] == "ok"

    assert " FB 01 " in sets_received(display)[-1]


@pytest.mark.parametrize(
    ("model", "setting", "word", "published"),
    [
        (PHILIPS, "picture_format", "4:3", "Normal"),
        ("planar-ra", "picture_format", "Normal", "4:3"),
        (PHILIPS, "power_on_delay", "0", "Off"),
        ("planar-ra", "power_on_delay", "Off", "0"),
    ],
)
def test_another_makers_label_is_taken_and_the_own_is_published(
    rig, model, setting, word, published
):
    simulator = simulated(rig, model).simulator

    assert rig.client.set(f"lobby/{setting}", word)["status"] == "ok"

    assert simulator.value(setting) == published
    rig.client.wait_state(f"lobby/{setting}", published)
