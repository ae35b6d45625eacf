"""What Home Assistant's Supervisor does with this repository's URL: clone, find, build and start.

The rules are those of its store/data.py, apps/validate.py and apps/build.py.
"""

import json
import struct

import pytest
import yaml
from harness import PROGRAM, ROOT
from image_builder import gather_context

pytestmark = pytest.mark.xdist_group("images")

KEYS_IN_USE = {
    *("name", "version", "slug", "description", "arch", "homeassistant", "services", "uart"),
    *("host_network", "map", "options", "schema"),
}


@pytest.fixture(scope="module")
def local_folder(make):
    make("addon")
    return PROGRAM.parent / "addon/sicp2mqtt"


@pytest.fixture(params=["clone", "local_folder"])
def app(request):
    return request.getfixturevalue(request.param)


def manifests(folder, stem):
    """The Supervisor looks for these at any depth."""
    return [path for path in folder.rglob(f"{stem}.*") if path.suffix in (".yaml", ".yml", ".json")]


def read(path):
    return yaml.safe_load(path.read_text())


def context_of(app, folder):
    paths = gather_context(app, folder).rglob("*")
    return {path.relative_to(folder): path.read_bytes() for path in paths if path.is_file()}


def test_a_clone_is_a_repository(clone):
    assert manifests(clone, "repository") == [clone / "repository.yaml"]
    assert read(clone / "repository.yaml")["name"]


def test_it_holds_one_app_of_this_version_with_nothing_deprecated(app, version):
    assert manifests(app, "config") == [app / "config.yaml"]
    assert manifests(app, "build") == []
    config = read(app / "config.yaml")
    assert config.keys() == KEYS_IN_USE
    assert (config["slug"], config["version"]) == ("sicp2mqtt", version)
    assert (config["uart"], config["services"]) == (True, ["mqtt:want"])
    assert (config["arch"], config["map"]) == (["aarch64", "amd64"], ["app_config:rw"])


def test_it_has_its_pictures_and_its_page(app):
    def size_of(name):
        signature, width, height = struct.unpack_from(">4s12xII", (app / name).read_bytes())
        assert signature == b"\x89PNG"
        return width, height

    assert (size_of("icon.png"), size_of("logo.png")) == ((128, 128), (300, 100))
    assert "](" not in (app / "DOCS.md").read_text(), "no link to a file works in Home Assistant"


def test_the_first_screen_of_its_store_page_needs_no_link_and_no_shell(app):
    """The store shows README.md, where no link to a file works."""
    first_screen = (app / "README.md").read_text().partition("\n## ")[0]
    for_the_app, _ = first_screen.split("```", 1)
    assert "**Documentation** tab" in for_the_app
    assert "](" not in first_screen


def test_every_option_has_a_label_and_is_on_that_page(app):
    page = (app / "DOCS.md").read_text()

    def compare(schema, words):
        assert words.keys() == schema.keys()
        for key, kind in schema.items():
            assert words[key]["name"]
            assert f"`{key}`" in page
            element = kind[0] if isinstance(kind, list) else kind
            if isinstance(element, dict):
                compare(element, words[key]["fields"])

    labels = read(app / "translations/en.yaml")["configuration"]
    compare(read(app / "config.yaml")["schema"], labels)


def test_the_released_options_are_taken_as_they_were():
    config = read(ROOT / "config.yaml")
    schema = config["schema"]
    released = {
        "topic": "match(^[A-Za-z0-9_-]+$)",
        "port": "str",
        "id": "int(1,255)?",
        "model": "str?",
        "name": "str?",
        "mac": "str?",
        "baud": "int?",
    }
    [display] = schema["displays"]
    assert released.items() <= display.items()
    assert all(display[key].endswith("?") for key in display.keys() - released.keys())
    assert (schema["base_topic"], schema["verbose"]) == ("str?", "bool")
    assert config["options"].keys() == schema.keys() - {"base_topic"}


def test_the_local_folder_builds_from_the_same_files(clone, local_folder, tmp_path):
    assert (local_folder / "Dockerfile").read_text() == (clone / "Dockerfile").read_text()
    assert context_of(local_folder, tmp_path / "local") == context_of(clone, tmp_path / "cloned")


def test_a_clone_builds_and_starts_with_only_a_port(clone, builder, premises, supervisor):
    image = builder.build(clone / "Dockerfile")
    options = read(clone / "config.yaml")["options"]
    options["scan"] = {"addresses": [premises.display.port.removeprefix("tcp://")]}
    for mount in ("data", "config"):
        (image.root / mount).mkdir()
    (image.root / "data/options.json").write_text(json.dumps(options))

    bridge = premises.start(*image.command(), env=supervisor.environment | {"TZ": "Asia/Tokyo"})
    premises.assert_served(name="display_1")
    premises.assert_keeps_tokyo_time(bridge)
    bridge.wait_log("wrote the package for media players")
