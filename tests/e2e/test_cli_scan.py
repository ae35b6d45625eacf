"""`scan`: what it finds, what it sends to find it, and whether its output can be pasted."""

import contextlib
import socket
import threading
import time

import pytest
import yaml
from harness import FAMILIES, PATIENCE, ROOT, ReservedPort, fake_display, run_program, wait_until

MODELS = sorted({path.stem for path in (ROOT / "mappings").glob("*.yaml")} - {"vocabulary"})

# Power and the identity texts: each of these codes is a get in every manual of its framing.
HARMLESS = {0x19, 0xA1, 0xA2, 0xA4, 0xC8}
SERIAL_NUMBER = {"planar-ra": 0xC4}  # 15 on the others; asked only of a known model


def scan(port, *flags, **options):
    return run_program("scan", port, *flags, timeout=3 * PATIENCE, **options)


def checked(rig, done):
    """The displays that a scan printed, as `check` understands them."""
    assert done.returncode == 0, done.stderr
    path = rig.path("scanned", ".yaml")
    path.write_text(done.stdout)
    check = run_program("check", "-c", path)
    assert check.returncode == 0, check.stderr
    return list(yaml.safe_load(check.stdout)["displays"].values())


@pytest.mark.parametrize("model", MODELS)
def test_names_every_model(rig, model):
    port = rig.simulator(model).port
    [display] = checked(rig, scan(port, "--ids", 1))
    assert (display["port"], display["id"], display["model"]) == (port, 1, model)


@pytest.mark.slow
def test_finds_a_mixed_chain_on_a_serial_line(rig):
    port = rig.simulator("agneovo:1", "philips-sicp-2:4", "planar-ra:6", "agneovo:7", pty=True).port
    done = scan(port, "--ids", "1,4-6", "--baud", 19200)
    found = [(display["id"], display["model"], display["baud"]) for display in checked(rig, done)]
    assert found == [(1, "agneovo", 19200), (4, "philips-sicp-2", 19200), (6, "planar-ra", 19200)]
    progress = [line.split(":")[0] for line in done.stderr.splitlines()[1:-1]]
    assert progress == ["ID 1", "ID 4", "ID 5", "ID 6"]
    assert "ID 5: no answer" in done.stderr
    assert "ID 5 did not answer" in done.stderr.splitlines()[-1]


@pytest.mark.slow
def test_without_ids_it_follows_a_chain_to_its_end(rig):
    line = rig.line(*(fake_display(monitor_id=number) for number in (3, 4, 7, 11)))
    done = scan(line.port)
    assert [display["id"] for display in checked(rig, done)] == [3, 4, 7]
    assert {request.monitor_id for request in line.requests} == set(range(1, 11))
    assert "IDs 1-2, 5-6 did not answer" in done.stderr


def test_a_display_is_left_alone_while_its_neighbours_are_sought(rig):
    line = rig.line(fake_display())
    assert len(checked(rig, run_program("scan", line.port))) == 1
    ids = [request.monitor_id for request in line.requests]
    assert set(ids) == {1, 2, 3, 4}
    assert 1 not in ids[ids.index(2) :]


@pytest.mark.slow
def test_an_echo_is_not_taken_for_a_late_answer(rig):
    done = scan(rig.simulator("agneovo", "--fault", "echo").port, "--ids", "1,3,4", "--verbose")
    assert done.returncode == 0
    assert done.stderr.count("ID 4: sent A6 04 00 00 00 03 01 19 B9") == 1


@pytest.mark.slow
def test_looks_past_a_dead_display_and_says_so(rig):
    port = rig.simulator(*["iiyama-lhxx54"] * 9, "--dead", 5, "--answer-ms", 40, pty=True).port
    done = scan(port)
    assert [display["id"] for display in checked(rig, done)] == [1, 2, 3, 4, 6, 7, 8, 9]
    assert f"ID 5 did not answer on {port}, though a higher ID did" in done.stderr
    assert "# ID 5 did not answer" in done.stdout


def test_many_ports_give_one_configuration_with_distinct_names(rig):
    simulator = rig.simulator("planar-ra", "agneovo", "--count", 20)
    done = run_program("scan", *simulator.ports, simulator.ports[0], "--ids", "1-2")
    found = [(display["port"], display["id"]) for display in checked(rig, done)]
    assert found == [(port, number) for port in simulator.ports for number in (1, 2)]
    assert list(yaml.safe_load(done.stdout)["displays"])[1:3] == ["display_1_2", "display_2_1"]
    assert f"{simulator.ports[7]}: ID 2: AG Neovo" in done.stderr


def test_ports_are_scanned_side_by_side(rig):
    """Each display holds its first answer until the other has been asked."""
    displays = [fake_display(), fake_display()]

    def hook(_):
        wait_until(lambda: all(display.requests for display in displays), "the other port's scan")

    for display in displays:
        display.hook = hook
    ports = [rig.line(display).port for display in displays]
    done = run_program("scan", *ports, "--ids", 1, "--timeout-ms", 60000, timeout=2 * PATIENCE)
    assert len(checked(rig, done)) == 2


