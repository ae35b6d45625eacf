"""`decode`, on frames from the manuals."""

import re
import shutil
from functools import reduce
from operator import xor

import pytest
from harness import ROOT, run_program
from scenes import MODEL_OF_EACH_FRAMING

PHILIPS = "philips-sicp-1.88"
GET_POWER = "05 01 00 19 1D  request to ID 1: get power\n"
POWER_ON = "06 01 01 19 02 1D  reply from ID 1: power=ON\n"


def decode(model, *words, **options):
    """The exit status, and what was said of each frame."""
    done = run_program("decode", "--model", model, *words, **options)
    return done.returncode, [line.split("  ", 1)[1] for line in done.stdout.splitlines()]


@pytest.mark.parametrize(
    "words",
    [
        ["05 01 00 19 1D", "06 01 01 19 02 1D"],
        ["05", "01", "00", "19", "1d", "06", "01", "01", "19", "02", "1d"],
        ["050100191D06010119021D"],
        ["0x05,0x01,0x00,0x19,0x1D", "06:01:01:19:02:1D"],
        ["[0x05, 0x01, 0x00, 0x19, 0x1D]", r"\x06\x01\x01\x19\x02\x1d"],
        ["05h 01h 00h 19h 1Dh", "$06 $01 $01 $19 $02 $1D"],
    ],
)
def test_any_usual_spelling(words):
    done = run_program("decode", "--model", PHILIPS, *words)
    assert (done.returncode, done.stdout, done.stderr) == (0, GET_POWER + POWER_ON, "")


@pytest.mark.parametrize("words", [["--model", PHILIPS], [PHILIPS], [PHILIPS, "-"]])
def test_lines_on_standard_input(words):
    capture = "# a capture\r\n05 01 00 19 1D\r\n\r\n06 01 01 19 02 1D # on"
    done = run_program("decode", *words, input=capture)
    assert (done.returncode, done.stdout) == (0, GET_POWER + POWER_ON)


IDENTITY_GETS = {
    "sicp_version": b"\xa2\x00",
    "platform": b"\xa2\x01",
    "platform_version": b"\xa2\x02",
    "model_name": b"\xa1\x00",
}


def philips_frame(monitor_id, group, payload):
    body = bytes([len(payload) + 4, monitor_id, group]) + payload
    return (body + bytes([reduce(xor, body)])).hex(" ")


def introduction(monitor_id, texts):
    """The frames in which a Philips display gives these texts, and refuses the others."""
    for name, get in IDENTITY_GETS.items():
        answer = get[:1] + texts[name].encode() if name in texts else b"\x00\x18"
        yield philips_frame(monitor_id, 0, get)
        yield philips_frame(monitor_id, 1, answer)


def sections():
    """The frames from the manuals, in one batch for each display that they are meant for."""
    batches = {}
    for path in sorted((ROOT / "tests/data/frames").glob("*.txt")):
        parts = ["", *re.split(r"^display +([^|\n]*).*$", path.read_text(), flags=re.M)]
        for display, text in zip(parts[::2], parts[1::2], strict=True):
            rows = re.findall(r"^(get|set|report|status) +([0-9A-F ]+)\|", text, re.M)
            batches.setdefault((path.stem.split("@")[0], display.strip()), []).extend(rows)
    for (model, display), rows in batches.items():
        facts = dict(item.strip().split("=") for item in display.split(";") if item)
        if rows:
            marks = [] if model in MODEL_OF_EACH_FRAMING else pytest.mark.slow
            yield pytest.param(model, facts, rows, id=f"{model} {display}".strip(), marks=marks)


@pytest.mark.parametrize(("model", "facts", "rows"), list(sections()))
def test_tells_the_direction_of_every_frame_in_the_manuals(model, facts, rows):
    flags = [f"--variant={name}={word}" for name, word in facts.items() if word in ("on", "off")]
    ids = sorted({int(frame.split()[1], 16) for _, frame in rows}) if facts else []
    opening = [frame for monitor_id in ids for frame in introduction(monitor_id, facts)]

    status, said = decode(model, *flags, input="\n".join(opening + [frame for _, frame in rows]))

    for (verb, frame), words in zip(rows, said[len(opening) :], strict=True):
        is_request = verb in ("get", "set")
        start = rf"request to ID \d+[^:]*: {verb} " if is_request else r"reply from ID \d+: "
        assert re.match(start, words), frame
        assert not re.search("does not define|cannot be|wrong (length|checksum)", words), frame
    assert status == 0 or any("does not define" in words for words in said[: len(opening)]), said


@pytest.fixture(name="sample")
def sample_table(tmp_path):
    shutil.copy(ROOT / "tests/fuzz/seeds/table/variants.yaml", tmp_path)
    return "variants", "--mappings-dir", tmp_path


