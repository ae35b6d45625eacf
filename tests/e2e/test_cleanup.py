"""Removing retained topics, at the start and with `purge`: all of this bridge's, and no other's."""

import json

import pytest
from harness import fake_display, run_program, wait_until
from scenes import (
    discovery_topic,
    entry,
    scripted,
    start,
    topics_of,
    wait_entities,
    wait_published,
    wait_removed,
)

STRANGERS = {
    "zigbee2mqtt/lamp": "ON",
    "sicp2mqtt2/canteen/volume": "5",
    "homeassistant/device/sicp2mqtt2/canteen/config": json.dumps({"components": {}}),
    "homeassistant/sensor/sicp2mqtt/canteen/config": "{}",
}


@pytest.fixture
def bridge(rig):
    """One that has published two displays and a group, and has stopped."""
    displays = {name: entry(rig.line(fake_display())) for name in ("lobby", "canteen")}
    bridge = start(rig, displays, groups={"floor": ["lobby", "canteen"]})
    wait_published(rig, "lobby", "canteen")
    wait_entities(rig, "floor")
    bridge.stop()
    return bridge


def leave_others_topics(rig, base_topic):
    """Runs another bridge there for a moment, and gives all that is retained and not ours."""
    ours = rig.retained()
    displays = {"attic": entry(rig.line(fake_display()))}
    other = start(rig, displays, mqtt={"base_topic": base_topic})
    rig.client.wait(discovery_topic("attic", base_topic.replace("/", "_")))
    rig.client.wait_value(f"{base_topic}/attic/volume", 22)
    other.stop()
    for topic, payload in STRANGERS.items():
        rig.client.publish(topic, payload, retain=True)
    rig.client.sync()
    return {topic: text for topic, text in rig.retained().items() if topic not in ours}


other_bridges = pytest.mark.parametrize(
    "base_topic", ["elsewhere", "sicp2mqtt/annex", "sicp2mqtt/canteen"]
)


@other_bridges
def test_what_is_no_longer_configured_goes_at_the_start(rig, bridge, base_topic):
    others = leave_others_topics(rig, base_topic)
    lobby = topics_of(rig, "lobby")

    restarted = start(rig, {"lobby": bridge.config["displays"]["lobby"]})

    wait_removed(rig, "floor")
    wait_until(lambda: topics_of(rig, "canteen") <= others.keys(), "the canteen to go")
    restarted.stop()
    retained = rig.retained()
    assert retained.keys() == {"sicp2mqtt/bridge/state", *lobby, *others}
    assert {topic: retained[topic] for topic in others} == others


def test_a_setting_that_is_now_excluded_goes_at_the_start(rig, bridge):
    displays = bridge.config["displays"]
    displays["lobby"]["exclude"] = ["brightness"]
    since = rig.client.mark()

    start(rig, displays)

    rig.client.wait_state("lobby/brightness", "")
    removal = {"platform": "number"}
    rig.client.wait(
        discovery_topic("lobby"), lambda m: removal in m.json["components"].values(), since
    )
    assert rig.retained()["sicp2mqtt/canteen/brightness"] == "55"


def test_entities_go_when_discovery_is_turned_off(rig, bridge):
    start(rig, bridge.config["displays"], homeassistant={"discovery": False})

    for name in ("lobby", "canteen", "floor"):
        rig.client.wait_value(discovery_topic(name), "")


@other_bridges
def test_purge_removes_this_bridges_topics_only(rig, bridge, base_topic):
    others = leave_others_topics(rig, base_topic)

    purge = run_program("purge", "-c", bridge.path)

    assert purge.returncode == 0, purge.stderr
    assert rig.retained() == others


def test_purge_warns_of_a_running_bridge_and_leaves_it_connected(rig):
    bridge = scripted(rig).bridge

    purge = run_program("purge", "-c", bridge.path)

    assert "seems to be running" in purge.stderr
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert not bridge.logged("lost the broker")


def test_purge_fails_where_the_broker_denies_it(rig):
    rig.use_broker(acl="topic read #\n").start()
    rig.client.publish("sicp2mqtt/bridge/state", "offline", retain=True)
    rig.client.sync()
    path = rig.path("bridge", ".json")
    path.write_text(json.dumps(rig.config({"lobby": entry(rig.line(fake_display()))})))

    purge = run_program("purge", "-c", path)

    assert purge.returncode == 1
    assert "access rules" in purge.stderr


def test_purge_fails_without_a_broker(rig, bridge):
    rig.client.close()
    rig.broker.stop()

    purge = run_program("purge", "-c", bridge.path)

    assert purge.returncode == 1
    assert "refused" in purge.stderr


@pytest.mark.parametrize("subcommand", ["run", "purge", "check"])
def test_a_mistake_in_the_configuration_is_exit_status_2(rig, subcommand):
    path = rig.path("bridge", ".yaml")
    path.write_text(f"mqtt:\n  port: {rig.broker.port}\n  hots: 127.0.0.1\n")

    done = run_program(subcommand, "-c", path)

    assert done.returncode == 2
    assert f"{path}:3: " in done.stderr
    assert "host" in done.stderr
