"""Serial servers as the simulator plays them. tests/external/interop/ has a real ser2net."""

import contextlib
import socket

import pytest
from harness import PATIENCE, run_program
from scenes import PHILIPS, entry, read_all, simulated, start

TURNED_AWAY = '"Port already in use" and closed the connection: another controller probably has'


def as_scheme(scheme, simulator):
    return f"{scheme}://{simulator.port.split('//')[1]}"


def another_controller(simulator):
    host, number = simulator.port.split("//")[1].split(":")
    return contextlib.closing(socket.create_connection((host, int(number))))


def test_the_byte_ff_passes_a_telnet_server_both_ways(rig):
    scene = simulated(rig, PHILIPS, "--telnet", "--set", "red_gain=255", "--set", "blue_gain=1")
    assert scene.simulator.port.startswith("telnet://")
    rig.client.wait_state("lobby/red_gain", 255)
    assert rig.client.set("lobby/blue_gain", 255)["status"] == "ok"
    assert scene.simulator.value("blue_gain") == "255"


def test_rfc2217_sets_the_rate_on_every_connection(rig):
    simulator = rig.simulator(PHILIPS, "--telnet", "--baud", 115200, "--strict-baud")
    start(rig, {"lobby": entry(simulator, port=as_scheme("rfc2217", simulator), baud=115200)})
    read_all(rig, "lobby")

    simulator.fault("unplugged")
    rig.client.wait_state("lobby/availability", "offline")
    simulator.fault("none")
    rig.client.wait_state("lobby/availability", "online")
    assert rig.client.set("lobby/volume", 7)["status"] == "ok"


def test_rfc2217_on_a_raw_port_says_what_to_use(rig):
    done = run_program("get", as_scheme("rfc2217", rig.simulator(PHILIPS)), "power")
    assert done.returncode == 1
    assert "set the rate there and use tcp://" in done.stderr


def test_tcp_on_a_telnet_server_is_told_once_what_to_change_and_stays_in_use(rig):
    simulator = rig.simulator(PHILIPS, "--telnet", "--fault", "close-after-reply")
    port = as_scheme("tcp", simulator)
    bridge = start(rig, {"lobby": entry(simulator, port=port, include=["power", "volume"])})
    assert rig.client.set("lobby/volume", 7)["status"] == "ok"
    [advice] = bridge.logged("telnet mode")
    assert f"change the port to {simulator.port}" in advice


@pytest.mark.parametrize("scheme", ["tcp", "telnet", "rfc2217"])
def test_a_server_that_turns_us_away_is_quoted_and_tried_again_later(rig, scheme):
    mode = [] if scheme == "tcp" else ["--telnet"]
    simulator = rig.simulator(PHILIPS, "--one-client", "--verbose", *mode)
    with another_controller(simulator):
        bridge = start(rig, {"lobby": entry(simulator, port=as_scheme(scheme, simulator))})
        bridge.wait_log(TURNED_AWAY)
        result = rig.client.set("lobby/volume", 7)
        assert result["status"] == "offline"
        assert TURNED_AWAY in result["error"]
    rig.client.wait_state("lobby/availability", "online")
    assert len(bridge.logged(f"offline: .*{TURNED_AWAY}")) == 1


def test_each_wait_after_being_turned_away_is_twice_the_last(rig):
    simulator = rig.simulator(PHILIPS, "--one-client")
    with another_controller(simulator):
        bridge = rig.run(rig.config({"lobby": entry(simulator)}), "--verbose")
        bridge.wait_for(lambda: len(bridge.logged("next attempt")) >= 2, "a second attempt")
    waits = [line.split(" in ")[-1] for line in bridge.logged("next attempt")]
    assert waits[:2] == ["2000 ms", "4000 ms"]


def test_a_server_that_turns_us_away_without_a_word_may_be_taken_too(rig):
    server = rig.enter_context(socket.create_server(("127.0.0.1", 0)))
    server.settimeout(PATIENCE)
    bridge = rig.bridge({"lobby": {"port": f"tcp://127.0.0.1:{server.getsockname()[1]}"}})

    server.accept()[0].close()

    bridge.wait_log("offline: .*before any answer: another controller may have the port")
