"""The Debian package, in a new system of its own."""

import itertools
import os
import subprocess

import pytest
from harness import PROGRAM
from harness.links import dead_links_as_installed
from premises import output_of

CONFIG = "/etc/sicp2mqtt/sicp2mqtt.yaml"

# No answer to a question is given or forced, whatever dpkg's own configuration says.
UPGRADE = "dpkg --refuse-confold --refuse-confdef --refuse-confnew --install"


def test_lintian_has_no_error_and_no_warning(package):
    command = ["lintian", "--allow-root", "--fail-on=error,warning", package]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_every_link_in_its_manual_is_alive(package, tmp_path):
    output_of("dpkg-deb", "--extract", package, tmp_path)
    assert dead_links_as_installed(tmp_path) == []
    assert (tmp_path / "usr/share/doc/sicp2mqtt/CHANGELOG.md").is_file()


@pytest.mark.parametrize("origin", ["make", "package"])
def test_the_program_is_hardened(origin, package, tmp_path):
    output_of("dpkg-deb", "--extract", package, tmp_path)
    program = PROGRAM if origin == "make" else tmp_path / "usr/bin/sicp2mqtt"
    elf = output_of("readelf", "--wide", "--segments", "--dynamic", "--dyn-syms", program)

    [flags] = (line.split() for line in elf.splitlines() if "(FLAGS_1)" in line)
    [stack] = (line.split() for line in elf.splitlines() if "GNU_STACK" in line)
    assert {"PIE", "NOW"} <= set(flags)
    assert "GNU_RELRO" in elf
    assert stack[-2] == "RW"
    assert "__stack_chk_fail" in elf
    assert "printf_chk" in elf


def test_install_run_upgrade_remove_and_purge(root, package, next_package, premises):
    def ownership():
        return root.run(f"stat -c '%U:%G %a' /etc/sicp2mqtt {CONFIG}").splitlines()

    private = ["root:sicp2mqtt 2750", "root:sicp2mqtt 640"]
    service = root.command("sicp2mqtt:sicp2mqtt", "/usr/bin/sicp2mqtt", "run")

    # The system has none of the libraries, so the program runs only if the package asks for them.
    root.install(root.receive(package))
    assert ownership() == private
    assert "Permission denied" in root.attempt(f"runuser -u nobody cat {CONFIG}").stdout
    assert not list((root / "etc/systemd/system").rglob("sicp2mqtt.service"))

    premises.write_config(root / CONFIG)
    edited = (root / CONFIG).read_text()
    bridge = premises.start(*service)
    premises.assert_served(volume=31)
    bridge.stop()

    root.run(f"{UPGRADE} {root.receive(next_package)}")
    assert root.run("dpkg-query -W -f '${Version}' sicp2mqtt").endswith("+next")
    assert (root / CONFIG).read_text() == edited
    assert ownership() == private
    bridge = premises.start(*service)
    premises.assert_served(volume=32)
    bridge.stop()

    root.run("apt-get remove --yes sicp2mqtt")
    assert not (root / "usr/bin/sicp2mqtt").exists()
    assert (root / CONFIG).read_text() == edited

    root.run("apt-get purge --yes sicp2mqtt")
    assert root.run("find /etc /lib/ /usr /var/lib -name '*sicp2mqtt*'") == ""


def test_an_upgrade_from_each_release_asks_nothing_and_keeps_the_file(root, next_package, premises):
    upgrade = f"{UPGRADE} {root.receive(next_package)}"
    service = root.command("sicp2mqtt:sicp2mqtt", "/usr/bin/sicp2mqtt", "run")
    cases = itertools.product(os.environ["RELEASES"].split(), (True, False))

    for volume, (version, is_edited) in enumerate(cases, 41):
        released = root.receive(PROGRAM.parent / f"deploy-tests/released/{version}.deb")
        root.install(released)
        assert root.run("sicp2mqtt --version") == f"sicp2mqtt {version}"
        if is_edited:
            premises.write_config(root / CONFIG)
        before = (root / CONFIG).read_text()

        root.run(upgrade)

        assert (root / CONFIG).read_text() == before
        assert root.run("stat -c '%n %U:%G %a' /etc/sicp2mqtt/*") == f"{CONFIG} root:sicp2mqtt 640"
        if is_edited:
            bridge = premises.start(*service)
            premises.assert_served(volume=volume)
            bridge.stop()
        root.run("dpkg --purge sicp2mqtt")
        assert not (root / "etc/sicp2mqtt").exists()
