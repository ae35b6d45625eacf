"""A Philips display gets its own bytes or none, whichever Philips model is configured.

The displays are scripted, and their bytes are from the manual of each one's version. The other
examples of those manuals are in tests/data/frames/.
"""

import re

import pytest
from harness import run_program
from harness.display import FakeDisplay
from scenes import entry, read_all, slow, start

MODELS = ["auto", "philips-sicp-2", slow("philips-sicp-1.88")]
MODELS += map(slow, ["philips-phoenix-2.0", "philips-himalaya-1.0", "philips-zero-bezel"])
LEGACY = "philips-sicp-legacy"

# Each set, with the get whose report it replaces.
SETS = {0x18: "19", 0x1C: "1D", 0x22: "23", 0x42: "43", 0x44: "45", 0x84: "85"}
SETS |= {0x38: "39", 0x3C: "3D", 0xF3: "F4"}
SETS |= dict.fromkeys([0x1E, 0x20, 0x41, 0x56, 0x5F, 0x64, 0x73, 0x96, 0x9D, 0xAC])
SETS |= dict.fromkeys([0x81, 0xA3, 0xC0, 0xD0, 0xD2, 0xFB])

CURRENT = {"A2 00": b"2.10", "A2 01": b"BDL4550D", "A2 02": b"3.0", "A1 00": b"43BDL4550D/00"}
Q_LINE = {"A2 00": b"v2.07", "A2 01": b"BDL3550Q", "A2 02": b"3.0", "A1 00": b"32BDL3550Q"}
DRAGON = {"A2 00": b"V2.03", "A2 01": b"Dragon", "A2 02": b"1.0", "A1 00": b"55BDL4050D"}
ZERO_BEZEL = {"A2 00": b"V1.99", "A2 01": b"Eagle", "A2 02": b"1.3", "A1 00": b"BDL4675XU"}
PHOENIX = {"A2 00": b"V1.99", "A2 01": b"Phoenix", "A2 02": b"2.0", "A1 00": b"BDL4970EL"}
TABLET = {"A2 00": b"V1.97", "A2 01": b"10BDL3051T", "A2 02": b"1.0", "A1 00": b"10BDL3051T"}
EAGLE = {"A2 00": b"V1.88", "A2 01": b"Eagle", "A2 02": b"1.3", "A1 00": b"BDL4230E"}
OLD = {"A2 00": b"V1.86"}


def philips(identity, reports=None):
    return FakeDisplay("philips", {"19": "02"} | identity | (reports or {}), SETS)


def command(rig, display, verb, *words, model="auto"):
    return run_program(verb, rig.line(display).port, "--model", model, *words)


def sets_of(display):
    return [r.body.hex(" ").upper() for r in display.requests if r.body[0] in SETS]


def read(rig, display, *names, model="auto", flags=()):
    """The settings, each as NAME=VALUE."""
    done = command(rig, display, "get", *names, *flags, model=model)
    assert done.returncode == 0, done.stderr
    if len(names) == 1:
        return [f"{names[0]}={done.stdout.strip()}"]
    return [line.replace(": ", "=", 1) for line in done.stdout.splitlines()]


@pytest.mark.parametrize("model", MODELS)
def test_a_zero_bezel_wall_counts_in_fifteens_at_any_version(rig, model):
    display = philips(ZERO_BEZEL, {"23": "01 00 02 12"})

    size = read(rig, display, "tiling_columns", "tiling_rows", model=model)
    assert size == ["tiling_columns=3", "tiling_rows=2"]
    assert command(rig, display, "set", "tiling_columns=2", model=model).returncode == 0
    assert sets_of(display) == ["22 01 00 02 11"]


@pytest.mark.parametrize("model", MODELS)
def test_a_phoenix_keeps_its_negative_values_and_its_volume_range(rig, model):
    display = philips(PHOENIX, {"43": "F8 FF", "45": "16 0A"})

    assert read(rig, display, "treble", "bass", model=model) == ["treble=-8", "bass=-1"]
    too_loud = command(rig, display, "set", "volume=90", model=model)
    assert too_loud.returncode != 0
    assert "60" in too_loud.stderr
    assert command(rig, display, "set", "bass=-3", "volume=60", model=model).returncode == 0
    assert sets_of(display) == ["42 F8 FD", "44 3C 0A"]


