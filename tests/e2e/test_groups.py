"""Several displays as one: results, shared state, staggered starts and broadcasts."""

import time

import pytest
from harness import fake_display, wait_until
from scenes import (
    PHILIPS,
    QUICK_POLLS,
    SHORT_TIMEOUT_MS,
    HeldAnswer,
    entry,
    frames,
    read_all,
    sets_received,
    start,
    wait_entities,
)


def mixed_pair(rig):
    """A group of two makers' displays on two links. Gives the lines."""
    lines = rig.line(fake_display(PHILIPS)), rig.line(fake_display("planar-ra"), pty=True)
    displays = {"lobby": entry(lines[0]), "canteen": entry(lines[1], "planar-ra")}
    start(rig, displays, groups={"floor": ["lobby", "canteen"]}, poll=QUICK_POLLS)
    read_all(rig, "lobby", "canteen")
    return lines


def wall(rig, chain, members, family=PHILIPS):
    """A broadcasting group of some of the displays on one chain, called by their monitor IDs."""
    line = rig.line(*chain)
    displays = {}
    for display in chain:
        group = {"group_id": display.group_id} if display.group_id else {}
        displays[f"d{display.monitor_id}"] = entry(line, family, id=display.monitor_id, **group)
    group = {"displays": [f"d{member}" for member in members], "broadcast": True}
    start(rig, displays, groups={"wall": group})
    read_all(rig, *displays)
    return line


def chain_of(count, family=PHILIPS):
    return [fake_display(family, monitor_id) for monitor_id in range(1, count + 1)]


def sets_on(line):
    return frames(r for r in line.requests if r.body[0] in line.displays[0].sets)


def test_a_group_set_reaches_each_model_in_its_own_words(rig):
    philips, planar = (line.displays[0] for line in mixed_pair(rig))

    result = rig.client.set("floor", {"volume": 30, "request_id": "g"})

    assert result == {
        "status": "ok",
        "set": {"volume": 30},
        "displays": {"lobby": "ok", "canteen": "ok"},
        "request_id": "g",
    }
    assert sets_received(philips) == ["07 01 00 44 1E 0A 56"]
    assert sets_received(planar) == ["A6 01 00 00 00 04 01 AC 1E 10"]
    rig.client.wait_state("floor/volume", 30)
    assert rig.client.results("lobby") == []


def test_links_work_in_parallel(rig):
    first, _ = mixed_pair(rig)
    held = HeldAnswer(first.displays[0], 0x44)

    rig.client.send("floor/volume", 30)
    held.wait()
    rig.client.wait_state("canteen/volume", 30)
    assert rig.client.results("floor") == []

    held.release(first)
    assert rig.client.wait_results("floor", 1)[0]["status"] == "ok"


def test_the_result_names_each_members_status(rig):
    first, second = mixed_pair(rig)
    second.unplug()
    rig.client.wait_state("canteen/availability", "offline")

    result = rig.client.set("floor/volume", 30)
    assert (result["status"], result["displays"]) == (
        "partial",
        {"lobby": "ok", "canteen": "offline"},
    )
    assert rig.client.state("floor/availability") == "online"

    first.unplug()
    rig.client.wait_state("floor/availability", "offline")
    assert rig.client.set("floor/volume", 31)["status"] == "offline"


def test_a_group_has_a_value_only_where_its_members_agree(rig):
    philips, planar = (line.displays[0] for line in mixed_pair(rig))
    rig.client.wait_state("floor/input", "HDMI 1")

    planar["A6"] = "0A"
    rig.client.wait_state("floor/input", "None")
    rig.client.wait_json("floor", lambda state: state["input"] is None and state["volume"] == 22)

    philips["AD"] = "05 00 01 00"
    rig.client.wait_state("floor/input", "VGA")
    assert rig.client.get("floor/input")["status"] == "ok"


def test_a_reload_does_not_take_a_group_through_unknown(rig):
    mixed_pair(rig)
    rig.client.wait_state("floor/power", "ON")
    since = rig.client.mark()

    rig.bridges[0].reload()

    published = wait_until(lambda: rig.client.texts("sicp2mqtt/floor/power", since), "its power")
    assert published[0] == "ON"


def test_a_group_offers_what_its_members_share(rig):
    lines = mixed_pair(rig)

    found = wait_entities(rig, "floor")
    assert found["volume"]["max"] == 60
    assert found["volume"]["command_topic"] == "sicp2mqtt/floor/volume/set"
    assert "VGA" in found["input"]["options"]
    assert "Browser" not in found["input"]["options"]

    for setting, value in (("volume", 61), ("input", "Browser"), ("balance", 0)):
        assert rig.client.set(f"floor/{setting}", value)["status"] == "invalid"
    assert [sets_received(line.displays[0]) for line in lines] == [[], []]


def test_stagger_switches_on_in_order_and_never_sooner_than_told(rig):
    names = ["c", "a", "b"]
    started = {}
    displays = {}
    for name in sorted(names):
        display = fake_display()
        display["19"] = "01"

        def note(request, name=name):
            if request.body == b"\x18\x02":
                started.setdefault(name, time.monotonic())

        display.hook = note
        displays[name] = entry(rig.line(display))
    start(rig, displays, groups={"wall": {"displays": names, "stagger_ms": 300}})
    read_all(rig, *names)

    asked = time.monotonic()
    assert rig.client.set("wall/power", "ON")["status"] == "ok"

    assert list(started) == names
    for turn, name in enumerate(names):
        assert started[name] - asked >= turn * 0.299


