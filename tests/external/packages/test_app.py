"""The Home Assistant app's start script, outside its image, with a mock Supervisor."""

import json
import os
import subprocess
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
import yaml
from harness import PATIENCE, PROGRAM, ROOT, Authority, ReservedPort
from premises import PASSWORD, output_of

START = ROOT / "deploy/app/start"
MANIFEST = yaml.safe_load((ROOT / "config.yaml").read_text())
UNPLUGGED = [{"topic": "lobby", "port": "/nonexistent"}]

# In place of a bridge that would connect to this machine's own port 1883, it shows its variables.
NO_BRIDGE = f"""#!/bin/sh
case $1 in check | scan) exec '{PROGRAM}' "$@" ;; esac
env | grep ^SICP2MQTT_ || true
"""


class App:
    """One folder is both its /data and its /config."""

    def __init__(self, premises, supervisor):
        self.premises = premises
        self.folder = premises.folder
        self.environment = supervisor.environment | {
            "PATH": f"{PROGRAM.parent}:{os.defpath}",
            "ADDON_DATA": str(self.folder),
            "ADDON_CONFIG": str(self.folder),
        }

    def write_own_file(self, **sections):
        text = yaml.safe_dump({"displays": self.premises.displays} | sections)
        (self.folder / "sicp2mqtt.yaml").write_text(text)

    def set_options(self, options):
        (self.folder / "options.json").write_text(json.dumps(MANIFEST["options"] | options))

    def start(self, **options):
        self.set_options(options)
        return self.premises.start(START, env=self.environment)

    def prepare(self, **options):
        """Run all but the bridge itself."""
        self.set_options(options)
        (self.folder / "sicp2mqtt").write_text(NO_BRIDGE)
        (self.folder / "sicp2mqtt").chmod(0o755)
        environment = self.environment | {"PATH": f"{self.folder}:{os.defpath}"}
        return subprocess.run(
            [START], env=environment, capture_output=True, text=True, timeout=4 * PATIENCE
        )

    def refusal(self, **options):
        done = self.prepare(**options)
        return done.returncode, done.stderr.splitlines()[-1]

    def displays(self, **options):
        """Those that the bridge would be started with."""
        done = self.prepare(**options)
        assert done.returncode == 0, done.stderr
        return json.loads((self.folder / "sicp2mqtt.json").read_text())["displays"]


@pytest.fixture
def app(premises, supervisor):
    return App(premises, supervisor)


@pytest.fixture
def lobby(premises):
    return [{"topic": "lobby", "port": premises.display.port}]


@pytest.fixture
def nobody(premises):
    """An address that refuses connections."""
    return f"127.0.0.1:{premises.own(ReservedPort()).number}"


def places(displays):
    return {topic: (each["port"], each["id"]) for topic, each in displays.items()}


def test_every_option_of_a_display_reaches_the_bridge(app, premises, nobody, tmp_path):
    lobby = {
        "topic": "lobby",
        "port": premises.display.port,
        "id": 1,
        "model": "iiyama-lhxx54",
        "name": 'Café "Nord" 🍰',
        "area": "Reception",
        "mac": "00:00:5e:00:53:01",
    }
    line = {"baud": 19200, "framing": "a6", "timeout_ms": 700}
    spare = {"topic": "spare", "port": str(tmp_path / "unplugged")} | line
    care = {"serial_number": "A1", "find_in": "127.0.0.0/30", "max_temperature": 50}
    away = {
        "topic": "away",
        "port": f"tcp://{nobody}",
        "ignore_problems": "offline, too_hot",
    } | care
    assert (lobby | spare | away).keys() == MANIFEST["schema"]["displays"][0].keys()

    bridge = app.start(displays=[lobby, spare, away], base_topic="hall", verbose=True)
    premises.assert_served(base_topic="hall")
    device = premises.client.wait("homeassistant/device/hall/lobby/config").json["device"]
    assert (device["name"], device["suggested_area"]) == (lobby["name"], "Reception")
    checked = yaml.safe_load(output_of(PROGRAM, "check", "-c", tmp_path / "sicp2mqtt.json"))
    assert line.items() <= checked["displays"]["spare"].items()
    assert care.items() <= checked["displays"]["away"].items()
    assert checked["displays"]["away"]["ignore_problems"] == ["offline", "too_hot"]
    assert bridge.logged("debug:")
    assert PASSWORD not in "".join(bridge.log)


