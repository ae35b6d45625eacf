"""Fixtures for `make test-deploy`, which builds the program and the package first."""

import os
import re
import shutil
from pathlib import Path

import pytest
from harness import PROGRAM, ROOT
from image_builder import Builder, gather_context
from premises import PASSWORD, Premises, output_of
from private_root import PrivateRoot
from supervisor import Supervisor


@pytest.fixture(scope="session")
def version():
    return output_of(PROGRAM, "--version").split()[1]


@pytest.fixture(scope="session")
def make():
    """Runs make on the build under test, without the options of any make that started us."""
    build = os.path.relpath(PROGRAM.parent, ROOT)
    # Several run at once, so none may build the program anew.
    command = ["make", "-C", ROOT, f"BUILD={build}", f"--assume-old={build}/sicp2mqtt"]
    return lambda *words: output_of(*command, *words, env={"PATH": os.environ["PATH"]})


@pytest.fixture
def staged(make, tmp_path):
    make("install", f"DESTDIR={tmp_path / 'staged'}")
    return tmp_path / "staged"


@pytest.fixture(scope="session")
def package(version):
    architecture = output_of("dpkg", "--print-architecture").strip()
    return PROGRAM.parent / f"sicp2mqtt_{version}_{architecture}.deb"


@pytest.fixture(scope="session")
def next_package(package, tmp_path_factory):
    """The same package with a higher version and a changed example configuration."""
    folder = tmp_path_factory.mktemp("next")
    output_of("dpkg-deb", "--raw-extract", package, folder / "tree")
    control = folder / "tree/DEBIAN/control"
    control.write_text(re.sub(r"(?m)^Version: .*", r"\g<0>+next", control.read_text()))
    with (folder / "tree/usr/share/sicp2mqtt/sicp2mqtt.yaml").open("a") as config:
        config.write("# a new remark\n")
    options = ["--root-owner-group", "-Znone"]
    output_of("dpkg-deb", *options, "--build", folder / "tree", folder / "newer.deb")
    return folder / "newer.deb"


@pytest.fixture(scope="session")
def debian():
    """The folder of a new Debian system. Tests work on copies of it."""
    if os.geteuid() != 0:
        pytest.skip("only root can enter a private root")
    return Path(os.environ["DEBIAN_12_ROOT"])


@pytest.fixture(scope="session")
def clone(tmp_path_factory):
    """A clone of what would be committed now, so it lacks whatever git ignores."""
    folder = tmp_path_factory.mktemp("store")
    git = ["git", f"--git-dir={folder / 'origin'}", f"--work-tree={ROOT}"]
    output_of("git", "init", "--bare", folder / "origin")
    output_of(*git, "add", "--all", cwd=ROOT)
    output_of(*git, "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-mall")
    output_of("git", "clone", "--depth=1", (folder / "origin").as_uri(), folder / "clone")
    return folder / "clone"


@pytest.fixture(scope="session")
def builder(clone, debian, tmp_path_factory):
    """Builds images from the clone. Its tests are the xdist_group "images"."""
    folder = tmp_path_factory.mktemp("images")
    yield Builder(gather_context(clone, folder / "context"), debian, folder)
    shutil.rmtree(folder)


@pytest.fixture
def root(debian, tmp_path):
    root = PrivateRoot(tmp_path / "root", debian)
    yield root
    root.remove()


@pytest.fixture
def premises(tmp_path):
    with Premises(tmp_path) as premises:
        yield premises


@pytest.fixture
def supervisor(premises):
    """The premises' broker becomes the Mosquitto app, which wants a login."""
    premises.use_broker(passwords={"addons": PASSWORD}).start()
    return premises.own(Supervisor(premises.broker.port, "addons", PASSWORD))
