"""What a bridge meets only in a large site, on a shared broker, or after a long time."""

import json

import pytest
from harness import fake_display, run_program, wait_until
from scenes import (
    NO_POLLS,
    entry,
    read_all,
    scripted,
    sets_received,
    start,
    topics_of,
    wait_published,
    wait_removed,
)

# The harness lifts this limit. With it, Mosquitto drops a denied message and keeps the client.
STOCK_QUEUE = "max_queued_messages 1000"


def retain(rig, topics):
    for topic, payload in topics.items():
        rig.client.publish(topic, payload, retain=True)
    rig.client.sync()


def write_config(rig):
    path = rig.path("bridge", ".yaml")
    path.write_text(json.dumps(rig.config({"lobby": {"port": str(rig.path("tty"))}})))
    return path


def test_another_programs_device_under_the_same_base_topic_stays(rig):
    others = {
        "sicp2mqtt/lamp/availability": "online",
        "sicp2mqtt/lamp": '{"brightness":80,"linkquality":60}',
        "sicp2mqtt/lamp/brightness": "80",
        "sicp2mqtt/lamp/diagnostics": '{"uptime":5}',
        "sicp2mqtt/plug/availability": "offline",
        "sicp2mqtt/plug/power": "ON",
    }
    retain(rig, others)
    bridge = scripted(rig).bridge
    wait_published(rig, "lobby")
    bridge.stop()

    purge = run_program("purge", "-c", bridge.path)

    assert purge.returncode == 0, purge.stderr
    assert rig.retained() == others


def test_what_is_gone_is_removed_without_discovery_too(rig):
    displays = {name: entry(rig.line(fake_display())) for name in ("lobby", "canteen")}
    groups = {"floor": ["lobby", "canteen"]}
    bridge = start(rig, displays, groups=groups, homeassistant={"discovery": False})
    read_all(rig, "lobby", "canteen", "floor")
    rig.client.wait("sicp2mqtt/canteen/diagnostics")
    del bridge.config["displays"]["canteen"], bridge.config["groups"]

    bridge.reload()

    wait_removed(rig, "canteen")
    wait_removed(rig, "floor")


def test_a_display_that_becomes_a_group_loses_its_diagnostics(rig):
    bridge = scripted(rig).bridge
    wait_published(rig, "lobby")
    left = bridge.config["displays"]["lobby"]
    bridge.config["displays"] = {"left": left, "right": entry(rig.line(fake_display()))}
    bridge.config["groups"] = {"lobby": ["left", "right"]}

    bridge.reload()

    rig.client.wait_state("lobby/diagnostics", "")


def test_purge_counts_only_what_was_there(rig):
    retain(rig, {"sicp2mqtt/old/diagnostics": '{"ignored_sets":0}'})

    purge = run_program("purge", "-c", write_config(rig))

    assert "Removed 1 retained" in purge.stdout
    assert not topics_of(rig, "old")


def test_purge_fails_where_the_broker_silently_keeps_an_entity(rig):
    acl = "topic readwrite sicp2mqtt/#\ntopic read homeassistant/#\n"
    rig.use_broker(acl=acl, settings=[STOCK_QUEUE]).start()
    message = {"availability": [{"topic": "sicp2mqtt/bridge/state"}], "components": {}}
    retain(rig, {"homeassistant/device/sicp2mqtt/old/config": message})

    purge = run_program("purge", "-c", write_config(rig))

    assert purge.returncode == 1
    assert "access rules" in purge.stderr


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
