"""Payloads and texts that are wrong, huge, many or made to be mistaken for something else."""

import json
import re
from collections import Counter
from pathlib import Path

from harness import fake_display
from scenes import (
    HeldAnswer,
    discovery_topic,
    entry,
    read_all,
    scripted,
    sets_received,
    start,
    wait_entities,
)

# Target, payload, and what the error must say.
BAD_SETS = [
    ("lobby/volume", "101", "from 0 to 100"),
    ("lobby/volume", "-1", "from 0 to 100"),
    ("lobby/volume", "50.5", "whole number"),
    ("lobby/volume", "50abc", "whole number"),
    ("lobby/volume", "1e999", "whole number"),
    ("lobby/volume", "4294967346", "whole number"),
    ("lobby/volume", "None", "whole number"),
    ("lobby/volume", b"5\x000", "not UTF-8 text"),
    ("lobby/volume", b"\xff\xfe", "UTF-8"),
    ("lobby/volume", "5" + " " * 16384, "16 KiB|16384"),
    ("lobby/power", "maybe", "ON, OFF or TOGGLE"),
    ("lobby/input", "SCART", "HDMI 1, HDMI 2"),
    ("lobby/volume_up", "2", "PRESS"),
    ("lobby/schedule_1_start", "24:00", "00:00 to 23:59"),
    ("lobby/volme", "5", '"?volume'),
    ("lobby/model_name", "x", "read-only"),
    ("lobby", "volume=5", "JSON"),
    ("lobby", '{"volume":5', "JSON"),
    ("lobby", '{"volume":5} x', "JSON"),
    ("lobby", "[5]", "object"),
    ("lobby", "{}", "no setting"),
    ("lobby", '{"volume":5,"volume":6}', "twice"),
    ("lobby", '{"volume":null}', "volume"),
    ("lobby", '{"volume":[5]}', "volume"),
    ("lobby", '{"volume":1e999}', "volume"),
    ("lobby", '{"volume":"5\\u0000x"}', "NUL|u0000"),
    ("lobby", '{"volume":' + "[" * 9 + "]" * 9 + "}", "nest|deep"),
    ("lobby", "[" * 10000, "nest|deep"),
    ("lobby", '{"brightness":1,"volume":101}', "from 0 to 100"),
    ("lobby", '{"volume_min":60,"volume_max":40}', "volume_min"),
]

HOSTILE = '"{{ 7*7 }}\\ %s%n #+/'


def resident_kib(process):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])


def test_a_bad_set_is_invalid_says_why_and_sends_nothing(rig):
    display = scripted(rig).display
    since = len(display.requests)

    results = [rig.client.set(target, payload) for target, payload, _ in BAD_SETS]

    wrong = [
        (target, payload[:40], result)
        for (target, payload, words), result in zip(BAD_SETS, results, strict=True)
        if result["status"] != "invalid" or not re.search(words, result["error"])
    ]
    assert wrong == []
    assert display.requests[since:] == []
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert len(rig.client.results("lobby")) == len(BAD_SETS) + 1


def test_an_invalid_set_keeps_its_request_id(rig):
    scripted(rig)

    for request_id in ("a1", 7):
        result = rig.client.set("lobby", {"volume": [], "request_id": request_id})
        assert (result["status"], result["request_id"]) == ("invalid", request_id)


def test_a_set_for_an_unknown_display_is_answered_where_it_asks(rig):
    display = scripted(rig).display

    rig.client.send("loby/volume", 5, response="app/answers")

    answer = rig.client.wait("app/answers").json
    assert answer["status"] == "invalid"
    assert "lobby" in answer["error"]
    assert sets_received(display) == []


def test_a_packet_over_1_mib_does_no_harm(rig):
    bridge = scripted(rig).bridge

    rig.client.send("lobby/volume", "5" * 1_100_000)

    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert len(rig.client.states("bridge/state")) == 1, bridge.tail()


def test_a_flood_of_values_ends_on_the_last_with_one_result_each(rig):
    scene = scripted(rig)
    held = HeldAnswer(scene.display, 0xAC)
    rig.client.send("lobby/input", "VGA")
    held.wait()

    for number in range(500):
        rig.client.send("lobby", {"volume": number % 101, "request_id": str(number)})
    rig.client.wait_results("lobby", 499)
    held.release(scene.line)

    results = rig.client.wait_results("lobby", 501)
    assert Counter(result["status"] for result in results) == {"superseded": 499, "ok": 2}
    assert {result.get("request_id") for result in results} == {None, *map(str, range(500))}
    assert [request.body[1] for request in scene.display.received(0x44)] == [499 % 101]


