"""An MQTT client that records whatever it hears."""

import json
import socket
import unittest
import uuid
from dataclasses import dataclass

from paho.mqtt import client as paho
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties

from harness.process import PATIENCE, wait_until

SYNC = "harness/sync/"

# Debian 13's paho warns unless its newer callbacks are chosen. Debian 12's has no such choice.
CALLBACKS = [paho.CallbackAPIVersion.VERSION2] if hasattr(paho, "CallbackAPIVersion") else []


@dataclass(frozen=True)
class Message:
    topic: str
    payload: bytes
    retained: bool  # replayed by the broker on subscribing
    correlation: bytes | None

    @property
    def text(self):
        return self.payload.decode()

    @property
    def json(self):
        return json.loads(self.text)


class Client:
    """Subscribed to `topics` by the time it is made. It does not outlive its broker.

    `since` is everywhere an index into `messages`, as mark() gives one.
    """

    def __init__(self, port, *, topics=("#",), version=5, login=None, base_topic="sicp2mqtt"):
        self.base_topic = base_topic
        self.version = version
        self.messages = []
        self._by_topic = {}
        self._synced = set()
        self._sync_topic = SYNC + uuid.uuid4().hex
        self._paho = paho.Client(*CALLBACKS, protocol={5: paho.MQTTv5, 3: paho.MQTTv311}[version])
        self._paho.on_message = self._record
        if login:
            self._paho.username_pw_set(*login)
        subscribed = []
        self._paho.on_subscribe = lambda *_: subscribed.append(True)
        self._paho.connect("127.0.0.1", port)
        self._paho.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._paho.loop_start()
        filters = topics if "#" in topics else (*topics, self._sync_topic)
        self._paho.subscribe([(topic, self._options(version)) for topic in filters])
        wait_until(lambda: subscribed, "the subscription")

    @staticmethod
    def _options(version):
        return paho.SubscribeOptions(qos=0) if version == 5 else 0

    def _record(self, _client, _data, raw):
        if raw.topic.startswith(SYNC):
            self._synced.add(raw.payload.decode())
            return
        correlation = getattr(getattr(raw, "properties", None), "CorrelationData", None)
        message = Message(raw.topic, raw.payload, bool(raw.retain), correlation)
        self.messages.append(message)
        self._by_topic.setdefault(raw.topic, []).append((len(self.messages) - 1, message))

    def close(self):
        self._paho.reconnect_delay_set(0.01, 0.01)
        self._paho.disconnect()
        self._paho.loop_stop()

    def publish(self, topic, payload="", *, retain=False, qos=0, response=None, correlation=None):
        """A dict or a list goes out as JSON."""
        if response and self.version != 5:
            raise unittest.SkipTest("a response topic needs MQTT 5")
        properties = Properties(PacketTypes.PUBLISH) if response else None
        if response:
            properties.ResponseTopic = response
        if correlation:
            properties.CorrelationData = correlation
        if isinstance(payload, dict | list):
            payload = json.dumps(payload)
        self._paho.publish(topic, payload, qos, retain, properties)

    def sync(self):
        """Return once the broker has taken all we sent, and we have all it had sent by then."""
        token = uuid.uuid4().hex
        self.publish(self._sync_topic, token)
        wait_until(lambda: token in self._synced, "the broker's echo")

    def mark(self):
        return len(self.messages)

    def heard(self, topic, since=0):
        return [message for index, message in self._by_topic.get(topic, []) if index >= since]

    def texts(self, topic, since=0):
        return [message.text for message in self.heard(topic, since)]

    def value(self, topic):
        """The newest payload as text, or None if there has been none."""
        heard = self._by_topic.get(topic)
        return heard[-1][1].text if heard else None

    def wait(self, topic, test=lambda message: True, since=0, timeout=PATIENCE):
        """Give the first message on the topic that passes the test."""
        return wait_until(
            lambda: next(filter(test, self.heard(topic, since)), None),
            lambda: f"a message on {topic}; the last were {self.heard(topic, since)[-3:]}",
            timeout,
        )

    def wait_value(self, topic, expected, timeout=PATIENCE):
        """Wait until the newest payload is that."""
        wait_until(
            lambda: self.value(topic) == str(expected),
            lambda: f"{topic} to be {expected!r}, not {self.value(topic)!r}",
            timeout,
        )

    # From here on, a `target` is `NAME` or `NAME/SETTING`, under the base topic.

    def state(self, target):
        return self.value(f"{self.base_topic}/{target}")

    def states(self, target, since=0):
        return self.texts(f"{self.base_topic}/{target}", since)

    def wait_state(self, target, expected, timeout=PATIENCE):
        self.wait_value(f"{self.base_topic}/{target}", expected, timeout)

    def wait_json(self, target, test):
        """Give the newest payload as JSON, once that passes the test."""

        def passing():
            text = self.state(target)
            return text and test(json.loads(text)) and json.loads(text)

        return wait_until(passing, lambda: f"other JSON in {target} than {self.state(target)}")

    def send(self, target, payload, **options):
        """Publish a set, and do not wait."""
        self.publish(f"{self.base_topic}/{target}/set", payload, **options)

    def results(self, name, since=0):
        return [json.loads(text) for text in self.states(f"{name}/result", since)]

    def wait_results(self, name, count, since=0, timeout=PATIENCE):
        wait_until(
            lambda: len(self.heard(f"{self.base_topic}/{name}/result", since)) >= count,
            lambda: f"{count} results of {name}; the last were {self.results(name, since)[-3:]}",
            timeout,
        )
        return self.results(name, since)

    def set(self, target, payload, timeout=PATIENCE):
        """Publish a set, and give NAME's next result."""
        since = self.mark()
        self.send(target, payload)
        return self.wait_results(target.split("/")[0], 1, since, timeout)[0]

    def get(self, target):
        """Publish a get, and give what comes to its MQTT 5 response topic."""
        response = f"harness/response/{uuid.uuid4().hex}"
        self.publish(f"{self.base_topic}/{target}/get", response=response)
        return self.wait(response).json
