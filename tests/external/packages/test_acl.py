"""The access list in docs/deployment.md, enforced by a real Mosquitto."""

import re
import subprocess

import pytest
from harness import ROOT
from premises import PASSWORD

USERS = ["sicp2mqtt", "homeassistant", "reception"]
DISCOVERY = "homeassistant/device/sicp2mqtt/{}/config"


@pytest.fixture(autouse=True)
def confining_broker(premises):
    page = (ROOT / "docs/deployment.md").read_text()
    [rules] = re.findall(r"```text\n(# /etc/mosquitto/acl\n.*?)```", page, re.DOTALL)
    premises.use_broker(passwords=dict.fromkeys(USERS, PASSWORD), acl=rules).start()


def start_bridge(premises):
    bridge = premises.bridge(
        premises.displays, mqtt={"username": "sicp2mqtt", "password": PASSWORD}
    )
    premises.client.wait_state("lobby/volume", premises.display.value("volume"))
    return bridge


def log_in(premises, user):
    return premises.new_client(premises.broker.port, login=(user, PASSWORD))


def may_publish(premises, user, topic):
    command = ["mosquitto_pub", "-h", "127.0.0.1", "-p", str(premises.broker.port), "-V", "5"]
    command += ["-u", user, "-P", PASSWORD, "-q", "1", "-t", topic, "-m", "x"]
    complaint = subprocess.run(command, capture_output=True, text=True).stderr
    assert complaint == "" or "Not authorized" in complaint
    return complaint == ""


def test_home_assistant_finds_the_display_and_controls_it(premises):
    start_bridge(premises)
    client = log_in(premises, "homeassistant")
    assert client.wait(DISCOVERY.format("lobby")).json["components"]
    assert client.set("lobby/volume", 11)["status"] == "ok"
    assert premises.display.value("volume") == "11"


def test_the_bridge_hears_home_assistant_start(premises):
    start_bridge(premises)
    client = log_in(premises, "homeassistant")
    client.wait(DISCOVERY.format("lobby"))
    since = client.mark()
    client.publish("homeassistant/status", "online")
    assert client.wait(DISCOVERY.format("lobby"), since=since).json["components"]


def test_the_bridge_withdraws_a_display_that_is_no_longer_configured(premises):
    bridge = start_bridge(premises)
    premises.client.wait(DISCOVERY.format("lobby"))
    bridge.stop()
    premises.bridge({"hall": premises.displays["lobby"]}, mqtt=bridge.config["mqtt"])
    premises.client.wait_value(DISCOVERY.format("lobby"), "")
    premises.client.wait_state("lobby/volume", "")


def test_a_confined_user_is_answered_on_its_response_topic(premises):
    start_bridge(premises)
    client = log_in(premises, "reception")
    client.send("lobby/volume", 12, response="replies/reception/1")
    assert client.wait("replies/reception/1").json["status"] == "ok"
    assert premises.display.value("volume") == "12"


@pytest.mark.parametrize("topic", ["sicp2mqtt/hall/set", DISCOVERY.format("hall")])
def test_a_response_topic_lends_a_user_none_of_the_bridges_rights(premises, topic):
    """The answer to a get is JSON that a set topic could take for a command."""
    start_bridge(premises)
    client = log_in(premises, "reception")
    client.publish("sicp2mqtt/lobby/volume/get", response=topic)
    client.publish("sicp2mqtt/lobby/volume/get", response="replies/reception/after")
    premises.client.wait("replies/reception/after")
    premises.assert_served()
    assert premises.client.heard(topic) == []


def test_each_user_may_write_only_its_own_topics(premises):
    writers = {
        "sicp2mqtt/lobby/volume/set": {"sicp2mqtt", "homeassistant", "reception"},
        "sicp2mqtt/lobby/input/set": {"sicp2mqtt", "homeassistant"},
        "sicp2mqtt/canteen/volume/set": {"sicp2mqtt", "homeassistant"},
        "sicp2mqtt/lobby/set": {"sicp2mqtt", "homeassistant"},
        "sicp2mqtt/lobby/volume": {"sicp2mqtt"},
        "sicp2mqtt/lobby/result": {"sicp2mqtt"},
        "sicp2mqtt/bridge/state": {"sicp2mqtt"},
        "replies/reception/1": {"sicp2mqtt"},
        "homeassistant/status": {"homeassistant"},
        "homeassistant/device/door/config": {"homeassistant"},
        "door/lock/set": set(),
    }
    for topic, allowed in writers.items():
        assert {user for user in USERS if may_publish(premises, user, topic)} == allowed, topic


def test_each_user_may_read_only_its_own_topics(premises):
    readers = {
        "sicp2mqtt/lobby/volume": {"sicp2mqtt", "homeassistant", "reception"},
        "sicp2mqtt/canteen/volume": {"sicp2mqtt", "homeassistant"},
        "replies/reception/1": {"reception"},
        "homeassistant/device/door/config": {"homeassistant"},
        "door/lock": set(),
    }
    clients = {user: log_in(premises, user) for user in USERS}
    for topic in [*readers, "sicp2mqtt/lobby/last"]:
        premises.client.publish(topic, "x")
    for client in clients.values():
        client.wait("sicp2mqtt/lobby/last")
    for topic, allowed in readers.items():
        assert {user for user in USERS if clients[user].heard(topic)} == allowed, topic