@pytest.mark.parametrize(
    ("family", "frame"),
    [(PHILIPS, "07 00 00 44 1E 0A 57"), ("agneovo", "A6 00 00 00 00 04 01 44 1E F9")],
)
def test_a_broadcast_is_one_frame_and_each_display_is_read_back(rig, family, frame):
    line = wall(rig, chain_of(3, family), [1, 2, 3], family)

    result = rig.client.set("wall/volume", 30)

    assert result["displays"] == {"d1": "ok", "d2": "ok", "d3": "ok"}
    assert sets_on(line) == [frame]
    after = line.requests[frames(line.requests).index(frame) :]
    assert {request.monitor_id for request in after if request.body == b"\x45"} == {1, 2, 3}


def test_a_display_that_misses_a_broadcast_is_not_reported_ok(rig):
    chain = chain_of(2)
    wall(rig, chain, [1, 2])
    del chain[1].sets[0x44]

    result = rig.client.set("wall/volume", 30)

    assert (result["status"], result["displays"]) == ("partial", {"d1": "ok", "d2": "rejected"})


def test_part_of_a_chain_is_reached_by_its_philips_group_id(rig):
    chain = [fake_display(PHILIPS, 1, 5), fake_display(PHILIPS, 2, 5), fake_display(PHILIPS, 3)]
    line = wall(rig, chain, [1, 2])

    assert rig.client.set("wall/volume", 30)["status"] == "ok"

    assert sets_on(line) == ["07 00 05 44 1E 0A 52"]
    assert [display["45"] for display in chain] == ["1E 0A", "1E 0A", "16 0A"]


def test_no_broadcast_where_it_would_reach_an_outsider(rig):
    line = wall(rig, chain_of(3), [1, 2])

    assert rig.client.set("wall/volume", 30)["status"] == "ok"
    assert sorted(sets_on(line)) == ["07 01 00 44 1E 0A 56", "07 02 00 44 1E 0A 55"]


def test_no_broadcast_where_it_would_overwrite_fields_that_differ(rig):
    chain = chain_of(2)
    line = wall(rig, chain, [1, 2])
    chain[1]["45"] = "16 32"

    assert rig.client.set("wall/volume", 30)["status"] == "ok"
    assert sorted(sets_on(line)) == ["07 01 00 44 1E 0A 56", "07 02 00 44 1E 32 6D"]


def test_no_broadcast_of_off_where_one_is_off(rig):
    chain = chain_of(2)
    line = wall(rig, chain, [1, 2])
    chain[1]["19"] = "01"

    assert rig.client.set("wall/power", "OFF")["status"] == "ok"
    assert sets_on(line) == ["06 01 00 18 01 1E"]


def test_no_broadcast_where_the_frame_means_different_things(rig):
    line = rig.line(fake_display("agneovo", 1), fake_display("iiyama-lhxx54", 2))
    displays = {"d1": entry(line, "agneovo"), "d2": entry(line, "iiyama-lhxx54", id=2)}
    start(rig, displays, groups={"wall": {"displays": ["d1", "d2"], "broadcast": True}})
    read_all(rig, *displays)

    assert rig.client.set("wall/input", "DVI-D")["status"] == "ok"
    assert sorted(sets_on(line)) == [
        "A6 01 00 00 00 07 01 AC 09 01 00 00 05",
        "A6 02 00 00 00 07 01 AC 0E 00 00 00 00",
    ]


def test_a_wall_is_switched_on_by_one_frame(rig):
    chain = chain_of(2)
    for display in chain:
        display["19"] = "01"
    line = wall(rig, chain, [1, 2])

    assert rig.client.set("wall/power", "ON")["status"] == "ok"
    assert sets_on(line) == ["06 00 00 18 02 1C"]
    rig.client.wait_state("wall/power", "ON")


def test_no_broadcast_for_a_model_whose_manual_has_none(rig):
    line = wall(rig, chain_of(2, "planar-ra"), [1, 2], "planar-ra")

    assert rig.client.set("wall/volume", 30)["status"] == "ok"
    assert sorted(sets_on(line)) == [
        "A6 01 00 00 00 04 01 AC 1E 10",
        "A6 02 00 00 00 04 01 AC 1E 13",
    ]


def test_a_group_of_displays_in_standby_whose_models_are_still_unknown(rig):
    simulators = {
        name: rig.simulator(model, "--off", "--standby", "refuse")
        for name, model in (("lobby", PHILIPS), ("canteen", "agneovo"))
    }
    displays = {
        name: entry(simulator, "auto", timeout_ms=SHORT_TIMEOUT_MS)
        for name, simulator in simulators.items()
    }
    start(rig, displays, groups={"floor": list(displays)}, poll=QUICK_POLLS)
    rig.client.wait_state("floor/power", "OFF")

    assert rig.client.set("floor", {"power": "ON", "volume": 9})["status"] == "ok"

    assert [simulator.value("volume") for simulator in simulators.values()] == ["9", "9"]
    wait_entities(rig, "floor")
