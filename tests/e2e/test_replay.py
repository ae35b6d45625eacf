"""`simulate --replay`, and every capture in tests/data/captures/."""

import re
import socket

import pytest
import yaml
from harness import PATIENCE, ROOT, run_program

CAPTURES = sorted((ROOT / "tests/data/captures").glob("*.yaml"))
EXAMPLE = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/captures.md").read_text(), re.DOTALL)[1]

# From the Philips 1.88 manual, but the picture report has an unknown gamma and a byte too many.
PHILIPS = """\
capture: 1
model: philips-sicp-1.88
framing: philips
gets:
  - {ask: 05 01 00 19 1D, answer: 06 01 01 19 02 1D}
  - {ask: 06 01 00 A2 00 A5, answer: 0A 01 01 A2 56 31 2E 38 38 E1}
  - {ask: 05 01 00 33 37, answer: 0D 01 01 33 37 37 37 37 37 37 7F 5A 1B}
  - {ask: 05 01 00 45 41, answer: 06 01 01 00 18 1E}
  - {ask: 05 01 00 2F 2B, answer: none}
"""
NAV = "06 01 01 00 18 1E"
ACK = "06 01 01 00 06 00"


def saved(rig, text):
    path = rig.path("capture", ".yaml")
    path.write_text(text)
    return path


def connect(rig, text):
    """Gives a function that sends some frames, and returns the first reply."""
    port = rig.simulator("--replay", saved(rig, text)).port
    peer = rig.own(socket.create_connection(("127.0.0.1", int(port.split(":")[-1])), PATIENCE))

    def exchange(frames):
        peer.sendall(bytes.fromhex(frames))
        return peer.recv(100).hex(" ").upper()

    return exchange


def test_there_are_captures():
    assert CAPTURES


@pytest.mark.parametrize("path", CAPTURES, ids=lambda path: path.stem)
def test_each_capture_is_identified_and_read(rig, path):
    capture = yaml.load(path.read_text(), yaml.BaseLoader)  # all as text: ON is no boolean
    port = rig.simulator("--replay", path).port
    monitor_id, model = capture.get("id", 1), capture["model"]

    done = run_program("scan", port, "--ids", monitor_id, timeout=4 * PATIENCE)
    assert done.returncode == 0, done.stderr
    [found] = yaml.safe_load(done.stdout)["displays"].values()
    assert found["model"] == model

    only = ["power"] if model == "auto" else []
    done = run_program("get", port, "--id", monitor_id, *only, timeout=20 * PATIENCE)
    assert done.returncode == 0, done.stderr
    lines = done.stdout.splitlines()
    values = {"power": lines[0]} if only else dict(line.split(": ", 1) for line in lines)
    assert values["power"] in ("ON", "OFF")
    menu = capture.get("menu") or {}
    assert {name: values.get(name) for name in menu} == menu


def test_gets_are_answered_byte_for_byte(rig):
    exchange = connect(rig, PHILIPS)
    assert exchange("05 01 00 33 37") == "0D 01 01 33 37 37 37 37 37 37 7F 5A 1B"
    assert exchange("05 01 00 45 41") == NAV
    assert exchange("05 01 00 2F 2B 05 01 00 19 1D") == "06 01 01 19 02 1D"
    assert exchange("05 01 00 AD A9") == NAV


def test_a_set_changes_only_its_own_bytes(rig):
    exchange = connect(rig, PHILIPS)
    assert exchange("06 01 00 32 14 21") == ACK
    assert exchange("05 01 00 33 37") == "0D 01 01 33 14 37 37 37 37 37 7F 5A 38"
    assert exchange("07 01 00 44 16 32 66") == NAV


def test_without_a_table_only_power_is_set(rig):
    exchange = connect(rig, PHILIPS.replace("philips-sicp-1.88", "auto"))
    assert exchange("06 01 00 32 14 21") == NAV
    assert exchange("06 01 00 18 01 1E") == ACK
    assert exchange("05 01 00 19 1D") == "06 01 01 19 01 1E"


def test_the_manuals_example_plays(rig):
    assert connect(rig, EXAMPLE)("05 01 00 45 41") == "07 01 01 45 16 0A 5E"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("capture: 1", "capture: 2", ":1: this capture needs a newer sicp2mqtt"),
        ("capture: 1", "displays: {}", ":1: this is not a file from"),
        ("framing: philips\n", "", "a capture needs a framing"),
        ("framing: philips", "framing: a6", ":5: ask must be one a6 frame with the ID 1"),
        ("02 1D}", "02 1E}", ":5: the checksum of this frame is wrong"),
        ("answer: none", "answer: nothing", ":9: answer must be a frame in hex"),
        (", answer: none", "", ":9: answer must be a frame in hex"),
    ],
)
def test_a_damaged_file_is_refused_with_its_line(rig, old, new, cause):
    done = run_program("simulate", "--tcp", 0, "--replay", saved(rig, PHILIPS.replace(old, new)))
    assert done.returncode == 2
    assert cause in done.stderr


def test_it_takes_models_or_a_capture(rig):
    for words in ([], ["planar-ra", "--replay", saved(rig, PHILIPS)]):
        done = run_program("simulate", "--tcp", 0, *words)
        assert done.returncode == 2
        assert "give either MODEL or --replay" in done.stderr