@pytest.mark.parametrize("model", [*MODELS, LEGACY])
def test_unlocking_an_old_remote_leaves_the_keypad_unlocked(rig, model):
    display = philips(OLD, {"1D": "02"})
    start(rig, {"lobby": entry(rig.line(display), model)})
    read_all(rig, "lobby")

    assert rig.client.set("lobby/remote_lock", "Unlocked")["status"] == "ok"
    assert sets_of(display) == ["1C 03"]


@pytest.mark.parametrize("assignment", ["remote_lock=Unlocked", "input=HDMI 1", "volume=90"])
def test_a_later_display_is_refused_the_old_bytes(rig, assignment):
    display = philips(PHOENIX, {"1D": "02", "45": "16 0A"})

    done = command(rig, display, "set", assignment, model=LEGACY)
    assert done.returncode != 0
    assert "auto" in done.stderr
    assert sets_of(display) == []


@pytest.mark.parametrize(
    ("identity", "reports", "expected"),
    [
        (CURRENT, {"23": "01 00 01 11"}, ["tiling_columns=2", "tiling_rows=2"]),
        (Q_LINE, {"23": "01 00 01 11"}, ["tiling_columns=2", "tiling_rows=2"]),
        (DRAGON, {"23": "01 00 01 07"}, ["tiling_columns=2", "tiling_rows=2"]),
        (CURRENT, {"5E 00": "00 07"}, ["tiling_frame_horizontal=7"]),
        (DRAGON, {"5E": "07"}, ["tiling_frame_horizontal=7"]),
        (CURRENT, {"85": "FD 1E"}, ["pip_input=USB-C"]),
        (CURRENT, {"A6": "19 1A"}, ["failover_1=USB-C", "failover_2=Kiosk"]),
        (CURRENT, {"1F": "10"}, ["touch=OFF"]),
        (CURRENT, {"AD": "16 08 01 00"}, ["input=Media player", "playlist=8"]),
        (Q_LINE, {"95": "0A 04 15 14"}, ["date=2021-04-10"]),
        (CURRENT, {"82 06": b"\x01\x01\x06085BD60861B9"}, ["mac_address=08:5B:D6:08:61:B9"]),
        (TABLET, {"F4": "01 FF F2 00"}, ["led_strip=ON", "led_strip_green=242"]),
        (OLD, {"19": "03"}, ["power=OFF"]),
        (OLD, {"85": "FD 03"}, ["pip_input=S-Video"]),
    ],
)
@pytest.mark.slow
def test_reads_each_version_as_its_manual_says(rig, identity, reports, expected):
    names = [line.split("=")[0] for line in expected]
    assert read(rig, philips(identity, reports), *names) == expected


@pytest.mark.parametrize(
    ("identity", "reports", "assignment", "sent"),
    [
        (CURRENT, {"85": "FD 0D"}, "pip_input=USB-C", "84 FD 1E"),
        (CURRENT, {}, "tiling_frame_horizontal=3", "5F 00 03"),
        (DRAGON, {}, "tiling_frame_horizontal=3", "5F 03"),
        (CURRENT, {}, "eco_mode=Normal", "64 00"),
        (DRAGON, {}, "eco_mode=Normal", "64 01"),
        (CURRENT, {}, "factory_reset=PRESS", "56 01"),
        (Q_LINE, {}, "factory_reset=PRESS", "56"),
        (CURRENT, {"39": "37 37 37 37"}, "vga_clock=10", "38 0A 37 37 37"),
        (CURRENT, {}, "play_media_playlist=USB autoplay", "AC 16 08 01 00"),
        (DRAGON, {}, "play_media_playlist=7", "AC 16 07 01 00"),
        (CURRENT, {}, "input_without_label=HDMI 2", "AC 06 00 00 00"),
        (DRAGON, {}, "anytile_monitor_id=6", "C0 06 01"),
        (CURRENT, {}, "multi_window_count=3", "FB 01 02"),
        (CURRENT, {}, "admin_menu_pin=012345", "73 30 31 32 33 34 35"),
        (Q_LINE, {}, "admin_menu=PRESS", "73"),
        (Q_LINE, {}, "date=2021-05-28", "96 1C 05 15 14"),
        (CURRENT, {}, "volume_up=PRESS", "41 01 02"),
        (PHOENIX, {}, "volume_up=PRESS", "41 01"),
        (ZERO_BEZEL, {}, "volume_up=PRESS", "41 01"),
        (EAGLE, {"3D": "00 04 00 00"}, "pip=On", "3C 01 00 00 00"),
        (TABLET, {}, "input=Media player", "AC 16 00 01 00"),
        (OLD, {}, "input=USB 2", "AC 06 00 01 00"),
        (OLD, {}, "input=DisplayPort 2", "AC 06 01 01 00"),
    ],
)
@pytest.mark.slow
def test_sets_each_version_as_its_manual_says(rig, identity, reports, assignment, sent):
    display = philips(identity, reports)

    done = command(rig, display, "set", assignment, "--allow-dangerous")
    assert done.returncode == 0, done.stderr
    assert sets_of(display) == [sent]


