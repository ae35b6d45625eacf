"""The package under a running systemd, with its sandbox in force, in a virtual machine."""

import json
import platform
import shlex

import pytest
from premises import Premises
from private_root import PrivateRoot
from virtual_machine import VirtualMachine

pytestmark = [
    pytest.mark.skipif(platform.machine() != "x86_64", reason="the guest is an x86 PC"),
    pytest.mark.xdist_group("guest"),
]

CONFIG = "/etc/sicp2mqtt/sicp2mqtt.yaml"

SOUND_CONFIG = """
mqtt: {host: localhost, username: bridge, password_file: /etc/sicp2mqtt/password}
displays:
  lobby: {port: /dev/ttyS1, model: iiyama-lhxx54, timeout_ms: 5000}
"""

HEAR_ONE_DATAGRAM = """
perl -MIO::Socket::INET -e '
    alarm 60;
    $socket = IO::Socket::INET->new(Proto => "udp", LocalPort => 4009) or die;
    system("mosquitto_pub -t sicp2mqtt/asleep/power/set -m ON") == 0 or die;
    $socket->recv($packet, 200);
    print unpack("H*", $packet)'
"""


class Guest(VirtualMachine):
    def show(self, name):
        return self.run(f"systemctl show sicp2mqtt --value --property {name}")

    def await_property(self, name, test):
        self.wait_until(f'[ "$(systemctl show sicp2mqtt --value --property {name})" {test} ]')

    def await_retained(self, topic, payload):
        self.wait_until(f"mosquitto_sub -t sicp2mqtt/{topic} -C 1 -W 5 | grep -qx {payload}")

    def configure(self, text):
        """Write a new file as an editor might, with nothing done for its group."""
        self.run(f"rm {CONFIG}; umask 027; echo {shlex.quote(text)} >{CONFIG}")

    def set_volume(self, volume):
        self.await_retained("lobby/availability", "online")
        topics = "-t sicp2mqtt/lobby/volume/set -e sicp2mqtt/lobby/result"
        return json.loads(self.run(f"mosquitto_rr -V 311 {topics} -m {volume} -W 60"))["status"]


@pytest.fixture(scope="module")
def booted(debian, package, next_package, tmp_path_factory):
    folder = tmp_path_factory.mktemp("guest")
    root = PrivateRoot(folder / "root", debian)
    root.install("systemd", "udev", "mosquitto", "mosquitto-clients", root.receive(package))
    root.run(f"mv {root.receive(next_package)} /root/next.deb")
    root.run("umask 027; echo secret >/etc/sicp2mqtt/password; systemctl enable sicp2mqtt")
    (root / CONFIG).write_text(SOUND_CONFIG)

    with Premises(folder) as premises:
        guest = Guest(root, folder, premises.display.port.removeprefix("tcp://"))
        try:
            guest.await_prompt()
            guest.state_at_boot = guest.show("ActiveState")
            yield guest
        finally:
            guest.stop()
            root.remove()
            (folder / "disk.img").unlink()


@pytest.fixture
def guest(booted):
    booted.configure(SOUND_CONFIG)
    booted.run("systemctl reset-failed; systemctl restart sicp2mqtt")
    return booted


def test_it_starts_at_boot(booted):
    assert booted.state_at_boot == "active"


def test_it_drives_a_serial_port_without_privileges(guest):
    assert guest.run("stat -c '%G %a' /dev/ttyS1") == "dialout 660"
    assert guest.set_volume(33) == "ok"

    process = f"/proc/{guest.show('MainPID')}"
    assert guest.run(f"stat -c %U {process}") == "sicp2mqtt"
    status = guest.run(f"cat {process}/status").splitlines()
    assert {"CapBnd:\t0000000000000000", "NoNewPrivs:\t1", "Seccomp:\t2"} <= set(status)


def test_no_device_list_shuts_out_an_adapter_that_comes_later(guest):
    assert (guest.show("DevicePolicy"), guest.show("DeviceAllow")) == ("auto", "")


def test_a_reload_adds_a_display_that_is_woken_by_broadcast(guest):
    process = guest.show("MainPID")
    guest.configure(
        SOUND_CONFIG + "  asleep: {port: 'tcp://127.0.0.1:9', model: iiyama-lhxx54,"
        " mac: '00:00:5e:00:53:01', wol_address: '127.255.255.255:4009'}"
    )
    guest.run("systemctl reload sicp2mqtt")
    guest.await_retained("asleep/power", "OFF")
    assert guest.run(HEAR_ONE_DATAGRAM) == "ff" * 6 + "00005e005301" * 16
    assert guest.show("MainPID") == process


def test_a_reload_with_a_mistake_fails_and_the_bridge_goes_on(guest):
    process = guest.show("MainPID")
    guest.configure(SOUND_CONFIG + "polll: 1")
    assert guest.attempt("systemctl reload sicp2mqtt")[0] != 0
    guest.wait_until("journalctl -u sicp2mqtt | grep -q 'sicp2mqtt.yaml:5: .*polll'")
    assert guest.set_volume(34) == "ok"
    assert guest.show("MainPID") == process


def test_a_mistake_at_the_start_is_not_tried_again(guest):
    guest.configure("displays: [")
    assert guest.attempt("systemctl restart sicp2mqtt")[0] != 0
    assert (guest.show("SubState"), guest.show("ExecMainStatus")) == ("failed", "2")


@pytest.mark.parametrize(("signal", "cause"), [("KILL", "signal"), ("STOP", "watchdog")])
def test_it_is_started_again_after_a_crash_or_a_hang(guest, signal, cause):
    guest.run(f"kill -{signal} {guest.show('MainPID')}")
    guest.await_property("NRestarts", "= 1")
    guest.await_property("ActiveState", "= active")
    assert f"Failed with result '{cause}'" in guest.run("journalctl -u sicp2mqtt")
    assert guest.set_volume(35) == "ok"


def test_the_journal_gets_levels(guest):
    guest.configure(SOUND_CONFIG + "  absent: {port: /dev/ttyUSB7}")
    guest.run("systemctl restart sicp2mqtt")
    guest.wait_until("journalctl -u sicp2mqtt --priority warning | grep -q ttyUSB7")


def test_an_upgrade_restarts_it_and_removal_stops_it(guest):
    """It comes last, since it leaves the guest without the package."""
    process = guest.show("MainPID")
    guest.run("dpkg --install /root/next.deb")
    assert guest.show("MainPID") not in (process, "0")
    assert guest.set_volume(36) == "ok"

    guest.run("dpkg --remove sicp2mqtt")
    assert guest.show("MainPID") == "0"
    guest.await_retained("bridge/state", "offline")
