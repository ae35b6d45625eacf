"""What `sicp2mqtt homeassistant` finds out. tests/external/homeassistant/ runs the players."""

import yaml
from harness import ReservedPort, run_program
from scenes import wait_entities

POWER = {"turn_on", "turn_off"}
VOLUME = {"volume_set", "volume_up", "volume_down"}


def commands_of(done):
    players = yaml.safe_load(done.stdout)["media_player"]
    return {player["name"]: set(player["commands"]) for player in players}


def without_broker(rig, displays):
    closed = rig.own(ReservedPort()).number
    path = rig.path("bridge", ".yaml")
    for number, display in enumerate(displays.values(), 1):
        display |= {"port": f"tcp://127.0.0.1:{closed}", "id": number}
    config = {"mqtt": {"host": "127.0.0.1", "port": closed}, "displays": displays}
    path.write_text(yaml.safe_dump(config))
    return run_program("homeassistant", "-c", path)


def test_named_models_need_no_broker(rig):
    done = without_broker(
        rig,
        {
            "front_desk": {"model": "iiyama-tfxx39"},
            "hall": {"model": "iiyama-tfxx39", "name": "Great hall", "exclude": ["mute", "vol*"]},
        },
    )

    assert (done.returncode, done.stderr) == (0, "")
    assert commands_of(done) == {
        "Front desk": POWER | VOLUME | {"select_source", "volume_mute"},
        "Great hall": POWER | {"select_source"},
    }
    assert "switch.great_hall_power" in done.stdout


def test_an_automatic_model_comes_from_the_running_bridge(rig):
    simulator = rig.simulator("agneovo")
    bridge = rig.bridge({"lobby": {"port": simulator.port}})
    wait_entities(rig, "lobby")

    done = run_program("homeassistant", "-c", bridge.path)

    assert done.returncode == 0, done.stderr
    assert commands_of(done) == {"Lobby": POWER | VOLUME | {"select_source"}}
    assert rig.client.value("sicp2mqtt/bridge/state") == "online"


def test_a_display_that_is_not_identified_gets_power_and_a_warning(rig):
    simulator = rig.simulator("philips-sicp-2", "--off", "--standby", "refuse")
    bridge = rig.bridge({"lobby": {"port": simulator.port}})
    wait_entities(rig, "lobby", lambda found: "power" in found)

    done = run_program("homeassistant", "-c", bridge.path)

    assert done.returncode == 1
    assert "lobby: its player may lack something" in done.stderr
    assert commands_of(done) == {"Lobby": POWER}


def test_without_the_broker_an_automatic_model_gets_power_and_a_warning(rig):
    done = without_broker(rig, {"lobby": {}})

    assert done.returncode == 1
    assert "lobby: its player may lack something" in done.stderr
    assert commands_of(done) == {"Lobby": POWER}


def test_displays_of_one_name_are_pointed_out(rig):
    done = without_broker(rig, {key: {"model": "agneovo", "name": "Screen"} for key in "ab"})

    assert done.returncode == 1
    assert "a and b have the same name" in done.stderr
