"""Follows docs/video-wall.md, command by command, on a simulated chain of nine."""

import re

import pytest
from harness import wait_until
from harness.program import Service
from test_cli_docs import Terminal, blocks

IDS = range(1, 10)


@pytest.mark.slow
def test_an_installer_gets_a_wall_with_opening_hours(rig):
    chain = ["philips-sicp-2"] * len(IDS)
    simulator = rig.simulator(*chain, "--set", "date=2020-01-01", "--answer-ms", 2, pty=True)
    terminal = Terminal(rig, simulator.port)
    installed = rig.folder / "installed.yaml"
    printed = ""

    for script in blocks("video-wall.md", "sh"):
        since = rig.client.mark()
        commands = script.replace("/etc/sicp2mqtt/sicp2mqtt.yaml", str(installed))
        commands = commands.replace("sicp2mqtt status", f"sicp2mqtt status -c {installed}")
        commands = commands.replace("sicp2mqtt scan", "sicp2mqtt scan --timeout-ms 300")
        commands = re.sub(r"^sudo (systemctl.*)?", "", commands, flags=re.MULTILINE)
        printed = terminal.run(f"set -e\n{commands}")
        if "systemctl restart" in script:
            rig.callback(Service(["run", "-c", installed], env=terminal.environment).stop)
            for monitor_id in IDS:
                rig.client.wait(f"sicp2mqtt/display_{monitor_id}/input")
        if "mosquitto_pub" in script:
            assert rig.client.wait_results("wall", 1, since)[0]["status"] == "ok"

    rig.client.wait_state("wall/video_wall", "ON")
    for monitor_id in IDS:
        expected = {
            "tiling": "ON",
            "tiling_columns": "3",
            "tiling_rows": "3",
            "tiling_position": str(monitor_id),
            "schedule_1_enabled": "ON",
            "schedule_1_start": "08:00",
            "schedule_1_end": "20:00",
            "schedule_1_days": "Mon,Tue,Wed,Thu,Fri,Sat",
        }
        assert {name: simulator.value(name, monitor_id) for name in expected} == expected
        assert re.search(rf"^display_{monitor_id} .* ON +HDMI 1 ", printed, re.MULTILINE)
    # The bridge leaves the date alone around midnight, but then the time is surely out.
    wait_until(
        lambda: (simulator.value("date", 9), simulator.value("time", 9)) != ("2020-01-01", "09:30"),
        "the clock to be set",
    )