def test_a_whole_configuration_file_can_be_used(app, premises):
    app.write_own_file()
    app.start()
    premises.assert_served()


def test_a_files_timetable_keeps_home_assistants_time_zone(app, premises):
    hour = datetime.now(ZoneInfo("Asia/Tokyo")).hour
    hours = {"from": f"{hour:02}:00", "to": f"{(hour + 2) % 24:02}:00"}
    app.environment["TZ"] = "Asia/Tokyo"
    app.write_own_file(
        profiles={"open": {"volume": 41}, "closed": {"volume": 2}},
        defaults={"profile": "closed", "timetable": [{"profile": "open"} | hours]},
    )
    app.start()
    premises.client.wait_state("lobby/profile", "open")
    premises.client.wait_state("lobby/volume", 41)


def test_media_players_are_written_once_the_displays_are_known(app, premises):
    display = premises.simulator("iiyama-tfxx39", "--standby", "refuse", "--off")
    players = app.folder / "media_players.yaml"
    bridge = app.start(displays=[{"topic": "lobby", "port": display.port}])
    bridge.wait_log("wrote the package")
    assert "number.lobby_volume" not in players.read_text()

    display.change("power", "ON")
    bridge.wait_for(lambda: "number.lobby_volume" in players.read_text(), "a whole player")


def test_cleared_fields_count_as_absent(app, lobby):
    cleared = {"scan": {"addresses": [""], "ids": ""}, "mqtt": {"host": ""}, "base_topic": ""}
    assert app.displays(displays=[lobby[0] | {"mac": ""}], **cleared) == {
        "lobby": {"port": lobby[0]["port"]}
    }


@pytest.mark.parametrize(
    ("options", "own_file", "words"),
    [
        ({}, None, "there are no displays"),
        ({"displays": UNPLUGGED * 2}, None, "more than one display has the topic lobby."),
        ({"displays": [UNPLUGGED[0] | {"baud": 9601}]}, None, "error: Displays: baud"),
        ({"displays": UNPLUGGED}, {}, "Keep one"),
        ({"scan": {"serial_port": "/nonexistent"}}, {}, "Keep one"),
        ({"scan": {"addresses": ["127.0.0.1:port"]}}, None, "cannot be scanned"),
        ({"displays": UNPLUGGED, "mqtt": {"username": "me"}}, None, "has no host"),
        ({"mqtt": {"host": "127.0.0.1"}}, {"mqtt": {"host": "127.0.0.2"}}, "Keep one"),
        ({}, {"polll": 1}, "sicp2mqtt.yaml:4: "),
    ],
)
def test_unusable_options_are_explained(app, options, own_file, words):
    if own_file is not None:
        app.write_own_file(**own_file)
    status, said = app.refusal(**options)
    assert status == 2
    assert words in said


# Finding displays


def test_a_serial_port_is_enough_for_a_whole_chain(app, premises):
    chain = premises.simulator("iiyama-lhxx54", "iiyama-tfxx39", pty=True)
    bridge = app.start(scan={"serial_port": chain.port})
    for topic in ("display_1", "display_2"):
        premises.client.wait(f"homeassistant/device/sicp2mqtt/{topic}/config")
        premises.client.wait_state(f"{topic}/availability", "online")
    assert premises.client.set("display_2/volume", 37)["status"] == "ok"
    assert [chain.value("volume", each) == "37" for each in (1, 2)] == [False, True]
    assert bridge.logged("model: iiyama-tfxx39")


def test_what_the_log_shows_can_be_pasted_into_the_options(app, premises):
    scan = {"addresses": [premises.display.port], "ids": "1"}
    log = app.prepare(scan=scan).stderr
    shown = yaml.safe_load(log[log.index("\ndisplays:") : log.rindex("\n", 0, -1)])
    assert shown["displays"][0].keys() <= MANIFEST["schema"]["displays"][0].keys()
    assert app.displays(scan=scan) == app.displays(**shown)


