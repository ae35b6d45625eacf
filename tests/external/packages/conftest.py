"""Fixtures for `make test-deploy`, which builds the program and the package first."""

import os
import re
import shutil

import pytest
from harness import PROGRAM, ROOT
from premises import PASSWORD, Premises, output_of
from private_root import PrivateRoot, bootstrap
from supervisor import Supervisor


@pytest.fixture(scope="session")
def version():
    return output_of(PROGRAM, "--version").split()[1]


@pytest.fixture(scope="session")
def make():
    """Runs make on the build under test, without the options of any make that started us."""
    command = ["make", "-C", ROOT, f"BUILD={os.path.relpath(PROGRAM.parent, ROOT)}"]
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
    with (folder / "tree/etc/sicp2mqtt/sicp2mqtt.yaml").open("a") as config:
        config.write("# a new remark\n")
    output_of("dpkg-deb", "--root-owner-group", "--build", folder / "tree", folder / "newer.deb")
    return folder / "newer.deb"


@pytest.fixture(scope="session")
def debian(tmp_path_factory):
    """The folder of a new Debian system. Tests work on copies of it."""
    if os.geteuid() != 0:
        pytest.skip("only root can enter a private root")
    folder = tmp_path_factory.mktemp("debian") / "root"
    bootstrap(folder)
    yield folder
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
