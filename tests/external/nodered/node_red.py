"""A private Node-RED on loopback, driven through its admin API."""

import json
import os
import urllib.request
from pathlib import Path

from harness import ROOT, Process, ReservedPort

INSTALLED = Path(os.environ.get("NODERED_FOLDER", ROOT / "build/nodered"))


class NodeRed:
    def __init__(self, folder):
        folder.mkdir()
        self._port = ReservedPort()
        self._web = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        program = INSTALLED / "node_modules/node-red/red.js"
        settings = Path(__file__).with_name("settings.js")
        options = ["--settings", settings, "--userDir", folder, "--port", self._port.number]
        self.process = Process(
            # Its log goes to standard output, and Process searches standard error.
            ["sh", "-c", 'exec "$@" >&2', "sh", "node", program, *options],
            env={"NO_PROXY": "127.0.0.1"},
        )

    def close(self):
        self.process.end()
        self._port.close()

    def _post(self, path, body):
        url = f"http://127.0.0.1:{self._port.number}{path}"
        headers = {"Content-Type": "application/json"}
        self._web.open(urllib.request.Request(url, json.dumps(body).encode(), headers)).close()

    def deploy(self, nodes, broker_port):
        """Run a flow, changed in nothing but its broker's address. It is connected on return."""
        address = {"broker": "127.0.0.1", "port": str(broker_port)}
        self.process.wait_log("Started flows", timeout=120)
        self._post("/flows", [n | address if n["type"] == "mqtt-broker" else n for n in nodes])
        self.process.wait_log("Connected to broker")

    def press(self, node):
        """Press an inject node's button."""
        self._post(f"/inject/{node['id']}", {})
