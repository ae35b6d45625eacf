"""The container image, built from its Dockerfile and run without a container engine."""

import re
import shutil

import pytest
import yaml
from harness import ROOT, Authority
from premises import PASSWORD, output_of

pytestmark = pytest.mark.xdist_group("images")

FOLDER = ROOT / "deploy/container"


@pytest.fixture(scope="module")
def image(builder):
    return builder.build(FOLDER / "Dockerfile")


def test_the_image_is_small_and_not_root(image):
    assert int(output_of("du", "-sm", image.root.folder).split()[0]) <= 16
    assert "0" not in image.user.split(":")


def test_other_subcommands_can_be_named(image, version):
    assert output_of(*image.command("--version")) == f"sicp2mqtt {version}\n"


def test_it_finds_a_tls_broker_by_name_and_logs_in_from_the_environment(image, premises, tmp_path):
    authority = Authority(tmp_path / "authority")
    tls = authority.issue("broker", "DNS:broker.test")
    premises.use_broker(passwords={"bridge": PASSWORD}, tls=tls).start()

    # It joins the image's own authorities, so that they are shown to be the ones in use.
    shutil.copy(authority.certificate, image.root / "etc/ssl/certs")
    output_of("openssl", "rehash", image.root / "etc/ssl/certs")
    (image.root / "etc/hosts").write_text("127.0.0.1 broker.test\n")
    (image.root / "etc/sicp2mqtt/password").write_text(PASSWORD)
    premises.write_config(image.root / "etc/sicp2mqtt/sicp2mqtt.yaml")

    environment = {
        "SICP2MQTT_HOST": "broker.test",
        "SICP2MQTT_TLS": "true",
        "SICP2MQTT_USERNAME": "bridge",
        "SICP2MQTT_PASSWORD_FILE": "/etc/sicp2mqtt/password",
    }
    premises.start(*image.command(), env=environment)
    premises.assert_served()


def test_it_knows_the_time_zones(image, premises):
    premises.write_config(image.root / "etc/sicp2mqtt/sicp2mqtt.yaml")
    premises.assert_keeps_tokyo_time(premises.start(*image.command(), env={"TZ": "Asia/Tokyo"}))


def test_a_display_is_named_without_naming_the_default_configuration(image, premises):
    premises.write_config(image.root / "etc/sicp2mqtt/sicp2mqtt.yaml")
    premises.start(*image.command())
    premises.assert_served(volume=37)

    assert output_of(*image.command("get", "lobby", "volume")) == "37\n"


def test_the_compose_example_builds_this_dockerfile():
    build = yaml.safe_load((FOLDER / "compose.yaml").read_text())["services"]["sicp2mqtt"]["build"]
    assert (FOLDER / build["context"]).samefile(ROOT)
    assert (ROOT / build["dockerfile"]).samefile(FOLDER / "Dockerfile")


def test_no_page_tells_to_signal_it_through_docker():
    """Whatever the signal, Docker then takes it as stopped by hand, and skips it after a reboot."""
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), FOLDER / "compose.yaml"]
    assert [
        page for page in pages if re.search(r"(docker|compose) kill +-", page.read_text())
    ] == []
