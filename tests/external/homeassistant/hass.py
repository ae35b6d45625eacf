"""A private Home Assistant on loopback, driven through its REST and WebSocket APIs."""

import contextlib
import itertools
import json
import os
import re
import signal
import socket
import time
import urllib.error
import urllib.parse
import urllib.request
from pathlib import Path

import harness
import websocket
import yaml
from harness import ROOT, Process, ReservedPort

# homeassistant.mk sets both variables, and `install` has put the release in that Debian root.
RELEASE = os.environ["HOMEASSISTANT_RELEASE"]
YEAR_AND_MONTH = tuple(map(int, RELEASE.split(".")[:2]))
DEBIAN_ROOT = Path(os.environ["HOMEASSISTANT_ROOT"])
VENV = f"opt/homeassistant/{RELEASE}"
# Seconds. Home Assistant is slow to start, and to create a thousand entities.
PATIENCE = 240
# What it says of the way it is installed here, or of a busy machine, whatever the bridge does.
ABOUT_ITSELF = [
    "^aiohttp_fast_zlib",
    "^haffmpeg",
    "libturbojpeg",
    "does not have any enabled IPv4 addresses",
    "components/brands/",  # it cannot fetch logos
    r"(is taking over|took) [\d.]+ seconds",
    "Waiting (on|for) integrations",
    "No ACK from MQTT server in 10 seconds",
    "Support for the running Python version",
]


def wait_until(condition, what, timeout=PATIENCE / 3, pause=0.05):
    """As the harness's, but with pauses, since each look keeps Home Assistant from its work."""
    return harness.wait_until(lambda: condition() or time.sleep(pause), what, timeout)


class Refused(Exception):
    """Home Assistant answered a command with an error."""


