"""A second bridge that is left on the first one's base topic removes nothing of the first one's."""

import signal

import pytest
from harness import fake_display, run_program, wait_until
from scenes import entry, on_unruly_broker, start, topics_of, wait_published, wait_removed

LEFT_ALONE = "left alone, because another bridge may be running"


@pytest.fixture
def first(rig):
    bridge = start(rig, {"lobby": entry(rig.line(fake_display()))})
    wait_published(rig, "lobby")
    return bridge


def start_second(rig, **mqtt):
    return rig.bridge({"attic": entry(rig.line(fake_display()))}, mqtt=mqtt)


def cleared(rig):
    return [m.topic for m in rig.client.messages if not m.payload and not m.topic.endswith("/get")]


def test_with_the_same_client_id(rig, first):
    second = start_second(rig)
    # mochi-mqtt sometimes keeps both connected, and the second is then deaf.
    second.wait_log("a second bridge seems to use the same client ID|has not passed on")

    first.stop()

    second.wait_log(LEFT_ALONE)
    assert cleared(rig) == []


def test_with_another_client_id_neither_removes_the_others(rig, first):
    second = start_second(rig, client_id="second")
    second.wait_log(LEFT_ALONE)
    rig.client.wait("sicp2mqtt/attic/diagnostics")

    first.reload()

    first.wait_log(f"{LEFT_ALONE}.*has just answered")
    assert cleared(rig) == []


def test_one_that_is_stalled_may_be_running(rig, first):
    first.send_signal(signal.SIGSTOP)

    start_second(rig, client_id="second").wait_log(f"{LEFT_ALONE}.*online already")

    assert cleared(rig) == []


def test_one_of_the_first_release_is_known_by_its_answer(rig, first):
    """That release echoes no request_id for a name that it does not know."""
    first.stop()
    second = start_second(rig)

    rig.client.wait("sicp2mqtt/bridge/set")
    error = 'no display or group is called "bridge"'
    rig.client.publish("sicp2mqtt/bridge/result", {"status": "invalid", "set": {}, "error": error})

    second.wait_log(LEFT_ALONE)
    assert cleared(rig) == []


@on_unruly_broker
def test_no_answer_means_nothing_if_the_question_did_not_get_through(rig, first):
    first.stop()
    rig.broker.tamper = lambda topic, payload: "drop" if topic.endswith("bridge/set") else None

    start_second(rig).wait_log(f"{LEFT_ALONE}.*has not passed on")

    assert cleared(rig) == []


def test_the_goodbye_of_the_second_does_not_leave_the_first_offline(rig, first):
    second = start_second(rig, client_id="second")
    rig.client.wait("sicp2mqtt/attic/diagnostics")

    second.stop()

    rig.client.wait("sicp2mqtt/bridge/state", lambda message: message.text == "offline")
    wait_until(lambda: rig.retained()["sicp2mqtt/bridge/state"] == "online", "the correction")


def test_once_the_second_has_its_own_base_topic_the_first_can_tidy_up(rig, first):
    second = start_second(rig, client_id="second")
    second.wait_log(LEFT_ALONE)
    lobby = topics_of(rig, "lobby")
    second.config["mqtt"]["base_topic"] = "annex"
    second.reload()
    rig.client.wait_value("annex/attic/volume", 22)
    assert cleared(rig) == []
    second.stop()
    assert run_program("purge", "-c", second.path).returncode == 0

    first.reload()

    wait_removed(rig, "attic")
    assert topics_of(rig, "lobby") >= lobby


@pytest.mark.parametrize("flags", [[], ["--force"]], ids=["plain", "forced"])
def test_purge_refuses_while_a_bridge_is_running(rig, first, flags):
    purge = run_program("purge", "-c", first.path, *flags)

    assert (purge.returncode, purge.stdout) == (1, "")
    assert cleared(rig) == []


def test_purge_can_be_forced_past_the_state_that_a_power_cut_has_left(rig, first):
    first.stop()
    rig.client.wait_state("bridge/state", "offline")
    rig.client.publish("sicp2mqtt/bridge/state", "online", retain=True)
    rig.client.sync()

    assert "--force" in run_program("purge", "-c", first.path).stderr
    assert run_program("purge", "-c", first.path, "--force").returncode == 0
    assert rig.retained() == {}
