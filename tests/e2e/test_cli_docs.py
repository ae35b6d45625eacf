"""Runs the commands that the manual and --help show, and compares what they print."""

import re
import shutil
import subprocess

import pytest
from harness import PATIENCE, PROGRAM, ROOT, run_program
from harness.process import environment
from harness.program import SUBCOMMANDS

MODEL = "philips-sicp-1.88"
EXAMPLE_PORT = re.compile(r"/dev/ttyUSB0|tcp://192\.0\.2\.10:5000")


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text()
    return re.findall(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def fits(shown, printed):
    """`...` stands for the rest of its line, or by itself for any number of lines."""
    pattern = "".join(
        r"(?:.*\n)*" if line == "..." else re.escape(line).replace(r"\.\.\.", ".*") + r"\n"
        for line in shown.splitlines()
    )
    return re.fullmatch(pattern, printed)


class Terminal:
    """A shell in which the examples' port is `port`, and the default broker is the rig's."""

    def __init__(self, rig, port):
        self.folder = rig.folder
        self.port = port
        programs = rig.folder / "bin"
        programs.mkdir()
        (programs / "sicp2mqtt").symlink_to(PROGRAM)
        for name in ("mosquitto_pub", "mosquitto_sub", "mosquitto_rr"):
            command = f"{shutil.which(name)} -h 127.0.0.1 -p {rig.broker.open_port}"
            (programs / name).write_text(f'#!/bin/sh\nexec {command} "$@"\n')
            (programs / name).chmod(0o755)
        self.environment = environment() | {
            "PATH": f"{programs}:{environment()['PATH']}",
            "SICP2MQTT_HOST": "127.0.0.1",
            "SICP2MQTT_PORT": str(rig.broker.port),
        }

    def run(self, command):
        """It must succeed. Gives all that it printed."""
        assert not re.search(r"/dev/|tcp://", EXAMPLE_PORT.sub("", command)), "not a port of ours"
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", EXAMPLE_PORT.sub(self.port, command)],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=PATIENCE,
        )
        assert done.returncode == 0, f"$ {command}\n{done.stdout}"
        return done.stdout

    def follow(self, page):
        steps = re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]
        assert steps
        for step in steps:
            command, shown = step.split("\n", 1)
            printed = self.run(command)
            assert fits(EXAMPLE_PORT.sub(self.port, shown), printed), f"$ {command}\n{printed}"


@pytest.mark.slow
def test_the_command_line_page(rig):
    simulator = rig.simulator(MODEL, MODEL, pty=True)
    Terminal(rig, simulator.port).follow("command-line.md")
    assert simulator.value("input", 2) == "HDMI 2"


def test_the_scripts_page(rig):
    lobby = rig.simulator(MODEL, "--set", "contrast=81")
    canteen = rig.simulator(MODEL, "--set", "tiling=ON")

    client = rig.client
    displays = {"lobby": {"port": lobby.port}, "canteen": {"port": canteen.port}}
    bridge = rig.bridge(displays, groups={"ground_floor": ["lobby", "canteen"]})
    shutil.copy(bridge.path, rig.folder / "sicp2mqtt.yaml")
    client.wait("sicp2mqtt/lobby", lambda state: state.json.get("input") and state.json["volume"])
    client.wait_value("sicp2mqtt/ground_floor/volume", 25)

    client.wait_value("sicp2mqtt/lobby/red_gain", lobby.value("red_gain"))
    lobby.change("red_gain", 201)  # by remote control, so the bridge does not know

    Terminal(rig, lobby.port).follow("scripts.md")
    assert [lobby.value(name) for name in ("brightness", "input")] == ["60", "HDMI 2"]
    copied = [canteen.value(name) for name in ("contrast", "red_gain")]
    assert copied == ["81", "201"]


def test_the_page_lists_every_subcommand():
    usage = run_program("--help").stdout
    page = (ROOT / "docs/command-line.md").read_text()
    assert re.findall(r"^  (\w+) ", usage, re.MULTILINE) == SUBCOMMANDS
    assert re.findall(r"^\| \[?`(\w+) ", page, re.MULTILINE) == SUBCOMMANDS


@pytest.mark.parametrize("flag", [("-c", "{}"), ("--config", "{}"), ("--config={}",)])
def test_the_configuration_may_come_before_the_command(rig, flag):
    path = rig.path("config", ".yaml")
    path.write_text("displays: {lobby: {port: 'tcp://127.0.0.1:1'}}\n")
    done = run_program(*(word.format(path) for word in flag), "check")
    assert (done.returncode, done.stdout) == (0, run_program("check", "-c", path).stdout)
    assert "lobby" in done.stdout


def example(subcommand):
    done = run_program(subcommand, "--help")
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split("\nExample:\n")[1].strip()


@pytest.mark.parametrize("subcommand", SUBCOMMANDS)
def test_help_has_an_example(subcommand):
    assert example(subcommand).startswith(f"sicp2mqtt {subcommand} ")


@pytest.mark.parametrize("subcommand", ["scan", "get", "set", "models", "decode"])
def test_the_example_works(rig, subcommand):
    Terminal(rig, rig.simulator(*[MODEL] * 4).port).run(example(subcommand))