def test_a_flood_of_key_presses_is_busy_and_each_ok_is_one_press(rig):
    scene = scripted(rig, "planar-ra")
    held = HeldAnswer(scene.display, 0xA5)
    rig.client.send("lobby/input", "VGA")
    held.wait()

    for _ in range(300):
        rig.client.send("lobby/remote_key", "Down")
    rig.client.send("lobby/volume", "loud")
    rig.client.wait("sicp2mqtt/lobby/result", lambda message: message.json["status"] == "invalid")
    held.release(scene.line)

    results = rig.client.wait_results("lobby", 302)
    presses = Counter(r["status"] for r in results if "remote_key" in r.get("set", {}))
    assert presses.keys() == {"ok", "busy"}
    assert presses["ok"] == len(scene.display.received(0xDB))


def test_memory_stays_bounded_under_a_flood(rig):
    """32 MB of requests arrive for a display that is busy. ASan must not keep what was freed."""
    line = rig.line(fake_display("planar-ra"))
    rig.client = rig.new_client(topics=["sicp2mqtt/bridge/#", "sicp2mqtt/lobby/power", "harness/#"])
    config = rig.config({"lobby": entry(line, "planar-ra")})
    bridge = rig.run(config, env={"ASAN_OPTIONS": "quarantine_size_mb=1"})
    rig.client.wait_state("lobby/power", "ON")
    HeldAnswer(line.displays[0], 0xDB)
    before = resident_kib(bridge)

    for batch in range(20):
        for _ in range(100):
            rig.client.send("lobby", {"remote_key": "Down" + " " * 16000})
        rig.client.send("lobby/volume", "loud", response=f"harness/batch/{batch}")
        rig.client.wait(f"harness/batch/{batch}")

    assert resident_kib(bridge) - before < 12_000


def test_the_variables_that_kubernetes_sets_for_a_service_do_no_harm(rig):
    address = "tcp://127.0.0.1:8080"
    variables = {"PORT": address, "PORT_8080_TCP": address, "PORT_8080_TCP_PORT": "8080"}
    variables |= {"SERVICE_HOST": "127.0.0.1", "SERVICE_PORT": "8080", "SERVICE_PORT_WEB": "8080"}
    services = ("SICP2MQTT", "SICP2MQTT_MQTT", "SICP2MQTT_METRICS")
    env = {f"{service}_{key}": value for service in services for key, value in variables.items()}

    bridge = rig.run(rig.config({"lobby": entry(rig.line(fake_display()))}), env=env)

    rig.client.wait_state("lobby/power", "ON")
    warned = [line.split(": ")[1] for line in bridge.logged("warning")]
    assert warned == ["SICP2MQTT_PORT", "SICP2MQTT_MQTT_PORT"]


def test_a_displays_text_stays_text(rig):
    display = fake_display()
    display["A1 00"] = HOSTILE.encode()
    display["A1 01"] = "1\nerror: forged\x1b[2J\u202e".encode() + b"\xc3"
    bridge = rig.run(rig.config({"lobby": entry(rig.line(display))}), "--verbose")

    rig.client.wait_state("lobby/model_name", HOSTILE)
    state = rig.client.wait_json("lobby", lambda state: state.get("firmware"))
    wait_entities(rig, "lobby")
    rig.client.wait(discovery_topic("lobby"), lambda m: m.json["device"].get("model") == HOSTILE)

    assert state["model_name"] == HOSTILE
    assert state["firmware"].isprintable()
    assert_no_forgery(rig, bridge)


def test_a_users_text_stays_text(rig):
    line = rig.line(fake_display())
    bridge = start(rig, {"lobby": entry(line, name=HOSTILE, area=HOSTILE)})
    read_all(rig, "lobby")
    forgery = "x\nerror: forged\x1b[2J\u202e"

    assert rig.client.set("lobby", {"volume": 1, "request_id": HOSTILE})["request_id"] == HOSTILE
    assert rig.client.set("lobby", {forgery: HOSTILE})["status"] == "invalid"
    assert rig.client.set("lobby/input", forgery)["status"] == "invalid"
    assert rig.client.set("lobby/%s%n", "é" * 200)["status"] == "invalid"

    wait_entities(rig, "lobby")
    device = json.loads(rig.client.value(discovery_topic("lobby")))["device"]
    assert device["name"] == device["suggested_area"] == HOSTILE
    assert_no_forgery(rig, bridge)


def assert_no_forgery(rig, bridge):
    bridge.stop()
    for line in bridge.log:
        assert re.match(r"[\d :.-]+ (debug|info|warning|error): ", line)
        assert line.isprintable()
    for entity in wait_entities(rig, "lobby").values():
        assert "7*7" not in json.dumps(entity)
    assert not [topic for topic in rig.retained() if "7*7" in topic]