def test_each_display_is_read_by_the_variant_that_it_has_reported(sample):
    frames = [philips_frame(1, 0, b"\xa1\x00"), philips_frame(1, 1, b"\xa1BDL4675X")]
    frames += [philips_frame(monitor_id, 1, b"\x23\x08") for monitor_id in (1, 2)]
    status, said = decode(*sample, *frames)
    assert (status, said[2:]) == (0, ["reply from ID 1: tiling=8", "reply from ID 2: tiling=3"])


def test_a_variant_is_named_where_it_explains_a_frame(sample):
    frame = philips_frame(1, 0, b"\x5f\x0a")
    status, [said] = decode(*sample, frame)
    assert status == 1
    assert said.endswith("; with --variant wide it is a request to ID 1: set gap=10")
    assert decode(*sample, "--variant", "wide", frame) == (0, ["request to ID 1: set gap=10"])


def test_one_code_means_another_thing_to_another_maker():
    frame = "A6 01 00 00 00 03 01 02 A7"
    assert decode("planar-ra", frame) == (0, ["request to ID 1: get picture_style"])
    assert decode("iiyama-tfxx39", frame) == (0, ["request to ID 1: set sound_reset=PRESS"])


def test_a_reply_is_read_by_the_request_before_it():
    text = "09 01 01 A1 56 31 2E 30 D1"
    assert decode(PHILIPS, "06 01 00 A1 01 A7", text)[1][1] == "reply from ID 1: firmware=V1.0"
    assert decode(PHILIPS, "06 01 00 A1 00 A6", text)[1][1] == "reply from ID 1: model_name=V1.0"
    assert "model_name=V1.0; or firmware=V1.0" in decode(PHILIPS, "06 02 00 A1 01 A4", text)[1][1]

    _, said = decode(PHILIPS, "06 01 00 18 02 1D", "06 01 01 00 06 00")
    assert said == ["request to ID 1: set power=ON", "reply from ID 1: ACK to set power=ON"]


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        ("04 01 19 1C", "request to ID 1: get power"),
        ("05 01 19 02 1F", "reply from ID 1: power=ON"),
        ("06 01 44 1E 01 5C", "request to ID 1: set volume=30, audio_out_volume=1"),
        ("06 00 00 18 01 1F", "request to ID 0 (broadcast): set power=OFF"),
        ("06 00 03 18 01 1C", "request to ID 0, group 3: set power=OFF"),
    ],
)
def test_philips_frames_with_and_without_a_group(frame, words):
    assert decode(PHILIPS, frame) == (0, [words])


def test_the_framing_can_be_forced():
    status, said = decode(PHILIPS, "--framing", "philips", "06 01 44 1E 01 5C")
    assert (status, said) == (0, ["request to ID 1, group 68: set touch=ON"])


@pytest.mark.parametrize(
    ("model", "frame", "ending"),
    [
        (PHILIPS, "05 01 00 19 1C", "get power; wrong checksum 1C, should be 1D"),
        (PHILIPS, "06 01 00 19 1D", "get power; wrong length 06, should be 05"),
        (PHILIPS, "05 01 00 18 02 1E", "should be 06; wrong checksum 1E, should be 1D"),
        ("agneovo", "A6 01 00 00 00 04 01 19 BC", "get power; wrong length 04, should be 03"),
        ("agneovo", "21 01 00 00 04 01 19 02 00", "power=ON; wrong checksum 00, should be 3E"),
        ("agneovo", "A6 01 00 00 00 03 01", "not a whole frame of agneovo"),
        ("agneovo", "05 01 00 19 1D", "a frame in philips framing, not in a6"),
        (PHILIPS, "A6 01 00 00 00 03 01 19 BC", "a frame in a6 framing, not in philips"),
        ("agneovo", "A6 01 00 00 00 03 01 EE 4B", "a request that agneovo does not define"),
        (PHILIPS, "06 01 00 18 07 18", "power cannot be 07"),
        (PHILIPS, "FF" * 5000, f"not a whole frame of {PHILIPS}"),
    ],
    ids=lambda value: value[:30],
)
def test_says_what_is_wrong_with_a_frame(model, frame, ending):
    status, [words] = decode(model, frame)
    assert status == 1
    assert words.endswith(ending)


def test_goes_on_after_a_bad_frame_or_line():
    done = run_program("decode", PHILIPS, input="05 01 00 19 00 06 01 01 19 02 1D\n")
    assert done.returncode == 1
    assert done.stdout.endswith("should be 1D\n" + POWER_ON)

    done = run_program("decode", PHILIPS, input="hello\n05 01 00 19 1D\n")
    assert (done.returncode, done.stdout) == (1, GET_POWER)
    assert "line 1 is not hex" in done.stderr


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["05 01 00 19 1D"], "--model is needed"),
        ([], "--model is needed"),
        (["planar-rb", "05"], 'did you mean "planar-ra"'),
        ([PHILIPS, "05 01 00 19 1D", "0G"], '"0G" is not hex'),
    ],
)
def test_bad_usage(words, complaint):
    done = run_program("decode", *words, input="")
    assert (done.returncode, done.stdout) == (2, "")
    assert complaint in done.stderr
