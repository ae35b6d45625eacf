"""`get` and `set`, straight to a port: output, frames and exit statuses."""

import contextlib
import json
import re

import pytest
from harness import ReservedPort, fake_display, run_program

PHILIPS = ("--model", "philips-sicp-1.88")


def succeed(*arguments, **options):
    done = run_program(*arguments, **options)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def fail(status, words, *arguments, **options):
    done = run_program(*arguments, **options)
    assert (done.returncode, done.stdout) == (status, ""), done.stderr
    assert words in done.stderr


def frames(line):
    return [repr(request) for request in line.requests]


@pytest.mark.parametrize("pty", [False, True])
def test_one_setting_is_printed_bare(rig, pty):
    line = rig.line(fake_display(), pty=pty)
    assert succeed("get", line.port, "volume") == "22\n"
    assert succeed("get", line.port, "INPUT") == "HDMI 1\n"


def test_several_settings_come_by_name_in_the_order_given(rig):
    line = rig.line(fake_display())
    printed = succeed("get", line.port, "contrast", "power", "brightness")
    assert printed == "contrast: 55\npower: ON\nbrightness: 55\n"
    assert len(line.displays[0].received(0x33)) == 1


def test_named_settings_as_json(rig):
    port = rig.line(fake_display()).port
    printed = succeed("get", port, "--json", "volume", "power", "gamma", "model_name", "Volume")
    assert json.loads(printed, object_pairs_hook=list) == [
        ("volume", 22),
        ("power", "ON"),
        ("gamma", "2.2"),
        ("model_name", "BDL4230E"),
    ]


def test_without_a_setting_it_reads_everything(rig):
    lines = succeed("get", rig.line(fake_display()).port).splitlines()
    assert {"power: ON", "volume: 22", "sicp_version: V1.88", "treble: None"} <= set(lines)
    assert not [line for line in lines if line.startswith(("volume_up", "factory_reset"))]


def test_the_id_picks_a_display_of_a_chain(rig):
    simulator = rig.simulator("agneovo", "planar-ra", "--set", "1:volume=11", pty=True)
    flags = ("--id", 2, "--framing", "a6", "--baud", 9600)
    succeed("set", simulator.port, "volume=12", *flags)
    assert (simulator.value("volume", 1), simulator.value("volume", 2)) == ("11", "12")
    assert succeed("get", simulator.port, "volume", *flags) == "12\n"


def test_several_ids_are_set_and_read_past_a_missing_one(rig):
    simulator = rig.simulator(*["philips-sicp-1.88"] * 3, pty=True)
    assert succeed("set", simulator.port, "--id", "1,3", "volume=12") == ""
    assert [simulator.value("volume", id) for id in (1, 2, 3)] == ["12", "25", "12"]
    assert succeed("get", simulator.port, "--id", "1-2", "volume") == "ID 1: 12\nID 2: 25\n"
    printed = succeed("get", simulator.port, "--id", "3-3", "power", "volume")
    assert printed == "ID 3: power: ON\nID 3: volume: 12\n"

    simulator.fault("dead=2")
    flags = ("--id", "1-3", "--framing", "philips", "--timeout-ms", 300)
    done = run_program("set", simulator.port, "volume=13", *flags)
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == f"sicp2mqtt set: timeout: ID 2 does not answer on {simulator.port}\n"
    done = run_program("get", simulator.port, "--json", "volume", *flags)
    assert done.returncode == 1
    assert json.loads(done.stdout) == {"1": {"volume": 13}, "2": None, "3": {"volume": 13}}


def test_a_failure_names_its_display_among_several(rig):
    simulator = rig.simulator("iiyama-lhxx54", "planar-ra")
    done = run_program("set", simulator.port, "--id", "1-2", "--framing", "a6", "tiling=ON")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("sicp2mqtt set: ID 1: invalid: ")
    assert simulator.value("tiling", 2) == "ON"


@pytest.mark.parametrize("words", [("get", "volume"), ("set", "volume=3")])
def test_several_ids_on_a_port_that_cannot_be_opened(rig, words):
    fail(1, "ID 9: offline: ", words[0], rig.path("absent"), "--id", "1-9", words[1])


