"""Brokers that keep to MQTT, but not to Mosquitto's habits. They have the interface of Broker."""

import asyncio
import contextlib
import os
import random
import threading
from pathlib import Path

from harness.broker import Broker
from harness.process import Process, ReservedPort

CONNECT, PUBLISH, SUBSCRIBE, UNSUBSCRIBE = 1, 3, 8, 10


class InstalledBroker:
    """One that `make test-brokers` has built. It has no settings, so both ports are alike."""

    replays_in_order = False

    def __init__(self, command, version):
        self.version = version
        self._command = command
        self._ports = ReservedPort(), ReservedPort()
        self.port, self.open_port = (port.number for port in self._ports)
        self.process = None

    def start(self):
        self.process = Process([*self._command, self.port, self.open_port])
        self.process.wait_log("^ready$")
        return self

    stop, restart, close = Broker.stop, Broker.restart, Broker.close


def installed(name):
    return Path(os.environ["TEST_BROKERS_FOLDER"], name)


def read_length(data, at):
    """A variable byte integer, and the index after it."""
    value = 0
    for shift, byte in enumerate(data[at : at + 4]):
        value |= (byte & 0x7F) << 7 * shift
        if byte < 0x80:
            return value, at + shift + 1
    raise ValueError("the length goes on")


def read_text(data, at):
    end = at + 2 + int.from_bytes(data[at : at + 2], "big")
    return data[at + 2 : end].decode(), end


async def read_packet(reader):
    """The packet's bytes, and its body."""
    head = await reader.readexactly(2)
    while head[-1] & 0x80:
        head += await reader.readexactly(1)
    body = await reader.readexactly(read_length(head, 1)[0])
    return head + body, body


def filters_in(body, version, with_options):
    at = sum(read_length(body, 2)) if version == 5 else 2
    while at < len(body):
        text, at = read_text(body, at)
        at += with_options
        yield text


def fits(topic_filter, topic):
    wanted, levels = topic_filter.split("/"), topic.split("/")
    return len(wanted) == len(levels) and all(
        part in ("+", level) for part, level in zip(wanted, levels, strict=True)
    )


class UnrulyBroker:
    """Mosquitto behind a proxy on `port`, which takes every liberty with retained messages.

    Each comes `delay(topic)` seconds late, and so in any order. It never comes if its subscription
    has ended meanwhile, or if a newer message on its topic has overtaken it. A SUBSCRIBE of more
    than 8 filters ends the connection.

    `tamper(topic, payload)` sees what a client publishes, and may give "drop", "hang up", or
    "forget" to pass it on without retaining it. `bytes_a_second` slows down large packets.
    `most_filters` is the most that one client has had at a time.
    """

    version = 5
    replays_in_order = True  # on `open_port`, which is Mosquitto's own

    def __init__(self, folder, **options):
        self._mosquitto = Broker(folder, **options)
        self._reserved = ReservedPort()
        self.port, self.open_port = self._reserved.number, self._mosquitto.open_port
        chance = random.Random(1)
        self.delay = lambda topic: chance.uniform(0.02, 0.4)
        self.tamper = lambda topic, payload: None
        self.bytes_a_second = None
        self.most_filters = 0
        self._thread = None

    @property
    def process(self):
        return self._mosquitto.process

    def start(self):
        self._mosquitto.start()
        listening = threading.Event()
        self._thread = threading.Thread(target=asyncio.run, args=[self._serve(listening)])
        self._thread.start()
        listening.wait()
        return self

    def stop(self):
        if self._thread:
            self._end()
            self._thread.join()
            self._thread = None
        self._mosquitto.stop()

    restart = Broker.restart

    def close(self):
        self.stop()
        self._mosquitto.close()
        self._reserved.close()

    async def _serve(self, listening):
        loop, ended = asyncio.get_running_loop(), asyncio.Event()
        self._end = lambda: loop.call_soon_threadsafe(ended.set)
        server = await asyncio.start_server(self._relay, "127.0.0.1", self.port)
        listening.set()
        await ended.wait()
        server.close()

    async def _relay(self, client_in, client_out):
        broker_in, broker_out = await asyncio.open_connection("127.0.0.1", self._mosquitto.port)
        held = []  # (topic, timer)

        def forget(is_meant):
            for topic, timer in held:
                if is_meant(topic):
                    timer.cancel()
            held[:] = [(topic, timer) for topic, timer in held if not timer.cancelled()]

        async def either_way(direction):
            with contextlib.suppress(OSError, asyncio.IncompleteReadError):
                await direction

        async def upwards():
            await either_way(self._upwards(client_in, broker_out, forget))
            # To close outright would reset the connection, and cost the broker the last messages.
            with contextlib.suppress(OSError):
                broker_out.write_eof()

        task = asyncio.create_task(upwards())
        with contextlib.suppress(asyncio.CancelledError):
            await either_way(self._downwards(broker_in, client_out, held, forget))
        task.cancel()
        forget(lambda topic: True)
        client_out.close()
        broker_out.close()

    async def _upwards(self, client, broker, forget):
        subscribed, version = set(), None
        while True:
            packet, body = await read_packet(client)
            kind = packet[0] >> 4
            if kind == CONNECT:
                version = body[6]
            elif kind == SUBSCRIBE:
                filters = list(filters_in(body, version, with_options=True))
                if len(filters) > 8:
                    return
                subscribed.update(filters)
                self.most_filters = max(self.most_filters, len(subscribed))
            elif kind == UNSUBSCRIBE:
                for ended in filters_in(body, version, with_options=False):
                    subscribed.discard(ended)
                    forget(lambda topic, ended=ended: fits(ended, topic))
            elif kind == PUBLISH:
                topic, at = read_text(body, 0)
                at += 2 if packet[0] & 0x06 else 0
                verdict = self.tamper(
                    topic, body[sum(read_length(body, at)) if version == 5 else at :]
                )
                if verdict == "hang up":
                    return
                if verdict == "drop":
                    continue
                if verdict == "forget":
                    packet = bytes([packet[0] & ~0x01]) + packet[1:]
            if self.bytes_a_second and len(packet) > 1000:
                await asyncio.sleep(len(packet) / self.bytes_a_second)
            broker.write(packet)

    async def _downwards(self, broker, client, held, forget):
        while True:
            packet, body = await read_packet(broker)
            topic = read_text(body, 0)[0] if packet[0] >> 4 == PUBLISH else None
            if topic and packet[0] & 0x01:
                later = asyncio.get_running_loop().call_later
                held.append((topic, later(self.delay(topic), client.write, packet)))
                continue
            if topic:
                forget(topic.__eq__)
            client.write(packet)


BROKERS = {
    "mosquitto": Broker,
    "unruly": UnrulyBroker,
    "aedes": lambda folder: InstalledBroker(["node", installed("aedes/serve.mjs")], version=3),
    "mochi": lambda folder: InstalledBroker([installed("mochi/serve")], version=5),
}
