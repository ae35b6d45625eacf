"""The systemd unit as a file, and the program's side of the notify protocol."""

import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import PATIENCE
from premises import output_of

# On systemd's scale from 0 to 100. A service without any sandbox has 96.
EXPOSURE_MAX = 20


@pytest.fixture
def unit(make, tmp_path):
    make("install", f"PREFIX={tmp_path}")
    return tmp_path / "lib/systemd/system/sicp2mqtt.service"


def test_systemd_finds_no_fault_in_the_unit(unit, tmp_path):
    done = subprocess.run(
        ["systemd-analyze", "verify", "--recursive-errors=no", unit],
        env={"PATH": "/usr/bin:/bin", "MANPATH": f"{tmp_path}/share/man"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_the_sandbox_is_tight(unit):
    output_of("systemd-analyze", "security", "--offline=true", f"--threshold={EXPOSURE_MAX}", unit)


@pytest.mark.parametrize("abstract", [False, True])
def test_the_service_manager_hears_every_step(premises, tmp_path, abstract):
    address = str(tmp_path / "notify")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind("\0" + address if abstract else address)
        manager.settimeout(PATIENCE)

        def hear(wanted):
            for _ in range(200):
                if wanted in manager.recv(4096).decode().split("\n"):
                    return
            pytest.fail(f"much was said, but not {wanted}")

        environment = {
            "NOTIFY_SOCKET": "@" + address if abstract else address,
            "WATCHDOG_USEC": "200000",
        }
        bridge = premises.run(premises.config(premises.displays), env=environment)
        hear("READY=1")
        for _ in range(3):
            hear("WATCHDOG=1")
        bridge.reload()
        hear("RELOADING=1")
        hear("READY=1")
        with ThreadPoolExecutor() as listener:  # a full socket would lose the last message
            heard = listener.submit(hear, "STOPPING=1")
            bridge.stop()
            heard.result()
