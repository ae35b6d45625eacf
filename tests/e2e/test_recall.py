"""Values that a display cannot be asked for come back from the broker, however late it is."""

import time

import pytest
from harness import PATIENCE, fake_display, wait_until
from scenes import (
    PHILIPS,
    entry,
    on_unruly_broker,
    scripted,
    sets_received,
    start,
    with_unruly_broker,
)

LIMITS = {"volume_min": 20, "volume_max": 55, "volume_start": 40}
# The AG Neovo manual's frame for the three limits: minimum, maximum, and volume at switch-on.
SET_20_55_50 = "A6 01 00 00 00 06 01 B8 14 37 32 09"
LATE_S = 3


def restart_with_limits(rig, model="agneovo", **sections):
    scene = scripted(rig, "agneovo")
    assert rig.client.set("lobby", LIMITS)["status"] == "ok"
    rig.client.wait_json("lobby", lambda state: state["volume_start"] == 40)
    scene.bridge.stop()
    scene.display.requests.clear()
    scene.since = rig.client.mark()
    scene.bridge = start(rig, {"lobby": entry(scene.line, model, timeout_ms=500)}, **sections)
    return scene


def delay_limits(rig, seconds=LATE_S):
    rig.broker.delay = lambda topic: seconds if "/volume_" in topic else 0.01


@with_unruly_broker
@pytest.mark.parametrize("model", ["agneovo", "auto"])
def test_a_set_straight_after_a_restart_keeps_the_other_limits(rig, model):
    scene = restart_with_limits(rig, model)

    result = rig.client.set("lobby/volume_start", 50)

    assert result["assumed"] == {"volume_min": 20, "volume_max": 55}
    assert sets_received(scene.display) == [SET_20_55_50]
    assert "None" not in rig.client.states("lobby/volume_min", scene.since)


@on_unruly_broker
@pytest.mark.parametrize("target", ["lobby", "all"])
def test_only_a_set_that_needs_the_values_waits_for_them(rig, target):
    delay_limits(rig)
    scene = restart_with_limits(rig, groups={"all": ["lobby"]})

    rig.client.send(f"{target}/volume_start", 50)
    rig.client.send(f"{target}/volume", 30)

    results = rig.client.wait_results(target, 2, scene.since)
    assert [result["set"] for result in results] == [{"volume": 30}, {"volume_start": 50}]
    assert sets_received(scene.display)[-1] == SET_20_55_50


@on_unruly_broker
def test_the_state_keeps_its_values_while_they_are_recalled(rig):
    delay_limits(rig)
    scene = restart_with_limits(rig)

    state = rig.client.wait("sicp2mqtt/lobby", since=scene.since).json

    assert {name: state[name] for name in LIMITS} == LIMITS


@on_unruly_broker
def test_a_later_set_is_not_undone_by_one_that_waited(rig):
    delay_limits(rig)
    scene = restart_with_limits(rig)

    rig.client.send("lobby", {"volume_start": 50, "brightness": 1})
    rig.client.send("lobby/brightness", 2)

    results = rig.client.wait_results("lobby", 2, scene.since)
    assert {"status": "ok", "set": {"brightness": 2}} in results
    assert scene.display["33"].startswith("02")


@on_unruly_broker
def test_the_state_stands_in_for_topics_that_come_far_behind_all_others(rig):
    delay_limits(rig, 600)
    scene = restart_with_limits(rig)

    assert rig.client.set("lobby/volume_start", 50)["status"] == "ok"

    assert sets_received(scene.display) == [SET_20_55_50]
    assert "None" not in rig.client.states("lobby/volume_min", scene.since)


@on_unruly_broker
def test_a_set_waits_for_a_broker_that_holds_back_all_it_has_for_half_a_minute(rig):
    released_at = 0
    rig.broker.delay = lambda topic: max(0.01, released_at - time.monotonic())
    scene = restart_with_limits(rig)
    scene.bridge.stop()
    released_at = time.monotonic() + 30
    start(rig, scene.bridge.config["displays"])

    assert rig.client.set("lobby/volume_start", 50, timeout=30 + PATIENCE)["status"] == "ok"

    assert sets_received(scene.display) == [SET_20_55_50]


