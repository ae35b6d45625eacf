"""Displays that misbehave. The bridge claims nothing false, presses no key twice, and recovers."""

import pytest
from harness import wait_until
from scenes import (
    LONG_TIMEOUT_MS,
    PHILIPS,
    QUICK_POLLS,
    SHORT_TIMEOUT_MS,
    entry,
    over_both_links,
    read_all,
    scripted,
    simulated,
    slow,
    start,
    wait_polls,
)

FEW_SETTINGS = ["power", "input", "*volume", "volume_up", "brightness", "gamma", "firmware"]

# Replies get through these, however they look.
DISTORTIONS = ["doubled", "doubled=30", "trickled=2", "noise=12", "echo", "long=2", "needs-gap=15"]

# With these, the bridge does not hear what became of a request.
LOSSES = [f"late={SHORT_TIMEOUT_MS * 3 // 2},", "lost=", "cut=", "corrupt=", "misaddressed="]


def impatient(rig, model=PHILIPS, *arguments, **options):
    options = {"timeout_ms": SHORT_TIMEOUT_MS, "include": FEW_SETTINGS} | options
    return simulated(rig, model, *arguments, **options)


@pytest.mark.parametrize("model", [PHILIPS, slow("planar-ra")])
@pytest.mark.parametrize("fault", DISTORTIONS)
def test_sets_and_gets_work_through_distorted_replies(rig, fault, model):
    timeout_ms = SHORT_TIMEOUT_MS if fault.startswith("needs-gap") else LONG_TIMEOUT_MS
    simulator = impatient(rig, model, "--set", "volume=10", timeout_ms=timeout_ms).simulator
    simulator.fault(fault)

    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert rig.client.set("lobby/brightness", 31)["status"] == "ok"
    # A press is never repeated, so it must not be the frame that shows the need for a gap.
    assert rig.client.get("lobby")["status"] == "ok"
    assert rig.client.set("lobby/volume_up", "PRESS")["status"] == "ok"

    assert [simulator.value(name) for name in ("volume", "brightness")] == ["31", "31"]
    assert rig.client.get("lobby/volume")["status"] == "ok"
    rig.client.wait_state("lobby/volume", 31)
    assert set(rig.client.states("lobby/volume")) <= {"10", "30", "31"}


@over_both_links
@pytest.mark.parametrize("fault", [*LOSSES, "unheard="])
def test_a_set_is_retried_after_one_loss(rig, fault, pty):
    simulator = impatient(rig, "planar-ra", pty=pty).simulator
    simulator.fault(f"{fault}1x")

    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert simulator.value("volume") == "30"
    if not fault.startswith("late"):  # a bridge that is kept waiting for a processor may not notice
        rig.client.wait_json("lobby/diagnostics", lambda found: found["timeouts"] > 0)


@pytest.mark.parametrize("fault", LOSSES)
def test_a_step_whose_answer_is_lost_is_taken_once(rig, fault):
    simulator = impatient(rig, "planar-ra", "--set", "volume=10").simulator
    simulator.fault(f"{fault}1x")

    assert rig.client.set("lobby/volume_up", "PRESS")["status"] in ("timeout", "ok")

    rig.client.wait_state("lobby/volume", 11)
    assert simulator.value("volume_up") == "1"


def test_a_late_ack_does_not_confirm_the_next_set(rig):
    display = scripted(rig, "planar-ra", timeout_ms=SHORT_TIMEOUT_MS).display
    owed = []

    def hook(request):
        if request.body[0] == 0xDB:
            owed.append(display.ack())
            return b""
        if request.body[0] == 0xAC:
            return owed.pop() if owed else display.refusal()
        return None

    display.hook = hook
    assert rig.client.set("lobby/remote_key", "Menu")["status"] == "timeout"

    assert rig.client.set("lobby/volume", 30)["status"] == "rejected"
    assert owed == []
    assert "30" not in rig.client.states("lobby/volume")


def test_a_refusal_changes_nothing(rig):
    simulator = impatient(rig, "planar-ra").simulator
    simulator.fault("refused")
    assert rig.client.set("lobby/volume", 30)["status"] == "rejected"

    simulator.fault("none")
    assert rig.client.get("lobby/volume")["status"] == "ok"
    rig.client.wait_state("lobby/volume", 25)
    assert "30" not in rig.client.states("lobby/volume")


def test_a_short_report_gives_what_it_has_and_is_written_back_as_short(rig):
    display = scripted(rig).display
    display["45"] = "64"

    assert rig.client.set("lobby/volume", 22)["status"] == "ok"

    assert [repr(request) for request in display.received(0x44)] == ["06 01 00 44 16 55"]
    rig.client.wait_state("lobby/audio_out_volume", "None")


