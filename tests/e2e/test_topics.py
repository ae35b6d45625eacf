"""What is published where, what is retained, and how requests are answered."""

import json
import signal

import pytest
from harness import ReservedPort, fake_display, run_program
from scenes import (
    QUICK_POLLS,
    HeldAnswer,
    discovery_topic,
    entities,
    entry,
    read_all,
    scripted,
    sets_received,
    simulated,
    start,
    wait_entities,
    wait_polls,
)


def test_state_is_retained_and_results_are_not(rig):
    scripted(rig)
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    state = rig.client.wait_json("lobby", lambda state: state.get("volume") == 30)

    retained = rig.retained()

    expected = {
        "bridge/state": "online",
        "lobby/availability": "online",
        "lobby/power": "ON",
        "lobby/input": "HDMI 1",
        "lobby/volume": "30",
        "lobby/gamma": "2.2",
        "lobby/model_name": "BDL4230E",
        "lobby/treble": "None",
    }
    assert {topic: retained.get(f"sicp2mqtt/{topic}") for topic in expected} == expected
    assert "sicp2mqtt/lobby/result" not in retained
    assert "sicp2mqtt/lobby" in retained
    assert [state[key] for key in ("power", "gamma", "treble")] == ["ON", "2.2", None]


def test_a_value_is_published_when_it_changes_or_is_asked_for(rig):
    display = scripted(rig, poll=QUICK_POLLS).display
    rig.client.wait_state("lobby/volume", 22)
    wait_entities(rig, "lobby")
    rig.client.get("lobby/power")
    since = rig.client.mark()
    wait_polls(display, 0x45, 3)
    assert rig.client.states("lobby/volume", since) == []

    rig.client.publish("sicp2mqtt/lobby/volume/get", "anything")
    rig.client.wait("sicp2mqtt/lobby/volume", since=since)
    assert rig.client.states("lobby/brightness", since) == []

    rig.client.publish("sicp2mqtt/lobby/get")
    assert rig.client.wait("sicp2mqtt/lobby/brightness", since=since).text == "55"
    assert rig.client.results("lobby") == []


def test_a_get_reads_the_display(rig):
    display = scripted(rig).display
    display["45"] = "05 0A"

    assert rig.client.get("lobby/volume") == {"status": "ok", "get": {"volume": 5}}
    rig.client.wait_state("lobby/volume", 5)
    assert rig.client.get("lobby/volum")["status"] == "invalid"


def test_a_burst_of_changes_is_merged_in_the_json_state(rig):
    simulated(rig)

    rig.client.wait_json("lobby", lambda state: state.get("volume") == 25)
    settings = [topic for topic in rig.retained() if topic.startswith("sicp2mqtt/lobby/")]
    assert len(rig.client.states("lobby")) < len(settings) / 4


def test_a_set_is_also_answered_on_its_response_topic(rig):
    scripted(rig)

    rig.client.send("lobby/volume", 30, response="app/answers", correlation=b"\x00\xff7")

    answer = rig.client.wait("app/answers")
    assert answer.correlation == b"\x00\xff7"
    assert answer.json == {"status": "ok", "set": {"volume": 30}}
    assert rig.client.wait_results("lobby", 1) == [answer.json]


@pytest.mark.parametrize(
    "topic",
    [
        "sicp2mqtt/lobby/set",
        "sicp2mqtt/lobby/volume/set",
        "sicp2mqtt/lobby/get",
        "sicp2mqtt/lobby/volume",
        "sicp2mqtt/lobby",
        "sicp2mqtt/bridge/state",
        discovery_topic("lobby"),
    ],
)
def test_a_response_topic_that_loops_back_is_not_used(rig, topic):
    scripted(rig)

    rig.client.send("lobby/brightness", 1, response=topic)
    assert rig.client.wait_results("lobby", 1)[0]["status"] == "ok"
    assert rig.client.get("lobby/power")["status"] == "ok"

    assert not [text for text in rig.client.texts(topic) if text.startswith('{"status"')]
    assert len(rig.client.results("lobby")) == 1


def test_the_result_topic_as_response_topic_gets_one_result(rig):
    scripted(rig)

    rig.client.send("lobby/volume", 1, response="sicp2mqtt/lobby/result", correlation=b"7")
    rig.client.wait_results("lobby", 1)
    assert rig.client.get("lobby/power")["status"] == "ok"

    assert [message.correlation for message in rig.client.heard("sicp2mqtt/lobby/result")] == [b"7"]


def test_a_client_of_mqtt_311_can_set(rig):
    scripted(rig)

    assert rig.new_client(version=3).set("lobby/volume", 30)["status"] == "ok"


def test_a_retained_set_is_not_executed_at_the_start_nor_is_its_clearing(rig):
    rig.client.send("lobby/power", "OFF", retain=True)
    rig.client.send("lobby", {"volume": 1}, retain=True)
    rig.client.sync()
    display = scripted(rig, "agneovo").display

    for target in ("lobby/power", "lobby", "lobby/remote_key"):
        rig.client.send(target, "", retain=True)
    assert rig.client.get("lobby/power")["status"] == "ok"

    assert sets_received(display) == []
    assert rig.client.results("lobby") == []


