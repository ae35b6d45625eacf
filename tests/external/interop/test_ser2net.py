"""Debian's ser2net, a serial server by other authors, between us and a display on a terminal."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import termios

import pytest
import yaml
from harness import Process, ReservedPort, Rig, fake_display, run_program, wait_until

MODEL = "philips-sicp-1.88"
SERVER_BAUD = termios.B4800
ACCEPTERS = {"tcp": "tcp", "telnet": "telnet,tcp", "rfc2217": "telnet(rfc2217),tcp"}

# FF is telnet's escape, and some servers rewrite CR NUL and CR LF, or take 11 and 13 for XON/XOFF.
AWKWARD_GAINS = "FF 0D 00 0D 0A 13"
DEBIANS_BANNER = r"\r\nser2net port \p device \d [\B] (Debian GNU/Linux)\r\n\r\n"


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path) as rig:
        yield rig


def is_listening(number):
    """Seen from outside, since a connection would take the port."""
    with open("/proc/net/tcp") as table:
        return any(f":{number:04X} 00000000:0000 0A" in row for row in table)


def serve(rig, mode, terminal, banner=""):
    """Start ser2net at 4800 baud on that terminal, and give its HOST:PORT."""
    interfaces = subprocess.check_output(["ip", "-oneline", "link", "show", "up"]).splitlines()
    assert len(interfaces) == 1, "ser2net may run only under tools/loopback-only"
    # It takes no IPv4 address at all while 127.0.0.1 is the machine's only one.
    subprocess.run(["ip", "address", "replace", "127.0.0.2/8", "dev", "lo"], check=True)
    number = rig.own(ReservedPort()).number
    path = rig.path("ser2net", ".yaml")
    path.write_text(
        "connection: &display\n"
        f"  accepter: {ACCEPTERS[mode]},ipv4,127.0.0.1,{number}\n"
        f"  connector: serialdev,{os.path.realpath(terminal)},4800n81,local\n"
        + (f"  options:\n    banner: {banner}\n" if banner else "")
    )
    program = os.environ.get("SER2NET", "/usr/sbin/ser2net")
    server = Process([program, "-d", "-u", "-c", path, "-P", rig.path("pid")])
    rig.callback(server.end, signal.SIGKILL)  # it can hang on SIGTERM
    server.wait_for(lambda: is_listening(number), "it listens")
    return f"127.0.0.1:{number}"


def display_behind(rig, mode):
    display = fake_display(MODEL)
    display["2F"] = "1C FF"
    display["37"] = AWKWARD_GAINS
    display.sets[0x36] = "37"
    line = rig.line(display, pty=True)
    return display, line, serve(rig, mode, line.port)


def run_bridge(rig, port, **options):
    return rig.bridge({"lobby": {"port": port, "model": MODEL, "timeout_ms": 5000} | options})


@pytest.mark.parametrize(
    ("mode", "scheme"),
    [("tcp", "tcp"), ("telnet", "telnet"), ("rfc2217", "telnet"), ("rfc2217", "rfc2217")],
)
def test_every_byte_passes_both_ways(rig, mode, scheme):
    display, _, address = display_behind(rig, mode)
    bridge = run_bridge(rig, f"{scheme}://{address}")
    rig.client.wait_state("lobby/temperature", 28)
    rig.client.wait_state("lobby/red_gain", 255)

    assert rig.client.set("lobby/green_offset", 255)["status"] == "ok"
    assert display["37"] == "FF 0D 00 0D FF 13"
    assert not bridge.logged("warning")


@pytest.mark.parametrize(
    ("scheme", "options", "speed"),
    [
        ("telnet", {}, SERVER_BAUD),
        ("rfc2217", {}, termios.B9600),
        ("rfc2217", {"baud": 115200}, termios.B115200),
    ],
)
def test_the_wire_has_its_rate_from_the_first_frame_on(rig, scheme, options, speed):
    display, line, address = display_behind(rig, "rfc2217")
    speeds = set()
    display.hook = lambda _: speeds.add(termios.tcgetattr(line.terminal)[5])
    run_bridge(rig, f"{scheme}://{address}", **options)
    rig.client.wait_state("lobby/volume", 22)
    assert speeds == {speed}


def test_rfc2217_on_a_server_without_it_says_what_to_use(rig):
    display, _, address = display_behind(rig, "telnet")
    done = run_program("get", f"rfc2217://{address}", "power")
    assert done.returncode == 1
    assert "does not let us set the baud rate" in done.stderr
    assert "use telnet://" in done.stderr
    assert display.requests == []


def test_tcp_on_a_telnet_server_says_what_to_change(rig):
    _, _, address = display_behind(rig, "telnet")
    bridge = run_bridge(rig, f"tcp://{address}")
    bridge.wait_log(f"telnet mode.*change the port to telnet://{address}")


@pytest.mark.parametrize("mode", ACCEPTERS)
def test_a_port_that_another_controller_has_is_named_and_taken_later(rig, mode):
    display, _, address = display_behind(rig, mode)
    host, number = address.split(":")
    with contextlib.closing(socket.create_connection((host, int(number)))) as other:
        other.sendall(bytes.fromhex("05 01 00 19 1D"))
        wait_until(lambda: display.requests, "the other controller's frame")
        bridge = run_bridge(rig, f"{mode}://{address}")
        bridge.wait_log('"Port already in use".*another controller probably has the port')
    rig.client.wait_state("lobby/volume", 22)


@pytest.mark.parametrize("mode", ACCEPTERS)
def test_a_missing_adapter_is_not_blamed_on_another_controller(rig, mode):
    address = serve(rig, mode, rig.path("unplugged"), DEBIANS_BANNER)
    done = run_program("get", f"{mode}://{address}", "power")
    assert done.returncode == 1
    assert re.search('"Device open failure.*check the adapter', done.stderr)
    assert "another controller" not in done.stderr


@pytest.mark.parametrize("mode", ["tcp", "telnet"])
def test_scan_does_not_take_a_banner_for_a_garbled_answer(rig, mode):
    silent = rig.simulator("iiyama-lhxx54", "--dead", 1, pty=True)
    scans = [
        run_program(
            "scan",
            f"{mode}://{serve(rig, mode, silent.port, banner)}",
            *("--ids", 1, "--framing", "a6", "--timeout-ms", 200),
        )
        for banner in ("", DEBIANS_BANNER)
    ]
    without, with_banner = (re.sub(r"127\.0\.0\.1:\d+", "", done.stderr) for done in scans)
    assert [done.returncode for done in scans] == [1, 1]
    assert with_banner == without


def test_scan_finds_the_mode_and_the_rate(rig):
    simulator = rig.simulator("iiyama-lhxx54", "--baud", 115200, "--strict-baud", pty=True)
    address = serve(rig, "rfc2217", simulator.port)
    done = run_program("scan", f"tcp://{address}", "--ids", 1, "--framing", "a6", timeout=90)
    assert done.returncode == 0, done.stderr
    found = yaml.safe_load(done.stdout)["displays"]["display_1"]
    assert (found["port"], found["baud"]) == (f"rfc2217://{address}", 115200)