def test_a_display_keeps_its_topic_when_it_is_silent_and_others_come(app, premises):
    first, second = premises.display, premises.simulator("iiyama-tfxx39")
    before = app.displays(scan={"addresses": [first.port], "ids": "1"})
    assert places(before) == {"display_1": (first.port, 1)}

    first.stop()
    after = app.displays(scan={"addresses": [second.port, first.port], "ids": "1"})
    assert places(after) == {"display_1": (first.port, 1), "display_2": (second.port, 1)}
    assert after["display_1"] == before["display_1"]

    remaining = app.displays(scan={"addresses": [second.port], "ids": "1"})
    assert places(remaining) == {"display_2": (second.port, 1)}


def test_displays_in_a_subnet_keep_their_topics_when_they_swap_addresses(app, premises):
    number = premises.own(ReservedPort("127.0.23.1")).number
    premises.own(ReservedPort("127.0.23.2", number))
    topics = []
    for serials in ("AB", "BA"):
        displays = [
            premises.simulator(
                "philips-sicp-2",
                "--tcp",
                f"127.0.23.{host}:{number}",
                f"--set=serial_number={serial}",
            )
            for host, serial in enumerate(serials, 1)
        ]
        found = app.displays(scan={"addresses": [f"127.0.23.0/29:{number}"], "ids": "1"})
        assert {each["serial_number"]: each["port"] for each in found.values()} == {
            serial: display.port for serial, display in zip(serials, displays, strict=True)
        }
        assert {each["find_in"] for each in found.values()} == {"127.0.23.0/29"}
        topics.append({topic: each["serial_number"] for topic, each in found.items()})
        for display in displays:
            display.stop()
    assert topics == [{"display_1": "A", "display_2": "B"}] * 2


def test_a_display_keeps_its_model_while_it_will_not_tell_it(app, premises):
    display = premises.simulator("iiyama-tfxx39", "--standby", "refuse", "--off")
    scan = {"addresses": [display.port], "ids": "1"}
    models = []
    for power in ("OFF", "ON", "OFF"):
        display.change("power", power)
        models.append(app.displays(scan=scan)["display_1"]["model"])
    assert models == ["auto", "iiyama-tfxx39", "iiyama-tfxx39"]


def test_a_new_baud_rate_holds_for_the_silent_displays_on_the_cable_too(app, premises):
    port = premises.path("tty")
    scan = {"serial_port": str(port), "ids": "1-2"}
    rates = []
    for baud, displays in ((115200, 2), (9600, 1)):
        models = ["iiyama-lhxx54"] * displays
        chain = premises.simulator(*models, "--pty", port, "--baud", baud, "--strict-baud")
        rates.append([each.get("baud") for each in app.displays(scan=scan).values()])
        chain.stop()
    assert rates == [[115200, 115200], [None, None]]


def test_a_listed_display_takes_the_place_of_the_found_one(app, premises):
    chain = premises.simulator("iiyama-lhxx54", "iiyama-lhxx54", pty=True)
    scan = {"serial_port": chain.port, "ids": "1-2"}
    device = os.path.realpath(chain.port)
    app.displays(scan=scan)
    displays = app.displays(scan=scan, displays=[{"topic": "left", "port": device, "id": 1}])
    assert places(displays) == {"left": (device, 1), "display_2": (chain.port, 2)}


def test_a_listed_topic_is_not_given_to_a_found_display(app, premises):
    scan = {"addresses": [premises.display.port], "ids": "1"}
    app.displays(scan=scan)
    listed = {"topic": "display_1", "port": "/nonexistent", "id": 1}
    assert places(app.displays(scan=scan, displays=[listed])) == {
        "display_1": ("/nonexistent", 1),
        "display_2": (premises.display.port, 1),
    }


def test_an_empty_port_is_explained_and_does_not_hold_up_the_others(app, premises, nobody):
    done = app.prepare(scan={"addresses": [nobody]})
    assert done.returncode == 1
    assert "Check the address" in done.stderr
    assert "no display was found" in done.stderr

    displays = app.displays(scan={"addresses": [nobody, premises.display.port], "ids": "1"})
    assert places(displays) == {"display_1": (premises.display.port, 1)}


