"""A subnet on loopback, with fake displays and other programs at some of its addresses."""

import contextlib
import socket
import threading

from harness import ReservedPort, fake_display
from harness.lines import TcpLine


def numbered(serial_number, family="philips-sicp-1.88", **options):
    """A fake display that tells that serial number."""
    display = fake_display(family, **options)
    display["15"] = serial_number.encode()
    return display


class HostLine(TcpLine):
    def __init__(self, displays, host, number):
        super().__init__(displays)
        self.host, self.number = host, number
        self.port = f"tcp://{host}:{number}"

    def _open(self):
        self._listener = socket.create_server((self.host, self.number))


class Subnet:
    """127.A.B.0/24, where A and B come from a TCP port that is reserved for this test alone."""

    def __init__(self, rig):
        self._rig = rig
        self.number = rig.own(ReservedPort()).number
        self._network = f"127.{self.number >> 8}.{self.number & 0xFF}"

    def host(self, last):
        return f"{self._network}.{last}"

    def port(self, last):
        return f"tcp://{self.host(last)}:{self.number}"

    def name(self, last):
        """What `scan` calls the display there."""
        return f"display_{self.host(last).replace('.', '_')}_{self.number}"

    def text(self, length, first=0):
        return f"{self.host(first)}/{length}:{self.number}"

    def line(self, last, *displays):
        return self._rig.own(HostLine(displays, self.host(last), self.number)).plug_in()

    def silent_program(self, last):
        """It takes connections, and says nothing."""
        return self._rig.own(socket.create_server((self.host(last), self.number)))

    def other_program(self, last, answer):
        """It answers each client's first bytes, and hangs up."""
        listener = self.silent_program(last)

        def serve():
            with contextlib.suppress(OSError):
                while True:
                    with listener.accept()[0] as client:
                        client.recv(4096)
                        client.sendall(answer)

        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        self._rig.callback(thread.join)
        self._rig.callback(listener.shutdown, socket.SHUT_RDWR)
