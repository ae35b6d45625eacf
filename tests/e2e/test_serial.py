"""RS-232: the real libserialport, and ports that vanish, are taken or are forbidden."""

import fcntl
import os
import pwd
import shutil
import tempfile
import termios
from pathlib import Path

import pytest
from harness import PROGRAM, Bridge, PtyLine, fake_display, wait_until
from scenes import NO_POLLS, entry, read_all, scripted, sets_received, start, wait_online

INPUT_FLAGS, CONTROL_FLAGS, LOCAL_FLAGS, OUTPUT_SPEED = 0, 2, 3, 5

with_and_without_the_library = pytest.mark.parametrize("library", [True, False])


def start_on(rig, line, preload, library, **options):
    """With `library`, libserialport takes the terminal for a serial port. It traces its calls."""
    environment = (preload("preload_serial") if library else {}) | {"LIBSERIALPORT_DEBUG": "1"}
    config = rig.config({"lobby": entry(line, **options)}, poll=NO_POLLS)
    bridge = rig.run(config, env=environment)
    wait_online(rig, bridge)
    read_all(rig, "lobby")
    assert bool(bridge.logged("sp_open returning SP_OK")) == library
    return bridge


@with_and_without_the_library
def test_every_byte_passes_whatever_modes_another_program_left(rig, preload, library):
    display = fake_display()
    display["45"] = "13 11"
    line = rig.line(display, pty=True)
    modes = termios.tcgetattr(line.terminal)
    modes[INPUT_FLAGS] |= termios.IXON | termios.IXOFF | termios.ICRNL | termios.ISTRIP
    modes[CONTROL_FLAGS] |= termios.CRTSCTS | termios.CSTOPB
    modes[LOCAL_FLAGS] |= termios.ICANON | termios.ECHO | termios.ISIG
    termios.tcsetattr(line.terminal, termios.TCSANOW, modes)

    start_on(rig, line, preload, library, baud=19200)

    rig.client.wait_state("lobby/volume", 0x13)
    rig.client.wait_state("lobby/audio_out_volume", 0x11)
    rig.client.wait_state("lobby/input", "HDMI 1")
    assert rig.client.set("lobby/volume", 0x0A)["status"] == "ok"
    assert rig.client.set("lobby/volume", 0x13)["status"] == "ok"
    assert sets_received(display) == ["07 01 00 44 0A 11 59", "07 01 00 44 13 11 40"]
    modes = termios.tcgetattr(line.terminal)
    assert modes[OUTPUT_SPEED] == termios.B19200
    assert modes[CONTROL_FLAGS] & (termios.CRTSCTS | termios.CSTOPB) == 0


@with_and_without_the_library
def test_an_adapter_is_unplugged_and_returns_under_its_symlink(rig, preload, library):
    display = fake_display()
    line = rig.line(display, pty=True)
    start_on(rig, line, preload, library)
    # Holding on to the old terminal makes the new one another device.
    rig.callback(os.close, os.dup(line.terminal))

    line.unplug()
    rig.client.wait_state("lobby/availability", "offline")
    assert rig.client.set("lobby/volume", 1)["status"] == "offline"

    display["45"] = "05 0A"
    line.plug_in()
    rig.client.wait_state("lobby/volume", 5)
    assert rig.client.set("lobby/volume", 77)["status"] == "ok"
    assert sets_received(display) == ["07 01 00 44 4D 0A 05"]


def test_the_simulators_terminal_is_unplugged_and_returns(rig):
    simulator = rig.simulator("agneovo", pty=True)
    start(rig, {"lobby": entry(simulator, "agneovo")})
    read_all(rig, "lobby")

    simulator.fault("unplugged")
    rig.client.wait_state("lobby/availability", "offline")
    simulator.fault("none")
    rig.client.wait_state("lobby/availability", "online")


def test_a_port_that_is_missing_at_the_start_is_used_once_it_appears(rig):
    line = rig.own(PtyLine([fake_display()], rig.path("tty")))
    bridge = start(rig, {"lobby": entry(line)})

    bridge.wait_log(f"{line.port}: .*no such device")
    rig.client.wait_state("lobby/availability", "offline")

    line.plug_in()
    rig.client.wait_state("lobby/volume", 22)


def test_a_busy_port_is_left_alone_until_it_is_free(rig):
    line = rig.line(fake_display(), pty=True)
    fcntl.flock(line.terminal, fcntl.LOCK_EX)
    bridge = start(rig, {"lobby": entry(line)})

    bridge.wait_log(f"{line.port}: .*another program")
    assert rig.client.set("lobby/volume", 1)["status"] == "offline"
    assert line.received == b""

    fcntl.flock(line.terminal, fcntl.LOCK_UN)
    rig.client.wait_state("lobby/volume", 22)


def test_the_bridge_locks_its_port(rig):
    scene = scripted(rig, pty=True)

    with pytest.raises(BlockingIOError):
        fcntl.flock(scene.line.terminal, fcntl.LOCK_EX | fcntl.LOCK_NB)


def test_a_forbidden_port_names_the_dialout_group(rig):
    """Root may open anything, so then the bridge runs as nobody, from a public folder."""
    folder = Path(rig.enter_context(tempfile.TemporaryDirectory()))
    folder.chmod(0o755)
    line = rig.own(PtyLine([fake_display()], folder / "tty")).plug_in()
    os.fchmod(line.terminal, 0)
    options = {"program": shutil.copy(PROGRAM, folder)}
    if os.geteuid() == 0:
        nobody = pwd.getpwnam("nobody")
        options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
    bridge = Bridge(folder / "bridge.yaml", rig.config({"lobby": entry(line)}), **options)
    rig.callback(bridge.stop)

    bridge.wait_log(f"{line.port}: .*dialout")

    os.fchmod(line.terminal, 0o666)
    wait_until(lambda: line.requests, "a request")
