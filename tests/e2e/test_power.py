"""Standby in its four forms, slow starts and stops, and Wake-on-LAN."""

import socket

import pytest
from harness import PATIENCE, fake_display, wait_until
from scenes import (
    PHILIPS,
    QUICK_POLLS,
    SHORT_TIMEOUT_MS,
    entry,
    scripted,
    simulated,
    start,
    wait_entities,
    wait_polls,
)

MAC = "00:00:5e:00:53:01"


def test_in_standby_only_power_is_polled_and_everything_is_read_after_it(rig):
    display = scripted(rig, poll=QUICK_POLLS).display
    display["19"] = "01"
    rig.client.wait_state("lobby/power", "OFF")
    since = len(display.requests)
    display["45"] = "05 0A"

    wait_polls(display, 0x19, 12)
    assert {repr(request) for request in display.requests[since:]} == {"05 01 00 19 1D"}

    display["A1 00"] = b"BDL5530E"
    display["19"] = "02"
    rig.client.wait_state("lobby/volume", 5)
    rig.client.wait_state("lobby/model_name", "BDL5530E")


@pytest.mark.parametrize("standby", ["full", "refuse"])
def test_on_and_an_input_in_one_message_just_work(rig, standby):
    arguments = ["--off", "--standby", standby, "--fault", "slow-start=600"]
    simulator = simulated(rig, PHILIPS, *arguments, poll=QUICK_POLLS).simulator

    result = rig.client.set("lobby", {"input": "HDMI 2", "power": "ON"})

    assert result["status"] == "ok"
    assert (simulator.value("power"), simulator.value("input")) == ("ON", "HDMI 2")
    states = rig.client.states("lobby/power")
    assert "OFF" not in states[states.index("ON") :]


@pytest.mark.parametrize(("first", "second"), [("ON", "OFF"), ("OFF", "ON")])
def test_the_opposite_command_waits_for_a_slow_transition(rig, first, second):
    arguments = ["--fault", "slow-start=500", "--fault", "slow-stop=500"]
    arguments += ["--off"] if first == "ON" else []
    simulator = simulated(rig, PHILIPS, *arguments, poll=QUICK_POLLS).simulator

    assert rig.client.set("lobby/power", first)["status"] == "ok"
    assert rig.client.set("lobby/power", second)["status"] == "ok"

    wait_until(lambda: simulator.value("power") == second, f"the display to be {second}")
    assert rig.client.states("lobby/power")[-2:] == [first, second]


def test_off_is_not_sent_to_a_display_that_is_off(rig):
    """The bridge still believes it to be on, and this display would wake."""
    simulator = simulated(rig, "iiyama-lhxx54", "--fault", "off-wakes").simulator
    simulator.change("power", "OFF")

    assert rig.client.set("lobby/power", "OFF")["status"] == "ok"
    assert simulator.value("power") == "OFF"


@pytest.mark.parametrize("standby", ["silent", "unreachable"])
def test_without_a_mac_a_deep_standby_is_offline(rig, standby):
    options = {"poll": QUICK_POLLS, "timeout_ms": SHORT_TIMEOUT_MS}
    simulator = simulated(rig, PHILIPS, "--fault", f"standby-{standby}", **options).simulator

    simulator.change("power", "OFF")
    rig.client.wait_state("lobby/availability", "offline")
    assert rig.client.set("lobby/power", "ON")["status"] in ("timeout", "offline")

    simulator.change("power", "ON")
    rig.client.wait_state("lobby/availability", "online")


@pytest.mark.parametrize("standby", ["silent", "unreachable"])
def test_wake_on_lan_starts_a_display_from_deep_standby(rig, standby):
    arguments = ["--off", "--standby", standby, "--wake", 0, "--start-ms", 200]
    simulator = rig.simulator(PHILIPS, *arguments)
    options = {"mac": MAC, "wol_address": simulator.wake_address, "timeout_ms": SHORT_TIMEOUT_MS}
    start(rig, {"lobby": entry(simulator, **options)}, poll=QUICK_POLLS)
    rig.client.wait_state("lobby/power", "OFF")
    rig.client.wait_state("lobby/availability", "online")
    wait_entities(rig, "lobby", lambda found: "power" in found)

    assert rig.client.set("lobby", {"power": "ON", "volume": 9})["status"] == "ok"

    assert (simulator.value("power"), simulator.value("volume")) == ("ON", "9")
    rig.client.wait_state("lobby/power", "ON")


def test_the_magic_packet_goes_with_on_and_with_nothing_else(rig):
    listener = rig.enter_context(socket.socket(type=socket.SOCK_DGRAM))
    listener.bind(("127.0.0.1", 0))
    display = fake_display()
    address = f"127.0.0.1:{listener.getsockname()[1]}"
    scripted(rig, display=display, mac=MAC, wol_address=address)

    assert rig.client.set("lobby", {"volume": 3, "power": "OFF"})["status"] == "ok"
    with pytest.raises(BlockingIOError):
        listener.recv(200, socket.MSG_DONTWAIT)

    assert rig.client.set("lobby/power", "ON")["status"] == "ok"
    listener.settimeout(PATIENCE)
    assert listener.recv(200) == b"\xff" * 6 + bytes.fromhex("00 00 5e 00 53 01") * 16
    assert display["19"] == "02"
