"""What a bridge meets only in a large site, on a shared broker, or after a long time."""

import pytest
from harness import fake_display, wait_until
from scenes import NO_POLLS, entry, scripted, sets_received, start


def test_a_response_topic_too_deep_for_the_broker_is_not_used(rig):
    """Mosquitto disconnects whoever publishes to a topic of more than 200 levels."""
    bridge = scripted(rig).bridge

    rig.client.send("lobby/volume", 30, response="a/" * 250 + "a")

    assert rig.client.wait_results("lobby", 1)[0]["status"] == "ok"
    assert rig.client.set("lobby/volume", 31)["status"] == "ok"
    assert not bridge.logged("lost the broker")


@pytest.mark.parametrize("number", [1797837834123456789, -9007199254740993])
def test_a_long_number_as_request_id_comes_back_whole(rig, number):
    scripted(rig)

    result = rig.client.set("lobby", {"volume": 30, "request_id": number})

    assert repr(result["request_id"]) == repr(number)


def test_a_broken_escape_does_not_cut_a_value_short(rig):
    display = scripted(rig).display

    result = rig.client.set("lobby", r'{"volume":"3\uZZZZ0"}')

    assert result["status"] == "invalid"
    assert not sets_received(display)


def test_a_message_too_large_for_the_broker_is_named_once(rig):
    rig.use_broker(settings=["max_packet_size 2500"]).start()
    bridge = start(rig, {"lobby": entry(rig.line(fake_display()))})
    bridge.wait_log("cannot publish")

    for _ in range(3):
        rig.client.publish("homeassistant/status", "online")
        rig.client.wait("sicp2mqtt/lobby/diagnostics", since=rig.client.mark())
    bridge.stop()

    (line,) = bridge.logged("cannot publish")
    assert "/lobby" in line


def test_hundreds_of_slow_names_neither_fail_nor_keep_the_broker_away(rig, preload):
    """There are more of them than the bridge has threads for look-ups."""
    ports = rig.simulator("agneovo", "--count", 150).ports
    displays = {
        f"d{n}": {"port": port.replace("127.0.0.1", "slow.test"), "include": ["power"]}
        for n, port in enumerate(ports)
    }
    gate = rig.folder / "gate"
    environment = preload("preload_resolver") | {"RESOLVER_GATE": str(gate)}
    rig.client.sync()
    bridge = rig.run(rig.config(displays, poll=NO_POLLS), env=environment)
    bridge.wait_log("resolver: waiting at the gate")

    rig.restart_broker()

    wait_until(lambda: rig.client.state("bridge/state") == "online", "the bridge to connect")
    gate.touch()
    for name in displays:
        rig.client.wait_state(f"{name}/power", "ON")
    assert not bridge.logged("cannot resolve")
