"""The flow in deploy/examples, and what docs/node-red.md shows, in real Node-RED."""

import json
import re
import subprocess

import pytest
from harness import PATIENCE, ROOT, Rig, wait_until
from node_red import NodeRed

FLOW = json.loads((ROOT / "deploy/examples/node-red-flow.json").read_text())
PAGE = (ROOT / "docs/node-red.md").read_text()
ALERTS = "alerts/displays"
RESULTS = "sicp2mqtt/ground_floor/result"
PROFILES = {"signage": {"input": "HDMI 2"}, "meeting": {"power": "ON", "input": "HDMI 1"}}


def shown(language):
    """The page's one block of code in that language."""
    (block,) = re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
    return block


def flow_node(start, key="name"):
    return next(node for node in FLOW if node.get(key, "").startswith(start))


class Shop:
    """Two displays of different makes on HDMI 2, in a group, with the bridge and Node-RED."""

    def __init__(self, rig):
        self.rig = rig
        self.client = rig.client
        self.lobby = rig.simulator("philips-sicp-1.88", "--set", "input=HDMI 2")
        self.canteen = rig.simulator("iiyama-lhxx54", "--set", "input=HDMI 2")
        displays = {"lobby": {"port": self.lobby.port}, "canteen": {"port": self.canteen.port}}
        groups = {"ground_floor": {"displays": list(displays), "profile": "signage"}}
        rig.bridge(displays, groups=groups, profiles=PROFILES, poll={"fast": 0.2})
        self.client.wait_value("sicp2mqtt/ground_floor/input", "HDMI 2")
        self.node_red = None

    def run_flow(self, nodes=FLOW):
        self.node_red = self.rig.own(NodeRed(self.rig.path("node-red")))
        self.node_red.deploy(nodes, self.rig.broker.open_port)

    def wait_listening(self):
        """Return once the flow has subscribed, and give a mark that follows its alerts so far."""

        def answered():
            self.client.publish("sicp2mqtt/probe/result", {"status": "busy"})
            self.client.sync()
            return self.client.heard(ALERTS)

        wait_until(answered, "the flow's subscription")
        self.client.publish("sicp2mqtt/last/result", {"status": "busy"})
        self.client.wait_value(ALERTS, "last: busy")
        return self.client.mark()

    def switch_off(self):
        self.lobby.change("power", "OFF")
        self.canteen.change("power", "OFF")
        self.client.wait_value("sicp2mqtt/ground_floor/power", "OFF")

    def values(self, setting):
        return [self.lobby.value(setting), self.canteen.value(setting)]


@pytest.fixture
def shop(tmp_path):
    with Rig(tmp_path) as rig:
        shop = Shop(rig)
        yield shop
        assert not shop.node_red.process.logged(r"\[error\]|Waiting for missing types")


def test_the_buttons_start_a_meeting_and_end_it(shop):
    shop.switch_off()
    shop.run_flow()

    shop.node_red.press(flow_node("Start a meeting"))

    assert shop.client.wait(RESULTS).json["status"] == "ok"
    assert shop.values("power") == ["ON", "ON"]
    assert shop.values("input") == ["HDMI 1", "HDMI 1"]
    assert "sicp2mqtt/ground_floor/profile/set" not in shop.rig.retained()

    shop.node_red.press(flow_node("Back to"))

    wait_until(lambda: shop.values("input") == ["HDMI 2", "HDMI 2"], "the usual input")


def test_a_member_that_fails_is_named_in_an_alert(shop):
    shop.run_flow()
    since = shop.wait_listening()
    shop.canteen.fault("unplugged")
    shop.client.wait_value("sicp2mqtt/canteen/availability", "offline")

    assert shop.client.set("ground_floor/profile", "meeting")["status"] == "deferred"
    shop.client.send("ground_floor/volume", 13)

    assert shop.client.wait(ALERTS, since=since).text == "ground_floor: partial (canteen offline)"
    assert shop.lobby.value("volume") == "13"


def test_a_refusal_raises_an_alert_and_success_does_not(shop):
    shop.run_flow()
    since = shop.wait_listening()

    assert shop.client.set("lobby/volume", 12)["status"] == "ok"
    assert shop.client.set("ground_floor/volume", 13)["status"] == "ok"
    shop.lobby.fault("refused")
    refusal = shop.client.set("lobby/volume", 14)

    assert shop.client.wait(ALERTS, since=since).text == f"lobby: rejected ({refusal['error']})"


def test_the_command_on_the_page_raises_the_alert_on_the_page(shop, tmp_path):
    shop.run_flow()
    since = shop.wait_listening()
    (tmp_path / "mosquitto_pub").write_text(f"-h 127.0.0.1\n-p {shop.rig.broker.open_port}\n")

    script = f"export XDG_CONFIG_HOME='{tmp_path}'\n{shown('sh')}"
    subprocess.run(["sh", "-ec", script], check=True, timeout=PATIENCE)

    assert shop.client.wait(ALERTS, since=since).text == shown("text").strip()


def test_the_function_on_the_page_dims_a_hot_display(shop):
    reader = {"id": "reader", "topic": "sicp2mqtt/+/temperature", "wires": [["dim"]]}
    function = {"id": "dim", "func": shown("js"), "wires": [["writer"]]}
    writer = {"id": "writer", "topic": ""}
    nodes = [
        flow_node("Displays", "label"),
        flow_node("Broker"),
        flow_node("mqtt in", "type") | reader | {"datatype": "utf8"},
        flow_node("function", "type") | function,
        flow_node("mqtt out", "type") | writer,
    ]
    shop.run_flow(nodes=nodes)
    assert shop.lobby.value("brightness") != "30"

    shop.lobby.change("temperature", 71)
    shop.client.publish("sicp2mqtt/lobby/temperature/get")

    assert shop.client.wait("sicp2mqtt/lobby/result").json["set"] == {"brightness": 30}
    assert shop.lobby.value("brightness") == "30"
    assert not shop.client.heard("sicp2mqtt/canteen/brightness/set")