def test_a_set_published_as_retained_runs_once_and_not_again_after_a_restart(rig):
    scene = scripted(rig, "planar-ra")
    rig.client.send("lobby/volume_up", "PRESS", retain=True, qos=1)
    assert rig.client.wait_results("lobby", 1)[0]["status"] == "ok"
    scene.bridge.stop()
    rig.client.send("lobby/power", "OFF", qos=1)
    rig.client.sync()

    start(rig, scene.bridge.config["displays"])
    read_all(rig, "lobby")

    assert sets_received(scene.display) == ["A6 01 00 00 00 04 01 B1 01 12"]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_says_offline_answers_what_waits_and_exits_with_0(rig, number):
    scene = scripted(rig)
    held = HeldAnswer(scene.display, 0x44)
    rig.client.send("lobby/volume", 30)
    held.wait()

    scene.bridge.stop(number)

    assert rig.retained()["sicp2mqtt/bridge/state"] == "offline"
    assert [result["status"] for result in rig.client.wait_results("lobby", 1)] == ["offline"]


def test_the_will_says_offline_after_a_crash(rig):
    scripted(rig).bridge.kill()

    rig.client.wait_state("bridge/state", "offline")
    assert rig.retained()["sicp2mqtt/bridge/state"] == "offline"


def test_everything_is_published_again_after_home_assistants_birth(rig):
    scripted(rig)
    wait_entities(rig, "lobby")
    since = rig.client.mark()

    rig.client.publish("homeassistant/status", "online")

    rig.client.wait(discovery_topic("lobby"), since=since)
    for topic in ("lobby/volume", "lobby/availability", "lobby"):
        rig.client.wait(f"sicp2mqtt/{topic}", since=since)


def test_fields_that_cannot_be_read_are_recalled_after_a_restart(rig):
    scene = scripted(rig, "agneovo")
    first = rig.client.set("lobby/volume_min", 20)
    assert first["assumed"] == {"volume_max": 60, "volume_start": 30}
    scene.bridge.stop()

    start(rig, scene.bridge.config["displays"])
    second = rig.client.set("lobby/volume_start", 50)

    assert second["assumed"] == {"volume_min": 20, "volume_max": 60}
    assert sets_received(scene.display) == [
        "A6 01 00 00 00 06 01 B8 14 3C 1E 2E",
        "A6 01 00 00 00 06 01 B8 14 3C 32 02",
    ]


def test_another_base_topic_and_prefix(rig):
    client = rig.new_client(base_topic="site.1/signs")
    displays = {"lobby": entry(rig.line(fake_display()))}
    start(rig, displays, mqtt={"base_topic": "site.1/signs"}, homeassistant={"prefix": "ha"})

    assert client.set("lobby/volume", 30)["status"] == "ok"

    topic = discovery_topic("lobby", "site_1_signs", "ha")
    client.wait(topic, lambda message: "site_1_signs:lobby:volume" in message.text)
    volume = entities(client.value(topic))["volume"]
    assert volume["command_topic"] == "site.1/signs/lobby/volume/set"
    assert all(name.startswith(("site.1/signs/", "ha/")) for name in rig.retained())


def test_verbose_shows_each_frame_decoded(rig):
    bridge = rig.run(rig.config({"lobby": entry(rig.line(fake_display()))}), "--verbose")

    bridge.wait_log("debug: lobby: sent 05 01 00 45 41: .*volume")
    bridge.wait_log("debug: lobby: received 07 01 01 45 16 0A 5E: .*volume.*22")


def test_a_bridge_under_our_base_topic_answers_its_own_sets_alone(rig):
    scripted(rig)
    annex = rig.new_client(base_topic="sicp2mqtt/annex")
    start(rig, {"attic": entry(rig.line(fake_display()))}, mqtt={"base_topic": annex.base_topic})

    assert annex.set("attic", {"volume": 1})["status"] == "ok"
    assert annex.set("attic/volume", 2)["status"] == "ok"
    assert annex.get("attic")["status"] == "ok"

    assert rig.client.get("lobby/volume")["get"] == {"volume": 22}
    assert rig.client.results("annex") == []


def test_the_bridges_info_counts_its_displays_and_names_those_that_are_offline(rig):
    lines = {name: rig.line(fake_display()) for name in ("lobby", "attic")}
    displays = {name: entry(line) for name, line in lines.items()}
    start(rig, displays, groups={"all": list(lines)})
    version = run_program("--version").stdout.split()[-1]
    healthy = {"version": version, "displays": 2, "online": 2, "offline": [], "problems": {}}
    rig.client.wait_json("bridge/info", healthy.__eq__)

    lines["attic"].unplug()

    ailing = healthy | {"online": 1, "offline": ["attic"]}
    # The problem follows some seconds later.
    rig.client.wait_json("bridge/info", lambda info: info | {"problems": {}} == ailing)
    assert json.loads(rig.retained()["sicp2mqtt/bridge/info"]) | {"problems": {}} == ailing


def test_the_bridges_info_has_at_most_100_names(rig):
    port = f"tcp://127.0.0.1:{rig.own(ReservedPort()).number}"
    start(rig, {f"d{n:03}": {"port": port, "id": n} for n in range(1, 121)})

    info = rig.client.wait_json("bridge/info", lambda info: "d100" in info["offline"])

    assert (info["displays"], info["online"], len(info["offline"])) == (120, 0, 100)


def test_the_bridge_is_announced_before_the_displays_that_name_it(rig):
    scripted(rig)
    rig.client.wait("homeassistant/device/sicp2mqtt/lobby/config")

    announced = [m.topic.split("/")[3] for m in rig.client.messages if m.topic.endswith("/config")]
    assert announced[:2] == ["bridge", "lobby"]
