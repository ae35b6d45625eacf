""".ci/run must count every failure, in whichever step. A stand-in for make reports the results."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow  # none tests the product

MAKE = """#!/bin/sh
if [ "$1" = "$CHOSEN" ]; then eval "$DOES"; fi
"""


def run_ci(tree, target="", does=""):
    """The exit status, the numbers of the last line, and all the output."""
    shutil.copytree(Path(__file__).parents[3] / ".ci", tree / ".ci", dirs_exist_ok=True)
    (tree / "tools").mkdir(exist_ok=True)
    for name in ("make", "need-packages"):
        (tree / "tools" / name).write_text(MAKE)
        (tree / "tools" / name).chmod(0o755)
    environment = {"PATH": f"{tree}/tools:{os.defpath}", "CHOSEN": target, "DOES": does}
    done = subprocess.run([tree / ".ci/run"], env=environment, capture_output=True, text=True)
    passed, _, failed, _ = done.stdout.splitlines()[-1].split()
    return done.returncode, int(passed), int(failed), done.stdout


def test_the_tests_of_all_steps_add_up(tmp_path):
    status, steps, failed, output = run_ci(tmp_path)
    assert (status, failed) == (0, 0)
    assert "=== make test\n" in output

    twice = "echo 7 passed, 0 failed; echo 3 passed, 0 failed, 1 skipped"
    assert run_ci(tmp_path, "test-homeassistant", twice)[:3] == (0, steps - 1 + 10, 0)


@pytest.mark.parametrize(
    ("target", "does", "failed"),
    [
        ("ci", "exit 1", 1),
        ("test", "echo 5 passed, 2 failed; exit 2", 2),
        ("sanitized", "exit 2", 1),
        ("lint", "sleep 0.5; exit 2", 1),
        ("test-homeassistant", "echo 5 passed, 0 failed; kill -9 $$", 1),
    ],
)
def test_a_step_that_fails_is_counted_and_shown(tmp_path, target, does, failed):
    status, _, counted, output = run_ci(tmp_path, target, f"echo its own words; {does}")
    assert (status, counted) == (1, failed)
    assert "its own words\n" in output
    assert ", FAILED\n" in output
