"""Real parts for tests that run the binary: Mosquitto, an MQTT client, and displays to talk to.

A Rig starts the parts, all on loopback, and stops them again:

    with Rig(tmp_path) as rig:
        simulator = rig.simulator("planar-ra")
        rig.bridge({"lobby": {"port": simulator.port}})
        rig.client.wait_value("sicp2mqtt/lobby/power", "ON")
        assert rig.client.set("lobby/volume", 30)["status"] == "ok"

pytest finds this package through pyproject.toml. A script puts tests/support on its path.
"""

from harness.broker import Broker
from harness.certificates import Authority
from harness.client import Client, Message
from harness.display import FAMILIES, FakeDisplay, fake_display
from harness.framing import Request
from harness.lines import PtyLine, TcpLine
from harness.process import PATIENCE, Process, ReservedPort, wait_until
from harness.program import PROGRAM, ROOT, Bridge, Simulator, run_program
from harness.rig import Rig

__all__ = [
    "FAMILIES",
    "PATIENCE",
    "PROGRAM",
    "ROOT",
    "Authority",
    "Bridge",
    "Broker",
    "Client",
    "FakeDisplay",
    "Message",
    "Process",
    "PtyLine",
    "Request",
    "ReservedPort",
    "Rig",
    "Simulator",
    "TcpLine",
    "fake_display",
    "run_program",
    "wait_until",
]
