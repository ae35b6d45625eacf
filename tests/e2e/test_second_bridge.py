"""Two bridges under one base topic. tests/unit/mqtt/test_other_bridge.c has the rules."""

import signal

import pytest
from harness import fake_display, run_program
from scenes import entry, start, wait_published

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


@pytest.mark.slow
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


@pytest.mark.parametrize("flags", [[], ["--force"]], ids=["plain", "forced"])
def test_purge_refuses_while_a_bridge_is_running_and_leaves_it_connected(rig, first, flags):
    purge = run_program("purge", "-c", first.path, *flags)

    assert (purge.returncode, purge.stdout) == (1, "")
    assert "seems to be running" in purge.stderr
    assert cleared(rig) == []
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert not first.logged("lost the broker")
