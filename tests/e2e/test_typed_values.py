"""Words whose meaning depends on the display: its inputs, and the names in its owner's table."""

from harness import fake_display, run_program

# A table that took these names and labels before the bridge gave them a meaning.
OWN_TABLE = """
extends: philips-sicp-1.88
commands:
  lift: {get: 0xEB, set: 0xEC, range: 0..100, options: {Up: 0xC0, "50%": 0xC1}}
  playback: {get: 0xE9, set: 0xEA, options: {Now: 0x01, "Yes": 0x02, "On": 0x03}}
  raw: {get: 0xE7, set: 0xE8, range: 0..100}
  video_wall: {get: 0xE5, set: 0xE6, type: switch}
"""
OWN_CODES = {0xEC: "EB", 0xEA: "E9", 0xE8: "E7", 0xE6: "E5"}  # each set, and its get


def test_an_own_table_keeps_its_names_and_labels(rig):
    (rig.folder / "tables").mkdir()
    (rig.folder / "tables/mine.yaml").write_text(OWN_TABLE)
    display = fake_display()
    for code, get in OWN_CODES.items():
        display[get] = "01"
        display.sets[code] = get
    port = rig.line(display).port

    own = ("--mappings-dir", rig.folder / "tables", "--model", "mine")
    done = run_program("set", port, *own, "lift=50%", "playback=yes", "raw=19")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert [display[get] for get in ("EB", "E9", "E7")] == ["C1", "02", "13"]

    rig.bridge(
        {"a": {"port": port, "model": "mine", "allow_dangerous": True}},
        groups={"wall": {"layout": [["a"]]}},
        mappings_dir="tables",
    )
    rig.client.wait_state("wall/video_wall", "ON")
    message = {"lift": "UP", "playback": "now", "raw": 45, "video_wall": "OFF"}
    assert rig.client.set("wall", message)["status"] == "ok"
    assert [display[get] for get in OWN_CODES.values()] == ["C0", "01", "2D", "00"]
    assert display.received(0x22) == []  # the tiling set


def test_hdmi_is_the_only_one_that_the_display_has(rig):
    simulators = {
        "told": rig.simulator("philips-sicp-2", "--set", "available_inputs=VGA, HDMI 2"),
        "listed": rig.simulator("philips-sicp-2"),
        "many": rig.simulator("philips-sicp-2"),
    }
    displays = {name: {"port": simulator.port} for name, simulator in simulators.items()}
    displays["listed"]["inputs"] = {"HDMI 3": "Laptop", "VGA": "PC"}
    rig.bridge(displays, groups={"both": ["told", "listed"]})
    for name in simulators:
        rig.client.wait(f"sicp2mqtt/{name}/available_inputs")

    assert rig.client.set("both/input", "hdmi")["status"] == "ok"
    assert [simulators[name].value("input") for name in ("told", "listed")] == ["HDMI 2", "HDMI 3"]
    assert rig.client.set("listed/input", "pc")["set"] == {"input": "VGA"}
    refusal = rig.client.set("many/input", "hdmi")
    assert refusal["status"] == "invalid"
    assert "may mean HDMI 1, HDMI 2" in refusal["error"]
