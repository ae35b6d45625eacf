import os
import subprocess
from pathlib import Path

import pytest
from harness import Rig
from scenes import MODEL_OF_EACH_FRAMING, MODELS
from xdist.scheduler import LoadScheduling

# `make test-brokers` names them. They replace the brokers of each test.
OTHER_BROKERS = os.environ.get("TEST_BROKERS", "").split()


def pytest_configure(config):
    config.addinivalue_line("markers", "brokers(*kinds, only): the brokers that a test runs on")


def pytest_generate_tests(metafunc):
    marker = metafunc.definition.get_closest_marker("brokers")
    kinds = OTHER_BROKERS or (marker and marker.args)
    if kinds and "rig" in metafunc.fixturenames:
        metafunc.parametrize("broker_kind", kinds)


def pytest_itemcollected(item):
    """Of a test that runs on every model, only one model of each framing counts as quick."""
    on_every_model = any(
        mark.args == ("model", MODELS) for mark in item.iter_markers("parametrize")
    )
    if on_every_model and item.callspec.params["model"] not in MODEL_OF_EACH_FRAMING:
        item.add_marker(pytest.mark.slow)


def pytest_collection_modifyitems(items):
    # Tests that wait go first, so that the last of them end beside those that only compute.
    items.sort(
        key=lambda item: (not item.get_closest_marker("slow"), "rig" not in item.fixturenames)
    )
    # A test that is only for certain brokers is left to the run on those.
    if OTHER_BROKERS:
        items[:] = [
            item
            for item in items
            if not any(marker.kwargs.get("only") for marker in item.iter_markers("brokers"))
        ]


class OneByOne(LoadScheduling):
    """xdist hands out long runs of neighbours, which would give one worker a whole slow file."""

    def _send_tests(self, node, num):
        # A worker starts a test only once it knows the next.
        super()._send_tests(node, min(num, 2 - len(self.node2pending[node])))


def pytest_xdist_make_scheduler(config, log):
    return OneByOne(config, log)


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
