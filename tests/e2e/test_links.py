"""Every link of the manual leads somewhere, in the tree and as installed."""

import os
import subprocess
from pathlib import Path

import pytest
from harness import PROGRAM, ROOT
from harness.links import dead_links, dead_links_as_installed

NOT_SOURCE = {".git", "__pycache__", "node_modules", ".pytest_cache", ".mypy_cache", ".ruff_cache"}

SAMPLE_PAGE = """
# The `scan` command: step 1
## Twice
## Twice
<a id="by-hand"></a>

```sh
# A comment
```
"""


def source_files():
    built = {ROOT / "build", PROGRAM.parent}
    for folder, folders, files in os.walk(ROOT):
        folders[:] = (n for n in folders if n not in NOT_SOURCE and Path(folder, n) not in built)
        yield from (Path(folder, name) for name in files)


def test_every_link_in_the_tree_is_alive():
    files = list(source_files())
    assert ROOT / "docs/deployment.md" in files
    dead = dead_links(files, ROOT)
    assert not dead, "\n".join(dead)


def test_every_link_in_the_installed_manual_is_alive(tmp_path):
    """If this fails alone, add what the page links to to MANUAL in deploy/deploy.mk."""
    build = os.path.relpath(PROGRAM.parent, ROOT)
    command = ["make", "-sC", ROOT, "install", f"BUILD={build}", f"DESTDIR={tmp_path}"]
    command.append(f"--assume-old={build}/sicp2mqtt")
    subprocess.run(command, env={"PATH": os.environ["PATH"]}, check=True)

    dead = dead_links_as_installed(tmp_path)
    assert not dead, "\n".join(dead)


@pytest.mark.parametrize(
    ("name", "text", "alive"),
    [
        ("a.md", "[x](PAGE#the-scan-command-step-1)", True),
        ("a.md", "[x](PAGE#twice-1) [y](PAGE#by-hand)", True),
        ("a.md", "[x](https://example.org/gone) `[y](gone)`", True),
        ("a.md", "# Here\n[x](#here)", True),
        ("a.md", "[x](#here)", False),
        ("a.md", "[x](PAGE#twice-2)", False),
        ("a.md", "[x](PAGE#a-comment)", False),
        ("a.md", "[x](../outside)", False),
        ("a.md", "![x](gone.png)", False),
        ("a.md", '<img src="gone.png">', False),
        ("a.md", "| a |\n|---|\n| [x](gone) |", False),
        ("a.md", "[two\nlines][x]\n\n[x]: gone", False),
        ("a.c", "/* See PAGE#twice. */", True),
        ("a.c", 'puts("see PAGE#thrice");', False),
    ],
)
def test_a_dead_link_is_told_from_a_live_one(tmp_path, name, text, alive):
    top = tmp_path / "top"
    page = top / "docs" / "page.md"
    page.parent.mkdir(parents=True)
    page.write_text(SAMPLE_PAGE)
    (tmp_path / "outside").touch()
    (top / name).write_text(text.replace("PAGE", str(page.relative_to(top))))
    assert len(dead_links([top / name], top)) == (0 if alive else 1)
