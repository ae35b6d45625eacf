"""tools/need-packages, with stand-ins for apt and sudo that write down how they were called."""

import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[3] / "tools/need-packages"

STAND_INS = {
    "id": 'echo "${USER_ID:-0}"',
    "sudo": 'echo sudo >>calls; exec "$@"',
    "dpkg-query": 'for last; do :; done; [ "$last" = present ] && echo installed',
    "apt-get": """
        case "$*" in
        *update) echo update >>calls; : >lists ;;
        --simulate*) [ -e lists ] ;;
        *) echo "${DEBIAN_FRONTEND} $*" >>calls; echo APT >&2; exit "${APT_STATUS:-0}" ;;
        esac""",
}


@pytest.fixture
def machine(tmp_path):
    shutil.copy(SCRIPT, tmp_path)
    (tmp_path / "packages").mkdir()
    (tmp_path / "packages/old.txt").write_text("present\n")
    (tmp_path / "packages/new.txt").write_text("# a comment\npresent\nmosquitto  # another\n")
    (tmp_path / "lists").touch()
    (tmp_path / "calls").touch()
    (tmp_path / "bin").mkdir()
    for name in ("dirname", "env", "echo", "flock", "grep", "sed", "sort", "xargs"):
        (tmp_path / "bin" / name).symlink_to(shutil.which(name))
    for name, body in STAND_INS.items():
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / "bin" / name).chmod(0o755)
    return tmp_path


def need(machine, group, **environment):
    done = subprocess.run(
        ["/bin/sh", "need-packages", group],
        cwd=machine,
        env={"PATH": str(machine / "bin"), **environment},
        capture_output=True,
        text=True,
    )
    return done.returncode, done.stderr, (machine / "calls").read_text().splitlines()


def test_nothing_happens_when_all_is_there(machine):
    assert need(machine, "old") == (0, "", [])


def test_only_what_is_missing_is_announced_and_then_installed(machine):
    status, said, [call] = need(machine, "new")
    assert status == 0
    assert said.startswith("need-packages: installing: mosquitto\nAPT\n")
    assert "system broker" in said
    assert call.startswith("noninteractive ")
    assert call.endswith(" install --no-install-recommends --no-remove mosquitto")
    assert "DPkg::Lock::Timeout" in call


def test_absent_package_lists_are_fetched_first(machine):
    (machine / "lists").unlink()
    status, _, calls = need(machine, "new")
    assert (status, calls[0], len(calls)) == (0, "update", 2)


def test_a_failed_installation_fails(machine):
    assert need(machine, "new", APT_STATUS="100")[0] == 100


def test_a_user_goes_through_sudo(machine):
    status, said, calls = need(machine, "new", USER_ID="1000")
    assert (status, calls[0]) == (0, "sudo")
    assert said.startswith("need-packages: installing, through sudo: mosquitto\n")


def test_without_sudo_the_command_is_shown(machine):
    (machine / "bin/sudo").unlink()
    status, said, calls = need(machine, "new", USER_ID="1000")
    assert (status, calls) == (1, [])
    assert "apt-get install --no-install-recommends mosquitto" in said


def test_elsewhere_than_debian_the_packages_are_listed(machine):
    (machine / "bin/apt-get").unlink()
    status, said, calls = need(machine, "new")
    assert (status, calls) == (0, [])
    assert said.endswith("equivalents of: mosquitto present\n")


def test_an_unknown_group_is_a_mistake(machine):
    assert need(machine, "other")[0] == 2