def test_a_port_may_be_host_and_port_alone(rig):
    port = rig.line(fake_display()).port
    assert succeed("get", port.removeprefix("tcp://"), "volume") == "22\n"


def test_a_pattern_reads_what_the_display_has(rig):
    display = fake_display()
    display["37"] = "0A 14 1E 01 02 03"
    port = rig.line(display).port
    assert succeed("get", port, "*_gain") == "red_gain: 10\ngreen_gain: 20\nblue_gain: 30\n"
    assert len(display.received(0x37)) == 1
    assert succeed("get", port, "red_g*") == "red_gain: 10\n"
    printed = succeed("get", port, "--json", "red_gain", "red_*", "treb*")
    assert printed == '{"red_gain":10,"red_offset":1}\n'
    fail(1, "reported none of these", "get", port, "treb*")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_standard_input_may_come_from_windows(rig, encoding):
    line = rig.line(fake_display())
    saved = rig.folder / "settings.json"
    saved.write_bytes('{"volume": 30}\r\n'.encode(encoding))
    with saved.open("rb") as given:
        succeed("set", line.port, "-", stdin=given)
    assert line.displays[0]["45"] == "1E 0A"


@pytest.mark.parametrize(
    ("word", "meant"),
    [("start", "run"), ("discover", "scan"), ("chek", "check"), ("help", "--help"), ("pet", None)],
)
def test_an_unknown_command_gets_a_sensible_suggestion_or_none(word, meant):
    hint = f'; did you mean "{meant}"?' if meant else ""
    fail(2, f'unknown command "{word}"{hint}\n', word)


def test_nothing_is_polled(rig):
    display = fake_display()
    display["A2 01"] = b"Eagle"
    line = rig.line(display)
    variant_texts = ["06 01 00 A2 00 A5", "06 01 00 A1 00 A6", "06 01 00 A2 01 A4"]
    succeed("set", line.port, "volume=30", *PHILIPS, "--no-verify-model")
    succeed("get", line.port, "input", *PHILIPS, "--no-verify-model")
    assert frames(line) == [
        "05 01 00 19 1D",
        *variant_texts,
        "05 01 00 45 41",
        "07 01 00 44 1E 0A 56",
        "05 01 00 19 1D",
        *variant_texts,
        "05 01 00 AD A9",
    ]


def test_nothing_is_polled_while_a_set_settles(rig):
    display = fake_display()
    display.sets[0x44] = None
    port = rig.line(display).port
    fail(1, "did not carry it out", "set", port, "volume=30", "--confirm", "readback")
    assert {request.body[0] for request in display.requests} == {0x19, 0xA1, 0xA2, 0x44, 0x45}


def test_says_when_a_display_passed_over_a_get(rig):
    display = fake_display()
    display.hook = lambda request: b"" if request.body == b"\x33" else None
    done = run_program("get", rig.line(display).port, "--json", "--timeout-ms", 250)
    assert (done.returncode, json.loads(done.stdout)["volume"]) == (0, 22)
    assert "brightness" not in done.stdout
    assert "values may be missing" in done.stderr


def test_a_value_that_depends_on_another_is_read_after_it(rig):
    port = rig.simulator(
        "planar-ra", "--set", "input=VGA", "--set", "vga_vertical_position=70"
    ).port
    printed = succeed("get", port, "vga_vertical_position", "vertical_position", "--framing", "a6")
    assert printed == "vga_vertical_position: 70\nvertical_position: None\n"


@pytest.mark.parametrize("flags", [(), ("--model", "philips-sicp-2", "--no-verify-model")])
@pytest.mark.parametrize(("version", "status", "presses"), [("v2.10", 0, "1"), ("v2.03", 2, "0")])
def test_a_command_needs_the_version_that_has_it(rig, flags, version, status, presses):
    simulator = rig.simulator("philips-sicp-2", "--set", f"sicp_version={version}")
    assert run_program("set", simulator.port, "remote_key=Home", *flags).returncode == status
    assert simulator.value("remote_key") == presses


