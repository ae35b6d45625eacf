"""Follows a Dockerfile's instructions in private roots, where there is no container engine.

It knows only the instructions that our two files use, and fails on any other.
"""

import json
import posixpath
import shutil
from dataclasses import dataclass, field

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


def build_image(dockerfile, context, debian, folder):
    """Give the last stage. `debian` is the folder that stands in for debian:12-slim."""
    bases = {"debian:12-slim": debian, "scratch": None}
    earlier = {}
    for line in dockerfile.read_text().replace("\\\n", "").splitlines():
        match line.split():
            case [] | ["#", *_]:
                pass
            case ["FROM", base, "AS", name]:
                image = earlier[name] = Image(PrivateRoot(folder / name, bases[base]))
            case ["FROM", base]:
                image = Image(PrivateRoot(folder / "image", bases[base]))
            case ["WORKDIR", path]:
                image.workdir = path
                (image.root / path).mkdir(parents=True, exist_ok=True)
            case ["COPY", *stage, source, target]:
                origin = earlier[stage[0].removeprefix("--from=")].root if stage else context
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
    for stage in earlier.values():
        stage.root.remove()
    return image
