"""`sicp2mqtt status`: one line a display, from the broker."""

import json
import re

import pytest
from harness import ReservedPort, run_program
from scenes import PHILIPS, SHORT_TIMEOUT_MS, entry, read_all, start, with_unruly_broker


@pytest.fixture
def lobby(rig):
    simulator = rig.simulator("philips-sicp-2", "--set", "temperature=41", "--set", "input=HDMI 2")
    return {"lobby": entry(simulator, "philips-sicp-2")}


def start_and_read(rig, displays):
    bridge = start(rig, displays)
    read_all(rig, "lobby")
    rig.client.wait_json("lobby", lambda state: state["temperature"] == 41)
    for name in displays:
        rig.client.wait(f"sicp2mqtt/{name}/availability")
        rig.client.wait(f"sicp2mqtt/{name}/diagnostics")
    return bridge


def cells(line):
    return re.split(r"  +", line)


@with_unruly_broker
def test_a_healthy_site_and_the_bridge_is_not_disturbed(rig, lobby):
    bridge = start_and_read(rig, lobby)

    status = run_program("status", "-c", bridge.path)

    head, row, _, summary = status.stdout.splitlines()
    shown = dict(zip(cells(head), cells(row), strict=True))
    assert shown.pop("MODEL") == rig.client.state("lobby/model_name")
    assert shown == {
        "DISPLAY": "lobby",
        "STATE": "online",
        "TABLE": "philips-sicp-2",
        "POWER": "ON",
        "INPUT": "HDMI 2",
        "TEMPERATURE": "41 °C",
        "LAST ERROR": "-",
    }
    assert status.stderr == ""
    assert head.index("LAST ERROR") == row.rindex("-")
    assert (status.returncode, summary) == (0, "The bridge is online, with 1 of 1 display(s).")
    well = run_program("status", "-c", bridge.path, "--problems")
    assert (well.returncode, well.stdout) == (0, summary + "\n")
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert rig.client.states("bridge/state") == ["online"]
    assert not bridge.logged("lost the broker")


def test_a_display_that_is_offline(rig, lobby):
    port = rig.own(ReservedPort()).number
    dead = {"port": f"tcp://127.0.0.1:{port}", "timeout_ms": SHORT_TIMEOUT_MS}
    bridge = start_and_read(rig, lobby | {"attic": dead})
    rig.client.wait_json("attic/diagnostics", lambda found: found["last_error"])

    status = run_program("status", "-c", bridge.path, "--json")

    report = json.loads(status.stdout)
    first, second = report["displays"]
    assert (status.returncode, report["bridge"]) == (1, "online")
    assert (first["name"], first["temperature"], first["last_error"]) == ("lobby", 41, None)
    assert (second["name"], second["availability"], second["input"]) == ("attic", "offline", None)
    assert "refused" in second["last_error"]


@pytest.mark.slow
def test_a_problem_is_shown_with_its_time(rig, lobby):
    port = rig.own(ReservedPort()).number
    bridge = start_and_read(rig, lobby | {"attic": {"port": f"tcp://127.0.0.1:{port}"}})
    rig.client.wait_json("attic/diagnostics", lambda found: found["problems"])

    trouble = run_program("status", "-c", bridge.path, "--problems")
    assert (trouble.returncode, "lobby" in trouble.stdout) == (1, False)
    assert re.search(r"^attic: offline since 20\d\d-\d\d-\d\d \d\d:\d\d$", trouble.stdout, re.M)


def test_an_error_that_has_passed_says_so_and_a_long_one_is_cut(rig, lobby):
    attic = rig.simulator(PHILIPS, "--fault", "unplugged")
    unknown = rig.simulator("agneovo", "--set", "model_name=PM-3202")
    bridge = start_and_read(
        rig,
        lobby
        | {"attic": entry(attic, timeout_ms=SHORT_TIMEOUT_MS), "hall": entry(unknown, "auto")},
    )
    for name in ("attic", "hall"):
        rig.client.wait_json(f"{name}/diagnostics", lambda found: found["last_error"])
    attic.fault("none")
    rig.client.wait_state("attic/availability", "online")

    rows = run_program("status", "-c", bridge.path).stdout.splitlines()

    passed, standing = (cells(row)[-1] for row in rows[2:4])
    assert passed.startswith("earlier: offline: ")
    assert re.fullmatch(r"the model cannot be told: .{30,54} \.\.\.", standing)
    report = json.loads(run_program("status", "-c", bridge.path, "--json").stdout)
    assert "sicp2mqtt capture" in report["displays"][2]["last_error"]


def test_a_stopped_bridge_vouches_for_no_display(rig, lobby):
    bridge = start_and_read(rig, lobby)
    bridge.stop()
    rig.client.wait_state("bridge/state", "offline")

    status = run_program("status", "-c", bridge.path)

    assert status.returncode == 1
    assert cells(status.stdout.splitlines()[1])[:2] == ["lobby", "unknown"]
    assert "The bridge is offline" in status.stdout


@pytest.mark.parametrize("is_up", [True, False], ids=["empty", "down"])
def test_a_broker_without_a_bridge(rig, lobby, is_up):
    broker = rig.use_broker()
    if is_up:
        broker.start()
        rig.client.sync()
    path = rig.path("bridge", ".json")
    path.write_text(json.dumps(rig.config(lobby)))

    status = run_program("status", "-c", path)

    assert status.returncode == 1
    if is_up:
        assert "knows of no bridge" in status.stdout
        assert rig.client.messages == []
    else:
        assert (status.stdout, "refused" in status.stderr) == ("", True)
