"""tools/check-layers, on small trees that break its rules one at a time."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).parents[3] / "tools/check-layers"

# The check wants a file in each of these. One in the core must also be in a layer.
PURE = set(runpy.run_path(str(CHECK))["PURE"]) - {"bridge/core/"}
BARE_TREE = {f"{folder}bare.h": "" for folder in PURE}

SOUND_TREE = BARE_TREE | {
    "base/text.h": "#include <stdio.h>\n",
    "codec/frame.h": '#include "base/text.h"\n',
    "bridge/core/link.c": '#include "codec/frame.h"\n',
    "bridge/io/tcp.h": "#include <uv.h>\n",
}


def check(root, files, *flags):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    done = subprocess.run([sys.executable, CHECK, root, *flags], capture_output=True, text=True)
    return done.returncode, done.stderr


@pytest.mark.parametrize(
    "source",
    [
        'int n = snprintf(text, sizeof text, "%d", 1);\n',
        "/*\n#include <time.h>\nFILE:LINE */\n",
        'const char *usage = "FILE";\n',
        "__attribute__((format(printf, 1, 2))) void say(const char *, ...);\n",
    ],
)
def test_pure_code_passes(tmp_path, source):
    assert check(tmp_path, SOUND_TREE | {"codec/new.c": source}) == (0, "")


@pytest.mark.parametrize(
    ("name", "line", "fault"),
    [
        ("base/new.c", "#include <unistd.h>", "base/ may not include <unistd.h>"),
        ("codec/new.c", " #  include<time.h> // now", "codec/ may not include <time.h>"),
        ("bridge/core/set/new.c", "#include <mosquitto.h>", "may not include <mosquitto.h>"),
        ("bridge/core/set/new.c", '#include "uv.h"', 'may not include "uv.h"'),
        ("bridge/core/set/new.c", '#include "bridge/io/tcp.h"', 'include "bridge/io/tcp.h"'),
        ("base/new.h", '#include "codec/frame.h"', 'base/ may not include "codec/frame.h"'),
        ("codec/new.c", '#include "codec/../bridge/io/tcp.h"', "may not include"),
        ("bridge/core/set/new.c", '#include "bridge/core/poll/gets.h"', "may not include"),
        ("bridge/core/line/new.c", '#include "bridge/core/facts/power.h"', "may not include"),
        ("bridge/core/group/new.c", '#include "bridge/core/display/parts.h"', "may not include"),
        ("bridge/mqtt/publish/new.c", '#include "bridge/core/facts/facts.h"', "may not include"),
        ("codec/new.c", "#include HEADER", "may not include HEADER"),
        ("codec/new.c", 'printf("%d", 1);', "may not use printf"),
        ("codec/new.c", "fflush(stdout);", "may not use stdout"),
    ],
)
def test_a_breach_is_named_with_its_line(tmp_path, name, line, fault):
    status, errors = check(tmp_path, SOUND_TREE | {name: f"/* two\nlines */\n{line}\n"})
    assert status == 1
    assert errors.startswith(f"{name}:3: ")
    assert fault in errors


def test_a_clock_cannot_come_in_through_a_lower_header(tmp_path):
    status, errors = check(tmp_path, SOUND_TREE | {"base/text.h": "#include <sys/time.h>\n"})
    assert (status, errors) == (1, "base/text.h:1: base/ may not include <sys/time.h>\n")


def test_a_layer_that_has_moved_is_not_passed_unseen(tmp_path):
    status, errors = check(tmp_path, {k: v for k, v in SOUND_TREE.items() if "core" not in k})
    assert (status, errors) == (1, "bridge/core/: there is nothing here to check\n")


def test_a_new_folder_needs_a_layer(tmp_path):
    status, errors = check(tmp_path, SOUND_TREE | {"bridge/core/misc/new.c": ""})
    assert status == 1
    assert "bridge/core/misc/new.c: it is in no layer" in errors


def check_calls(root, calls):
    """Each file defines a function of its own name, and declares by hand those that it calls."""
    files = dict(BARE_TREE)
    for name, callees in calls.items():
        declared = "".join(f"void {callee}(void);" for callee in callees)
        called = "".join(f"{callee}();" for callee in callees)
        files[name] = f"{declared} void {Path(name).stem}(void) {{ {called} }}"
        target = root / "build" / Path(name).with_suffix(".o")
        target.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run(
            ["cc", "-xc", "-c", "-", "-o", target], input=files[name].encode(), check=True
        )
    return check(root, files, "--objects", root / "build")


def test_calls_that_all_go_one_way_pass(tmp_path):
    calls = {"bridge/core/set/a.c": "bc", "bridge/core/set/b.c": "c", "codec/c.c": ""}
    assert check_calls(tmp_path, calls) == (0, "")


def test_a_circle_of_calls_is_named(tmp_path):
    calls = {"bridge/core/set/a.c": "b", "bridge/core/set/b.c": "c", "bridge/core/set/c.c": "a"}
    status, errors = check_calls(tmp_path, calls)
    assert status == 1
    assert "in a circle" in errors
    assert "bridge/core/set/c.c uses a of bridge/core/set/a.c" in errors


def test_a_call_across_layers_shows_without_an_include(tmp_path):
    status, errors = check_calls(tmp_path, {"bridge/core/set/a.c": "b", "bridge/core/poll/b.c": ""})
    assert status == 1
    assert "bridge/core/set/ may not use b of bridge/core/poll/b.c" in errors
