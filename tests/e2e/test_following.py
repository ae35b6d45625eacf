"""`find_in`: displays whose addresses change. Every subnet is on loopback."""

import pytest
from harness import wait_until
from subnets import Subnet, numbered

VOLUME_SET = 0x44
POLL = {"fast": 0.2}


@pytest.fixture
def subnet(rig):
    return Subnet(rig)


def followed(subnet, host, serial_number, **keys):
    return {
        "port": subnet.port(host),
        "serial_number": serial_number,
        "find_in": subnet.text(28),
        "poll": POLL,
        **keys,
    }


def swap(rig, first, second):
    """Both are missed before either is back, so that one sweep must do."""
    first.unplug()
    second.unplug()
    for name in ("door", "till"):
        rig.client.wait_state(f"{name}/availability", "offline")
    first.displays, second.displays = second.displays, first.displays
    first.plug_in()
    second.plug_in()


def volumes(display):
    return [request.body[1] for request in display.received(VOLUME_SET)]


def set_volume(rig, name, volume):
    """A set is refused for as long as the display has not been found."""
    rig.client.wait_state("bridge/state", "online")
    wait_until(
        lambda: rig.client.set(f"{name}/volume", volume)["status"] == "ok", f"{name} to be back"
    )


@pytest.mark.parametrize(
    "family", ["philips-sicp-1.88", pytest.param("iiyama-lhxx54", marks=pytest.mark.slow)]
)
def test_two_displays_that_swap_addresses_each_get_their_own_commands(rig, subnet, family):
    door, till, other = numbered("HA0001"), numbered("HA0002", family), numbered("HA0003")
    lines = [subnet.line(host, display) for host, display in enumerate((door, till, other), 1)]
    bystander = subnet.line(9, numbered("HA0009"))
    client = rig.client
    bridge = rig.bridge(
        {
            "door": followed(subnet, 1, "HA0001", model="philips-sicp-1.88"),
            "till": followed(subnet, 2, "HA0002", model=family),
            "other": {"port": subnet.port(3)},
        }
    )
    set_volume(rig, "door", 11)
    set_volume(rig, "till", 21)
    client.wait_state("other/availability", "online")
    assert bystander.connections == 0

    swap(rig, *lines[:2])
    set_volume(rig, "door", 12)
    set_volume(rig, "till", 22)

    assert (set(volumes(door)), set(volumes(till))) == ({11, 12}, {21, 22})
    assert (lines[2].connections, bystander.connections) == (1, 1)
    assert bridge.logged(f"door: using {subnet.port(2)}, where it was last found")
    assert not bridge.logged("ID 1:")

    bridge.reload()
    bridge.wait_log("reloaded")
    client.wait_json("door/diagnostics", lambda now: now["found_at"] == subnet.port(2))
    set_volume(rig, "door", 13)
    bridge.stop()
    client.wait_state("bridge/state", "offline")
    again = rig.run(bridge.config)
    set_volume(rig, "door", 14)
    set_volume(rig, "till", 24)

    assert (set(volumes(door)), set(volumes(till))) == ({11, 12, 13, 14}, {21, 22, 24})
    assert bystander.connections == 1, "the addresses are known without another sweep"
    assert again.logged(f"till: using {subnet.port(1)}, where it was last found")


def test_a_port_lets_go_of_an_address_that_another_display_has_taken(rig, subnet):
    door = numbered("HA0001")
    subnet.line(1, numbered("HA0007"))
    taken = subnet.line(2, door)
    rig.client.sync()
    bridge = rig.bridge(
        {
            "door": followed(subnet, 1, "HA0001"),
            "till": {"port": subnet.port(2), "serial_number": "HA0002"},
        }
    )

    set_volume(rig, "door", 11)

    rig.client.wait_json(
        "till/diagnostics", lambda now: "door has this address" in now["last_error"]
    )
    connections = taken.connections
    assert rig.client.set("till/volume", 21)["status"] != "ok"
    assert rig.client.set("door/volume", 12)["status"] == "ok"
    assert (taken.connections, set(volumes(door))) == (connections, {11, 12})

    # Without find_in, the address that was found is forgotten.
    del bridge.config["displays"]["door"]["find_in"]
    del bridge.config["displays"]["till"]
    bridge.reload()
    bridge.wait_log("reloaded")
    wait_until(lambda: "sicp2mqtt/door/bridge-snapshot" not in rig.retained(), "the snapshot to go")
    assert rig.client.set("door/volume", 13)["status"] != "ok"
    assert not taken.connected


@pytest.mark.slow
def test_a_reload_during_a_sweep_gives_the_port_its_address_back(rig, subnet):
    stranger = numbered("HA0007")
    line = subnet.line(1, stranger)
    stranger.hook = lambda _: b"" if line.connections == 2 else None  # which holds the sweep up
    rig.client.sync()
    bridge = rig.bridge({"door": followed(subnet, 1, "HA0001")})
    wait_until(lambda: line.connections == 2, "the sweep")

    bridge.config["displays"]["door"]["serial_number"] = "HA0007"
    bridge.reload()

    set_volume(rig, "door", 11)


@pytest.mark.slow
def test_a_silent_display_is_looked_for_only_with_find_in(rig, subnet):
    moved = numbered("HA0001", monitor_id=5)
    subnet.line(14, moved)
    outside = subnet.line(16, numbered("HA0002"))
    rig.client.sync()
    rig.bridge(
        {
            "door": followed(subnet, 1, "HA0001", id=5),
            "till": {"port": subnet.port(17), "serial_number": "HA0002"},
        }
    )

    rig.client.wait_state("door/availability", "online")

    assert rig.client.set("door/volume", 11)["status"] == "ok"
    assert (volumes(moved), outside.connections) == ([11], 0)