def test_a_refused_get_fails_but_the_others_are_printed(rig):
    port = rig.line(fake_display()).port
    fail(1, "rejected: treble", "get", port, "treble")
    done = run_program("get", port, "treble", "volume")
    assert (done.returncode, done.stdout) == (1, "treble: None\nvolume: 22\n")


def test_in_standby_there_is_nothing_to_copy(rig):
    port = rig.simulator("philips-sicp-2", "--off").port
    done = run_program("get", port)
    assert (done.returncode, done.stdout) == (0, "power: OFF\n")
    assert "standby" in done.stderr
    fail(1, "standby", "get", port, "--json")


@pytest.mark.parametrize(
    ("words", "given"),
    [
        (["volume=30", "input=hdmi2"], None),
        (["volume", "30", "input", "HDMI 2"], None),
        (["volume", "30", "input=HDMI 2"], None),
        (["input=HDMI", "2", "volume", "UP", "8"], None),
        (['{"volume": 30, "input": "HDMI 2", "request_id": "a1"}'], None),
        (["-"], '{\n  "volume": 30,\n  "input": "HDMI 2"\n}\n'),
    ],
)
def test_each_way_to_give_settings(rig, words, given):
    line = rig.line(fake_display())
    assert succeed("set", line.port, *words, input=given) == ""
    assert (line.displays[0]["45"], line.displays[0]["AD"]) == ("1E 0A", "06 00 01 00")


def test_a_time_needs_no_quotes(rig):
    simulator = rig.simulator("philips-sicp-1.88")
    succeed("set", simulator.port, "schedule_1_end=7:30", "pm")
    assert simulator.value("schedule_1_end") == "19:30"


def test_a_file_without_its_flag_gets_a_hint():
    fail(2, "given as -c FILE", "check", "site.yaml")


def test_a_negative_value_is_not_an_option(rig):
    simulator = rig.simulator("philips-phoenix-2.0")
    succeed("set", simulator.port, "tint", "-5")
    assert simulator.value("tint") == "-5"


def test_switches_on_and_sets_the_rest_once_it_has_started(rig):
    simulator = rig.simulator("philips-sicp-2", "--off", "--standby", "refuse", "--start-ms", 800)
    fail(1, "until it is on", "set", simulator.port, "volume=9")
    fail(1, "until it is on", "get", simulator.port, "volume")
    succeed("set", simulator.port, "input=hdmi2", "power=on")
    assert (simulator.value("power"), simulator.value("input")) == ("ON", "HDMI 2")


def test_readback_catches_a_set_that_was_only_acknowledged(rig):
    port = rig.simulator("philips-sicp-2", "--fault", "unchanged").port
    succeed("set", port, "volume=3")
    fail(1, "did not carry it out", "set", port, "volume=3", "--confirm", "readback")


def test_stops_at_a_refusal(rig):
    line = rig.line(fake_display())
    fail(1, "rejected: fan: the display answered NAV", "set", line.port, "fan=low", "volume=30")
    assert line.displays[0]["45"] == "16 0A"


def test_a_dangerous_setting_needs_its_flag_but_can_be_read(rig):
    simulator = rig.simulator("philips-sicp-1.88", "--set", "group_id=7")
    fail(2, "--allow-dangerous", "set", simulator.port, "factory_reset=PRESS")
    assert simulator.value("factory_reset") == "0"
    assert succeed("get", simulator.port, "group_id") == "7\n"
    succeed("set", simulator.port, "factory_reset=PRESS", "--allow-dangerous")
    assert simulator.value("factory_reset") == "1"


@pytest.mark.parametrize("pty", [False, True])
def test_a_set_that_has_no_answer_is_written_before_it_ends(rig, pty):
    simulator = rig.simulator("iiyama-tfxx39", pty=pty)
    flags = ("--allow-dangerous", "--framing", "a6")
    done = run_program("set", simulator.port, "factory_reset=PRESS", *flags)
    assert done.returncode == 0
    assert "sent: " in done.stderr
    simulator.wait_for(lambda: simulator.value("factory_reset") == "1", "the reset")


