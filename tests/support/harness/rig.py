"""Owns the parts of one test, and stops them in the reverse order of their start."""

import contextlib
import itertools
import time
import unittest
from functools import cached_property

from harness.client import Client
from harness.lines import PtyLine, TcpLine
from harness.other_brokers import BROKERS
from harness.program import Bridge, Simulator


def count_replayed(client):
    return sum(message.retained for message in client.messages)


class Rig(contextlib.ExitStack):
    """`broker` and `client`, which hears every topic, start when they are first used.

    Leaving the `with` block fails if a bridge or a simulator has crashed or does not end cleanly.
    """

    def __init__(self, folder, broker_kind="mosquitto"):
        super().__init__()
        self.folder = folder
        self.broker_kind = broker_kind
        self.bridges = []
        self._numbers = itertools.count(1)

    def path(self, stem, suffix=""):
        """A name in the folder that has not been given out before."""
        return self.folder / f"{stem}{next(self._numbers)}{suffix}"

    def own(self, part):
        self.callback(part.close)
        return part

    @cached_property
    def broker(self):
        return self.use_broker().start()

    def use_broker(self, **options):
        """Make `broker` one with these options, which the caller starts."""
        if options and self.broker_kind not in ("mosquitto", "unruly"):
            raise unittest.SkipTest("it needs Mosquitto's settings")
        self.broker = self.own(BROKERS[self.broker_kind](self.path("broker"), **options))
        return self.broker

    @cached_property
    def client(self):
        return self.new_client()

    def new_client(self, port=None, **options):
        options.setdefault("version", 5 if port else self.broker.version)
        return self.own(Client(port or self.broker.open_port, **options))

    def restart_broker(self):
        """The retained messages are lost, and `client` is a new one."""
        self.client.close()
        self.broker.restart()
        self.client = self.new_client()

    def retained(self):
        """What the broker holds now, as {topic: text}."""
        with contextlib.closing(
            Client(self.broker.open_port, version=self.broker.version)
        ) as client:
            client.sync()
            count = -1
            while not self.broker.replays_in_order and count != (count := count_replayed(client)):
                time.sleep(0.3)  # nothing tells the last one, so this waits for silence
                client.sync()
            return {message.topic: message.text for message in client.messages if message.retained}

    def config(self, displays, **sections):
        """A configuration for this broker. The sections are its other top-level keys."""
        mqtt = {"host": "127.0.0.1", "port": self.broker.port} | sections.pop("mqtt", {})
        return {"mqtt": mqtt, **sections, "displays": displays}

    def bridge(self, displays, **sections):
        """Start a bridge with config(displays, **sections), without waiting for it."""
        return self.run(self.config(displays, **sections))

    def run(self, config, *arguments, **options):
        """Start a bridge with a whole configuration. The options are those of Process."""
        bridge = Bridge(self.path("bridge", ".yaml"), config, *arguments, **options)
        self.callback(bridge.stop)
        self.bridges.append(bridge)
        return bridge

    def simulator(self, *arguments, pty=False):
        """Start `sicp2mqtt simulate ARGUMENTS`, on a free TCP port or on a pseudo-terminal."""
        simulator = Simulator(*arguments, *(["--pty", self.path("tty")] if pty else []))
        self.callback(simulator.stop)
        return simulator

    def line(self, *displays, pty=False):
        """Serve fake displays as one chain."""
        line = PtyLine(displays, self.path("tty")) if pty else TcpLine(displays)
        return self.own(line).plug_in()
