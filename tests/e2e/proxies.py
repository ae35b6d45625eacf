"""Stands between the bridge and Mosquitto, to do what Mosquitto cannot be told to."""

import contextlib
import select
import socket
import threading

# The CONNACK by which an MQTT 3.1.1 broker refuses a protocol level.
UNACCEPTABLE_VERSION = bytes.fromhex("20 02 00 01")


class Proxy:
    """Passes on one connection at a time. `connects` holds the CONNECT packet of each.

    With `refusal`, those bytes and the end of the connection are its answer to MQTT 5.
    """

    def __init__(self, broker_port, refusal=None):
        self.connects = []
        self._broker_port = broker_port
        self._refusal = refusal
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    @property
    def levels(self):
        """The protocol level of each connection: 5, or 4 for MQTT 3.1.1."""
        return [packet[packet.index(b"MQTT") + 4] for packet in self.connects]

    def close(self):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._thread.join()
        self._listener.close()

    def _serve(self):
        while True:
            try:
                client, _ = self._listener.accept()
            except OSError:
                return
            with client, contextlib.suppress(ConnectionError):
                self._greet(client)

    def _greet(self, client):
        packet = client.recv(4096)
        if not packet:
            return
        self.connects.append(packet)
        if self.levels[-1] == 5 and self._refusal is not None:
            client.sendall(self._refusal)
            return
        with socket.create_connection(("127.0.0.1", self._broker_port)) as broker:
            broker.sendall(packet)
            self._relay({client: broker, broker: client})

    @staticmethod
    def _relay(peers):
        while True:
            for source in select.select(list(peers), [], [])[0]:
                data = source.recv(65536)
                if not data:
                    return
                peers[source].sendall(data)
