"""SIGHUP reads the configuration and the tables again."""

import termios

import pytest
from harness import fake_display, wait_until
from scenes import (
    HeldAnswer,
    discovery_topic,
    entry,
    read_all,
    scripted,
    sets_received,
    start,
    topics_of,
    wait_entities,
    wait_published,
    wait_removed,
)


def reload(bridge):
    since = len(bridge.log)
    bridge.reload()
    bridge.wait_log("reloaded", since)


@pytest.mark.parametrize(
    ("text", "mistake"),
    [
        ("displays:\n  lobby:\n    prot: x\n", ':3: .*"?port'),
        ("displays:\n\tlobby: x\n", ":2: .*tab"),
    ],
)
def test_a_bad_file_leaves_the_old_one_running(rig, text, mistake):
    scene = scripted(rig)

    scene.bridge.reload(text)

    scene.bridge.wait_log(f"error: .*{scene.bridge.path}{mistake}")
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert scene.line.connections == 1


def test_a_display_is_added_and_the_unchanged_link_stays_open(rig):
    scene = scripted(rig)
    scene.bridge.config["displays"]["canteen"] = entry(rig.line(fake_display("agneovo")), "agneovo")
    scene.bridge.config["groups"] = {"floor": ["lobby", "canteen"]}

    reload(scene.bridge)

    rig.client.wait_state("canteen/volume", 22)
    assert rig.client.set("floor/volume", 30)["displays"] == {"lobby": "ok", "canteen": "ok"}
    assert scene.line.connections == 1
    assert rig.client.states("bridge/state") == ["online"]
    assert not {"offline", ""} & set(rig.client.states("lobby/availability"))
    assert not {"None", ""} & set(rig.client.states("lobby/volume"))


def test_what_is_gone_loses_its_link_its_topics_and_its_entities(rig):
    kept, gone = rig.line(fake_display()), rig.line(fake_display())
    displays = {"lobby": entry(kept), "canteen": entry(gone)}
    bridge = start(rig, displays, groups={"floor": ["lobby", "canteen"]})
    wait_published(rig, "lobby", "canteen")
    wait_entities(rig, "floor")
    before = topics_of(rig, "lobby")
    del bridge.config["displays"]["canteen"], bridge.config["groups"]

    reload(bridge)

    wait_removed(rig, "canteen")
    wait_removed(rig, "floor")
    wait_until(lambda: not gone.connected, "the link to close")
    assert topics_of(rig, "lobby") == before
    assert kept.connections == 1


def test_a_setting_that_is_gone_loses_its_topic_and_its_entity(rig):
    bridge = scripted(rig).bridge
    wait_published(rig, "lobby")
    topic = discovery_topic("lobby")
    components = rig.client.wait(topic, lambda m: "brightness" in m.text).json["components"]
    (key,) = (key for key in components if components[key]["unique_id"].endswith(":brightness"))
    since = rig.client.mark()
    bridge.config["displays"]["lobby"]["exclude"] = ["brightness"]

    reload(bridge)

    # Home Assistant removes an entity only on seeing it with nothing but its platform.
    rig.client.wait(topic, lambda m: m.json["components"].get(key) == {"platform": "number"}, since)
    rig.client.wait(topic, lambda m: key not in m.json["components"], since)
    rig.client.wait_state("lobby/brightness", "")
    rig.client.wait_json("lobby", lambda state: "volume" in state and "brightness" not in state)
    assert rig.client.set("lobby/brightness", 1)["status"] == "invalid"


def test_a_set_in_flight_gets_one_true_result(rig):
    scene = scripted(rig, "planar-ra")
    held = HeldAnswer(scene.display, 0xDB)
    rig.client.send("lobby/remote_key", "Menu")
    held.wait()

    scene.bridge.reload()
    held.release(scene.line)

    scene.bridge.wait_log("reloaded")
    read_all(rig, "lobby")
    assert [result["status"] for result in rig.client.results("lobby")] in (["ok"], ["offline"])
    assert len(sets_received(scene.display)) == 1


def test_a_changed_table_takes_effect(rig):
    table = rig.path("mappings") / "quiet.yaml"
    table.parent.mkdir()
    table.write_text("extends: agneovo\ncommands:\n  volume: {range: 0..30}\n")
    displays = {"lobby": entry(rig.line(fake_display("agneovo")), "quiet")}
    bridge = start(rig, displays, mappings_dir=str(table.parent))
    assert rig.client.set("lobby/volume", 40)["status"] == "invalid"

    table.write_text(table.read_text().replace("30", "45"))
    reload(bridge)

    assert rig.client.set("lobby/volume", 40)["status"] == "ok"
    wait_entities(rig, "lobby", lambda found: found.get("volume", {}).get("max") == 45)


def test_a_corrected_model_takes_effect(rig):
    bridge = start(rig, {"lobby": entry(rig.line(fake_display("agneovo")), "planar-ra")})
    bridge.wait_log("not the configured model")

    bridge.config["displays"]["lobby"]["model"] = "agneovo"
    reload(bridge)

    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    rig.client.wait_state("lobby/availability", "online")


def test_another_broker_is_joined_and_the_old_one_told(rig):
    scene = scripted(rig)
    old_client = rig.client
    scene.bridge.config["mqtt"]["port"] = rig.use_broker().start().port
    rig.client = rig.new_client()

    reload(scene.bridge)

    old_client.wait_state("bridge/state", "offline")
    rig.client.wait_state("lobby/volume", 22)
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert scene.line.connections == 1


def test_a_new_base_topic_leaves_nothing_under_the_old_one(rig):
    bridge = scripted(rig).bridge
    wait_published(rig, "lobby")
    bridge.config["mqtt"]["base_topic"] = "signs"

    reload(bridge)

    rig.client.wait_value("signs/lobby/volume", 22)
    rig.client.wait(discovery_topic("lobby", "signs"))
    wait_removed(rig, "sicp2mqtt")


def test_a_new_baud_rate_opens_the_port_again(rig):
    scene = scripted(rig, pty=True)
    scene.bridge.config["displays"]["lobby"]["baud"] = 38400

    reload(scene.bridge)

    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert termios.B38400 in termios.tcgetattr(scene.line.terminal)[4:6]


def test_fields_that_cannot_be_read_are_kept(rig):
    bridge = scripted(rig, "agneovo").bridge
    assert rig.client.set("lobby/volume_min", 20)["status"] == "ok"

    reload(bridge)

    assert rig.client.set("lobby/volume_start", 50)["assumed"]["volume_min"] == 20