@pytest.mark.parametrize(
    ("identity", "assignment"),
    [
        (CURRENT, "pip_input=Home"),
        (CURRENT, "admin_menu=PRESS"),
        (Q_LINE, "admin_menu_pin=012345"),
        (Q_LINE, "android_factory_reset=PRESS"),
        (Q_LINE, "vga_clock=10"),
        (DRAGON, "date=2021-05-28"),
        (DRAGON, "tiling_frame_left=3"),
        (DRAGON, "input_without_label=HDMI 2"),
        (DRAGON, "play_media_playlist=USB autoplay"),
        (ZERO_BEZEL, "play_media_playlist=5"),
        (PHOENIX, "audio_out_volume_up=PRESS"),
    ],
)
@pytest.mark.slow
def test_what_a_version_lacks_is_not_sent(rig, identity, assignment):
    display = philips(identity, {"85": "FD 0D", "39": "37 37 37 37"})

    done = command(rig, display, "set", assignment, "--allow-dangerous")
    assert done.returncode != 0
    assert assignment.split("=")[0] in done.stderr
    assert sets_of(display) == []


def test_a_firmware_upgrade_is_acknowledged_by_its_own_code(rig):
    display = philips(CURRENT)
    display.hook = lambda request: display.frame("20 06") if request.body[0] == 0x20 else None

    done = command(rig, display, "set", "firmware_upgrade=PRESS", "--allow-dangerous")
    assert done.returncode == 0, done.stderr
    assert sets_of(display) == ["20 00"]


def test_a_fixed_address_takes_effect_with_its_last_part(rig):
    display = philips(CURRENT)
    start(rig, {"lobby": entry(rig.line(display), "auto", allow_dangerous=True)})
    read_all(rig, "lobby")

    queued = rig.client.set("lobby/static_gateway", "192.0.2.1")
    assert queued["status"] == "ok"
    assert "until static_ip_address is set" in queued["warning"]
    assert rig.client.set("lobby/static_ip_address", "192.0.2.10")["status"] == "ok"
    assert [request.body[1:] for request in display.received(0x81)] == [
        b"\x01\x00\x03192000002001",
        b"\x01\x01\x01192000002010",
    ]


def test_an_owner_chooses_the_other_tiling_base_in_one_line(rig):
    display = philips(Q_LINE, {"23": "01 00 01 07"})
    start(rig, {"lobby": entry(rig.line(display), "auto", variants={"tiling_base_15": False})})

    rig.client.wait_value("sicp2mqtt/lobby/tiling_columns", "2")
    assert rig.client.set("lobby/tiling_rows", 3)["status"] == "ok"
    assert sets_of(display) == ["22 01 00 01 0C"]


def test_a_mode_that_can_stop_a_display_from_hearing_on_has_a_warning(rig):
    start(rig, {"lobby": entry(rig.line(philips(CURRENT)), "auto")})
    read_all(rig, "lobby")

    for name, value, warns in [
        ("power_save", "Mode 1", True),
        ("power_save", "Mode 2", True),
        ("power_save", "Mode 3", False),
        ("apm", "Mode 1", True),
        ("apm", "Mode 2", False),
        ("eco_mode", "Low power standby", True),
        ("wake_on_lan", "OFF", True),
        ("wake_on_lan", "ON", False),
        ("power_on_state", "Off", True),
        ("power_on_state", "On", False),
    ]:
        result = rig.client.set(f"lobby/{name}", value)
        assert (result["status"], "warning" in result) == ("ok", warns), result


def test_a_tablets_led_strip_works_while_its_screen_is_dark(rig):
    display = philips(TABLET, {"19": "01", "F4": "01 FF F2 00"})
    start(rig, {"lobby": entry(rig.line(display), "auto")})

    rig.client.wait_value("sicp2mqtt/lobby/led_strip", "ON")
    assert rig.client.set("lobby/led_strip_blue", 255)["status"] == "ok"
    assert sets_of(display) == ["F3 01 FF F2 FF"]


