"""`capture`: what it sends, what it leaves out, and whether its file plays the display."""

import pytest
import yaml
from harness import PATIENCE, fake_display, run_program
from scenes import MODELS

PLANAR_VERSION = 0xC8  # sets the hue on AG Neovo's TBX
SERIAL_FORWARDING = 0xBE  # a set in the summary of SICP 2.10


def capture(port, *flags):
    return run_program("capture", port, *flags, timeout=10 * PATIENCE)


def replay(rig, done):
    assert done.returncode == 0, done.stderr
    path = rig.path("capture", ".yaml")
    path.write_text(done.stdout)
    return rig.simulator("--replay", path)


def answers(done):
    """Every reply's bytes, without the comments."""
    gets = yaml.safe_load(done.stdout)["gets"]
    return [bytes.fromhex(get["answer"]) for get in gets if get["answer"] != "none"]


def values(port, *flags):
    done = run_program("get", port, *flags, timeout=10 * PATIENCE)
    assert done.returncode == 0, done.stderr
    return dict(line.split(": ", 1) for line in done.stdout.splitlines())


def is_private(name):
    words = ("serial_number", "address", "network_name", "subnet", "gateway", "dns")
    return any(word in name for word in words)


@pytest.mark.parametrize("model", MODELS)
def test_the_replay_reads_as_the_display_did_but_for_what_is_private(rig, model):
    port = rig.simulator(model).port
    done = capture(port)

    flags = ("--framing", yaml.safe_load(done.stdout)["framing"])
    original, played = values(port, *flags), values(replay(rig, done).port, *flags)

    assert yaml.safe_load(done.stdout)["model"] == model
    assert played.keys() == original.keys()
    changed = {name for name in original if played[name] != original[name]}
    assert changed == set(filter(is_private, original)) | (original.keys() & {"serial_forwarding"})


@pytest.mark.parametrize("family", ["iiyama-lhxx54", "agneovo", "planar-ra", "philips-sicp-1.88"])
def test_it_sends_no_set(rig, family):
    display = fake_display(family)

    done = capture(rig.line(display).port)

    assert done.returncode == 0, done.stderr
    sent = {request.body[0] for request in display.requests}
    assert len(sent) > 20
    assert not sent & display.sets.keys()
    if display.framing == "a6":
        assert (PLANAR_VERSION in sent) == (family == "planar-ra")


def test_it_leaves_out_a_get_that_a_manual_calls_a_set(rig):
    display = fake_display()
    display["A2 00"] = b"v2.10"

    done = capture(rig.line(display).port)

    assert yaml.safe_load(done.stdout)["model"] == "philips-sicp-2"
    assert not display.received(SERIAL_FORWARDING)


def test_serial_number_and_addresses_are_in_neither_the_hex_nor_the_comments(rig):
    display = fake_display()
    display["A2 00"] = b"v2.10"
    display["15"] = b"AU1A2134000517"
    display["82 06"] = b"\x00\x01\x06" + b"00005E0053A7"
    display["82 01"] = b"\x00\x01\x01" + b"192000002117"
    display["A1 01"] = b"V1 AU1A2134000517"
    line = rig.line(display)

    done = capture(line.port)

    for private in ("AU1A2134", "5E0053", "53:A7", "002117", "192.0.2", "127.0.0.1"):
        assert private not in done.stdout
        assert not any(private.encode() in answer for answer in answers(done))
    played = values(replay(rig, done).port)
    assert (played["serial_number"], played["firmware"]) == ("X" * 14, "V1 " + "X" * 14)
    assert (played["model_name"], played["volume"]) == ("BDL4230E", "22")


def test_an_unknown_display_keeps_its_name_and_loses_texts_that_no_table_explains(rig):
    display = fake_display("iiyama-lhxx54")
    display["A1 00"] = b"ACME SIGN 55"
    display["45"] = b"SN-0123456789"

    done = capture(rig.line(display).port)

    assert yaml.safe_load(done.stdout)["model"] == "auto"
    assert not any(b"0123456789" in answer for answer in answers(done))
    assert not any(map(display.received, [*display.sets, PLANAR_VERSION]))
    scan = run_program("scan", replay(rig, done).port, "--ids", 1)
    assert "ACME SIGN 55" in scan.stdout


@pytest.mark.slow
def test_silence_is_recorded_and_one_lost_reply_is_not(rig):
    display = fake_display()

    def hook(request):
        is_lost = request.body[0] == 0x45 and len(display.received(0x45)) == 1
        return b"" if is_lost or request.body[0] == 0x33 else None

    display.hook = hook

    done = capture(rig.line(display, pty=True).port, "--timeout-ms", 300)

    recorded = {get["ask"]: get["answer"] for get in yaml.safe_load(done.stdout)["gets"]}
    assert recorded["05 01 00 33 37"] == "none"
    assert recorded["05 01 00 45 41"] == "07 01 01 45 16 0A 5E"


@pytest.mark.parametrize(
    ("family", "get", "ask", "answer"),
    [
        ("agneovo", "0F 01", "A6 01 00 00 00 04 01 0F 01 AC", "21 01 00 00 04 01 0F 01 2B"),
        ("philips-sicp-1.88", "0F 02", "06 01 00 0F 02 0A", "06 01 01 0F 02 0B"),
    ],
)
def test_a_report_with_the_bytes_of_its_get_is_recorded(rig, family, get, ask, answer):
    display = fake_display(family)
    display[get] = get[3:]

    done = capture(rig.line(display).port)

    recorded = {get["ask"]: get["answer"] for get in yaml.safe_load(done.stdout)["gets"]}
    assert recorded[ask] == answer


def test_only_the_chosen_display_of_a_chain_is_asked(rig):
    line = rig.line(fake_display(), fake_display(monitor_id=7))

    done = capture(line.port, "--id", 7)

    assert {request.monitor_id for request in line.requests} == {7}
    assert values(replay(rig, done).port, "--id", 7)["volume"] == "22"


def test_a_display_that_goes_away_gives_no_file(rig):
    display = fake_display()
    display.hook = lambda request: b"" if display.received(0x45) else None

    done = capture(rig.line(display).port, "--timeout-ms", 300)

    assert (done.returncode, done.stdout) == (1, "")
    assert "stopped answering" in done.stderr


def test_a_capture_in_standby_says_that_it_is_poor(rig):
    simulator = rig.simulator("philips-sicp-2", "--off", "--standby", "refuse")

    done = capture(simulator.port)

    assert done.returncode == 0
    assert "This capture is poor" in done.stdout
    assert "Switch it on" in done.stderr
    assert simulator.value("power") == "OFF"
