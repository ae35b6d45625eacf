import os
import subprocess
from pathlib import Path

import pytest
from harness import Rig

# `make test-brokers` names them. They replace the brokers of each test.
OTHER_BROKERS = os.environ.get("TEST_BROKERS", "").split()


def pytest_configure(config):
    config.addinivalue_line("markers", "brokers(*kinds, only): the brokers that a test runs on")


def pytest_generate_tests(metafunc):
    marker = metafunc.definition.get_closest_marker("brokers")
    kinds = OTHER_BROKERS or (marker and marker.args)
    if kinds and "rig" in metafunc.fixturenames:
        metafunc.parametrize("broker_kind", kinds)


def pytest_collection_modifyitems(items):
    """A test that is only for certain brokers is left to `make test`."""
    if OTHER_BROKERS:
        items[:] = [
            item
            for item in items
            if not any(marker.kwargs.get("only") for marker in item.iter_markers("brokers"))
        ]


@pytest.fixture
def broker_kind():
    return "mosquitto"


@pytest.fixture
def rig(tmp_path, broker_kind):
    """Each test has its own broker, and fails unless its bridges end cleanly."""
    with Rig(tmp_path, broker_kind) as rig:
        yield rig
        for bridge in rig.bridges:
            print(f"--- the end of the log of {bridge.path.name}\n{bridge.tail()}")


@pytest.fixture(scope="session")
def preload(tmp_path_factory):
    """preload(NAME) builds NAME.c from this folder, and gives an environment that loads it."""
    folder = tmp_path_factory.mktemp("preload")

    def environment(name):
        library = folder / f"{name}.so"
        source = Path(__file__).with_name(f"{name}.c")
        if not library.exists():
            command = ["cc", "-std=c11", "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", library, source]
            subprocess.run([*command, "-ldl"], check=True)
        asan = f"{os.environ.get('ASAN_OPTIONS', '')}:verify_asan_link_order=0"
        return {"LD_PRELOAD": str(library), "ASAN_OPTIONS": asan}

    return environment
