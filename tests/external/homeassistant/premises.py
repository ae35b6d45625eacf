"""Simulated displays, the bridge, Mosquitto and Home Assistant, set up as the manual says."""

import contextlib
import json
import re
import textwrap

import yaml
from harness import ROOT, run_program
from hass import PATIENCE, YEAR_AND_MONTH, HomeAssistant, wait_until

EXAMPLES = ROOT / "deploy/examples"
PAGE = ROOT / "docs/home-assistant.md"
APP_PAGE = ROOT / "DOCS.md"
DASHBOARD = yaml.safe_load((EXAMPLES / "home-assistant-dashboard.yaml").read_text())
MODELS = {model["name"]: model for model in json.loads(run_program("models", "--json").stdout)}
# The displays that the examples and the manual speak of.
GROUND_FLOOR = {"lobby": "philips-sicp-2", "canteen": "iiyama-lhxx54"}
# What a display has whatever its model: the entities about its health, and the bridge's settings.
HEALTH = {"availability", "diagnostics", "problem"}
OWN_SETTINGS = {"profile", "restore_previous"}


def shown(language, containing):
    """The one block of code in the manual that has that text in it."""
    blocks = re.findall(
        rf"```{language}\n(.*?) *```", PAGE.read_text() + APP_PAGE.read_text(), re.DOTALL
    )
    (block,) = (block for block in blocks if containing in block)
    return textwrap.dedent(block)


def name_for(model):
    return re.sub(r"\W", "_", model)


def state_for(platform, value):
    """The state that an entity should have for a value, or for None if there has been none."""
    if value is None or (value == "None" and platform != "text"):
        return "unknown"
    if platform == "number" and value.startswith("-"):
        return f"{value}.0"  # it reads whatever is not all digits as a float
    return value.lower() if platform in ("switch", "binary_sensor") else value


def is_setting(unique_id):
    """Whether the entity is a setting's own, and not a second one or about a display's health."""
    seconds = ("strip_light", "_clock_control", "_phase_control")
    return not unique_id.endswith((*seconds, *(f":{key}" for key in HEALTH)))


