"""pyamasicp, a client for iiyama displays by other authors, as a second opinion on the protocol."""

import pytest
from harness import Rig, fake_display, run_program
from pyamasicp.client import Client
from pyamasicp.commands import INPUT_SOURCES, Commands

MODEL = "iiyama-lhxx54"

# Our label, and theirs.
INPUTS = {
    "HDMI 1": "HDMI 1",
    "HDMI 2": "HDMI 2",
    "HDMI 3": "HDMI 3",
    "HDMI 4": "HDMI 4",
    "DisplayPort": "Display Port 1",
    "DisplayPort 2": "Display Port 2",
    "DVI-D": "DVI-D",
    "VGA": "VGA",
    "OPS": "Card OPS",
    "USB": "USB 1",
    "Browser": "BROWSER",
    "Media player": "Media Player",
    "PDF player": "PDF Player",
}


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


def connect(port, monitor_id=1):
    host, number = port.removeprefix("tcp://").split(":")
    return Commands(Client(host, int(number)), bytes([monitor_id]))


def test_it_switches_the_simulator(rig):
    simulator = rig.simulator(MODEL)
    client = connect(simulator.port)
    assert client.get_power_state() is True
    client.set_power_state(False)
    assert (simulator.value("power"), client.get_power_state()) == ("OFF", False)
    client.set_power_state(True)
    assert (simulator.value("power"), client.get_power_state()) == ("ON", True)


def test_it_sets_and_reads_the_simulators_volume(rig):
    simulator = rig.simulator(MODEL)
    client = connect(simulator.port)
    client.set_volume(17, 64)
    assert (simulator.value("volume"), simulator.value("audio_out_volume")) == ("17", "64")
    simulator.change("volume", 100)
    assert client.get_volume() == [100, 64]


def test_it_understands_the_simulators_refusal(rig, caplog):
    simulator = rig.simulator(MODEL, "--set", "volume=20")
    connect(simulator.port).set_volume(101, 0)
    assert "over the upper limit" in caplog.text
    assert simulator.value("volume") == "20"


@pytest.mark.parametrize(("ours", "theirs"), INPUTS.items())
def test_it_sets_and_reads_the_simulators_input(rig, ours, theirs):
    simulator = rig.simulator(MODEL, "--set", "input=Custom")
    client = connect(simulator.port)
    client.set_input_source(INPUT_SOURCES[theirs])
    assert simulator.value("input") == ours
    assert client.get_input_source()[0] == INPUT_SOURCES[theirs]


@pytest.mark.parametrize("monitor_id", [1, 200])
@pytest.mark.parametrize(
    ("words", "method", "arguments"),
    [
        (["get", "power"], "get_power_state", []),
        (["set", "power=ON"], "set_power_state", [True]),
        (["set", "power=OFF"], "set_power_state", [False]),
        (["get", "volume"], "get_volume", []),
        (["set", "volume=17", "audio_out_volume=64"], "set_volume", [17, 64]),
        (["get", "input"], "get_input_source", []),
        *(
            (["set", f"input={ours}"], "set_input_source", [INPUT_SOURCES[theirs]])
            for ours, theirs in INPUTS.items()
        ),
    ],
    ids=str,
)
def test_its_request_is_ours(rig, monitor_id, words, method, arguments):
    """Ours is the last that we send: the ones before it find the display and read its state."""
    our_line, their_line = (rig.line(fake_display(MODEL, monitor_id)) for _ in range(2))
    done = run_program(
        words[0],
        our_line.port,
        *words[1:],
        "--id",
        monitor_id,
        "--model",
        MODEL,
        "--no-verify-model",
    )
    assert done.returncode == 0, done.stderr
    getattr(connect(their_line.port, monitor_id), method)(*arguments)
    assert our_line.requests[-1].frame == their_line.received