def test_a_port_that_fails_does_not_cost_the_others_their_configuration(rig):
    good, absent = rig.simulator("planar-ra").port, rig.path("absent")
    done = run_program("scan", absent, good, "--ids", 1)
    assert done.returncode == 1
    assert f"offline: {absent}" in done.stderr
    assert yaml.safe_load(done.stdout)["displays"]["display_2_1"]["port"] == good


@pytest.mark.parametrize(("baud", "tried"), [(115200, [115200]), (38400, [115200, 57600, 38400])])
@pytest.mark.slow
def test_tries_the_other_rates_when_9600_finds_nothing(rig, baud, tried):
    port = rig.simulator("iiyama-lhxx54", "--baud", baud, "--strict-baud", pty=True).port
    done = scan(port, "--ids", 1)
    [display] = checked(rig, done)
    assert (display["model"], display["baud"]) == ("iiyama-lhxx54", baud)
    assert [int(line.split()[1]) for line in done.stderr.splitlines() if "baud" in line] == tried


@pytest.mark.parametrize(
    ("baud", "scheme"), [(9600, "telnet"), pytest.param(115200, "rfc2217", marks=pytest.mark.slow)]
)
def test_corrects_the_scheme_of_a_telnet_server(rig, baud, scheme):
    flags = ("--telnet", "--one-client", "--baud", baud, "--strict-baud")
    address = rig.simulator("planar-ra", *flags).port.split("//")[1]
    [display] = checked(rig, scan(f"tcp://{address}", "--ids", 1))
    assert (display["port"], display.get("baud", 9600)) == (f"{scheme}://{address}", baud)


def test_quotes_a_server_that_turns_it_away(rig):
    simulator = rig.simulator("planar-ra", "--one-client")
    with socket.create_connection(("127.0.0.1", int(simulator.port.split(":")[-1]))):
        done = scan(simulator.port)
    assert (done.returncode, done.stdout) == (1, "")
    assert "Port already in use" in done.stderr


@pytest.mark.slow
def test_finds_a_display_that_any_bytes_keep_busy(rig):
    """It also needs its rest after the frames that look for other makers' displays."""
    display = fake_display()
    display.framing = "philips-no-group"
    line = rig.line(display, pty=True)
    line.rest = 0.7
    done = run_program("scan", line.port, "--ids", 1, timeout=4 * PATIENCE)
    [found] = checked(rig, done)
    assert (found["model"], found["framing"]) == ("philips-sicp-1.88", "philips-no-group")
    assert found["baud"] == 9600


@pytest.mark.slow
def test_finds_a_display_that_takes_nearly_as_long_as_the_bridge_waits(rig):
    port = rig.simulator("philips-sicp-1.88", "--answer-ms", 1300).port
    done = run_program("scan", port, "--ids", 1, timeout=4 * PATIENCE)
    assert len(checked(rig, done)) == 1


@pytest.mark.parametrize("model", ["philips-sicp-1.88", "iiyama-lhxx54", "planar-ra"])
@pytest.mark.slow
def test_waits_longer_for_a_display_whose_answers_came_too_late(rig, model):
    port = rig.simulator(model, "--answer-ms", 700, pty=True).port
    [display] = checked(rig, run_program("scan", port, "--id", 1, timeout=4 * PATIENCE))
    assert (display["model"], display["baud"]) == (model, 9600)
    flags = ("--timeout-ms", display["timeout_ms"]) if "timeout_ms" in display else ()
    assert run_program("get", port, "power", *flags).stdout == "ON\n"


@pytest.mark.parametrize(("number", "pty"), [(4, False), (2, True), (4, True)])
@pytest.mark.slow
def test_finds_a_neighbour_that_takes_700_ms(rig, number, pty):
    slow = fake_display(monitor_id=number)
    slow.hook = lambda request: time.sleep(0.7)
    port = rig.line(fake_display(), slow, pty=pty).port
    done = run_program("scan", port, "--ids", f"1,{number}", timeout=4 * PATIENCE)
    found = [(display["id"], display["model"]) for display in checked(rig, done)]
    assert found == [(1, "philips-sicp-1.88"), (number, "philips-sicp-1.88")]


@pytest.mark.slow
def test_a_quick_display_does_not_hide_a_slow_one_before_it(rig):
    slow = fake_display(monitor_id=2)
    line = rig.line(fake_display(), slow, fake_display(monitor_id=3))

    def answer_late(request):
        timer = threading.Timer(0.7, line.send, [slow.obey(request)])
        rig.callback(timer.join)
        timer.start()
        return b""

    slow.hook = answer_late
    done = run_program("scan", line.port, timeout=4 * PATIENCE)
    assert [display["id"] for display in checked(rig, done)] == [1, 2, 3]


def test_a_neighbour_that_misses_its_first_frame_is_asked_again(rig):
    second = fake_display(monitor_id=2)
    second.hook = lambda request: b"" if len(second.requests) == 1 else None
    done = run_program("scan", rig.line(fake_display(), second).port, "--ids", "1-2")
    assert [display["id"] for display in checked(rig, done)] == [1, 2]


