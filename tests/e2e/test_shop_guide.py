"""Follows docs/shop.md, command by command, with simulated displays in a subnet on loopback."""

import csv
import re
import signal
import time

import pytest
from harness.program import Service
from subnets import Subnet
from test_cli_docs import Terminal, blocks


class Guide:
    """The page's blocks of commands, with our subnet and file in place of its own."""

    def __init__(self, rig, subnet):
        self.subnet = subnet
        self.installed = rig.folder / "installed.yaml"
        self.scripts = blocks("shop.md", "sh")
        self.terminal = Terminal(rig, subnet.port(10))
        # A time zone in which it is past noon, so the shop is open.
        self.terminal.environment["TZ"] = f"SHOP{time.gmtime().tm_hour - 12:+d}"

    def follow(self, words):
        """Run the next block, which has these words. Gives all that it printed."""
        script = self.scripts.pop(0)
        assert words in script
        subnet = self.subnet
        for pattern, ours in [
            (r"192\.0\.2\.0/24", subnet.text(28)),
            (r"192\.0\.2\.(\d+)", lambda found: f"{subnet.host(found[1])}:{subnet.number}"),
            (r"display_192_0_2_(\d+)", lambda found: subnet.name(found[1])),
            (r"/etc/sicp2mqtt/sicp2mqtt\.yaml", str(self.installed)),
            (r"sudo sicp2mqtt (?!scan)", f"sicp2mqtt -c {self.installed} "),
            (r"sudo (systemctl.*)?", ""),
        ]:
            script = re.sub(pattern, ours, script)
        return self.terminal.run(f"set -e\n{script}")


@pytest.mark.slow
def test_an_installer_gets_a_shop_with_opening_hours_and_a_backup(rig):
    subnet = Subnet(rig)
    guide = Guide(rig, subnet)
    client = rig.client

    def display(last, serial_number, brightness):
        """This model tells no MAC address, so nothing is broadcast to wake it."""
        values = [f"serial_number={serial_number}", f"brightness={brightness}", "input=VGA"]
        return rig.simulator(
            "philips-sicp-1.88",
            *("--tcp", f"{subnet.host(last)}:{subnet.number}", "--answer-ms", 10),
            *(f"--set={value}" for value in values),
        )

    door, till = display(10, "AU1A01", 31), display(11, "AU1A02", 32)
    guide.follow("scan")
    guide.follow("blink")
    assert re.search(r"Sun .* 16:00 +closed", guide.follow("timetable"))
    guide.follow("systemctl restart")
    assert "mac:" not in guide.installed.read_text()
    bridge = Service(["run", "-c", guide.installed], env=guide.terminal.environment)
    rig.callback(bridge.stop)
    client.wait_state("shop/volume", 15)

    since = client.mark()
    guide.follow("profile=closed")
    client.wait("sicp2mqtt/shop/power", lambda power: power.text == "OFF", since)
    for name, simulator in {"door": door, "till": till}.items():
        assert [simulator.value(setting) for setting in ("power", "input")] == ["ON", "HDMI 1"]
        assert client.get(name)["status"] == "ok"  # in place of the page's five minutes
        client.wait_json(name, lambda state: state.get("brightness"))
    assert "2 of 2" in guide.follow("--problems")

    guide.follow("inventory.csv")
    inventory = csv.DictReader((rig.folder / "inventory.csv").read_text().splitlines())
    numbers = {row["name"]: row["serial_number"] for row in inventory}
    assert numbers == {"door": "AU1A01", "till": "AU1A02"}
    assert client.set("door/brightness", 99)["status"] == "ok"
    client.wait_json("door", lambda state: state["brightness"] == 99)
    assert "door: brightness: 99 -> 31" in guide.follow("restore --dry-run")
    assert door.value("brightness") == "31"

    till.stop()
    new_till = display(12, "AU1A03", 70)
    lines = r"(?:    .*\n)+"
    found = re.search(f"{subnet.name(12)}:\n({lines})", guide.follow("scan -c"))[1]
    text = guide.installed.read_text()
    guide.installed.write_text(re.sub(f"till:\n{lines}", f"till:\n{found}", text))
    guide.follow("systemctl reload")
    bridge.send_signal(signal.SIGHUP)
    client.wait_json("till/diagnostics", lambda facts: "replaced" in facts["problems"])
    guide.follow("restore_previous")
    assert new_till.value("brightness") == "32"
    assert guide.scripts == []
