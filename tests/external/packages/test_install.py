"""`make install` and `make uninstall`."""

import re
import shutil
import subprocess

import pytest
from harness import PROGRAM, ROOT
from premises import output_of

CONFIG = "etc/sicp2mqtt/sicp2mqtt.yaml"


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.stat().st_mode & 0o777 for path in paths}


def test_every_file_has_its_place_and_mode(staged):
    files = files_in(staged)
    assert {name: mode for name, mode in files.items() if "/doc/" not in name} == {
        CONFIG: 0o640,
        "usr/local/bin/sicp2mqtt": 0o755,
        "usr/local/lib/systemd/system/sicp2mqtt.service": 0o644,
        "usr/local/lib/sysusers.d/sicp2mqtt.conf": 0o644,
        "usr/local/share/bash-completion/completions/sicp2mqtt": 0o644,
        "usr/local/share/man/man1/sicp2mqtt.1": 0o644,
    }
    assert "usr/local/share/doc/sicp2mqtt/docs/deployment.md" in files


def test_the_installed_program_needs_nothing_from_the_checkout(staged, premises, tmp_path):
    program = staged / "usr/local/bin/sicp2mqtt"
    premises.write_config(tmp_path / "own.yaml")
    premises.start(program, "run", "-c", "own.yaml", cwd=tmp_path)
    premises.assert_served()


def test_the_example_configuration_is_sound_with_all_its_options_too(staged):
    config = staged / CONFIG
    assert "lobby" in output_of(PROGRAM, "check", "-c", config)

    folder = config.parent
    (folder / "password").write_text("secret\n")
    shutil.copy("/etc/ssl/certs/ca-certificates.crt", folder / "ca.pem")
    options = re.sub(r"(?m)^( *)# (?= *[a-z_]+:)", r"\1", config.read_text())
    config.write_text(options.replace("/etc/sicp2mqtt", str(folder)))
    assert "ground_floor" in output_of(PROGRAM, "check", "-c", config)


def test_uninstall_leaves_no_file(staged, make):
    make("uninstall", f"DESTDIR={staged}")
    assert files_in(staged) == {}


@pytest.mark.parametrize("target", ["install", "uninstall"])
def test_an_edited_configuration_is_kept(staged, make, target):
    (staged / CONFIG).write_text("mine")
    make(target, f"DESTDIR={staged}")
    assert (staged / CONFIG).read_text() == "mine"


def test_another_prefix_holds_everything(make, tmp_path):
    make("install", f"DESTDIR={tmp_path}", "PREFIX=/opt/av")
    assert all(name.startswith("opt/av/") for name in files_in(tmp_path))
    unit = (tmp_path / "opt/av/lib/systemd/system/sicp2mqtt.service").read_text()
    assert f"ExecStart=/opt/av/bin/sicp2mqtt run --config /opt/av/{CONFIG}\n" in unit
    assert f"/opt/av/{CONFIG}" in (tmp_path / "opt/av/share/man/man1/sicp2mqtt.1").read_text()


def test_a_real_installation_gives_the_configuration_to_the_service_alone(root):
    libraries = ["libcjson1", "libmosquitto1", "libserialport0", "libuv1", "libyaml-0-2"]
    root.install("make", "systemd-standalone-sysusers", *libraries)
    sources = ["Makefile", "LICENSE", "deploy", "docs"]
    subprocess.run(["cp", "-r", *sources, root / "root"], cwd=ROOT, check=True)
    program = root.receive(PROGRAM)
    root.run(f"make -C /root install PROGRAM={program} --assume-old={program}")

    assert root.attempt(f"runuser -u sicp2mqtt cat /{CONFIG}").returncode == 0
    assert "Permission denied" in root.attempt(f"runuser -u nobody cat /{CONFIG}").stdout
