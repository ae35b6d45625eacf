"""`scan` of a subnet, and with `-c`. Every subnet is on loopback."""

import os
import re
import socket
import subprocess

import pytest
import yaml
from harness import PATIENCE, PROGRAM, fake_display, run_program
from harness.process import environment
from subnets import Subnet, numbered


@pytest.fixture
def subnet(rig):
    return Subnet(rig)


def scan(*arguments):
    return run_program("scan", *arguments, "--ids", 1)


def displays(text):
    return yaml.safe_load(text)["displays"]


def test_finds_the_displays_among_other_programs_and_absent_hosts(rig, subnet):
    subnet.line(200, numbered("HA0002", "iiyama-lhxx54"))
    subnet.line(9, numbered("HA0001"), numbered("HA0003", monitor_id=2))
    deaf_at_first = fake_display()
    deaf_at_first.hook = lambda _: b"" if len(deaf_at_first.requests) == 1 else None
    subnet.line(255, deaf_at_first)
    subnet.other_program(10, b"HTTP/1.1 400 Bad Request\r\n\r\n")
    subnet.other_program(11, b"\x15\x03\x01\x00\x02\x02\x46")
    subnet.silent_program(12)

    done = run_program("scan", subnet.text(24))

    assert done.returncode == 0, done.stderr
    found = [
        (name, each["port"], each["model"], each.get("serial_number"))
        for name, each in displays(done.stdout).items()
    ]
    assert found == [
        (subnet.name(9), subnet.port(9), "philips-sicp-1.88", "HA0001"),
        (subnet.name(9) + "_id2", subnet.port(9), "philips-sicp-1.88", "HA0003"),
        (subnet.name(200), subnet.port(200), "iiyama-lhxx54", "HA0002"),
        (subnet.name(255), subnet.port(255), "philips-sicp-1.88", None),
    ]
    first, *progress, last = done.stderr.splitlines()
    assert (first, len(progress), last) == ("Scanning 256 addresses", 4, "Displays found: 4")
    path = rig.path("scanned", ".yaml")
    path.write_text(done.stdout)
    assert run_program("check", "-c", path).returncode == 0


def test_scans_only_what_it_is_told_to_and_each_address_once(subnet):
    lines = {host: subnet.line(host, fake_display()) for host in (3, 4, 7, 8)}

    done = scan(subnet.text(30, 4), subnet.text(32, 7), subnet.text(30, 5))

    assert list(displays(done.stdout)) == [subnet.name(4), subnet.name(7)]
    assert [line.connections for line in lines.values()] == [0, 1, 1, 0]


def test_finds_every_display_with_few_descriptors(subnet):
    hosts = range(1, 255, 23)
    for host in hosts:
        subnet.line(host, fake_display())
    command = ["prlimit", "--nofile=64", PROGRAM, "scan", subnet.text(24), "--ids", "1"]
    done = subprocess.run(
        command, capture_output=True, text=True, env=environment(), timeout=PATIENCE
    )
    assert list(displays(done.stdout)) == [subnet.name(host) for host in hosts]


def test_a_serial_number_that_two_displays_give_is_only_a_comment(subnet):
    for host in (1, 2):
        subnet.line(host, numbered("12345678"))
    done = scan(subnet.text(30))
    assert done.stdout.count('    # serial_number: "12345678"\n') == 2


def test_a_terminal_gets_one_line_of_progress(subnet):
    subnet.line(1, fake_display())
    ours, theirs = os.openpty()
    command = [PROGRAM, "scan", subnet.text(30), "--ids", "1"]
    with open(ours, "rb", buffering=0) as terminal, open(theirs, "wb") as errors:
        subprocess.run(
            command,
            stdout=subprocess.DEVNULL,
            stderr=errors,
            env=environment(),
            timeout=PATIENCE,
            check=True,
        )
        shown = ""
        while "Displays found" not in shown:
            shown += terminal.read(4096).decode()
    assert "4 of 4 addresses, 1 found" in shown
    left = re.sub(r"[^\n]*\r\x1b\[K", "", shown).splitlines()
    assert [line.split()[0] for line in left] == ["Scanning", subnet.port(1) + ":", "Displays"]


def test_an_empty_subnet_fails_without_a_word_about_each_address(subnet):
    done = scan(subnet.text(24))
    assert (done.returncode, done.stdout) == (1, "")
    assert len(done.stderr.splitlines()) == 4


def test_refuses_a_subnet_that_is_too_large(subnet):
    line = subnet.line(1, fake_display())
    done = scan(subnet.port(1), subnet.text(19))
    assert (done.returncode, line.connections) == (2, 0)
    assert "too large: the largest is a /20" in done.stderr


def test_with_a_file_it_leaves_those_displays_alone_and_prints_what_to_append(rig, subnet):
    known, followed = subnet.line(1, fake_display()), subnet.line(2, fake_display())
    subnet.line(3, numbered("HA0003"))
    subnet.line(4, numbered("HA0004"))
    path = rig.path("config", ".yaml")
    path.write_text(
        f"displays:  # ours\n    {subnet.name(4)}: {{port: '{subnet.port(1)}'}}\n"
        f"    moved:\n        port: {subnet.port(6)}\n        serial_number: HA0003"
    )

    with socket.create_connection((subnet.host(2), subnet.number)):
        done = scan("-c", path, subnet.text(29), subnet.port(1))

    assert done.returncode == 0, done.stderr
    assert (known.connections, followed.connections, followed.requests) == (0, 1, [])
    assert "this is moved" in done.stderr
    assert "not at its end" not in done.stderr
    path.write_text(path.read_text() + done.stdout)
    ports = {
        name: each["port"]
        for name, each in displays(run_program("check", "-c", path).stdout).items()
    }
    assert ports == {
        subnet.name(4): subnet.port(1),
        "moved": subnet.port(6),
        subnet.name(4) + "-2": subnet.port(4),
    }

    again = scan("-c", path, subnet.text(32, 4))
    assert (again.returncode, again.stdout) == (0, "")


def test_knows_a_display_that_the_file_has_by_its_host_name(rig):
    line = rig.line(fake_display())
    path = rig.path("config", ".yaml")
    path.write_text(f"displays: {{lobby: {{port: 'localhost:{line.number}'}}}}\n")
    done = scan("-c", path, f"127.0.0.1/32:{line.number}")
    assert (done.returncode, done.stdout, line.connections) == (0, "", 0)


def test_says_so_if_the_end_of_the_file_is_the_wrong_place(rig, subnet):
    subnet.line(1, fake_display())
    path = rig.path("config", ".yaml")
    path.write_text("displays:\n  a: {port: '127.0.0.1:1'}\ngroups:\n  all: [a]\n")
    done = scan("-c", path, subnet.text(32, 1))
    assert 'put these lines under "displays:"' in done.stderr
