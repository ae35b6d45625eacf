"""More links than the limit on open files allows."""

from resource import RLIMIT_NOFILE, setrlimit

from harness import wait_until

NAMES = [f"screen{number}" for number in range(60)]


def start_with_limit(rig, soft, hard):
    ports = rig.simulator("planar-ra", "--count", len(NAMES)).ports
    displays = {
        name: {"port": port, "model": "planar-ra", "include": ["power"]}
        for name, port in zip(NAMES, ports, strict=True)
    }
    return rig.run(rig.config(displays), preexec_fn=lambda: setrlimit(RLIMIT_NOFILE, (soft, hard)))


def availabilities(rig):
    return {rig.client.state(f"{name}/availability") for name in NAMES}


def test_the_soft_limit_is_raised(rig):
    start_with_limit(rig, 48, 256)
    wait_until(lambda: availabilities(rig) == {"online"}, "every display")


def test_the_hard_limit_costs_some_displays_but_not_the_broker(rig):
    bridge = start_with_limit(rig, 48, 48)
    wait_until(lambda: availabilities(rig) == {"online", "offline"}, "word of every display")
    bridge.wait_log("offline: .*Too many open files")
    rig.restart_broker()
    wait_until(lambda: availabilities(rig) == {"online", "offline"}, "the same again")