class HomeAssistant:
    """`folder` is its configuration folder."""

    def __init__(self, folder):
        self.folder = folder
        self._port = ReservedPort()
        self.url = f"http://127.0.0.1:{self._port.number}"
        self.tokens = None
        self._process = None
        self._socket = None
        self._complaints = []
        self._excused = list(ABOUT_ITSELF)
        self._ids = itertools.count(1)
        self._web = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self._configure()

    def _configure(self):
        (self.folder / ".storage").mkdir(parents=True)
        config = {"http": {"server_host": "127.0.0.1", "server_port": self._port.number}}
        (self.folder / "configuration.yaml").write_text(yaml.safe_dump(config))
        # These steps of onboarding would set up integrations that use the Internet.
        done = {"done": ["core_config", "analytics", "integration"]}
        onboarding = {"version": 4, "key": "onboarding", "data": done}
        (self.folder / ".storage/onboarding").write_text(json.dumps(onboarding))

    def start(self):
        assert socket.if_nameindex() == [(1, "lo")], "run this under tools/loopback-only"
        launcher = Path(__file__).with_name("confined.py")
        python = [ROOT / "tools/in-debian-root", DEBIAN_ROOT, f"/{VENV}/bin/python"]
        self._process = Process([*python, "-I", launcher, "--config", self.folder, "--skip-pip"])
        self._process.wait_for(self._serves_pages, "the web server", PATIENCE)
        self._log_in()
        wait_until(lambda: self.ask("get_config")["state"] == "RUNNING", "its start", PATIENCE)
        # Newer releases try the `http` section for five minutes, and then move to port 8123.
        with contextlib.suppress(Refused):
            self.ask("http/config/promote")
        return self

    def stop(self):
        self._complaints = self.take_complaints()
        self._end(signal.SIGTERM)

    def _end(self, number):
        if self._socket:
            self._socket.close()
        if self._process:
            self._process.end(number)
        self._socket = self._process = None

    def close(self):
        # Nothing needs saving, and an orderly end can take longer than the tests.
        self._end(signal.SIGKILL)
        self._port.close()

    def _serves_pages(self):
        try:
            return self._web.open(f"{self.url}/manifest.json", timeout=PATIENCE).close() is None
        except OSError:
            time.sleep(0.1)
            return False

    def _post(self, path, body, *, form=False):
        data = urllib.parse.urlencode(body) if form else json.dumps(body)
        request = urllib.request.Request(self.url + path, data.encode())
        if not form:
            request.add_header("Content-Type", "application/json")
        if self.tokens:
            request.add_header("Authorization", f"Bearer {self.tokens['access_token']}")
        with self._web.open(request, timeout=PATIENCE) as response:
            return json.load(response)

    def _log_in(self):
        client = {"client_id": f"{self.url}/"}
        if self.tokens:
            grant = {"grant_type": "refresh_token", "refresh_token": self.tokens["refresh_token"]}
        else:
            owner = {"name": "Owner", "username": "owner", "password": "test", "language": "en"}
            code = self._post("/api/onboarding/users", client | owner)["auth_code"]
            grant = {"grant_type": "authorization_code", "code": code}
        self.tokens = (self.tokens or {}) | self._post("/auth/token", client | grant, form=True)
        self._socket = websocket.create_connection(
            f"ws{self.url.removeprefix('http')}/api/websocket",
            timeout=PATIENCE,
            http_no_proxy=["127.0.0.1"],
            skip_utf8_validation=True,
        )
        self._socket.recv()
        self._socket.send(json.dumps({"type": "auth", "access_token": self.tokens["access_token"]}))
        assert json.loads(self._socket.recv())["type"] == "auth_ok"

    def add_broker(self, port):
        """Set up the MQTT integration, as its dialog does."""
        flows = "/api/config/config_entries/flow"
        flow = self._post(flows, {"handler": "mqtt"})
        answers = {"broker": "127.0.0.1", "port": port}
        if any(field["name"] == "other_settings" for field in flow["data_schema"]):
            answers["other_settings"] = {"set_client_cert": False, "set_ca_cert": "off"}
        done = self._post(f"{flows}/{flow['flow_id']}", answers)
        assert done["type"] == "create_entry", done

    def ask(self, command, **arguments):
        """Give the result of a WebSocket command."""
        number = next(self._ids)
        self._socket.send(json.dumps({"id": number, "type": command, **arguments}))
        while (answer := json.loads(self._socket.recv()))["id"] != number:
            pass
        if not answer["success"]:
            raise Refused(answer["error"]["message"])
        return answer["result"]

    def call(self, action, entity_id, **data):
        """Call an action, such as `switch.turn_on`."""
        domain, service = action.split(".")
        target = {"entity_id": entity_id}
        self.ask("call_service", domain=domain, service=service, target=target, service_data=data)

    def registry(self):
        """The MQTT integration's entities, enabled or not, by unique ID."""
        entries = self.ask("config/entity_registry/list")
        return {entry["unique_id"]: entry for entry in entries if entry["platform"] == "mqtt"}

    def devices(self):
        return {device["name"]: device for device in self.ask("config/device_registry/list")}

    def delete_device(self, title):
        """As its page does."""
        device = self.devices()[title]
        if YEAR_AND_MONTH >= (2026, 12):
            self.ask("config/device_registry/remove", device_id=device["id"])
        else:
            (entry,) = device["config_entries"]
            command = "config/device_registry/remove_config_entry"
            self.ask(command, device_id=device["id"], config_entry_id=entry)

    def states(self):
        return {state["entity_id"]: state for state in self.ask("get_states")}

    def entity(self, entity_id):
        """Its state and attributes, or None if there is no such entity."""
        request = urllib.request.Request(f"{self.url}/api/states/{entity_id}")
        request.add_header("Authorization", f"Bearer {self.tokens['access_token']}")
        try:
            with self._web.open(request, timeout=PATIENCE) as response:
                return json.load(response)
        except urllib.error.HTTPError as error:
            if error.code != 404:
                raise
            return None

    def state(self, entity_id):
        return (self.entity(entity_id) or {}).get("state")

    def wait_state(self, entity_id, expected):
        wait_until(
            lambda: self.state(entity_id) == expected,
            lambda: f"{entity_id} to be {expected!r}, not {self.state(entity_id)!r}",
        )

    def wait_attributes(self, entity_id, **expected):
        def attributes():
            return (self.entity(entity_id) or {}).get("attributes", {})

        wait_until(
            lambda: expected.items() <= attributes().items(),
            lambda: f"{entity_id} to have {expected}, not {attributes()}",
        )

    def notifications(self):
        return self.ask("persistent_notification/get")

    def dismiss_notifications(self):
        self.ask("call_service", domain="persistent_notification", service="dismiss_all")

    def load_package(self, name, text, *domains):
        """Put a file in packages/, and have those integrations read their configuration again."""
        (self.folder / f"packages/{name}.yaml").write_text(text)
        for domain in domains:
            self.ask("call_service", domain=domain, service="reload")

    def excuse(self, pattern):
        """From now on, lines of the log that have this regular expression are no complaints."""
        self._excused.append(pattern)

    def take_complaints(self):
        """The warnings and errors that it has logged since the last call."""
        entries = self.ask("system_log/list")
        self.ask("call_service", domain="system_log", service="clear")
        lines = (f"{e['name']}: {text} {e['exception']}" for e in entries for text in e["message"])
        earlier, self._complaints = self._complaints, []
        return earlier + [line for line in lines if not re.search("|".join(self._excused), line)]
