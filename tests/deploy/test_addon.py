"""The Home Assistant add-on, with a mock Supervisor on loopback."""

import json
import os
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import yaml
from harness import PATIENCE, PROGRAM, ROOT
from image_builder import build_image
from premises import PASSWORD, output_of

START = ROOT / "deploy/addon/start"
TOKEN = "token-for-this-test"


class Supervisor(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.headers["Authorization"] != f"Bearer {TOKEN}":
            self.send_error(401)
        elif self.path != "/services/mqtt":
            self.send_error(404)
        elif not self.server.mqtt:
            self.send_error(400, "Service not enabled")
        else:
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps({"result": "ok", "data": self.server.mqtt}).encode())


@pytest.fixture
def supervisor(premises):
    premises.use_broker(passwords={"addons": PASSWORD}).start()
    with HTTPServer(("127.0.0.1", 0), Supervisor) as server:
        server.mqtt = {
            "host": "127.0.0.1",
            "port": premises.broker.port,
            "ssl": False,
            "protocol": "3.1.1",
            "username": "addons",
            "password": PASSWORD,
        }
        server.environment = {
            "SUPERVISOR_API": f"http://127.0.0.1:{server.server_port}",
            "SUPERVISOR_TOKEN": TOKEN,
            "PATH": "/usr/bin:/bin",
        }
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        yield server
        server.shutdown()


@pytest.fixture
def environment(supervisor, tmp_path):
    """For the start script outside its image, with tmp_path as both /data and /config."""
    return supervisor.environment | {
        "PATH": f"{PROGRAM.parent}:{os.defpath}",
        "ADDON_DATA": str(tmp_path),
        "ADDON_CONFIG": str(tmp_path),
    }


@pytest.fixture(scope="module")
def addon(make):
    make("addon")
    return PROGRAM.parent / "addon/sicp2mqtt"


def set_options(folder, **options):
    (folder / "options.json").write_text(json.dumps({"displays": [], "verbose": False} | options))


def refusal(environment):
    done = subprocess.run(
        [START], env=environment, capture_output=True, text=True, timeout=PATIENCE
    )
    return done.returncode, done.stderr.splitlines()[-1]


def test_the_folder_holds_one_add_on_of_this_version(addon, version):
    [manifest] = (path for path in addon.rglob("config.*") if path.suffix in (".yaml", ".json"))
    config = yaml.safe_load(manifest.read_text())
    assert (config["version"], config["uart"], config["services"]) == (version, True, ["mqtt:need"])
    words = yaml.safe_load((addon / "translations/en.yaml").read_text())["configuration"]
    assert words.keys() == config["schema"].keys()


def test_its_image_builds_from_that_folder_and_runs(addon, debian, premises, supervisor, tmp_path):
    image = build_image(addon / "Dockerfile", addon, debian, tmp_path)
    (image.root / "data").mkdir()
    set_options(image.root / "data", displays=[{"topic": "lobby", "port": premises.display.port}])
    bridge = premises.start(*image.command(), env=supervisor.environment)
    premises.assert_served()
    bridge.stop()
    image.root.remove()


def test_every_option_reaches_the_bridge(premises, environment, tmp_path):
    lobby = {
        "topic": "lobby",
        "port": premises.display.port,
        "id": 1,
        "model": "iiyama-lhxx54",
        "name": 'Café "Nord"',
        "mac": "00:00:5e:00:53:01",
    }
    spare = {"topic": "spare", "port": str(tmp_path / "unplugged"), "baud": 19200}
    schema = yaml.safe_load((START.parent / "config.yaml").read_text())["schema"]
    assert (lobby | spare).keys() == schema["displays"][0].keys()

    set_options(tmp_path, displays=[lobby, spare], base_topic="hall", verbose=True)
    bridge = premises.start(START, env=environment)
    premises.assert_served(base_topic="hall")
    discovery = premises.client.wait("homeassistant/device/hall/lobby/config").json
    assert discovery["device"]["name"] == lobby["name"]
    assert "19200" in output_of(PROGRAM, "check", "-c", tmp_path / "sicp2mqtt.json")
    assert bridge.logged("debug:")
    assert PASSWORD not in "".join(bridge.log)


def test_a_whole_configuration_file_can_be_used(premises, environment, tmp_path):
    set_options(tmp_path)
    (tmp_path / "sicp2mqtt.yaml").write_text(yaml.safe_dump({"displays": premises.displays}))
    premises.start(START, env=environment)
    premises.assert_served()


@pytest.mark.parametrize(
    ("topics", "own_file", "words"),
    [
        ([], False, "there are no displays"),
        (["a", "b", "a"], False, "more than one display has the topic a."),
        (["a"], True, "Keep one"),
    ],
)
def test_unusable_options_are_explained(environment, tmp_path, topics, own_file, words):
    set_options(tmp_path, displays=[{"topic": each, "port": "/nonexistent"} for each in topics])
    if own_file:
        (tmp_path / "sicp2mqtt.yaml").touch()
    status, said = refusal(environment)
    assert status == 2
    assert words in said


def test_a_missing_broker_is_explained(supervisor, environment, tmp_path):
    set_options(tmp_path, displays=[{"topic": "lobby", "port": "/nonexistent"}])
    supervisor.mqtt = None
    status, said = refusal(environment)
    assert status == 1
    assert "Mosquitto broker add-on" in said
