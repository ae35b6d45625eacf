"""What each way in sends to a display that it does not know yet, and what it then tells the owner.

AG Neovo's TBX takes C8, which is Planar's version get, as a set of its hue.
"""

import re
import shlex

import pytest
from harness import PATIENCE, FakeDisplay, fake_display, run_program
from harness.display import SICP_SETS
from scenes import SHORT_TIMEOUT_MS, entry, read_all, sets_received, slow, start

# Every set in the TBX-2201's command list, some with the get whose report they replace.
TBX_SETS = dict.fromkeys(bytes.fromhex("05 09 1C 30 34 50 52 54 56 58 66 C0 C2 C4 C6 CA D2 DC DE"))
TBX_SETS |= dict.fromkeys([0xE0, 0xE2, 0xE4]) | {0x18: "19", 0x44: "45", 0xC8: "C9"}

WAYS_IN = [
    "scan --ids 1",
    "capture",
    "get",
    "get power",
    "get --model planar-ra",
    "get --model planar-ra sicp_version",
    "get --model iiyama-lh",
    "get --model iiyama-tfxx39",
    "set power=ON",
    "set --model planar-ra volume=5",
]


def tbx(name):
    identity = {"A2 00": b"V1.0", "A2 01": name.encode()} if name else {}
    return FakeDisplay("a6", {"19": "02", "45": "16", "C9": "32"} | identity, TBX_SETS)


def run(line, words):
    verb, *rest = shlex.split(words)
    return run_program(verb, line.port, "--framing", "a6", *rest, timeout=3 * PATIENCE)


@pytest.mark.parametrize("name", ["RA4980", "", slow("TBX-2201"), slow("AGNEOVO X-24E")])
def test_no_command_changes_a_hue_whatever_the_display_calls_itself(rig, name):
    for words in WAYS_IN:
        display = tbx(name)
        run(rig.line(display), words)
        assert display.received(0xA2), words
        assert [code for code in TBX_SETS if code != 0x18 and display.received(code)] == [], words


@pytest.mark.parametrize("words", ["scan --ids 1", "get power"])
def test_one_lost_power_get_does_not_rule_the_tbx_out(rig, words):
    display = tbx("")
    display["A4"] = "02"  # as a Planar RA that is on would say
    display.hook = lambda _: b"" if len(display.requests) == 1 else None

    assert run(rig.line(display), words).returncode == 0
    assert sets_received(display) == []


@pytest.mark.parametrize("words", ["get volume", "set volume=5"])
def test_a_lost_first_frame_does_not_rule_a_framing_out(rig, words):
    display = fake_display()
    display.hook = lambda _: b"" if len(display.requests) == 1 else None
    verb, rest = words.split()

    done = run_program(verb, rig.line(display).port, "--timeout-ms", SHORT_TIMEOUT_MS, rest)

    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("words", ["scan --ids 1", "capture", "get sicp_version"])
def test_a_planar_ra_is_still_found(rig, words):
    done = run(rig.line(fake_display("planar-ra")), words)

    assert done.returncode == 0, done.stderr
    assert re.search("planar-ra|^V1.84$", done.stdout)


def test_a_tbx_is_not_asked_what_its_planar_neighbours_were(rig):
    display = tbx("")
    display.monitor_id = 2
    line = rig.line(fake_display("planar-ra"), display, fake_display("planar-ra", 3))
    bridge = start(rig, {f"d{at}": entry(line, "auto", id=at, framing="a6") for at in (1, 2, 3)})

    bridge.wait_log("d2: the model cannot be told")
    read_all(rig, "d1", "d3")

    assert len(bridge.logged("identified as planar-ra")) == 2
    assert sets_received(display) == []


@pytest.mark.parametrize(
    ("table", "identity"),
    [
        ("iiyama-lh", {"A1 00": b"LE9864UHS-B1AG"}),
        ("iiyama-lh", {"A1 00": b"PL4366", "A1 01": b"LU66M79-B11-19", "A2 00": b"v3.00"}),
        ("planar-vm", {"A1 00": b"VM55MX-M2"}),
        ("agneovo-qx", {"A2 00": b"V1.0", "A2 01": b"AGNEOVO QX-43"}),
        ("philips-bdm", {"A2 01": b"BDM4065UC"}),
    ],
)
def test_auto_finds_a_relative_by_its_name_or_the_shape_of_its_answers(rig, table, identity):
    display = FakeDisplay("a6", {"19": "02", "45": "16 16"} | identity, {})
    line = rig.line(display)
    bridge = start(rig, {"lobby": entry(line, "auto", timeout_ms=SHORT_TIMEOUT_MS)})

    bridge.wait_log(f"lobby: identified as {table}$")
    rig.client.wait_state("lobby/volume", 22)


@pytest.mark.parametrize(
    ("nearest", "identity"),
    [
        ("philips-bdm", {"A2 01": b"BDM4350UC"}),
        ("iiyama-tfxx39", {"A1 00": b"PL3238"}),
        ("agneovo", {"A2 00": b"007", "A2 01": b"PM-32"}),
    ],
)
def test_an_unknown_relative_keeps_its_switch_and_the_advice_works(rig, nearest, identity):
    display = FakeDisplay("a6", {"19": "02", "45": "16 16"} | identity, SICP_SETS)
    line = rig.line(display)

    refused = run(line, "set volume=5")
    assert f"The nearest table is {nearest}." in refused.stderr
    assert "verify" not in refused.stderr
    trial, capture = re.findall(r'"sicp2mqtt (\w+) PORT([^"]*)"', refused.stderr)
    assert "volume: 22" in run(line, "".join(trial)).stdout
    assert (capture[0], run(line, "".join(capture)).returncode) == ("capture", 0)
    assert sets_received(display) == []

    assert run(line, "set power=OFF").returncode == 0
    assert display["19"] == "01"


def test_plainly_another_model_is_named_and_the_check_is_not_questioned(rig):
    done = run(rig.line(tbx("TBX-2201")), "get --model planar-ra")

    assert done.returncode == 1
    assert re.search("fits agneovo-qx.*use --model auto", done.stderr)
    assert "verif" not in done.stderr


@pytest.mark.parametrize("model", ["iiyama-lhxx54", "iiyama-tfxx39", "agneovo"])
def test_a_display_keeps_its_switch_under_the_table_that_its_owner_chose(rig, model):
    """The first release knew no TBX, and advised the nearest model."""
    display = tbx("TBX-2201")
    line = rig.line(display)

    assert run(line, f"get --model {model}").returncode == 0
    refused = run(line, f"set --model {model} brightness=5")
    assert re.search("agneovo-qx.*Use --model auto", refused.stderr)
    assert [code for code in TBX_SETS if display.received(code)] == []

    assert run(line, f"set --model {model} power=OFF").returncode == 0
    assert display["19"] == "01"
