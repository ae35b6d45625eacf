"""Brokers that are down, old, stalled or strict. Each fault is named in the log."""

import collections
import contextlib
import signal
import socket
import time
from pathlib import Path

import pytest
from harness import Authority, fake_display, run_program, wait_until
from proxies import UNACCEPTABLE_VERSION, Proxy
from scenes import (
    QUICK_POLLS,
    HeldAnswer,
    discovery_topic,
    entry,
    on_mosquitto,
    on_unruly_broker,
    read_all,
    scripted,
    simulated,
    start,
    wait_entities,
    wait_polls,
    wait_published,
)

SECRET = "correct-horse-7"


@pytest.fixture
def lobby(rig):
    return {"lobby": entry(rig.line(fake_display()))}


@pytest.fixture
def authority(rig):
    return Authority(rig.path("authority"))


def assert_usable(rig):
    rig.client.wait_state("lobby/volume", 22)
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"


def assert_kept_out(rig, bridge, pattern):
    bridge.wait_log(f"(warning|error): .*{pattern}")
    assert rig.retained() == {}


@contextlib.contextmanager
def outage(rig, bridge):
    """Afterwards the bridge is kept still until `client` can hear the first thing it says."""
    rig.client.close()
    rig.broker.stop()
    bridge.wait_log("lost the broker")
    yield
    bridge.send_signal(signal.SIGSTOP)
    rig.broker.start()
    rig.client = rig.new_client()
    bridge.send_signal(signal.SIGCONT)


def test_a_broker_that_is_down_at_the_start(rig, lobby):
    broker = rig.use_broker()
    bridge = rig.bridge(lobby)
    bridge.wait_log(f"127.0.0.1:{broker.port}.*refused")
    bridge.wait_log("lobby: online")

    broker.start()

    assert_usable(rig)
    assert len(bridge.logged("refused")) == 1


def test_a_broker_that_restarts_without_its_retained_messages(rig):
    scene = scripted(rig, poll=QUICK_POLLS)
    wait_published(rig, "lobby")
    before = rig.retained()

    rig.restart_broker()

    scene.bridge.wait_log("lost the broker")
    wait_until(lambda: all(map(rig.client.value, before)), "every topic")
    assert rig.retained().keys() == before.keys()
    assert_usable(rig)
    assert scene.line.connections == 1


def test_a_result_that_falls_in_an_outage_is_published_after_it(rig):
    scene = scripted(rig)
    held = HeldAnswer(scene.display, 0x44)
    rig.client.send("lobby/volume", 30)
    held.wait()
    reads = len(scene.display.received(0x45))

    with outage(rig, scene.bridge):
        held.release(scene.line)
        wait_until(lambda: len(scene.display.received(0x45)) > reads, "the read-back")

    assert rig.client.wait_results("lobby", 1) == [{"status": "ok", "set": {"volume": 30}}]


def test_only_the_newest_value_is_kept_through_an_outage(rig):
    scene = scripted(rig, poll=QUICK_POLLS)

    with outage(rig, scene.bridge):
        for volume in range(1, 6):
            scene.display["45"] = bytes([volume, 10])
            wait_polls(scene.display, 0x45, 2)

    rig.client.wait_state("lobby/volume", 5)
    assert set(rig.client.states("lobby/volume")) == {"5"}


@pytest.mark.slow
def test_a_stalled_broker_is_noticed_and_stalls_no_display(rig):
    display = fake_display()
    displays = {"lobby": entry(rig.line(display))}
    bridge = start(rig, displays, poll=QUICK_POLLS, mqtt={"keepalive": 5})
    read_all(rig, "lobby")

    rig.broker.process.send_signal(signal.SIGSTOP)
    display["45"] = "05 0A"
    polls = len(display.requests)
    bridge.wait_log("lost the broker at .*stalled")
    assert len(display.requests) > polls + 10
    rig.broker.process.send_signal(signal.SIGCONT)

    wait_until(lambda: rig.client.states("bridge/state").count("online") > 1, "a new connection")
    rig.client.wait_state("lobby/volume", 5)
    assert rig.client.set("lobby/volume", 30)["status"] == "ok"
    assert rig.retained()["sicp2mqtt/bridge/state"] == "online"


