"""What fake displays hang on: a TCP port, or a pseudo-terminal in place of an RS-232 cable."""

import contextlib
import os
import select
import socket
import threading
import time
import tty

from harness.framing import take_request
from harness.process import ReservedPort


class Line:
    """A chain of displays with one framing, served by a thread. `port` suits a configuration.

    `received` holds every byte that came, and `requests` the sound frames among them. Bytes that
    come within `rest` seconds of any others are not heard.
    """

    def __init__(self, displays):
        self.displays = list(displays)
        self.received = bytearray()
        self.requests = []
        self.rest = 0
        self._rested_at = 0
        self._pending = bytearray()
        self._thread = None
        self._errors = []

    def plug_in(self):
        self._open()
        self._stop_read, self._stop_write = os.pipe()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()
        return self

    def unplug(self):
        if self._thread:
            os.close(self._stop_write)
            self._thread.join()
            os.close(self._stop_read)
            self._thread = None
            self._shut()

    def close(self):
        """Also raises what a hook has raised."""
        self.unplug()
        if self._errors:
            raise self._errors[0]

    def _serve(self):
        try:
            while True:
                ready, _, _ = select.select([self._stop_read, *self._sources()], [], [])
                if self._stop_read in ready:
                    return
                self._read(ready[0])
        except Exception as error:
            self._errors.append(error)

    def _take(self, data):
        self.received += data
        if time.monotonic() >= self._rested_at:
            self._pending += data
        self._rested_at = time.monotonic() + self.rest
        while request := take_request(self.displays[0].framing, self._pending):
            self.requests.append(request)
            if answer := b"".join(display.hear(request) for display in self.displays):
                self.send(answer)


class TcpLine(Line):
    """Talks to its newest client. `connections` counts them, and `connected` tells of that one."""

    def __init__(self, displays):
        super().__init__(displays)
        self._reserved = ReservedPort()
        self.number = self._reserved.number
        self.port = f"tcp://127.0.0.1:{self.number}"
        self.connections = 0
        self._peer = None

    @property
    def connected(self):
        return self._peer is not None

    def send(self, data):
        # A client that has gone is noticed by the next read.
        with contextlib.suppress(ConnectionError):
            self._peer.sendall(data)

    def close(self):
        self._reserved.close()
        super().close()

    def _open(self):
        self._listener = socket.create_server(("127.0.0.1", self.number))

    def _shut(self):
        self._listener.close()
        self._hang_up()

    def _hang_up(self):
        if self._peer:
            self._peer.close()
        self._peer = None
        self._pending.clear()

    def _sources(self):
        return [self._peer, self._listener] if self._peer else [self._listener]

    def _read(self, source):
        if source is self._listener:
            self._hang_up()
            self._peer, _ = self._listener.accept()
            self._peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self.connections += 1
            return
        try:
            data = source.recv(4096)
        except ConnectionError:
            data = b""
        if data:
            self._take(data)
        else:
            self._hang_up()


class PtyLine(Line):
    """`link` becomes a symlink to a terminal, a new one each time it is plugged in.

    `terminal` is a descriptor of the end that the bridge opens, for reading or spoiling its modes.
    """

    def __init__(self, displays, link):
        super().__init__(displays)
        self.port = str(link)

    def send(self, data):
        os.write(self._master, data)

    def _open(self):
        self._master, self.terminal = os.openpty()
        tty.setraw(self.terminal)
        os.symlink(os.ttyname(self.terminal), self.port)

    def _shut(self):
        os.unlink(self.port)
        os.close(self.terminal)
        os.close(self._master)
        self._pending.clear()

    def _sources(self):
        return [self._master]

    def _read(self, source):
        self._take(os.read(source, 4096))
