"""Profiles in the real program, on its host's clock. tests/unit/site has their rules."""

from datetime import UTC, datetime, timedelta

from harness import run_program, wait_until
from scenes import QUICK_POLLS, SHORT_TIMEOUT_MS, entry, start

PROFILES = {
    "open": {"power": "ON", "input": "HDMI 2", "volume": 15, "mute": "OFF"},
    "closed": {"power": "OFF"},
}


def test_a_shop_stays_as_its_profile_says(rig):
    door, till = rig.simulator("philips-sicp-2"), rig.simulator("planar-ra", "--set", "power=OFF")
    displays = {"shop_door": entry(door, "auto"), "shop_till": entry(till, "planar-ra")}
    for display in displays.values():
        display["timeout_ms"] = SHORT_TIMEOUT_MS
    shop = {"displays": ["shop_*"], "profile": "open"}
    bridge = start(rig, displays, profiles=PROFILES, groups={"shop": shop}, poll=QUICK_POLLS)
    rig.client.wait_state("shop/volume", 15)
    rig.client.wait_state("shop/profile", "open")
    assert [till.value(name) for name in ("power", "input")] == ["ON", "HDMI 2"]

    door.fault("dead=1")
    rig.client.wait_state("shop_door/availability", "offline")
    door.change("volume", 77)
    door.fault("none")
    bridge.wait_log("shop_door: profile open: setting volume=15, since the display came back")
    wait_until(lambda: door.value("volume") == "15", "the volume to be put right")

    door.fault("dead=1")
    result = rig.client.set("shop/profile", "closed")
    assert (result["status"], result["displays"]) == (
        "deferred",
        {"shop_door": "deferred", "shop_till": "ok"},
    )
    bridge.stop()
    door.fault("none")
    rig.run(bridge.config)
    wait_until(lambda: door.value("power") == "OFF", "the profile that it missed")


def test_the_timetable_runs_on_local_time_and_check_shows_it(rig, monkeypatch):
    monkeypatch.setenv("TZ", "EAST-6")
    there = datetime.now(UTC) + timedelta(hours=6)
    opens, closes = there - timedelta(hours=1), there + timedelta(hours=1)
    line = {"profile": "open", "from": f"{opens:%H:%M}", "to": f"{closes:%H:%M}"}
    simulator = rig.simulator("philips-sicp-2")
    lobby = entry(simulator, "auto", profile="closed", timetable=[line])

    bridge = start(rig, {"lobby": lobby}, profiles=PROFILES)

    rig.client.wait_state("lobby/volume", 15)
    printed = run_program("check", "-c", bridge.path).stdout
    assert f"#   {closes:%a %Y-%m-%d %H:%M}  closed\n" in printed


def test_an_own_table_keeps_a_name_that_the_bridge_uses_too(rig):
    folder = rig.path("mappings")
    folder.mkdir()
    (folder / "acme.yaml").write_text(
        "extends: planar-ra\n"
        "commands:\n"
        "  profile: {get: 0xE1, set: 0xE0, range: 0..9}\n"
        "  strict: {get: 0xE3, set: 0xE2, range: 0..9}\n"
    )
    simulator = rig.simulator("acme", "--mappings-dir", folder)
    lobby = entry(simulator, "acme", profile="quiet")
    start(rig, {"lobby": lobby}, profiles={"quiet": {"volume": 3}}, mappings_dir=str(folder))
    rig.client.wait_state("lobby/volume", 3)

    assert rig.client.set("lobby", {"profile": 7, "strict": 1})["status"] == "ok"
    assert (simulator.value("profile"), simulator.value("strict")) == ("7", "1")
    assert "quiet" not in rig.client.states("lobby/profile")
