"""tests/run must never count more successes than there were."""

import subprocess
import sys
from pathlib import Path

import pytest

RUN = Path(__file__).parents[2] / "run"

pytestmark = pytest.mark.slow  # each starts a compiler or a pytest, and none tests the product

CMOCKA_PROGRAM = """
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>
#include <cmocka.h>

static void first(void **state) { assert_null(*state); }
static void second(void **state) { SECOND; }
static void third(void **state) { assert_null(*state); }

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(first), cmocka_unit_test(second), cmocka_unit_test(third)};
    return cmocka_run_group_tests(tests, NULL, NULL) + STATUS;
}
"""


def run(*arguments):
    done = subprocess.run([sys.executable, RUN, *arguments], capture_output=True, text=True)
    return done.returncode, done.stdout.splitlines()[-1]


def build(folder, second, status=0):
    command = ["cc", f"-DSECOND={second}", f"-DSTATUS={status}", "-xc", "-", "-lcmocka"]
    subprocess.run(command, input=CMOCKA_PROGRAM, text=True, cwd=folder, check=True)
    return folder / "a.out"


@pytest.mark.parametrize(
    ("second", "status", "expected"),
    [
        ("", 0, (0, "3 passed, 0 failed")),
        ("clearenv()", 0, (0, "3 passed, 0 failed")),
        ("skip()", 0, (0, "2 passed, 0 failed, 1 skipped")),
        ("fail()", 0, (1, "2 passed, 1 failed")),
        ("abort()", 0, (1, "1 passed, 2 failed")),
        ("exit(0)", 0, (1, "1 passed, 2 failed")),
        ("", 23, (1, "3 passed, 1 failed")),
    ],
)
def test_cmocka_programs_are_counted(tmp_path, second, status, expected):
    assert run(build(tmp_path, second, status)) == expected


def test_a_program_that_hangs_fails(tmp_path):
    status, count = run("--timeout=0.5", build(tmp_path, "pause()"))
    assert status == 1
    assert not count.endswith(" 0 failed")


@pytest.mark.parametrize("program", ["/bin/true", "/nonexistent/test_program"])
def test_a_program_that_reports_nothing_fails(program):
    assert run(program) == (1, "0 passed, 1 failed")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("def test_a(): pass\ndef test_b(): pass", (0, "2 passed, 0 failed")),
        ("def test_a(): pass\ndef test_b(): assert False", (1, "1 passed, 1 failed")),
        ("def test_a(no_such_fixture): pass", (1, "0 passed, 1 failed")),
        ("import os\ndef test_a(): os._exit(0)", (1, "0 passed, 1 failed")),
        ("import no_such_module", (1, "0 passed, 1 failed")),
        ("", (1, "0 passed, 1 failed")),
    ],
)
def test_pytest_folders_are_counted(tmp_path, source, expected):
    (tmp_path / "test_sample.py").write_text(source)
    assert run(tmp_path) == expected


def test_programs_and_folders_add_up(tmp_path):
    (tmp_path / "test_sample.py").write_text("def test_a(): pass")
    assert run(build(tmp_path, "fail()"), tmp_path) == (1, "3 passed, 1 failed")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [([], (1, "1 passed, 1 failed")), (["--quick"], (0, "1 passed, 0 failed"))],
)
def test_only_a_quick_run_leaves_out_what_is_slow(tmp_path, flags, expected):
    source = "import pytest\ndef test_a(): pass\n@pytest.mark.slow\ndef test_b(): assert False"
    (tmp_path / "test_sample.py").write_text(source)
    assert run(*flags, tmp_path) == expected


def test_pytest_files_and_single_tests_are_counted(tmp_path):
    for name in ("one", "two", "other"):
        (tmp_path / f"test_{name}.py").write_text("def test_a(): pass\ndef test_b(): assert False")
    chosen = (tmp_path / "test_one.py", f"{tmp_path}/test_two.py::test_a")
    assert run(*chosen) == (1, "2 passed, 1 failed")
