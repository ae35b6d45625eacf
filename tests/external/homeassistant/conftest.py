"""Home Assistant is slow to start, so all tests share one. Each sets up the state that it needs.

It is slower with every entity, so the tests that need a display of every model come last.
"""

import pytest
from harness import Rig
from premises import GROUND_FLOOR, MODELS, Premises, name_for


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: "every_model" in item.fixturenames)


@pytest.fixture(scope="session")
def premises(tmp_path_factory):
    """A display of each maker and a group, with every entity enabled."""
    others = {name_for(model): model for model in ("agneovo", "planar-ra")}
    with Rig(tmp_path_factory.mktemp("premises")) as rig:
        premises = Premises(rig, GROUND_FLOOR | others, allow_dangerous=True)
        premises.enable_everything()
        yield premises


@pytest.fixture(scope="session")
def every_model(premises):
    missing = [model for model in MODELS if model not in premises.models.values()]
    premises.add_displays({name_for(model): model for model in missing})
    premises.enable_everything()
    premises.hass.load_package("players", premises.media_players(), "template", "universal")


@pytest.fixture
def hass(premises):
    return premises.hass


@pytest.fixture(autouse=True)
def no_complaints(hass):
    """No test may leave a warning or an error in the log. The first answers for the start, too."""
    yield
    complaints = hass.take_complaints()
    assert not complaints, "\n".join(complaints)
