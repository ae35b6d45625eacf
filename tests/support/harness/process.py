"""Waiting for a condition, ports that stay free, and child processes whose output is kept."""

import os
import re
import signal
import socket
import subprocess
import threading
import time

# Seconds until a wait fails. Only a failing test takes this long, so it can suit a slow machine.
PATIENCE = float(os.environ.get("TEST_PATIENCE", 60))


def wait_until(condition, what, timeout=PATIENCE):
    """Give the first true value of condition(). `what` names it, as a text or a function."""
    start = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - start
        if waited > timeout:
            raise AssertionError(f"waited {timeout} s for {what() if callable(what) else what}")
        time.sleep(min(0.005 + waited / 20, 0.1))  # a long wait should not keep a processor busy
    return value


def environment(more=None):
    """Ours, less the variables that could send a test's bridge to somebody's real broker."""
    kept = {name: text for name, text in os.environ.items() if not name.startswith("SICP2MQTT_")}
    return kept | (more or {})


class ReservedPort:
    """A loopback TCP port that refuses connections whenever no server of ours listens on it.

    A socket that is bound but not listening keeps the kernel from giving the number to anybody
    else, while a server that sets SO_REUSEADDR can come and go.
    """

    def __init__(self, host="127.0.0.1", number=0):
        self._socket = socket.socket()
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self._socket.bind((host, number))
        self.number = self._socket.getsockname()[1]

    def close(self):
        self._socket.close()


class Process:
    """A running child. `output` and `log` are the lines of its standard output and error so far."""

    def __init__(self, command, env=None, **popen_options):
        self.command = [str(word) for word in command]
        self.output = []
        self.log = []
        self._child = subprocess.Popen(
            self.command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=environment(env),
            **popen_options,
        )
        self.pid = self._child.pid
        self._readers = [
            threading.Thread(target=self._collect, args=pair, daemon=True)
            for pair in ((self._child.stdout, self.output), (self._child.stderr, self.log))
        ]
        for reader in self._readers:
            reader.start()

    @staticmethod
    def _collect(pipe, lines):
        with pipe:
            for line in pipe:
                lines.append(line.decode(errors="surrogateescape").removesuffix("\n"))

    @property
    def running(self):
        return self._child.poll() is None

    def tail(self, count=60):
        return "\n".join(ascii(line)[1:-1] for line in self.log[-count:])

    def logged(self, pattern, since=0):
        """The lines of the log, from index `since`, in which the regular expression is found."""
        return [line for line in self.log[since:] if re.search(pattern, line)]

    def wait_log(self, pattern, since=0, timeout=PATIENCE):
        what = f"/{pattern}/ in the log"
        return self.wait_for(lambda: self.logged(pattern, since), what, timeout)[0]

    def wait_for(self, condition, what, timeout=PATIENCE):
        """Like wait_until(), but it gives up at once if the process ends."""

        def met():
            ended = not any(reader.is_alive() for reader in self._readers)
            value = condition()
            assert value or not ended, f"{self.command} ended before {what}:\n{self.tail()}"
            return value

        return wait_until(met, lambda: f"{what}:\n{self.tail()}", timeout)

    def write_line(self, line):
        self._child.stdin.write(f"{line}\n".encode())
        self._child.stdin.flush()

    def send_signal(self, number):
        self._child.send_signal(number)

    def wait(self, timeout=PATIENCE):
        """Give the exit status, once all output is in. A process that will not end is killed."""
        try:
            self._child.wait(timeout)
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.wait()
            raise AssertionError(f"{self.command} did not end:\n{self.tail()}") from None
        finally:
            self._child.stdin.close()
        for reader in self._readers:
            reader.join(timeout)
        return self._child.returncode

    def end(self, number=signal.SIGTERM):
        """Signal the process, even one that is stopped, and give its exit status."""
        # In this order, since a SIGCONT during its last check can hang LeakSanitizer.
        self.send_signal(signal.SIGCONT)
        self.send_signal(number)
        return self.wait()
