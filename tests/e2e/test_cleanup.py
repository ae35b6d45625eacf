"""Removing retained topics on real brokers. tests/unit/mqtt/test_cleanup.c has the rules."""

import json

import pytest
from harness import fake_display, run_program
from scenes import discovery_topic, entry, start, topics_of, wait_entities, wait_published

OTHERS = {
    "sicp2mqtt/canteen/note": "not ours",
    "sicp2mqtt/annex/bridge/state": "offline",
    "sicp2mqtt/annex/attic/availability": "online",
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


def retain(rig, topics):
    for topic, payload in topics.items():
        rig.client.publish(topic, payload, retain=True)
    rig.client.sync()


def write_config(rig):
    path = rig.path("bridge", ".json")
    path.write_text(json.dumps(rig.config({"lobby": {"port": str(rig.path("tty"))}})))
    return path


def test_what_is_no_longer_configured_goes_at_the_start(rig, bridge):
    retain(rig, OTHERS)
    kept = {*topics_of(rig, "lobby"), *topics_of(rig, "bridge"), *OTHERS}

    restarted = start(rig, {"lobby": bridge.config["displays"]["lobby"]})

    restarted.wait_log("canteen: removed its retained topics")
    assert rig.retained().keys() == kept
    assert not restarted.logged("warning|error")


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


def test_purge_removes_and_counts_this_bridges_topics_only(rig, bridge):
    count = len(rig.retained())
    retain(rig, OTHERS)

    purge = run_program("purge", "-c", bridge.path, timeout=60)

    assert purge.stdout == f"Removed {count} retained topic(s) of sicp2mqtt.\n", purge.stderr
    assert rig.retained() == OTHERS


@pytest.mark.slow
def test_purge_fails_where_the_broker_silently_keeps_an_entity(rig):
    """With its stock queue, Mosquitto drops a denied message and keeps the client."""
    acl = "topic readwrite sicp2mqtt/#\ntopic read homeassistant/#\n"
    rig.use_broker(acl=acl, settings=["max_queued_messages 1000"]).start()
    message = {"availability": [{"topic": "sicp2mqtt/bridge/state"}], "components": {}}
    retain(rig, {discovery_topic("old"): message})

    purge = run_program("purge", "-c", write_config(rig))

    assert purge.returncode == 1
    assert "access rules" in purge.stderr


def test_purge_fails_where_the_broker_denies_it(rig):
    rig.use_broker(acl="topic read #\n").start()
    retain(rig, {"sicp2mqtt/bridge/state": "offline"})

    purge = run_program("purge", "-c", write_config(rig))

    assert purge.returncode == 1
    assert "access rules" in purge.stderr


def test_purge_fails_without_a_broker(rig):
    rig.use_broker()

    purge = run_program("purge", "-c", write_config(rig))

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