@on_unruly_broker
def test_waiting_sets_are_bounded_and_each_gets_a_result_when_the_bridge_stops(rig):
    scene = restart_with_limits(rig)
    scene.bridge.stop()
    rig.broker.delay = lambda topic: 600
    scene.bridge = start(rig, scene.bridge.config["displays"])

    for _ in range(65):
        rig.client.send("lobby/volume_start", 50)
    assert rig.client.wait_results("lobby", 1, scene.since)[0]["status"] == "busy"
    scene.bridge.stop()

    results = rig.client.wait_results("lobby", 65, scene.since)
    assert {result["status"] for result in results[1:]} == {"offline"}
    assert sets_received(scene.display) == []
    assert rig.retained()["sicp2mqtt/lobby/volume_min"] == "20"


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


@pytest.mark.parametrize("name", ["lobby", "all"])
def test_so_does_one_that_cannot_say_what_it_is_until_it_is_on(rig, name):
    simulator = rig.simulator(PHILIPS, "--standby", "refuse", "--set", "brightness=55")
    displays = {"lobby": entry(simulator, "auto")}
    bridge = start(rig, displays, groups={"all": ["lobby"]})
    rig.client.wait_json(name, lambda state: state.get("brightness") == 55)
    assert rig.client.set("lobby/power", "OFF")["status"] == "ok"
    rig.client.wait_json(name, lambda state: state["power"] == "OFF")

    for _ in range(2):
        bridge.stop()
        rig.client.wait_state("bridge/state", "offline")
        since = rig.client.mark()
        bridge = start(rig, displays, groups={"all": ["lobby"]})
        state = rig.client.wait(f"sicp2mqtt/{name}", lambda m: m.json["power"] == "OFF", since).json
        assert state["brightness"] == 55


def test_so_does_a_group_whose_members_take_long_to_show_that_they_are_silent(rig):
    simulator = rig.simulator(PHILIPS, "--standby", "hears-on", "--set", "brightness=55")
    displays = {"lobby": entry(simulator, timeout_ms=2000)}
    bridge = start(rig, displays, groups={"all": ["lobby"]})
    rig.client.wait_json("all", lambda state: state["brightness"] == 55)
    rig.client.set("all/power", "OFF")
    rig.client.wait_json("lobby", lambda state: state["power"] == "OFF")
    bridge.stop()
    rig.client.wait_state("bridge/state", "offline")
    since = rig.client.mark()

    start(rig, displays, groups={"all": ["lobby"]})

    assert rig.client.wait("sicp2mqtt/all/brightness", since=since).text == "55"
    assert rig.client.wait("sicp2mqtt/all", since=since).json["brightness"] == 55


@pytest.mark.parametrize("availability", ["online", "offline"])
def test_silence_after_a_restart_is_standby_only_for_a_display_that_was_online(rig, availability):
    rig.client.publish("sicp2mqtt/lobby", {"power": "OFF"}, retain=True)
    rig.client.publish("sicp2mqtt/lobby/availability", availability, retain=True)
    rig.client.sync()
    since = rig.client.mark()
    display = fake_display()
    display.hook = lambda request: b""

    start(rig, {"lobby": entry(rig.line(display), timeout_ms=1000)})

    assert rig.client.wait("sicp2mqtt/lobby/availability", since=since).text == availability


@on_unruly_broker
def test_standby_survives_a_restart_although_the_display_is_missed_before_the_broker_answers(rig):
    """As when the bridge's host starts, and the broker comes up a little later."""
    rig.client.publish("sicp2mqtt/lobby", {"power": "OFF"}, retain=True)
    rig.client.publish("sicp2mqtt/lobby/availability", "online", retain=True)
    rig.client.sync()
    rig.broker.delay = lambda topic: 1
    display = fake_display()
    display.hook = lambda request: b""

    start(rig, {"lobby": entry(rig.line(display), timeout_ms=20)}).wait_log("lobby: offline")

    rig.client.wait_state("lobby/power", "OFF")
    rig.client.sync()
    assert set(rig.client.states("lobby/availability")) == {"online"}


@on_unruly_broker
def test_a_large_site_is_read_in_portions(rig):
    rig.broker.delay = lambda topic: 0.01
    count = 120
    simulator = rig.simulator("planar-ra", "--count", count)
    displays = {
        f"d{n}": {"port": port, "model": "planar-ra", "include": ["power"]}
        for n, port in enumerate(simulator.ports)
    }

    def publish_all():
        since = rig.client.mark()
        bridge = start(rig, displays)
        for name in displays:
            rig.client.wait(f"homeassistant/device/sicp2mqtt/{name}/config", since=since)
        wait_until(lambda: all(rig.client.states(name, since) for name in displays), "each state")
        bridge.stop()

    publish_all()
    rig.broker.most_filters = 0
    publish_all()

    assert rig.broker.most_filters < count
