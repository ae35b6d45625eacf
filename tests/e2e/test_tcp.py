"""TCP links that are refused, cut or dead, and names that resolve slowly or not at all."""

import pytest
from harness import ReservedPort, TcpLine, fake_display
from scenes import (
    NO_POLLS,
    PHILIPS,
    QUICK_POLLS,
    SHORT_TIMEOUT_MS,
    HeldAnswer,
    entry,
    scripted,
    simulated,
    start,
    wait_online,
)

FEW_SETTINGS = ["power", "volume", "volume_up"]


def test_a_refused_connection_is_logged_once_and_tried_again(rig):
    line = rig.own(TcpLine([fake_display()]))
    bridge = start(rig, {"lobby": entry(line)})
    rig.client.wait_state("lobby/availability", "offline")

    for volume in range(3):
        result = rig.client.set("lobby/volume", volume)
        assert result["status"] == "offline"
        assert "refused" in result["error"]

    line.plug_in()
    rig.client.wait_state("lobby/volume", 22)
    assert len(bridge.logged(f"offline: {line.port}: .*refused")) == 1
    assert line.displays[0].received(0x44) == []


def test_sets_that_wait_when_the_link_drops_never_fire(rig):
    scene = scripted(rig)
    held = HeldAnswer(scene.display, 0xAC)
    rig.client.send("lobby/input", "VGA")
    held.wait()
    rig.client.send("lobby/volume", 1)
    rig.client.send("lobby/power", "OFF")
    assert rig.client.set("lobby/volume", "loud")["status"] == "invalid"

    scene.line.unplug()
    assert [result["status"] for result in rig.client.wait_results("lobby", 4)[1:]] == [
        "offline"
    ] * 3
    rig.client.wait_state("lobby/availability", "offline")
    scene.line.plug_in()
    rig.client.wait_state("lobby/availability", "online")
    assert rig.client.get("lobby/volume")["get"] == {"volume": 22}

    assert scene.display.received(0x44) == scene.display.received(0x18) == []
    assert len(rig.client.results("lobby")) == 4


def test_a_reset_in_place_of_the_answer_repeats_no_step(rig):
    simulator = simulated(rig, "planar-ra", include=FEW_SETTINGS).simulator
    assert rig.client.get("lobby/volume")["status"] == "ok"
    simulator.fault("reset")

    assert rig.client.set("lobby/volume_up", "PRESS")["status"] == "offline"

    simulator.fault("none")
    rig.client.wait_state("lobby/volume", 26)
    assert simulator.value("volume_up") == "1"


def test_a_half_open_connection_is_replaced(rig):
    options = {"timeout_ms": SHORT_TIMEOUT_MS, "poll": QUICK_POLLS, "include": FEW_SETTINGS}
    simulator = simulated(rig, PHILIPS, **options).simulator

    simulator.fault("half-open=1x")

    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert simulator.value("volume") == "30"
    assert "offline" not in rig.client.states("lobby/availability")


def test_a_display_that_closes_after_every_reply_is_usable(rig):
    scene = simulated(rig, PHILIPS, "--fault", "close-after-reply", include=FEW_SETTINGS)

    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert rig.client.set("lobby/volume_up", "PRESS")["status"] == "ok"

    assert scene.simulator.value("volume") == "31"
    assert "offline" not in rig.client.states("lobby/availability")


def test_a_stale_ack_on_a_new_connection_confirms_nothing(rig):
    simulator = simulated(rig, "planar-ra", "--fault", "stale", include=FEW_SETTINGS).simulator
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    simulator.fault("unplugged")
    rig.client.wait_state("lobby/availability", "offline")
    simulator.fault("none")
    simulator.fault("stale")
    rig.client.wait_state("lobby/availability", "online")
    simulator.fault("refused")

    assert rig.client.set("lobby/volume", 40)["status"] == "rejected"
    assert "40" not in rig.client.states("lobby/volume")


@pytest.fixture
def run_with_resolver(rig, preload):
    """Starts a bridge whose names preload_resolver.c resolves. Its gate is the file `gate`."""

    def run(displays, **sections):
        environment = preload("preload_resolver") | {"RESOLVER_GATE": str(rig.folder / "gate")}
        return rig.run(rig.config(displays, poll=NO_POLLS, **sections), env=environment)

    return run


def by_name(line, name):
    return entry(line, port=f"tcp://{name}:{line.number}")


def test_slow_names_stall_no_other_link(rig, run_with_resolver):
    """There are more of them than libuv has threads for such work."""
    slow = {f"slow{n}": by_name(rig.line(fake_display()), "slow.test") for n in range(6)}
    line = rig.line(fake_display())
    rig.own(ReservedPort("127.0.0.2", line.number))
    rig.client.sync()
    bridge = run_with_resolver(slow | {"lobby": by_name(line, "double.test")})
    bridge.wait_log("resolver: waiting at the gate")
    wait_online(rig, bridge)

    assert rig.client.set("lobby/volume", 30)["status"] == "ok"

    (rig.folder / "gate").touch()
    for name in slow:
        rig.client.wait_state(f"{name}/volume", 22)


def test_a_slow_name_does_not_hold_up_the_exit(rig, run_with_resolver):
    rig.client.sync()
    bridge = run_with_resolver({"lobby": by_name(rig.line(fake_display()), "slow.test")})
    bridge.wait_log("resolver: waiting at the gate")
    wait_online(rig, bridge)

    bridge.stop()
    rig.client.wait_state("bridge/state", "offline")


def test_a_slow_broker_name_stalls_neither_displays_nor_the_exit(rig, run_with_resolver):
    line = rig.line(fake_display())
    bridge = run_with_resolver({"lobby": entry(line)}, mqtt={"host": "slow.test"})

    bridge.wait_log("resolver: waiting at the gate")
    bridge.wait_log("lobby: online")
    bridge.stop()


def test_the_brokers_second_address_is_tried(rig, run_with_resolver):
    rig.own(ReservedPort("127.0.0.2", rig.broker.port))
    run_with_resolver({"lobby": entry(rig.line(fake_display()))}, mqtt={"host": "double.test"})

    rig.client.wait_state("lobby/volume", 22)


def test_unknown_names_are_named(rig, run_with_resolver):
    displays = {"lobby": by_name(rig.line(fake_display()), "display.test")}
    bridge = run_with_resolver(displays, mqtt={"host": "broker.test"})

    bridge.wait_log(r"lobby: offline: tcp://display\.test:\d+: .*name")
    bridge.wait_log(r"broker\.test.*name")
