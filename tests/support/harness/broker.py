"""A private Mosquitto on loopback, which keeps nothing over a restart."""

import getpass
import os
import shutil
import subprocess

from harness.process import Process, ReservedPort


class Broker:
    """`port` is for the bridge, and has the restrictions asked for. `open_port` never has any.

    passwords: {user: password}, which also shuts out anonymous clients
    acl:       the text of an ACL file
    tls:       (certificate file, key file) of the server
    client_ca: the file of the authority that must have signed each client's certificate
    settings:  more lines for mosquitto.conf
    """

    version = 5  # the newest MQTT that it speaks
    replays_in_order = True  # retained messages come before anything that is published later

    def __init__(self, folder, *, passwords=None, acl=None, tls=None, client_ca=None, settings=()):
        folder.mkdir(parents=True, exist_ok=True)
        self._folder = folder
        self._ports = ReservedPort(), ReservedPort()
        self.port, self.open_port = (port.number for port in self._ports)
        self.process = None
        lines = [
            "per_listener_settings true",
            # Started by root, it would become a user who cannot read the folder.
            f"user {getpass.getuser()}",
            "set_tcp_nodelay true",
            "max_queued_messages 0",
            *settings,
            f"listener {self.open_port} 127.0.0.1",
            "allow_anonymous true",
            f"listener {self.port} 127.0.0.1",
            f"allow_anonymous {'false' if passwords else 'true'}",
        ]
        if passwords:
            text = "".join(f"{user}:{password}\n" for user, password in passwords.items())
            subprocess.run(["mosquitto_passwd", "-U", self._write("passwords", text)], check=True)
            lines.append(f"password_file {folder / 'passwords'}")
        if acl:
            lines.append(f"acl_file {self._write('acl', acl)}")
        if tls:
            lines += [f"certfile {tls[0]}", f"keyfile {tls[1]}"]
        if client_ca:
            lines += [f"cafile {client_ca}", "require_certificate true"]
        self._config = self._write("mosquitto.conf", "\n".join(lines) + "\n")

    def _write(self, name, text):
        path = self._folder / name
        path.write_text(text)
        return path

    def start(self):
        program = shutil.which("mosquitto", path=f"{os.environ['PATH']}:/usr/sbin")
        assert program, "mosquitto is not installed: run tools/need-packages test"
        self.process = Process([program, "-c", self._config])
        self.process.wait_log(r"mosquitto version \S+ running")
        return self

    def stop(self):
        if self.process:
            self.process.end()
            self.process = None

    def restart(self):
        self.stop()
        self.start()

    def close(self):
        self.stop()
        for port in self._ports:
            port.close()
