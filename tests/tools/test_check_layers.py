"""tools/check-layers, on small trees that break its rules one at a time."""

import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).parents[2] / "tools/check-layers"

SOUND_TREE = {
    "base/text.h": "#include <stdio.h>\n",
    "codec/frame.h": '#include "base/text.h"\n',
    "bridge/core/link.c": '#include "codec/frame.h"\n',
    "bridge/io/tcp.h": "#include <uv.h>\n",
}


def check(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    done = subprocess.run([sys.executable, CHECK, root], capture_output=True, text=True)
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
        ("bridge/core/new.c", "#include <mosquitto.h>", "may not include <mosquitto.h>"),
        ("bridge/core/new.c", '#include "uv.h"', 'may not include "uv.h"'),
        ("bridge/core/new.c", '#include "bridge/io/tcp.h"', 'include "bridge/io/tcp.h"'),
        ("base/new.h", '#include "codec/frame.h"', 'base/ may not include "codec/frame.h"'),
        ("codec/new.c", '#include "codec/../bridge/io/tcp.h"', "may not include"),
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
    status, errors = check(tmp_path, {"base/text.h": "", "codec/frame.h": ""})
    assert (status, errors) == (1, "bridge/core/: there is nothing here to check\n")
