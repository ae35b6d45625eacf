"""`scan`: what it finds, what it sends to find it, and whether its output can be pasted."""

import contextlib

import pytest
import yaml
from harness import FAMILIES, ROOT, ReservedPort, fake_display, run_program

MODELS = sorted({path.stem for path in (ROOT / "mappings").glob("*.yaml")} - {"vocabulary"})

# Power and the identity texts: each of these codes is a get in every manual of its framing.
HARMLESS = {0x19, 0xA1, 0xA2, 0xA4, 0xC8}


def scan(port, *flags, **options):
    """A silent ID costs four time-outs, so they are short."""
    return run_program("scan", port, "--timeout-ms", 250, *flags, **options)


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


def test_finds_a_mixed_chain_on_a_serial_line(rig):
    port = rig.simulator("agneovo:1", "philips-sicp-2:4", "planar-ra:6", "agneovo:7", pty=True).port
    done = scan(port, "--ids", "1,4-6", "--baud", 19200)
    found = [(display["id"], display["model"], display["baud"]) for display in checked(rig, done)]
    assert found == [(1, "agneovo", 19200), (4, "philips-sicp-2", 19200), (6, "planar-ra", 19200)]
    progress = [line.split(":")[0] for line in done.stderr.splitlines()[1:]]
    assert progress == ["ID 1", "ID 4", "ID 5", "ID 6"]
    assert "ID 5: no answer" in done.stderr


def test_without_ids_it_follows_a_chain_to_its_end(rig):
    line = rig.line(*(fake_display(monitor_id=number) for number in (2, 3, 4, 5, 7)))
    assert [display["id"] for display in checked(rig, scan(line.port))] == [2, 3, 4, 5]
    assert {request.monitor_id for request in line.requests} == {1, 2, 3, 4, 5, 6}


@pytest.mark.parametrize("family", FAMILIES)
def test_sends_only_harmless_gets(rig, family):
    line = rig.line(fake_display(family))
    [display] = checked(rig, scan(line.port, "--ids", "1-2"))
    assert display["model"] == family
    assert {request.body[0] for request in line.requests} <= HARMLESS
    # While ID 2 is sought, the display that was found is left alone.
    ids = [request.monitor_id for request in line.requests]
    assert ids == sorted(ids)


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


def test_fails_when_nothing_answers(rig):
    done = scan(rig.line(fake_display(monitor_id=9)).port, "--ids", 1)
    assert (done.returncode, done.stdout) == (1, "")
    assert "no display answered" in done.stderr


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
