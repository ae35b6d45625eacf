"""Follows a Dockerfile's instructions in private roots, where there is no container engine.

It knows only the instructions that our two files use, and fails on any other.
"""

import json
import posixpath
import re
import shutil
from dataclasses import dataclass, field, replace

from private_root import PrivateRoot


@dataclass
class Image:
    root: PrivateRoot
    workdir: str = "/"
    user: str = "0:0"
    entrypoint: list = field(default_factory=list)
    cmd: list = field(default_factory=list)

    def command(self, *words):
        return self.root.command(self.user, *self.entrypoint, *(words or self.cmd))


def copy(source, target, into_folder):
    if source.is_dir():
        shutil.copytree(source, target, symlinks=True, dirs_exist_ok=True)
    else:
        (target if into_folder else target.parent).mkdir(parents=True, exist_ok=True)
        shutil.copy(source, target)


def gather_context(tree, folder):
    """Apply the .dockerignore, which shuts out everything, then lets some paths in."""
    first, *exceptions = (tree / ".dockerignore").read_text().split()
    assert first == "*"
    for path in (line.removeprefix("!") for line in exceptions):
        copy(tree / path, folder / path, into_folder=False)
    return folder


class Builder:
    """Like Docker, it builds a stage only once that two files have in common.

    `debian` is the folder that stands in for debian:12-slim.
    """

    def __init__(self, context, debian, folder):
        self.context = context
        self._bases = {"debian:12-slim": debian, "scratch": None}
        self._folder = folder
        self._built = {}

    def build(self, dockerfile):
        """Give the last stage."""
        text = re.sub(r"(?m)^#.*|\\\n", "", dockerfile.read_text())
        earlier = {}
        history = ()
        for stage in re.split(r"(?m)^FROM ", text)[1:]:
            first, *lines = filter(None, stage.splitlines())
            base, _, name = first.partition(" AS ")
            history += (first, *lines)
            if history not in self._built:
                image = self._start(base, earlier)
                for line in lines:
                    self._follow(line, image, earlier)
                self._built[history] = image
            earlier[name] = self._built[history]
        return self._built[history]

    def _start(self, base, earlier):
        if base in earlier:  # Our one such stage only adds a folder, so it needs no copy.
            return replace(earlier[base])
        return Image(PrivateRoot(self._folder / f"stage{len(self._built)}", self._bases[base]))

    def _follow(self, line, image, earlier):
        match line.split():
            case ["WORKDIR", path]:
                image.workdir = path
                (image.root / path).mkdir(parents=True, exist_ok=True)
            case ["COPY", *stage, source, target]:
                origin = earlier[stage[0].removeprefix("--from=")].root if stage else self.context
                place = image.root / posixpath.join(image.workdir, target)
                copy(origin / source, place, into_folder=target.endswith("/"))
            case ["RUN", *_]:
                image.root.run(f"cd {image.workdir}; {line.removeprefix('RUN')}")
            case ["USER", user]:
                image.user = user
            case ["ENTRYPOINT", *_]:
                image.entrypoint = json.loads(line.removeprefix("ENTRYPOINT"))
            case ["CMD", *_]:
                image.cmd = json.loads(line.removeprefix("CMD"))
            case _:
                raise NotImplementedError(line)
