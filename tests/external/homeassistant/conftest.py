"""Home Assistant is slow to start, so all tests share one. Each sets up the state that it needs."""

import pytest
from harness import Rig
from premises import GROUND_FLOOR, MODELS, Premises


@pytest.fixture(scope="session")
def premises(tmp_path_factory):
    """A display of every model and a group, with every entity enabled."""
    others = {
        model.replace("-", "_").replace(".", "_"): model
        for model in MODELS
        if model not in GROUND_FLOOR.values()
    }
    with Rig(tmp_path_factory.mktemp("premises")) as rig:
        premises = Premises(rig, GROUND_FLOOR | others, allow_dangerous=True)
        premises.enable_everything()
        premises.add_examples()
        premises.hass.stop()
        premises.hass.start()
        premises.wait_in_step()
        yield premises


@pytest.fixture
def hass(premises):
    return premises.hass


@pytest.fixture(autouse=True)
def no_complaints(hass):
    """No test may leave a warning or an error in the log. The first answers for the start, too."""
    yield
    complaints = hass.take_complaints()
    assert not complaints, "\n".join(complaints)
