"""What a deployed bridge is tried on: a private Mosquitto, and a simulated display called lobby."""

import json
import subprocess
from datetime import UTC, datetime, timedelta

from harness import Rig
from harness.program import Service

# It has what a shell script might trip over.
PASSWORD = 'it\'s a "pass" $word'


def output_of(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Premises(Rig):
    def __init__(self, folder):
        super().__init__(folder)
        self.display = self.simulator("iiyama-lhxx54")
        self.displays = {"lobby": {"port": self.display.port}}

    def write_config(self, path):
        path.write_text(json.dumps(self.config(self.displays)))

    def start(self, program, *arguments, **options):
        """Start a bridge by whatever command deploys it. It must end cleanly on SIGTERM."""
        bridge = Service(arguments, program, **options)
        self.callback(bridge.stop)
        return bridge

    def assert_keeps_tokyo_time(self, bridge):
        """For a bridge with TZ=Asia/Tokyo. Its log has the time that it would give a display."""
        stamp = bridge.wait_log("connected to the broker")[:19]
        logged = datetime.fromisoformat(f"{stamp}+09:00")
        assert abs(logged - datetime.now(UTC)) < timedelta(minutes=30)

    def assert_served(self, volume=37, base_topic="sicp2mqtt", name="lobby"):
        """A message to the broker changes the display, and is confirmed."""
        before = self.display.value("volume")
        assert before != str(volume)
        client = self.new_client(base_topic=base_topic)
        client.wait_state("bridge/state", "online")
        client.wait_state(f"{name}/volume", before)
        assert client.set(f"{name}/volume", volume)["status"] == "ok"
        assert self.display.value("volume") == str(volume)