def test_says_which_unreadable_values_it_overwrote(rig):
    done = run_program("set", rig.simulator("agneovo").port, "volume_max=50", "--framing", "a6")
    assert done.returncode == 0
    assert "volume_start cannot be read, and had to be sent along as 30" in done.stderr


@pytest.mark.parametrize("words", [("set", "volume=30"), ("get", "volume"), ("get",)])
def test_the_wrong_model_is_a_failure_at_the_display(rig, words):
    line = rig.line(fake_display("iiyama-tfxx39"))
    fail(1, "use --model auto", words[0], line.port, *words[1:], "--model", "planar-ra")
    assert {request.body[0] for request in line.requests} <= {0x19, 0xA1, 0xA2, 0xA4, 0xC8}


def test_an_unknown_model_gives_only_power(rig):
    unknown = fake_display("iiyama-lhxx54")
    unknown["A1 00"] = b"ACME 55"
    port = rig.line(unknown).port
    assert succeed("get", port, "power", "--framing", "a6") == "ON\n"
    fail(1, "use --model iiyama-", "get", port, "--json", "--framing", "a6")
    assert succeed("get", port, "volume", "--model", "iiyama-lhxx54") == "22\n"


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["set", "volume=101"], "0 to 100"),
        (["set", "volume=30", "input=toaster"], "SmartCMS"),
        (["set", "volum=3"], 'did you mean "volume"'),
        (["set", "backlight_level=3"], "philips-sicp-1.88"),
        (["set", "temperature=3"], "read-only"),
        (["set", "volume=1", "volume=2"], "twice"),
        (["set", "volume"], "needs a value"),
        (["set", "input=Media", "player"], "a value with a space needs quotes"),
        (["set", "volume=3", "0"], 'cannot be "3 0"'),
        (["set", "{}"], "no setting"),
        (["set", '{"volume": 3'], "JSON"),
        (["set", '{"volume": 3}', "bass=1"], "cannot be mixed"),
        (["set", "-"], "nothing on standard input"),
        (["set", "volume=3", "--confirm", "maybe"], "--confirm takes"),
        (["get", "volum"], 'did you mean "volume"'),
        (["get", "volume", "backlight_level"], "philips-sicp-1.88"),
        (["get", "volume_up"], "no way to read it"),
        (["get", "--id", "0"], "--id takes"),
        (["get", "--id", "3-1"], "--id takes"),
        (["set", "--id", "1,", "volume=3"], "--id takes"),
        (["get", "*_gian"], "matches no setting"),
        (["get", "--speed=9600"], 'unknown option --speed; did you mean "--baud"?'),
        (["get", "--host", "h"], "the port needs none"),
        (["set", "--force", "volume=3"], 'did you mean "--allow-dangerous"?'),
        (["get", "--model", "philips"], "philips"),
        (["get", "--framing", "sony"], "--framing takes"),
        (["get", "--baud", "9600"], "serial port"),
        (["get", "--no-verify-model"], "needs --model"),
    ],
)
def test_a_mistake_is_bad_usage_and_changes_nothing(rig, words, complaint):
    line = rig.line(fake_display())
    fail(2, complaint, words[0], line.port, *words[1:], input="")
    assert {request.body[0] for request in line.requests} <= {0x19, 0xA1, 0xA2}


@pytest.mark.parametrize("flags", [(), PHILIPS])
@pytest.mark.parametrize(
    "words", [("set", "volume=101"), ("set", "nonesuch=1"), ("get", "nonesuch")]
)
def test_a_mistake_is_bad_usage_even_without_a_display(rig, words, flags):
    fail(2, "invalid: ", words[0], rig.path("absent"), words[1], *flags)


def test_a_bad_port_or_rate_is_bad_usage(rig):
    fail(2, "a port is", "get", "COM1")
    fail(2, "--baud takes", "get", rig.path("absent"), "--baud", 9601)