def test_it_can_be_stopped_while_it_scans(app, premises):
    silent = premises.simulator("iiyama-lhxx54", "--dead", "1", "--verbose")
    starting = app.start(scan={"addresses": [silent.port]})
    silent.wait_log("(?i)a6 01|05 01")
    starting.stop()


# Choosing the broker


def test_another_broker_can_be_named_in_the_options(app, premises, supervisor, lobby):
    premises.use_broker(passwords={"mine": PASSWORD}).start()
    login = {"username": "mine", "password": PASSWORD}
    mqtt = {"host": "127.0.0.1", "port": premises.broker.port} | login
    assert mqtt.keys() == MANIFEST["schema"]["mqtt"].keys()
    bridge = app.start(displays=lobby, mqtt=mqtt)
    premises.assert_served()
    assert PASSWORD not in "".join(bridge.log)


def test_that_broker_may_use_tls_and_needs_no_mosquitto_app(app, premises, supervisor, lobby):
    supervisor.mqtt = None
    authority = Authority(app.folder / "authority")
    premises.use_broker(tls=authority.issue("broker", "IP:127.0.0.1")).start()
    app.environment["SSL_CERT_FILE"] = str(authority.certificate)
    app.start(displays=lobby, mqtt={"host": "mqtts://127.0.0.1", "port": premises.broker.port})
    premises.assert_served()


def test_the_broker_in_the_users_file_beats_the_mosquitto_app(app, premises):
    premises.use_broker().start()
    app.write_own_file(mqtt={"host": "127.0.0.1", "port": premises.broker.port})
    bridge = app.start()
    premises.assert_served()
    assert bridge.logged("using the broker that .*sicp2mqtt.yaml names")


@pytest.mark.parametrize(
    ("mqtt", "gets_mosquitto"),
    [
        ({"host": "localhost"}, True),
        ({"host": "core-mosquitto", "port": 1883}, True),
        ({"keepalive": 60}, True),
        ({"host": "core-mosquitto", "username": "mine"}, False),
        ({"port": 1884}, False),
        ({"port": 1883, "tls": True}, False),
    ],
)
def test_a_file_gets_the_mosquitto_app_only_if_it_means_no_other(app, mqtt, gets_mosquitto):
    app.write_own_file(mqtt=mqtt)
    done = app.prepare()
    assert done.returncode == 0
    assert ("SICP2MQTT_USERNAME=addons" in done.stdout) if gets_mosquitto else (done.stdout == "")
    assert ("using the Mosquitto broker app" in done.stderr) == gets_mosquitto


def test_a_file_that_says_localhost_needs_no_mosquitto_app(app, supervisor):
    supervisor.mqtt = None
    app.write_own_file(mqtt={"host": "localhost"})
    app.environment["ADDON_PATIENCE_S"] = "0"
    done = app.prepare()
    assert (done.returncode, done.stdout) == (0, "")
    assert "trying localhost" in done.stderr


def test_a_base_topic_that_replaces_the_files_is_warned_of(app):
    app.write_own_file(mqtt={"base_topic": "mine"})
    done = app.prepare(base_topic="hall")
    assert "SICP2MQTT_BASE_TOPIC=hall" in done.stdout
    assert "warning: the Configuration tab's base topic replaces" in done.stderr


@pytest.mark.parametrize("own_file", [False, True])
def test_it_waits_for_a_mosquitto_app_that_is_restarting(
    app, premises, supervisor, lobby, own_file
):
    service, supervisor.mqtt = supervisor.mqtt, None
    if own_file:
        app.write_own_file()
    bridge = app.start(displays=[] if own_file else lobby)
    bridge.wait_log("there is no MQTT broker.*Mosquitto broker app")

    supervisor.mqtt = service

    premises.assert_served()
    assert len(bridge.logged("there is no MQTT broker")) == 1


def test_it_waits_for_a_supervisor_that_is_restarting(app, premises, supervisor, lobby):
    supervisor.is_starting = True
    app.start(displays=lobby).wait_log("waiting for the Supervisor.*502")
    supervisor.is_starting = False
    premises.assert_served()


def test_a_supervisor_that_fails_is_not_taken_for_a_missing_broker(app):
    app.write_own_file()
    app.environment["SUPERVISOR_TOKEN"] = "stale"
    status, said = app.refusal()
    assert status == 1
    assert "401" in said