def test_reports_that_are_short_from_the_start(rig):
    simulator = impatient(rig, PHILIPS, "--fault", "short").simulator

    rig.client.wait_state("lobby/gamma", "None")
    assert rig.client.set("lobby/brightness", 3)["status"] == "ok"
    assert simulator.value("brightness") == "3"


def test_a_text_that_is_not_utf8_is_mended(rig):
    impatient(rig, PHILIPS, "--fault", "bad-text")

    state = rig.client.wait_json("lobby", lambda found: found.get("firmware"))
    assert state["firmware"].startswith("V1.0")
    assert rig.client.state("lobby/firmware") == state["firmware"]


def test_an_undefined_code_is_unknown_and_logged_once(rig):
    scene = scripted(rig, poll=QUICK_POLLS)
    scene.display["AD"] = "7F 00 01 00"

    rig.client.wait_state("lobby/input", "None")
    wait_polls(scene.display, 0xAD, 3)
    scene.bridge.stop()
    assert len(scene.bridge.logged("input was reported as 0x7F")) == 1


def test_an_ack_without_the_change_is_corrected_and_counted(rig):
    scene = simulated(rig, PHILIPS, "--fault", "unchanged")

    # After a reply that a busy machine has held up, an ACK is in doubt, and so is read back.
    wait_until(
        lambda: rig.client.set("lobby/volume", 30)["status"] == "ok", "an ACK to be believed"
    )
    sets = len(rig.client.results("lobby"))

    wait_until(lambda: rig.client.states("lobby/volume")[-2:] == ["30", "25"], "the correction")
    scene.bridge.wait_log("volume: the display acknowledged it, but did not carry it out")
    rig.client.wait_json("lobby/diagnostics", lambda found: 1 <= found["ignored_sets"] <= sets)


def test_with_readback_an_ack_without_the_change_is_rejected(rig):
    simulator = simulated(rig, PHILIPS, "--fault", "unchanged", confirm="readback").simulator

    assert rig.client.set("lobby/volume", 30)["status"] == "rejected"
    assert "30" not in rig.client.states("lobby/volume")

    simulator.fault("none")
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"


@over_both_links
def test_a_dead_display_leaves_its_chain_working_and_comes_back(rig, pty):
    simulator = rig.simulator(PHILIPS, PHILIPS, pty=pty)
    options = {"timeout_ms": SHORT_TIMEOUT_MS, "include": FEW_SETTINGS}
    displays = {"dead": entry(simulator, **options), "live": entry(simulator, id=2, **options)}
    bridge = start(rig, displays, poll=QUICK_POLLS)
    read_all(rig, "dead", "live")

    simulator.fault("dead=1")
    rig.client.wait_state("dead/availability", "offline")
    assert rig.client.set("dead/volume", 1)["status"] == "timeout"
    assert rig.client.set("live/volume", 2)["status"] == "ok"
    simulator.change("volume", 3, 2)
    rig.client.wait_state("live/volume", 3)

    simulator.fault("none")
    rig.client.wait_state("dead/availability", "online")
    assert simulator.value("volume", 1) == "25"
    assert "offline" not in rig.client.states("live/availability")
    assert len(bridge.logged("dead: offline: it does not answer")) == 1


def test_diagnostics_count_each_kind_of_trouble(rig):
    simulator = impatient(rig, "planar-ra").simulator
    clean = rig.client.wait_json("lobby/diagnostics", lambda found: found["model"] == "planar-ra")

    for fault in ("corrupt=1x", "refused=1x"):
        simulator.fault(fault)
        rig.client.set("lobby/volume", 30)
    simulator.fault("refused")
    rig.client.set("lobby/brightness", 30)

    counters = ("timeouts", "refusals", "bad_frames")
    rig.client.wait_json(
        "lobby/diagnostics",
        lambda found: (
            all(found[counter] > clean[counter] for counter in counters)
            and str(found["last_error"]).startswith("brightness: the display answered")
        ),
    )
    assert "sicp2mqtt/lobby/diagnostics" in rig.retained()


def test_a_fault_that_persists_is_logged_once_and_diagnostics_are_rate_limited(rig):
    scene = scripted(rig)
    del scene.display.sets[0x44]
    before = rig.client.wait_json("lobby/diagnostics", lambda found: found["model"])
    since = rig.client.mark()

    for _ in range(40):
        assert rig.client.get("lobby/treble")["status"] == "rejected"
    for _ in range(3):
        assert rig.client.set("lobby/volume", 1)["status"] == "rejected"

    refusals = before["refusals"] + 40
    rig.client.wait_json("lobby/diagnostics", lambda found: found["refusals"] >= refusals)
    assert len(rig.client.states("lobby/diagnostics", since)) < 10
    assert len(scene.bridge.logged("volume: the display answered NAV")) == 1
