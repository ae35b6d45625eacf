"""Removing retained topics, at the start and with `purge`: all of this bridge's, and no other's."""

import json

import pytest
from harness import fake_display, run_program, wait_until
from scenes import (
    discovery_topic,
    entry,
    on_unruly_broker,
    scripted,
    start,
    topics_of,
    wait_entities,
    wait_published,
    wait_removed,
    with_unruly_broker,
)

OF_THE_BRIDGE = {"sicp2mqtt/bridge/state", "sicp2mqtt/bridge/info", discovery_topic("bridge")}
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
    rig.client.wait("sicp2mqtt/floor")
    bridge.stop()
    rig.client.wait_state("bridge/state", "offline")
    return bridge


def leave_others_topics(rig, base_topic):
    """Runs another bridge there for a moment, and gives all that is retained and not ours."""
    ours = rig.retained()
    displays = {"attic": entry(rig.line(fake_display()))}
    other = start(rig, displays, mqtt={"base_topic": base_topic})
    rig.client.wait(discovery_topic("attic", base_topic.replace("/", "_")))
    rig.client.wait_value(f"{base_topic}/attic/volume", 22)
    other.stop()
    rig.client.wait_value(f"{base_topic}/bridge/state", "offline")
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
    assert retained.keys() == {*OF_THE_BRIDGE, *lobby, *others}
    assert {topic: retained[topic] for topic in others} == others


@with_unruly_broker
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

    for name in ("lobby", "canteen", "floor", "bridge"):
        rig.client.wait_value(discovery_topic(name), "")


@other_bridges
def test_purge_removes_this_bridges_topics_only(rig, bridge, base_topic):
    others = leave_others_topics(rig, base_topic)

    purge = run_program("purge", "-c", bridge.path)

    assert purge.returncode == 0, purge.stderr
    assert rig.retained() == others


@with_unruly_broker
def test_the_log_says_removed_only_of_what_has_gone_and_the_mark_goes_last(rig, bridge):
    rig.client.publish("sicp2mqtt/canteen/note", "not ours", retain=True)
    since = rig.client.mark()

    restarted = start(rig, {"lobby": bridge.config["displays"]["lobby"]})

    restarted.wait_log("canteen: removed its retained topics")
    assert topics_of(rig, "canteen") == {"sicp2mqtt/canteen/note"}
    cleared = [m.topic for m in rig.client.messages[since:] if "canteen" in m.topic and not m.text]
    description = {
        "sicp2mqtt/canteen",
        "sicp2mqtt/canteen/availability",
        discovery_topic("canteen"),
    }
    assert (set(cleared[-4:-1]), cleared[-1]) == (description, "sicp2mqtt/canteen/diagnostics")
    assert not restarted.logged("warning|error")


@with_unruly_broker
def test_purge_counts_what_it_has_removed(rig, bridge):
    count = len(rig.retained())

    purge = run_program("purge", "-c", bridge.path, timeout=60)

    assert purge.stdout == f"Removed {count} retained topic(s) of sicp2mqtt.\n"
    assert rig.retained() == {}


@on_unruly_broker
@pytest.mark.parametrize("last", ["canteen/volume", "canteen", "floor/availability", "floor"])
def test_a_purge_that_is_cut_short_can_be_finished(rig, bridge, last):
    rig.broker.delay = lambda topic: 0.01
    rig.client.publish(discovery_topic("floor"), "", retain=True)  # as without discovery
    rig.broker.tamper = lambda topic, payload: "hang up" if topic == f"sicp2mqtt/{last}" else None

    assert run_program("purge", "-c", bridge.path).returncode == 1
    rig.broker.tamper = lambda topic, payload: None

    assert run_program("purge", "-c", bridge.path).returncode == 0
    assert rig.retained() == {}


@on_unruly_broker
def test_a_topic_that_the_broker_keeps_fails_the_purge_and_keeps_its_marks(rig, bridge):
    rig.broker.delay = lambda topic: 0.01
    rig.broker.tamper = lambda topic, payload: "drop" if topic.endswith("canteen/volume") else None

    purge = run_program("purge", "-c", bridge.path)

    assert purge.returncode == 1
    assert "canteen: the broker has kept" in purge.stderr
    assert "canteen: removed" not in purge.stderr
    assert {"sicp2mqtt/canteen/volume", "sicp2mqtt/canteen/diagnostics"} < topics_of(rig, "canteen")
    assert topics_of(rig, "lobby") == set()


def test_a_device_of_which_only_discovery_is_left_goes(rig, bridge):
    for topic in topics_of(rig, "canteen") - {discovery_topic("canteen")}:
        rig.client.publish(topic, "", retain=True)
    rig.client.sync()

    start(rig, {"lobby": bridge.config["displays"]["lobby"]})

    wait_removed(rig, "canteen")


def test_a_group_that_takes_a_displays_name_loses_its_diagnostics(rig, bridge):
    start(rig, {"lobby": bridge.config["displays"]["lobby"]}, groups={"canteen": ["lobby"]})

    rig.client.wait_state("canteen/diagnostics", "")
    assert rig.retained()["sicp2mqtt/canteen/volume"] == "22"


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