@pytest.mark.parametrize("words", [("get",), ("set", "volume=3"), ("set", "power=on", *PHILIPS)])
class TestFailures:
    def test_a_port_that_cannot_be_opened(self, rig, words):
        with contextlib.closing(ReservedPort()) as closed:
            for port in (f"tcp://127.0.0.1:{closed.number}", rig.path("absent")):
                fail(1, f"offline: {port}", words[0], port, *words[1:])

    @pytest.mark.parametrize("fault", ["dead", "corrupt", "half-open", "reset", "unheard"])
    def test_a_display_that_cannot_be_heard(self, rig, words, fault):
        port = rig.simulator("philips-sicp-1.88", "--fault", fault).port
        status = "offline: " if fault == "reset" else "timeout: ID 1 does not answer"
        fail(1, status, words[0], port, *words[1:], "--timeout-ms", 50)


@pytest.mark.parametrize("fault", ["close-after-reply", "stale", "noise", "echo", "lost=1x"])
def test_gets_through_to_a_display_with_bad_habits(rig, fault):
    simulator = rig.simulator("philips-sicp-1.88", "--fault", fault)
    flags = (*PHILIPS, "--timeout-ms", 500)
    succeed("set", simulator.port, "volume=41", *flags)
    assert succeed("get", simulator.port, "volume", "bass", *flags) == "volume: 41\nbass: 50\n"


def test_verbose_shows_each_frame_on_standard_error(rig):
    done = run_program("get", rig.line(fake_display()).port, "volume", "--verbose")
    assert done.stdout == "22\n"
    assert "sent 05 01 00 45 41: get volume" in done.stderr


OWN_TABLE = """
extends: philips-sicp-1.88
commands:
  door_pin: {set: 0xEE, type: text, form: digits, length: 6, secret: true}
  shutter: {set: 0xED, type: switch, warning: {"ON": the picture is hidden}}
variants:
  with_blind:
    commands:
      blind: {get: 0xEB, set: 0xEC, range: 0..100}
"""


@pytest.fixture
def own(rig):
    """A display with the commands of OWN_TABLE, and the arguments that reach it."""
    (rig.folder / "tables").mkdir()
    (rig.folder / "tables/mine.yaml").write_text(OWN_TABLE)
    display = fake_display()
    display.sets.update({0xEE: None, 0xED: None})
    display["EB"] = "2A"
    return display, (
        rig.line(display).port,
        "--mappings-dir",
        rig.folder / "tables",
        "--model",
        "mine",
    )


def test_a_variant_can_be_chosen(own):
    _, arguments = own
    assert succeed("get", *arguments, "--variant", "with_blind", "blind") == "42\n"
    fail(2, 'unknown setting "blind"', "get", *arguments, "blind")


def test_a_warning_is_shown_and_is_no_failure(own):
    _, arguments = own
    done = run_program("set", *arguments, "shutter=ON")
    assert (done.returncode, done.stdout) == (0, "")
    assert done.stderr.startswith("sicp2mqtt set: warning: ")
    assert "the picture is hidden" in done.stderr
    succeed("set", *arguments, "shutter=OFF")


def test_up_and_down_step_from_the_present_value(rig):
    line = rig.line(fake_display())
    succeed("set", line.port, "volume=UP")
    assert line.displays[0]["45"] == "17 0A"
    succeed("set", line.port, "volume", "down 30")
    assert line.displays[0]["45"] == "00 0A"


def test_raw_needs_its_flag(rig):
    port = rig.line(fake_display()).port
    fail(2, "--allow-dangerous", "set", port, "raw=45")


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["door_pin=471147"], 0),
        (['{"door_pin": "471147"}'], 0),
        (["door_pin=47114"], 2),
        (["door_pin:471147"], 2),
        (["door_pin=", "471147"], 2),
        (["door_pni=471147"], 2),
    ],
)
def test_a_pin_is_never_printed(own, words, status):
    display, arguments = own
    done = run_program("set", *arguments, *words, "--verbose")
    assert (done.returncode, len(display.received(0xEE))) == (status, 0 if status else 1)
    assert re.search("door_p|the last argument", done.stderr)
    printed = re.sub(r"(?m)^[\d: .-]+", "", done.stdout + done.stderr)  # less the log's times
    printed = printed.replace(arguments[0], "")
    assert not re.search("4711|34 37 31|04 07 01", printed), printed