def test_says_what_a_mac_costs(rig):
    done = scan(rig.simulator("philips-sicp-2").port, "--ids", 1)
    *_, comment, mac = done.stdout.splitlines()
    assert "shows as off, not offline, when it is unplugged" in comment
    assert mac.startswith('    mac: "')


@pytest.mark.slow
def test_an_unknown_display_keeps_its_answers_past_a_silent_id_and_gets_advice(rig):
    port = rig.simulator("agneovo", "--set", "model_name=PM-3202", pty=True).port
    done = scan(port, "--ids", "1-2")
    assert 'model_name "PM-3202"' in done.stdout
    assert "The nearest table is agneovo" in done.stderr
    assert "sicp2mqtt capture" in done.stderr


@pytest.mark.parametrize("family", FAMILIES)
def test_sends_only_harmless_gets(rig, family):
    line = rig.line(fake_display(family))
    [display] = checked(rig, scan(line.port, "--ids", 1))
    assert display["model"] == family
    harmless = HARMLESS | {SERIAL_NUMBER.get(family, 0x15)}
    assert {request.body[0] for request in line.requests} <= harmless


def test_an_unknown_display_is_listed_with_its_answers(rig):
    unknown = fake_display("iiyama-lhxx54")
    unknown["A1 00"] = 'ACME "55"\n: \ufffe'.encode()
    line = rig.line(unknown)
    done = scan(line.port, "--ids", 1)
    [display] = checked(rig, done)
    assert (display["model"], display["framing"]) == ("auto", "a6")
    assert "# of no known model" in done.stdout
    assert 'ACME "55"' in done.stdout
    assert {request.body[0] for request in line.requests} <= HARMLESS


@pytest.mark.parametrize(("standby", "model"), [("full", "iiyama-lhxx54"), ("refuse", "auto")])
def test_finds_a_display_in_standby_and_leaves_it_there(rig, standby, model):
    simulator = rig.simulator("iiyama-lhxx54", "--off", "--standby", standby)
    done = scan(simulator.port, "--ids", 1)
    assert [display["model"] for display in checked(rig, done)] == [model]
    assert "in standby" in done.stdout
    assert simulator.value("power") == "OFF"


def test_keeps_a_framing_that_is_not_the_models_first(rig):
    port = rig.simulator("philips-sicp-1.88", "--framing", "philips-no-group").port
    [display] = checked(rig, scan(port, "--ids", 1))
    assert (display["model"], display["framing"]) == ("philips-sicp-1.88", "philips-no-group")


def test_relative_paths_still_hold_in_a_file_elsewhere(rig):
    folder = rig.folder / 'a: "b" #c'
    (folder / "tables").mkdir(parents=True)
    (folder / "tables/acme.yaml").write_text(
        "extends: agneovo\ntitle: Acme\nidentify: [{model_name: ACME*}]\n"
        "simulate: {model_name: ACME 55}\n"
    )
    rig.simulator("acme", "--mappings-dir", folder / "tables", "--pty", folder / "tty")
    done = scan("./tty", "--ids", 1, "--mappings-dir", "tables", cwd=folder)
    [display] = checked(rig, done)
    assert (display["port"], display["model"]) == (str(folder / "tty"), "acme")


def test_a_long_timeout_goes_into_the_configuration(rig):
    port = rig.simulator("philips-sicp-2").port
    [display] = checked(rig, scan(port, "--ids", 1, "--timeout-ms", 4000))
    assert display["timeout_ms"] == 4000


@pytest.mark.slow
def test_fails_when_nothing_answers(rig):
    done = scan(rig.line(fake_display(monitor_id=9)).port, "--ids", 1, "--timeout-ms", 50)
    assert (done.returncode, done.stdout) == (1, "")
    assert "no display answered" in done.stderr
    assert "Tried: ID 1 in every framing, and once more" in done.stderr
    assert "give that with --ids" in done.stderr
    assert "Bytes came back" not in done.stderr


@pytest.mark.slow
def test_names_every_rate_that_it_tried_and_any_bytes_that_came(rig):
    port = rig.simulator("planar-ra:9", "--fault", "echo", pty=True).port
    done = scan(port, "--ids", 1, "--framing", "a6", "--timeout-ms", 100)
    assert (done.returncode, done.stdout) == (1, "")
    assert "a6 framing at 9600, 115200, 57600, 38400, 19200, 4800, 2400, 1200 baud" in done.stderr
    assert "Bytes came back, but no SICP answer" in done.stderr


def test_fails_on_a_port_that_cannot_be_opened(rig):
    with contextlib.closing(ReservedPort()) as closed:
        for port in (f"tcp://127.0.0.1:{closed.number}", rig.path("absent")):
            done = scan(port, "--ids", "1-255")
            assert (done.returncode, done.stdout) == (1, "")
            assert f"offline: {port}" in done.stderr


@pytest.mark.parametrize("ids", ["", "0", "256", "3-1", "1-", "1,", "1,,2", "a", "1;2", "1-2-3"])
def test_refuses_a_bad_list_of_ids(rig, ids):
    done = scan(rig.path("absent"), "--ids", ids)
    assert done.returncode == 2
    assert "--ids takes" in done.stderr