def test_a_stalled_broker_does_not_hold_up_the_exit(rig):
    """The goodbye may take one second. The rest is for a busy machine."""
    bridge = scripted(rig).bridge
    rig.broker.process.send_signal(signal.SIGSTOP)
    started = time.monotonic()

    bridge.stop()

    assert time.monotonic() - started < 3
    rig.broker.process.send_signal(signal.SIGCONT)


@pytest.mark.slow
def test_a_peer_that_accepts_and_says_nothing(rig, lobby):
    silent = rig.enter_context(socket.create_server(("127.0.0.1", 0)))
    bridge = rig.bridge(lobby, mqtt={"port": silent.getsockname()[1]})

    bridge.wait_log("cannot connect to the broker at .*: it does not answer")


@pytest.mark.parametrize("refusal", [UNACCEPTABLE_VERSION, b""], ids=["refuses", "hangs-up"])
def test_it_falls_back_to_mqtt_311(rig, lobby, refusal):
    proxy = rig.own(Proxy(rig.broker.port, refusal))
    bridge = start(rig, lobby, mqtt={"port": proxy.port})

    assert_usable(rig)
    assert (proxy.levels[0], proxy.levels[-1]) == (5, 4)
    bridge.wait_log(r"MQTT 3\.1\.1")
    bridge.kill()
    rig.client.wait_state("bridge/state", "offline")


@on_mosquitto
def test_it_asks_for_a_clean_session_and_packets_of_1_mib_at_most(rig, lobby):
    proxy = rig.own(Proxy(rig.broker.port))
    start(rig, lobby, mqtt={"port": proxy.port})

    (connect,) = proxy.connects
    level, flags, _, _, length, *rest = connect[connect.index(b"MQTT") + 4 :]
    assert level == 5
    assert flags & 0x02
    assert bytes.fromhex("27 00 10 00 00") in bytes(rest[:length])


def test_a_broker_that_forbids_large_packets_costs_only_discovery(rig, lobby):
    rig.use_broker(settings=["max_packet_size 8000"]).start()
    bridge = start(rig, lobby)

    bridge.wait_log("cannot publish .* bytes .*max_packet_size.*exclude")
    assert_usable(rig)
    assert not bridge.logged("lost the broker")


def start_ten_of_the_largest(rig):
    ports = rig.simulator("philips-sicp-2", "--count", 10).ports
    displays = {f"d{n}": {"port": port, "model": "philips-sicp-2"} for n, port in enumerate(ports)}
    return start(rig, displays), displays


@pytest.mark.slow
@on_unruly_broker
def test_a_broker_that_stores_1000_messages_a_second_gets_everything(rig):
    """As EMQX, which passes on the rest."""
    stored = collections.Counter()

    def limit(topic, payload):
        second = int(time.monotonic())
        stored[second] += 1
        return "forget" if stored[second] > 1000 else None

    rig.broker.tamper = limit
    rig.broker.delay = lambda topic: 0.001
    bridge, displays = start_ten_of_the_largest(rig)
    wait_published(rig, *displays)
    rig.client.publish("homeassistant/status", "online")

    bridge.wait_log("came too fast for it.*max_publish_rate")
    published = {m.topic for m in rig.client.messages if m.text and "/sicp2mqtt/" in f"/{m.topic}"}
    wait_until(lambda: published <= rig.retained().keys(), "every topic")


@pytest.mark.slow
@on_unruly_broker
def test_a_result_overtakes_discovery_on_a_slow_broker(rig):
    _, displays = start_ten_of_the_largest(rig)
    wait_published(rig, *displays)
    rig.broker.bytes_a_second = 50_000
    rig.client.set("d9/volume", 29)  # whatever was on its way at full speed comes before its result

    def announced(since):
        return sum(len(rig.client.texts(discovery_topic(name), since)) for name in displays)

    before_birth = rig.client.mark()
    rig.client.publish("homeassistant/status", "online")
    wait_until(lambda: announced(before_birth), "the first discovery message, of any display")
    before_set = rig.client.mark()

    assert rig.client.set("d9/volume", 30)["status"] == "ok"

    assert announced(before_set) <= 2


