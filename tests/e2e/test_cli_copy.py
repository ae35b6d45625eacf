"""`get --json` copies one display to the next, on every model, through `set` and through MQTT."""

import json
import re

import pytest
from harness import ROOT, fake_display, run_program

MODELS = sorted({path.stem for path in (ROOT / "mappings").glob("*.yaml")} - {"vocabulary"})

# What belongs to one display alone or to the moment, or decides if a display can be reached.
NOT_COPIED = re.compile(
    r"power|date|time|vga_resolution|(tiling|anytile)\w*"
    r"|power_on_state|power_save|eco_mode|apm|apm_delay|wake_on_lan"
)


def table(model):
    return json.loads(run_program("models", model, "--json").stdout)


def candidates(setting):
    """Values for it, of which at most one is that of a new simulator."""
    if setting["kind"] == "number":
        low, high, step = setting["minimum"], setting["maximum"], setting["step"]
        if setting["name"].endswith("_min"):
            return [low + step, low]
        if setting["name"].endswith("_start"):
            return [low + 2 * step, low + 3 * step]
        return [high - step, high]
    fixed = {"time": ["07:35"], "date": ["2031-05-06"], "days": ["Tue,Sun"]}
    return fixed.get(setting["kind"]) or setting["options"][::-1]


def personalise(simulator, settings):
    """Change every one of the settings at the display, and give {name: its new value}."""
    for setting in settings:
        before = simulator.value(setting["name"])
        others = [value for value in candidates(setting) if str(value) != before]
        for value in others:
            simulator.change(setting["name"], value)
            if simulator.value(setting["name"]) != before:
                break
    return values(simulator, settings)


def values(simulator, settings):
    return {setting["name"]: simulator.value(setting["name"]) for setting in settings}


def through_set(_rig, port, flags, saved):
    done = run_program("set", port, "-", *flags, input=saved)
    assert done.returncode == 0, done.stderr


def through_mqtt(rig, port, flags, saved):
    rig.client.sync()
    rig.bridge({"next": {"port": port, "framing": flags[1]}})
    rig.client.wait_value("sicp2mqtt/next/power", "ON")
    result = rig.client.set("next", saved)
    assert result["status"] == "ok", result


@pytest.mark.parametrize("send", [through_set, pytest.param(through_mqtt, marks=pytest.mark.slow)])
@pytest.mark.parametrize("model", MODELS)
def test_a_copy_makes_the_next_display_alike(rig, model, send):
    reference = table(model)
    flags = ("--framing", reference["framings"][0])
    settable = [setting for setting in reference["settings"] if setting["access"] == "read-write"]
    copied = [s for s in settable if not s["dangerous"] and not NOT_COPIED.fullmatch(s["name"])]
    its_own = [setting for setting in settable if setting not in copied]
    first, second = rig.simulator(model), rig.simulator(model)

    factory = values(second, copied)
    kept = values(second, its_own)
    wanted = personalise(first, copied)
    personalise(first, [s for s in its_own if s["name"] != "power" and not s["dangerous"]])
    assert [name for name in wanted if wanted[name] == factory[name]] == []

    saved = run_program("get", first.port, "--json", *flags)
    assert (saved.returncode, saved.stderr) == (0, "")
    assert [(name, str(value)) for name, value in json.loads(saved.stdout).items()] == list(
        wanted.items()
    )

    send(rig, second.port, flags, saved.stdout)
    assert values(second, copied) == wanted
    assert values(second, its_own) == kept


@pytest.mark.parametrize("model", MODELS)
def test_a_new_display_can_be_copied_as_it_is(rig, model):
    flags = ("--framing", table(model)["framings"][0])
    saved = run_program("get", rig.simulator(model).port, "--json", *flags).stdout
    port = rig.simulator(model).port
    through_set(rig, port, flags, saved)
    assert run_program("get", port, "--json", *flags).stdout == saved


def test_what_set_would_refuse_is_left_out(rig):
    display = fake_display()
    display["3D"] = "01 04 00 00"  # picture in picture on, at a place that can only be reported
    display["43"] = "32 C8"  # treble 50, and a bass beyond its range
    saved = json.loads(run_program("get", rig.line(display).port, "--json").stdout)
    assert (saved["pip"], saved["treble"]) == ("On", 50)
    assert not {"pip_position", "bass", "fan"} & set(saved)