class Premises:
    """`models` is {display's name: model}, and includes GROUND_FLOOR. `options` apply to each."""

    def __init__(self, rig, models, **options):
        self.rig = rig
        self.options = options
        self.models = {}
        self.displays = {}
        self._entity_ids = {}
        self.example = yaml.safe_load(shown("yaml", "ground_floor:"))
        rig.client.sync()
        sections = self.example | {"displays": self._simulate(models), "poll": {"fast": 1}}
        self.bridge = rig.bridge(**sections)
        self._wait_identified()

        self.hass = rig.own(HomeAssistant(rig.path("hass")))
        self._add_examples()
        self.hass.start()
        self.hass.add_broker(rig.broker.open_port)
        # One that listens to a topic cannot be loaded before there is a broker.
        self.hass.load_package("failures", shown("yaml", "automation:"), "automation")
        self.wait_announced()

    @property
    def names(self):
        return [*self.models, "ground_floor"]

    def _simulate(self, models):
        """Start these displays, and give their configuration."""
        self.models |= models
        self.displays |= {name: self.rig.simulator(model) for name, model in models.items()}
        return {
            name: self.example["displays"].get(name, {"model": model})
            | {"port": self.displays[name].port, **self.options}
            for name, model in models.items()
        }

    def add_displays(self, models):
        self.bridge.config["displays"] |= self._simulate(models)
        self.bridge.reload()
        self.wait_announced()

    def announced(self, names=None):
        """The entities in the newest discovery messages, by unique ID."""
        topics = [f"homeassistant/device/sicp2mqtt/{name}/config" for name in names or self.names]
        messages = [json.loads(self.rig.client.value(topic) or "{}") for topic in topics]
        entities = [e for message in messages for e in message.get("components", {}).values()]
        return {entity["unique_id"]: entity for entity in entities if "unique_id" in entity}

    def wait_registered(self, names):
        self.wait_none(
            lambda: self.announced(names).keys() - self.hass.registry().keys(),
            "every entity to be registered",
        )

    def _wait_identified(self):
        volumes = {f"sicp2mqtt:{name}:volume" for name in self.names}
        self.wait_none(lambda: volumes - self.announced().keys(), "every model to be known")

    def wait_announced(self):
        self._wait_identified()
        self.wait_registered(self.names)

    def enable_everything(self):
        for entry in self.hass.registry().values():
            if entry["disabled_by"]:
                entity_id = entry["entity_id"]
                self.hass.ask(
                    "config/entity_registry/update", entity_id=entity_id, disabled_by=None
                )
        self.wait_in_step()

    def media_players(self):
        """The package that the bridge prints for its configuration."""
        done = run_program("homeassistant", "-c", self.bridge.path)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def _add_examples(self):
        """The media players as the manual has them installed."""
        (self.hass.folder / "packages").mkdir()
        self.hass.load_package("players", self.media_players())
        with (self.hass.folder / "configuration.yaml").open("a") as config:
            config.write(shown("yaml", "packages:"))

    def out_of_step(self):
        """Describe each announced entity that is missing, or does not show its topic's value."""
        registry, states = self.hass.registry(), self.hass.states()
        faults = []
        for unique_id, entity in self.announced().items():
            state = states.get(registry.get(unique_id, {}).get("entity_id"), {}).get("state")
            value = self.rig.client.value(entity.get("state_topic"))
            if entity["platform"] == "button" or not is_setting(unique_id):
                right = state not in (None, "unavailable")
            elif "value_template" in entity and value not in entity["options"]:
                right = state == "unknown"
            else:
                right = state == state_for(entity["platform"], value)
            if not right:
                faults.append(f"{unique_id} is {state!r} for {value!r}")
        return faults

    def wait_in_step(self):
        self.wait_announced()
        self.wait_none(self.out_of_step, "every entity to show its value")

    @staticmethod
    def wait_none(find, what):
        """Wait until find() gives nothing. It may be slow, so it is not called at every turn."""
        found = None

        def none_left():
            nonlocal found
            found = find()
            return not found

        wait_until(none_left, lambda: f"{what}; left: {sorted(found)[:20]}", PATIENCE, pause=0.5)

    @contextlib.contextmanager
    def extra_display(self, name, *simulation, options=None):
        """Have one more display for a while, as its owner would first see it. Gives its options."""
        simulator = self.displays[name] = self.rig.simulator(*simulation)
        options = self.bridge.config["displays"][name] = {"port": simulator.port, **(options or {})}
        self.bridge.reload()
        try:
            wait_until(lambda: self.announced([name]), "its discovery message", PATIENCE)
            self.wait_registered([name])
            self.hass.wait_state(self.entity_id(name, "power"), simulator.value("power").lower())
            yield options
        finally:
            self.remove("displays", name)

    def remove(self, section, name):
        """Remove a display or a group as the manual says, and wait until its device has gone."""

        def titles():
            devices = self.hass.devices().items()
            return [t for t, d in devices if ["mqtt", f"sicp2mqtt:{name}"] in d["identifiers"]]

        # Home Assistant clears the discovery topic again for each disabled entity that it drops,
        # and warns of each of those messages, and then of warning so often.
        self.hass.excuse(f"No device components to cleanup for {name},")
        self.hass.excuse("mqtt.discovery is logging too frequently")
        del self.bridge.config[section][name]
        self.bridge.reload()
        wait_until(lambda: not self.announced([name]), "its discovery message to be cleared")
        # These ignore an empty discovery message whose topic has a node ID.
        if YEAR_AND_MONTH <= (2025, 1):
            for title in titles():
                self.hass.delete_device(title)
        self.wait_none(titles, "the device to go")

    def entity_id(self, display, setting):
        key = f"sicp2mqtt:{display}:{setting}"
        if key not in self._entity_ids:
            self._entity_ids = {k: entry["entity_id"] for k, entry in self.hass.registry().items()}
        return self._entity_ids[key]

    def change(self, display, setting, value):
        """Change a value at the display, and spare the test the wait for a slow poll."""
        self.displays[display].change(setting, value)
        self.rig.client.publish(f"sicp2mqtt/{display}/{setting}/get")

    def wait_display(self, display, setting, expected):
        simulator = self.displays[display]
        wait_until(
            lambda: simulator.value(setting) == expected,
            lambda: f"{display}'s {setting} to be {expected!r}, not {simulator.value(setting)!r}",
        )

    def add_dashboard(self):
        """Save the example as the raw configuration editor does, and give its path."""
        self.hass.ask("lovelace/dashboards/create", url_path="our-displays", title="Displays")
        self.hass.ask("lovelace/config/save", url_path="our-displays", config=DASHBOARD)
        return "/our-displays/0"

    def device_page(self, title):
        return f"/config/devices/device/{self.hass.devices()[title]['id']}"