@on_mosquitto
def test_under_mqtt_311_a_huge_set_is_refused_and_its_memory_given_back(rig, lobby):
    proxy = rig.own(Proxy(rig.broker.port, UNACCEPTABLE_VERSION))
    bridge = start(rig, lobby, mqtt={"port": proxy.port})
    wait_entities(rig, "lobby")

    def resident_kib():
        return int(Path(f"/proc/{bridge.pid}/statm").read_text().split()[1]) * 4

    before = resident_kib()
    for megabytes in (6, 2, 2):
        assert "too large" in rig.client.set("lobby", "[" + "1," * 500_000 * megabytes)["error"]

    if "libasan" not in Path(f"/proc/{bridge.pid}/maps").read_text():  # which keeps what is freed
        wait_until(lambda: resident_kib() < before + 1500, "the memory to be given back")


def test_mosquittos_limit_on_payloads_is_named(rig, lobby):
    """Some releases drop the message, and others the client."""
    rig.use_broker(settings=["message_size_limit 4000"]).start()

    rig.bridge(lobby).wait_log(r"\d{4,} bytes.*message_size_limit")


def test_a_size_limit_that_ends_an_mqtt_311_connection_is_named(rig, lobby):
    rig.use_broker(settings=["max_packet_size 4000"]).start()
    proxy = rig.own(Proxy(rig.broker.port, UNACCEPTABLE_VERSION))
    bridge = rig.bridge(lobby, mqtt={"port": proxy.port})

    bridge.wait_log(r"keeps dropping .* \d{4,} bytes may be too many.*max_packet_size")


@on_mosquitto
def test_the_largest_table_fits_the_size_that_the_manual_asks_for(rig):
    scene = simulated(rig, "philips-sicp-2", allow_dangerous=True)

    wait_entities(rig, "lobby", lambda found: "mac_address" in found)

    assert max(len(message.payload) for message in rig.client.messages) < 150_000
    assert not scene.bridge.logged("warning")


def test_a_broker_without_retained_messages_is_named(rig, lobby):
    rig.use_broker(settings=["retain_available false"]).start()

    rig.bridge(lobby).wait_log("allow retained messages")


def test_access_rules_that_forbid_discovery_are_named(rig, lobby):
    """Mosquitto 2.0.11 drops such a client, which looks like a contest for its ID."""
    rig.use_broker(acl="topic readwrite sicp2mqtt/#\n").start()
    if not rig.broker.process.logged(r"version 2\.0\.11 "):
        pytest.skip("other releases may discard the message without a sign")

    bridge = rig.bridge(lobby)

    bridge.wait_log("keeps dropping this bridge: .*access rules")
    assert not bridge.logged("cannot publish")


def test_a_second_bridge_with_the_same_client_id_is_named(rig, lobby):
    first = start(rig, lobby)
    second = rig.bridge({"other": entry(rig.line(fake_display()))})

    hint = 'a second bridge seems to use the same client ID, "sicp2mqtt'
    wait_until(lambda: first.logged(hint) or second.logged(hint), "the hint")


@pytest.mark.parametrize("in_a_file", [False, True], ids=["password", "password_file"])
def test_a_password_is_accepted_and_shown_nowhere(rig, lobby, in_a_file):
    rig.use_broker(passwords={"signs": SECRET}).start()
    file = rig.path("password")
    file.write_text(f"{SECRET}\n")
    login = {"password_file": str(file)} if in_a_file else {"password": SECRET}
    config = rig.config(lobby, mqtt={"username": "signs"} | login)
    bridge = rig.run(config, "--verbose")

    assert_usable(rig)
    wait_entities(rig, "lobby")
    bridge.stop()

    check = run_program("check", "-c", bridge.path)
    assert check.returncode == 0
    assert "signs" in check.stdout
    for text in (check.stdout, check.stderr, bridge.log, rig.client.messages):
        assert SECRET not in str(text)


@pytest.mark.parametrize("login", [{}, {"username": "signs", "password": SECRET}])
def test_a_refused_login(rig, lobby, login):
    rig.use_broker(passwords={"signs": "another"}).start()
    bridge = rig.bridge(lobby, mqtt=login)

    assert_kept_out(rig, bridge, "password")
    assert not bridge.logged(SECRET)


def run_with_tls(rig, tls, env=None, **mqtt):
    displays = {"lobby": entry(rig.line(fake_display()))}
    return rig.run(rig.config(displays, mqtt={"tls": tls} | mqtt), env=env)


