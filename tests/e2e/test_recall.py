"""Values that a display cannot be asked for come back from each real broker.

tests/unit/mqtt/test_recall.c has the brokers that are late, and the rules of waiting.
"""

import pytest
from harness import fake_display
from scenes import entry, scripted, sets_received, start, with_unruly_broker

LIMITS = {"volume_min": 20, "volume_max": 55, "volume_start": 40}
# The AG Neovo manual's frame for the three limits: minimum, maximum, and volume at switch-on.
SET_20_55_50 = "A6 01 00 00 00 06 01 B8 14 37 32 09"


def restart_with_limits(rig, model):
    scene = scripted(rig, "agneovo")
    assert rig.client.set("lobby", LIMITS)["status"] == "ok"
    rig.client.wait_json("lobby", lambda state: state["volume_start"] == 40)
    scene.bridge.stop()
    scene.display.requests.clear()
    scene.since = rig.client.mark()
    scene.bridge = start(rig, {"lobby": entry(scene.line, model, timeout_ms=500)})
    return scene


@with_unruly_broker
@pytest.mark.parametrize("model", ["agneovo", "auto"])
def test_a_set_straight_after_a_restart_keeps_the_other_limits(rig, model):
    scene = restart_with_limits(rig, model)

    result = rig.client.set("lobby/volume_start", 50)

    assert result["assumed"] == {"volume_min": 20, "volume_max": 55}
    assert sets_received(scene.display) == [SET_20_55_50]
    assert "None" not in rig.client.states("lobby/volume_min", scene.since)


@with_unruly_broker
def test_a_value_is_recalled_from_its_own_topic_alone(rig):
    """As after a crash, in the moment before the JSON state follows."""
    for name, value in LIMITS.items():
        rig.client.publish(f"sicp2mqtt/lobby/{name}", value, retain=True)
    rig.client.sync()
    display = fake_display("agneovo")
    start(rig, {"lobby": entry(rig.line(display), "agneovo")})

    assert rig.client.set("lobby/volume_start", 50)["status"] == "ok"
    assert sets_received(display) == [SET_20_55_50]


@with_unruly_broker
def test_a_display_in_standby_keeps_its_values_over_a_restart(rig):
    scene = scripted(rig)
    assert rig.client.set("lobby/power", "OFF")["status"] == "ok"
    before = rig.client.wait_json("lobby", lambda state: state["power"] == "OFF")
    scene.bridge.stop()
    since = rig.client.mark()

    start(rig, scene.bridge.config["displays"])

    rig.client.wait("sicp2mqtt/lobby", lambda message: message.json == before, since)
    assert before["volume"] == 22


@pytest.mark.parametrize("availability", ["online", "offline"])
def test_silence_after_a_restart_is_standby_only_for_a_display_that_was_online(rig, availability):
    rig.client.publish("sicp2mqtt/lobby", {"power": "OFF"}, retain=True)
    rig.client.publish("sicp2mqtt/lobby/availability", availability, retain=True)
    rig.client.sync()
    since = rig.client.mark()
    display = fake_display()
    display.hook = lambda request: b""

    start(rig, {"lobby": entry(rig.line(display), timeout_ms=100)})

    assert rig.client.wait("sicp2mqtt/lobby/availability", since=since).text == availability


def test_a_set_that_waits_after_a_first_start_is_not_overtaken(rig):
    display = fake_display("agneovo")
    start(rig, {"lobby": entry(rig.line(display), "agneovo")})

    rig.client.send("lobby", {"volume_max": 50, "volume": 3})
    rig.client.send("lobby/brightness", 7)

    assert [result["status"] for result in rig.client.wait_results("lobby", 2)] == ["ok", "ok"]
    sets = [request.body[0] for request in display.requests if request.body[0] in display.sets]
    assert sets == [0xB8, 0x44, 0x32]
