"""`models`, with ranges and labels from the manuals."""

import json
import re
import shutil
from functools import cache

import pytest
from harness import ROOT, run_program
from scenes import released

MODELS = sorted(path.stem for path in (ROOT / "tests/data/interface").glob("*.txt"))


@cache
def models(*words):
    done = run_program("models", *words)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def columns(*words):
    """The heading of the plain form, and its rows, cut where the heading's words start."""
    heading, *lines = models(*words).splitlines()
    _, second, third = (word.start() for word in re.finditer(r"\S+", heading))
    rows = [(line[:second].rstrip(), line[second:third].strip(), line[third:]) for line in lines]
    return heading.split(), rows


def as_json(*words):
    return json.loads(models(*words, "--json"))


def settings_of(*words):
    return {setting["name"]: setting for setting in as_json(*words)["settings"]}


def released_settings(model):
    return {name: kind for name, kind, _ in released(model)}


def test_lists_every_model_with_its_size_and_title():
    heading, rows = columns()
    assert heading == ["MODEL", "SETTINGS", "TITLE"]
    assert [row[:2] for row in rows] == [
        (model, str(len(released_settings(model)))) for model in MODELS
    ]
    assert rows[MODELS.index("planar-ra")][2] == "Planar RA series"


def test_each_form_has_every_released_setting():
    for model, listed in zip(MODELS, as_json(), strict=True):
        heading, rows = columns(model)
        settings = listed["settings"]
        assert listed == as_json(model)
        assert heading == ["SETTING", "ACCESS", "VALUES"]
        assert [row[:2] for row in rows] == [(each["name"], each["access"]) for each in settings]
        assert {each["name"]: each["kind"] for each in settings} == released_settings(model), model


ROWS = [
    ("agneovo", ("power", "read-write", "OFF, ON")),
    ("agneovo", ("tint", "read-write", "-50 to 50")),
    ("agneovo", ("temperature", "read", "0 to 100 °C")),
    ("agneovo", ("serial_number", "read", "text")),
    ("agneovo", ("factory_reset", "write", "PRESS  [dangerous]")),
    ("agneovo", ("volume_max", "write", "0 to 60  [at least volume_start; default 60]")),
    ("iiyama-tfxx39", ("input", "read-write", "HDMI 1, HDMI 2, DisplayPort, VGA")),
    ("iiyama-tfxx39", ("dot_wash", "read-write", "OFF, ON  [inferred]")),
    ("iiyama-tfxx39", ("factory_reset", "write", "PRESS  [dangerous; not answered]")),
    ("philips-sicp-1.88", ("power_on_delay", "read-write", "2 to 255 s, Off, Auto")),
    ("philips-sicp-2", ("human_sensor", "read-write", "0 to 60 min in steps of 10")),
    ("philips-phoenix-2.0", ("volume", "read-write", "0 to 60")),
    ("planar-ra", ("date", "read-write", "2014-01-01 to 2099-12-31")),
    ("planar-ra", ("schedule_7_end", "read-write", "a time, such as 07:30, or unset")),
    ("planar-ra", ("vertical_position", "read", "-16 to 16  [only if input is not VGA]")),
]


def test_a_row_says_what_a_setting_takes():
    assert [(model, row) for model, row in ROWS if row not in columns(model)[1]] == []


FACTS = [
    ("planar-ra", "volume", {"minimum": 0, "maximum": 60, "step": 1, "options": None}),
    ("planar-ra", "control_port", {"options": ["RS-232", "LAN"], "dangerous": True}),
    ("planar-ra", "remote_key", {"has_state": False, "dangerous": False, "poll": None}),
    ("planar-ra", "volume_max", {"default": 60, "command": "volume_limits"}),
    ("planar-ra", "vga_vertical_position", {"when": {"input": "VGA"}}),
    ("planar-ra", "schedule_1_start", {"can_be_unset": True, "minimum": None}),
    ("iiyama-tfxx39", "white_wash", {"source": "inferred"}),
    ("philips-sicp-2", "remote_key", {"requires": {"sicp_version": ">= 2.10"}}),
    ("philips-phoenix-2.0", "color_temperature_kelvin", {"minimum": 2600, "unit": "K"}),
]


def test_json_has_the_keys_that_apply():
    for model, name, facts in FACTS:
        setting = settings_of(model)[name]
        assert {key: setting.get(key) for key in facts} == facts, (model, name)
        assert None not in setting.values(), (model, name)


def test_an_option_that_is_only_reported_is_not_offered():
    corners = ["Bottom left", "Top left", "Top right", "Bottom right"]
    in_words = ", ".join([*corners, "Other (only reported)"])
    assert ("pip_position", "read-write", in_words) in columns("philips-sicp-1.88")[1]
    assert settings_of("philips-sicp-1.88")["pip_position"]["options"] == corners


def test_json_describes_the_model():
    planar, phoenix = as_json("planar-ra"), as_json("philips-phoenix-2.0")
    assert (planar["framings"], planar["broadcast"]) == (["a6"], False)
    assert "extends" not in planar
    assert (phoenix["framings"], phoenix["broadcast"]) == (["philips", "philips-no-group"], True)
    assert (phoenix["manufacturer"], phoenix["extends"]) == ("Philips", "philips-sicp-1.88")


def test_a_name_is_read_in_any_letter_case():
    assert models("Planar-RA") == models("planar-ra")


