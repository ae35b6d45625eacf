"""The binary under test: as the bridge, as the simulator, and as a command that ends."""

import os
import re
import signal
import subprocess
from pathlib import Path

import yaml

from harness.process import PATIENCE, Process, environment

ROOT = Path(__file__).resolve().parents[3]
PROGRAM = Path(os.environ.get("SICP2MQTT_PROGRAM", ROOT / "build/sicp2mqtt")).absolute()
SANITIZER_REPORT = re.compile(r"\w+Sanitizer|: runtime error: ")

SUBCOMMANDS = [
    "run",
    "check",
    "status",
    "scan",
    "capture",
    "get",
    "set",
    "backup",
    "restore",
    "models",
    "decode",
    "simulate",
    "homeassistant",
    "purge",
]


def run_program(*arguments, timeout=PATIENCE, **run_options):
    """Run a subcommand to its end, and give the CompletedProcess, with its output as text."""
    command = [str(word) for word in (PROGRAM, *arguments)]
    run_options.setdefault("env", environment())
    done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, **run_options)
    assert not SANITIZER_REPORT.search(done.stderr), done.stderr
    return done


class Service(Process):
    """A subcommand that runs until it is told to stop."""

    def __init__(self, arguments, program=PROGRAM, **options):
        super().__init__([program, *arguments], **options)
        self._stopped = False

    def stop(self, number=signal.SIGTERM):
        """Fail unless it was still running, exits with 0, and no sanitizer has spoken."""
        if self._stopped:
            return
        self._stopped = True
        was_running = self.running
        status = self.end(number)
        clean = was_running and status == 0 and not self.logged(SANITIZER_REPORT)
        assert clean, f"{self.command} ended with status {status}:\n{self.tail(120)}"

    def kill(self):
        self._stopped = True
        self.end(signal.SIGKILL)
        assert not self.logged(SANITIZER_REPORT), self.tail(120)


class Bridge(Service):
    """`sicp2mqtt run`, with `config`, a dict, written to the file `path`."""

    def __init__(self, path, config, *arguments, **options):
        self.path = path
        self.config = config
        self._save()
        super().__init__(["run", "-c", path, *arguments], **options)

    def _save(self):
        for display in (self.config.get("displays") or {}).values():
            wakes_loopback = display.get("wol_address", "").startswith("127.")
            assert "mac" not in display or wakes_loopback, "it would wake the whole network"
        self.path.write_text(yaml.safe_dump(self.config, sort_keys=False))

    def reload(self, text=None):
        """Send SIGHUP, after writing `config` as it now stands, or else that text."""
        if text is None:
            self._save()
        else:
            self.path.write_text(text)
        self.send_signal(signal.SIGHUP)


class Simulator(Service):
    """`sicp2mqtt simulate`, ready by the time it is made. `port` suits a configuration."""

    def __init__(self, *arguments, **options):
        words = [str(word) for word in arguments]
        if "--tcp" not in words and "--pty" not in words:
            words += ["--tcp", "0"]
        super().__init__(["simulate", *words], **options)
        count = int(words[words.index("--count") + 1]) if "--count" in words else 1
        lines = count + ("--wake" in words and words[words.index("--wake") + 1] == "0")
        try:
            self.wait_for(lambda: len(self.output) >= lines, "its addresses")
        except AssertionError:
            self.kill()
            raise
        self.ports = [line.removeprefix("listening on ") for line in self.output[:count]]
        self.port = self.ports[0]
        self.wake_address = self.output[count].split("//")[1] if lines > count else None
        self._questions = len(self.output)

    def value(self, setting, monitor_id=""):
        """What the display holds. For an action or a key, how often it was carried out."""
        index = self._questions
        self._questions += len(self.ports)
        self.write_line(f"{monitor_id} {setting}".strip())
        self.wait_for(lambda: len(self.output) >= self._questions, f"the value of {setting}")
        return self.output[index].removeprefix(f"{setting}=")

    def change(self, setting, value, monitor_id=""):
        """Change a value at the display, as its remote control would."""
        self.write_line(f"{monitor_id} {setting} {value}".strip())
        self.value("power")

    def fault(self, fault):
        """Turn on `NAME[=ARG]`, or `none`. It is in force on return."""
        self.change("fault", fault)