def test_the_admin_pin_is_neither_logged_nor_published(rig):
    takes, refuses = philips(CURRENT), philips(CURRENT)
    refuses.hook = lambda request: refuses.refusal() if request.body[0] == 0x73 else None
    displays = {
        "lobby": entry(rig.line(takes), "auto", allow_dangerous=True),
        "hall": entry(rig.line(refuses), "auto"),
        "attic": entry(rig.line(philips(Q_LINE)), "auto"),
        "cellar": entry(rig.line(philips(EAGLE)), "auto"),
    }
    bridge = rig.run(rig.config(displays, groups={"all": list(displays)}), "--verbose")
    rig.client.wait_state("bridge/state", "online")
    read_all(rig, *displays)

    for target, payload, works in [
        ("lobby/admin_menu_pin", "987654", True),
        ("lobby/raw", "73 39 38 37 36 35 34", True),
        ("hall/admin_menu_pin", "987654", False),
        ("hall/raw", "73 39 38 37 36 35 34", False),
        ("attic/admin_menu_pin", "987654", False),
        ("cellar/admin_menu_pin", "987654", False),
        ("all/admin_menu_pin", "987654", False),
        ("lobby/admin_menu", "987654", False),
        ("attic/admin_menu", "987654", False),
    ]:
        result = rig.client.set(target, payload)
        assert (result["status"] == "ok") == works, result
    assert rig.client.set("attic/admin_menu", "PRESS")["set"] == {"admin_menu": "PRESS"}
    bridge.stop()

    assert {request.body for request in takes.received(0x73)} == {b"\x73987654"}
    assert bridge.logged("73 XX XX XX XX XX XX XX")
    published = [m.text for m in rig.client.messages if not m.topic.endswith("/set")]
    assert [text for text in (*published, *bridge.log) if re.search("987654|39 38 37", text)] == []


def test_a_capture_sends_no_set_and_holds_no_address(rig):
    display = philips(CURRENT, {"82 06": b"\x01\x01\x06085BD60861B9"})

    done = run_program("capture", rig.line(display).port)
    assert done.returncode == 0, done.stderr
    assert display.received(0x82)
    assert sets_of(display) == []
    assert not re.search("08:?5B|30 38 35 42", done.stdout)


@pytest.mark.parametrize(
    ("parent", "identity", "commands", "reports", "expected"),
    [
        (
            "philips-sicp-2",
            CURRENT,
            "tv: {get: 0xC1, width: 2, range: 0..99}",
            {"C1": "00 07"},
            "tv=7",
        ),
        ("philips-sicp-2", Q_LINE, "pw: {set: 0x73, type: action}", {"1F": "01"}, "touch=ON"),
        ("philips-sicp-2", CURRENT, "touch: {type: switch}", {"1F": "01"}, "touch=ON"),
        (
            "philips-sicp-2",
            CURRENT,
            "power_save: {options: levels}",
            {"D3": "01"},
            "power_save=Low",
        ),
        ("philips-sicp-1.88", TABLET, "lamp: {get: 0xF4, type: switch}", {"F4": "01"}, "lamp=ON"),
        (
            "philips-sicp-2",
            CURRENT,
            "failover: {fields: {failover_18: {byte: 18, range: 0..9}}}",
            {"A6": "00 " * 17 + "07"},
            "failover_18=7",
        ),
        (
            "philips-sicp-2",
            CURRENT,
            "failover: {fields: {failover_N: {count: 20}}}",
            {"A6": "05"},
            "failover_1=VGA",
        ),
        (
            "philips-sicp-2",
            DRAGON,
            "tiling: {fields: {tiling_position: {range: 1..9}}}",
            {"23": "01 00 01 07"},
            "tiling_rows=2",
        ),
        (
            "philips-sicp-2",
            DRAGON,
            "tiling_frame_horizontal: {range: 0..50}",
            {"5E": "07"},
            "tiling_frame_horizontal=7",
        ),
        ("philips-sicp-2", DRAGON, "eco_mode: {get: 0x63}", {"63": "01"}, "eco_mode=Normal"),
    ],
)
def test_a_table_written_for_the_first_release_keeps_working(
    rig, tmp_path, parent, identity, commands, reports, expected
):
    (tmp_path / "own.yaml").write_text(f"extends: {parent}\ncommands:\n  {commands}\n")
    name, flags = expected.split("=")[0], ("--mappings-dir", tmp_path)
    assert read(rig, philips(identity, reports), name, model="own", flags=flags) == [expected]