def test_a_table_of_ones_own_is_listed(tmp_path):
    title = 'Acme "55" \\ Größe'
    table = f"extends: agneovo\ntitle: '{title}'\ncommands:\n  volume: {{range: 0..30}}\n"
    (tmp_path / "acme-55.yaml").write_text(table, encoding="utf-8")
    own = ("--mappings-dir", tmp_path)

    assert ("acme-55", str(len(released_settings("agneovo"))), title) in columns(*own)[1]
    assert ("volume", "read-write", "0 to 30") in columns("acme-55", *own)[1]
    assert as_json("acme-55", *own)["title"] == title


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["planar-r"], 'did you mean "planar-ra"?'),
        (["nope", "--json"], 'unknown model "nope"'),
        (["agneovo", "planar-ra"], "planar-ra"),
        (["agneovo", "volume", "--json"], "only one of"),
        (["--variants"], "name one"),
        (["agneovo", "--variant", "wide"], 'unknown variant "wide" for agneovo'),
        (["--json", "--markdown"], "either --json or --markdown"),
    ],
)
def test_misuse_prints_only_a_complaint(words, complaint):
    done = run_program("models", *words)
    assert (done.returncode, done.stdout) == (2, "")
    assert complaint in done.stderr


@pytest.fixture(name="samples")
def sample_tables(tmp_path):
    for name in "variants.yaml", "forms.yaml":
        shutil.copy(ROOT / "tests/fuzz/seeds/table" / name, tmp_path)
    return "--mappings-dir", tmp_path


def test_variants_are_listed_with_the_displays_that_get_them(samples):
    lines = models("variants", "--variants", *samples).splitlines()
    assert lines[:2] == ["old: Before 1.88", "  Used when version is < 1.88."]
    assert (
        "  Used when name is like Q*; or when version is >= 3, and the display refuses the request "
        "for name."
    ) in lines
    assert lines[-1] == "  Used only if you choose it."

    old = as_json("variants", *samples)["variants"][0]
    assert (old["name"], old["when"], old["applied"]) == ("old", [{"version": "< 1.88"}], False)


def test_a_chosen_variant_shows_its_own_settings(samples):
    rows = columns("variants", "--variant", "old", "--variant=quiet=on", *samples)[1]
    assert ("volume", "read-write", "0 to 60") in rows
    assert ("lock", "read-write", "OFF, ON  [not offered: it needs 1.88]") in rows
    assert ("tiling", "read-write", "1 to 5") in rows


def test_the_reference_has_what_each_variant_changes(samples):
    plain, old, _, wide, _ = models("variants", "--markdown", *samples).split("\n### ")
    assert "| `hours` | 0 to 65535 | once | 0F |" in plain
    assert "- Not offered (it needs 1.88): `lock`" in old
    assert re.findall(r"^\| `(\w+)` \| ([^|]+) \|", wide, re.M) == [
        ("tiling", "1 to 15"),
        ("gap", "0 to 100"),
    ]


def test_the_reference_explains(samples):
    page = models("forms", "--markdown", *samples)
    assert "- Series: AB10, AB20\n" in page
    assert "- Evidence: a machine-made summary of the maker's manual\n" in page
    assert "| `host` | 1 to 16 ASCII characters | slow | 0A | 09 | Its name. |" in page
    assert "- `saving`: Warning for `B` or `C`: It sleeps.\n" in page
    assert "- `mode`: It takes a value like `*x1050` only while `mode` is like `*x1050`.\n" in page
    assert re.search(r"^\| `saving` \|.*see the notes", page, re.M)


def test_a_setting_rests_on_what_its_table_does_unless_it_says_otherwise():
    assert settings_of("planar-vm")["volume"]["source"] == "summary"
    assert settings_of("agneovo-qx")["input"]["source"] == "single"
    assert settings_of("iiyama-lhxx54")["volume"]["source"] == "manual"
    assert ("bass", "read-write", "0 to 10  [from a summary]") in columns("iiyama-lhxx54")[1]
    assert ("bass", "read-write", "0 to 100") in columns("planar-vm")[1]


def test_one_setting_is_explained(samples):
    assert models("forms", "host", *samples).splitlines() == [
        "host: Its name.",
        "  Values    1 to 16 ASCII characters",
        "  Access    read-write",
        "  Poll      slow",
        "  Evidence  a machine-made summary of the maker's manual",
    ]
    assert "  Variants  wide, rival\n" in models("variants", "tiling", *samples)


@pytest.mark.parametrize(
    ("name", "hint"),
    [("55BDL4050D", 'scan PORT" finds'), ("AG Neovo", "agneovo"), ("Philips", "philips-")],
)
def test_a_product_or_a_maker_leads_to_a_table(name, hint):
    assert hint in run_program("models", name).stderr


def test_a_mistake_in_a_table_is_placed(tmp_path):
    (tmp_path / "acme-55.yaml").write_text("extends: agneovo\ntitel: Acme\n")
    done = run_program("models", "--json", "--mappings-dir", tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert "acme-55.yaml:2: " in done.stderr


def test_no_table_reads_with_a_code_that_its_kin_write_with():
    """The wrong-model guard lets a table stand in for those that it extends, or that extend it."""
    parents = {model["name"]: model.get("extends") for model in as_json()}
    gets, sets = {}, {}
    for model in parents:
        codes = re.findall(r"\| (\w\w|) ?\| (\w\w|) ?\|[^|]*\|$", models(model, "--markdown"), re.M)
        gets[model], sets[model] = (set(column) - {""} for column in zip(*codes, strict=True))
    assert "19" in gets["philips-sicp-2"]
    assert "FE" in sets["philips-sicp-2"]

    for model in parents:
        ancestor = model
        while ancestor := parents[ancestor]:
            assert not gets[model] & sets[ancestor], (model, ancestor)
            assert not gets[ancestor] & sets[model], (model, ancestor)