def test_tls_to_an_address(rig, authority):
    rig.use_broker(tls=authority.issue("broker")).start()
    run_with_tls(rig, {"ca_file": authority.certificate})

    assert_usable(rig)


def test_tls_checks_the_name_and_not_the_address_that_it_resolves_to(rig, authority, preload):
    rig.use_broker(tls=authority.issue("broker", "DNS:slow.test")).start()
    tls = {"ca_file": authority.certificate}
    run_with_tls(rig, tls, preload("preload_resolver"), host="slow.test")

    assert_usable(rig)


@pytest.mark.parametrize(
    ("host", "valid_for"), [("127.0.0.1", "DNS:other.test"), ("slow.test", "IP:127.0.0.1")]
)
def test_a_certificate_for_another_host_is_refused(rig, authority, preload, host, valid_for):
    rig.use_broker(tls=authority.issue("broker", valid_for)).start()
    tls = {"ca_file": authority.certificate}
    bridge = run_with_tls(rig, tls, preload("preload_resolver"), host=host)

    # libmosquitto 2.1 leaves the check to OpenSSL, which has other words for it.
    assert_kept_out(
        rig, bridge, "and the host name: .*(host name verification|certificate verify) failed"
    )


def test_the_check_of_the_name_can_be_turned_off(rig, authority):
    rig.use_broker(tls=authority.issue("broker", "DNS:other.test")).start()
    run_with_tls(rig, {"ca_file": authority.certificate, "verify_hostname": False})

    assert_usable(rig)


@pytest.mark.parametrize("verify_hostname", [True, False])
def test_a_certificate_from_another_authority_is_refused(rig, authority, verify_hostname):
    rig.use_broker(tls=Authority(rig.path("stranger")).issue("broker")).start()
    tls = {"ca_file": authority.certificate, "verify_hostname": verify_hostname}
    bridge = run_with_tls(rig, tls)

    assert_kept_out(rig, bridge, "certificate verify failed")


@pytest.mark.parametrize("tls", [True, {"verify_hostname": False}])
def test_tls_without_a_ca_file_still_checks_the_certificate(rig, authority, tls):
    rig.use_broker(tls=authority.issue("broker")).start()
    bridge = run_with_tls(rig, tls)

    assert bool(bridge.wait_log("started") and bridge.logged("anybody's")) == (tls is not True)
    assert_kept_out(rig, bridge, "certificate verify failed")


def test_a_client_certificate_is_accepted(rig, authority):
    rig.use_broker(tls=authority.issue("broker"), client_ca=authority.certificate).start()
    certificate, key = authority.issue("signs")
    tls = {"ca_file": authority.certificate, "cert_file": certificate, "key_file": key}
    bridge = run_with_tls(rig, tls)

    assert_usable(rig)
    assert not bridge.logged(Path(key).read_text().splitlines()[1].replace("+", r"\+"))


def test_a_missing_client_certificate(rig, authority):
    rig.use_broker(tls=authority.issue("broker"), client_ca=authority.certificate).start()
    bridge = run_with_tls(rig, {"ca_file": authority.certificate})

    assert_kept_out(rig, bridge, "certificate")


def test_tls_to_a_broker_that_is_down_and_then_up(rig, authority):
    broker = rig.use_broker(tls=authority.issue("broker"))
    bridge = run_with_tls(rig, {"ca_file": authority.certificate})
    bridge.wait_log("refused")

    broker.start()
    assert_usable(rig)


def test_a_broker_that_wants_tls_from_a_bridge_without_it(rig, lobby, authority):
    rig.use_broker(tls=authority.issue("broker")).start()

    assert_kept_out(rig, rig.bridge(lobby), "whether it needs TLS")


def test_the_bridge_listens_on_no_port(rig):
    bridge = scripted(rig).bridge
    held = {path.readlink().name for path in Path(f"/proc/{bridge.pid}/fd").iterdir()}
    # By inode and over several readings: a table that changes meanwhile repeats or skips rows.
    sockets = {}
    for table in 3 * list(Path(f"/proc/{bridge.pid}/net").glob("[tu][cd]p*")):
        rows = (line.split() for line in table.read_text().splitlines()[1:])
        sockets |= {row[9]: (table.name, row[3]) for row in rows if f"socket:[{row[9]}]" in held}
    states = list(sockets.values())

    established = ("tcp", "01")
    assert states == [established, established]
